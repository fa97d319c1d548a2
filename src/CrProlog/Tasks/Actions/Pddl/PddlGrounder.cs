using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Turns a PDDL task into the domain of an action description. A precondition becomes obstacles, a derived predicate
/// defined fluents, and the initial state facts about s0. Only what is reachable is ground.
/// </summary>
internal sealed class PddlGrounder
{
    private readonly Domain domain = new(new SymbolTable(), []);
    private readonly PddlTask task;
    private readonly PddlReachability reachable;
    private readonly PddlNames names;
    private readonly PddlConditionGrounder conditions;
    private readonly PddlEventGrounder events;
    private readonly PddlTimeGrounder? times;
    private readonly Budget budget;

    private PddlGrounder(PddlTask task, Diagnostics diagnostics, Budget budget)
    {
        this.task = task;
        this.budget = budget;
        reachable = new PddlReachability(task, budget);
        names = new PddlNames(task.Vocabulary, domain.Symbols, budget);
        PddlBinding binding = new(task.Slots);
        PddlFluents fluents = new(task.Vocabulary, reachable, domain, names);
        conditions = new PddlConditionGrounder(binding, fluents, new PddlNumbers(domain, binding, names, diagnostics),
            domain, budget);
        events = new PddlEventGrounder(conditions, reachable, budget);
        if (task.IsTimed) times = new PddlTimeGrounder(conditions, events, new PddlTouches(conditions, names, budget));
    }

    public static Domain Ground(PddlTask task, Diagnostics diagnostics, Budget budget)
    {
        Domain domain = new PddlGrounder(task, diagnostics, budget).Ground();
        if (task.FirstUncertainty is { } place && (task.IsTimed || domain.Numbers.Matter))
        {
            string other = task.IsTimed
                ? "durative actions or timed initial literals"
                : "numeric fluents that actions change";
            diagnostics.Error(place, $"outcomes, sensing and an uncertain start cannot be combined with {other}",
                "unsupported");
        }
        diagnostics.ThrowIfErrors();
        return domain;
    }

    /// <summary>
    /// Grounds a task once more, with the same fluents. The caller may go on to ground conditions of its own.
    /// </summary>
    public static PddlConditionGrounder GroundAgain(PddlTask task, Budget budget)
    {
        PddlGrounder grounder = new(task, Diagnostics.Unheard(), budget);
        grounder.Ground();
        return grounder.conditions;
    }

    private Domain Ground()
    {
        AddDoubts();
        task.Rules.ForEach(AddDefinitions);
        task.Actions.ForEach(AddActions);
        domain.Goal = conditions.Ground(task.Goal) ?? [conditions.AnyOf([])];
        foreach ((PddlAction schema, int[] objects) in task.MentionedActions) AddMentioned(schema, objects);
        domain.Time = times?.Frame(task);
        PddlPricing.Price(domain, task.Metric, conditions.Numbers, budget);
        return domain;
    }

    private void AddDoubts()
    {
        // Slot 0 is the situation s0, and the atoms follow.
        int[] numbers = [0, .. task.OpenAtoms.Select(atom => conditions.FluentOf(atom)!.Value.Index)];
        domain.Facts.AddRange(task.Doubts.SelectMany(doubt => doubt.Map(numbers).Conjuncts()));
    }

    private void AddDefinitions(PddlRule rule)
    {
        TupleTable<int> instances = reachable.Instances(rule);
        for (int row = 0; row < instances.Count; row++)
        {
            conditions.Binding.Bind(rule.Variables, instances[row]);
            if (conditions.Ground(rule.Body) is { } body)
                domain.Definitions.Add(new Law(conditions.FluentOf(rule.Head)!.Value.Positive, body));
        }
    }

    private void AddActions(PddlAction schema)
    {
        TupleTable<int> instances = reachable.Instances(schema);
        for (int row = 0; row < instances.Count; row++)
        {
            conditions.Binding.Bind(schema.Parameters, instances[row]);
            if (times is not null)
            {
                foreach (GroundAction timed in times.Ground(schema, instances[row].ToArray()))
                    Add(timed, schema, instances[row]);
            }
            else if (events.Ground(schema.Precondition, schema.Effects, instances[row]) is { } action)
            {
                // An atom that is never true has no fluent, and needs no sensing.
                IEnumerable<Fluent> sensed = schema.Observed.Select(conditions.FluentOf).OfType<Fluent>();
                action.Senses.AddRange(sensed.Select(fluent => new SensingLaw(fluent, [])));
                Add(action, schema, instances[row]);
            }
        }
    }

    /// <summary>An instance that was not reached can never be done, or else does nothing.</summary>
    private void AddMentioned(PddlAction schema, int[] objects)
    {
        if (domain[Role.Action].Find(names.Of(schema.Name, objects)) >= 0) return;
        conditions.Binding.Bind(schema.Parameters, objects);
        bool mayBeDone = schema.MayBeIdle
            && schema.Parameters.Zip(objects).All(pair => pair.First.Type.Members.Contains(pair.Second));
        GroundAction? idle = mayBeDone ? events.Ground(schema.Precondition, [], objects) : null;
        Add(idle ?? new GroundAction { Obstacles = { Array.Empty<FluentLiteral>() } }, schema, objects);
    }

    private void Add(GroundAction action, PddlAction schema, ReadOnlySpan<int> instance)
    {
        // This does not go through MarkExogenous, which would stop an agent from assuming the other actions.
        action.IsExogenous = schema.Told is not null;
        domain[Role.Action].Append(domain.Symbols,
            schema.Told is { } told ? names.OfTold(told) : names.Of(schema.Name, instance));
        domain.Actions.Add(action);
    }
}
