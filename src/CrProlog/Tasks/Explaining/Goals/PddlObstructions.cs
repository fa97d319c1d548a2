using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Explaining;

/// <summary>
/// Says why a condition of a PDDL task cannot hold even if nothing is ever undone. It goes by the task as written,
/// since the actions that matter here are just those that were never ground.
/// </summary>
internal sealed class PddlObstructions
{
    // A near miss should rather lack what actions could give than break a fixed fact, and should not go round in a
    // circle.
    private const int ChangeablePenalty = 2, FixedPenalty = 3, CircularPenalty = 4;
    private const int MostWays = 4;

    private readonly PddlTask task;
    private readonly PddlConditionGrounder conditions;
    private readonly PddlBinding binding;
    private readonly Predicate<FluentLiteral> isPossible;
    private readonly string atFirst;
    private readonly Budget budget;
    private readonly HashSet<string> followed = [];

    /// <param name="task">The task.</param>
    /// <param name="conditions">Has ground it, into a domain that nothing else uses.</param>
    /// <param name="isPossible">Whether a literal of that domain can be reached.</param>
    /// <param name="isStartKnown">Whether the task has only the start from which that was worked out.</param>
    /// <param name="budget">Bounds the work.</param>
    public PddlObstructions(PddlTask task, PddlConditionGrounder conditions, Predicate<FluentLiteral> isPossible,
        bool isStartKnown, Budget budget)
    {
        this.task = task;
        this.conditions = conditions;
        this.isPossible = isPossible;
        this.budget = budget;
        binding = conditions.Binding;
        atFirst = isStartKnown ? "does not hold at first" : "may not hold at first";
        Wording = new PddlWording(task, binding);

        // No duration is known here, and a test of a quantity that is new to the domain counts as possible.
        conditions.Numbers.Special = new QuantityValue(conditions.Numbers.AddHidden("duration"));
    }

    public PddlWording Wording { get; }

    public bool Fails(PddlCondition condition) =>
        conditions.Ground(condition) is not { } literals || !Array.TrueForAll(literals, isPossible);

    /// <summary>For a condition that fails.</summary>
    public Obstruction Of(PddlCondition condition)
    {
        string subject = Wording.Show(condition);
        if (condition is PddlAtom { Predicate.IsStatic: true })
            return Obstruction.Root(subject, $"{atFirst}, and no action changes it");
        if (condition is PddlEquality) return Obstruction.Root(subject, "is false");
        if (condition is PddlJunction { Parts: [var only] }) return Of(only);
        if (followed.Count == Obstruction.MostFollowed || !followed.Add(subject)) return Obstruction.Repeated(subject);
        return condition switch
        {
            PddlAtom atom => OfAtom(subject, atom),
            PddlComparison comparison => OfComparison(subject, comparison),
            PddlJunction junction => OfParts(subject, [.. junction.Parts.Where(Fails).Take(MostWays).Select(Of)]),
            _ => OfQuantifier(subject, (PddlQuantifier)condition),
        };
    }

    private static Obstruction OfParts(string subject, List<Obstruction> parts) =>
        parts.Count > 0 ? Obstruction.OfWays(subject, "never holds", parts) : Obstruction.Root(subject, "never holds");

    private static RuleInstance Quote(Place place, string text) =>
        SourceWords.Instance(RuleKind.Rule, place, text, text, []);

    private Obstruction OfQuantifier(string subject, PddlQuantifier quantifier)
    {
        PddlCondition[] parts = quantifier.IsUniversal ? [quantifier.Body] : [.. quantifier.Body.Conjuncts()];
        Func<PddlCondition, int> penalty = quantifier.IsUniversal ? body => Fails(body) ? 0 : 1 : Penalty;
        if (!NearMiss.TryBind(quantifier.Variables, parts, binding, penalty, budget)) return OfParts(subject, []);
        List<Obstruction> unmet = [.. parts.Where(Fails).Select(Of)];
        binding.Unbind(quantifier.Variables);
        return OfParts(subject, unmet);
    }

    private Obstruction OfAtom(string subject, PddlAtom atom)
    {
        if (atom.Predicate.IsDerived && !atom.IsPositive)
            return Obstruction.Root(subject, $"{atFirst}, and what derives it cannot be undone");
        List<Obstruction> ways =
            WaysTo(atom, effect => effect.Changes.Where(change => change.IsPositive == atom.IsPositive));
        if (ways.Count == 0) return Obstruction.Root(subject,
            $"{atFirst}, and {(atom.Predicate.IsDerived ? "no rule" : "no action")} gives it");
        return Obstruction.OfWays(subject, $"{atFirst}, and nothing that could give it can happen", ways);
    }

    private Obstruction OfComparison(string subject, PddlComparison comparison)
    {
        PddlAtom[] terms = [.. comparison.Difference.Terms()];
        double[] start = [.. conditions.Domain.Numbers.Start];
        string ValueOf(PddlAtom term) =>
            conditions.Numbers.Ground(term).ValueIn(start) is var value && double.IsNaN(value)
                ? $"{Wording.Show(term)} has no value"
                : $"{Wording.Show(term)} is {PddlWording.Show(value)}";

        string values = terms is [] ? "" : $", where {string.Join(" and ", terms.Select(ValueOf).Distinct())}";
        var root = Obstruction.Root(subject, $"{atFirst}{values}, and no action that can be done helps it");
        foreach (PddlAtom term in terms)
        {
            IEnumerable<Obstruction> ways = WaysTo(term, effect => effect.Updates.Select(update => update.Target));
            root.Node.Add(ways.Where(way => way.Cause is not null && way.Node.Children.Count > 0)
                .Select(way => way.Node));
        }
        return root;
    }

    /// <summary>The rules and actions that have an atom like the wanted one among their results.</summary>
    private List<Obstruction> WaysTo(PddlAtom wanted, Func<PddlEffect, IEnumerable<PddlAtom>> resultsOf)
    {
        int[] objects = binding.ObjectsOf(wanted).ToArray();
        IEnumerable<Source> rules =
            task.Rules.Select(rule => new Source(rule.Head, rule.Variables, [rule.Body], Action: null));
        IEnumerable<Source> effects =
            from action in task.Actions
            from effect in action.AllEffects
            from result in resultsOf(effect)
            select new Source(result, [.. action.Parameters, .. effect.Variables],
                [.. action.Conditions, effect.AtStart, effect.Condition], action);

        // An action may turn up again further down, with other objects.
        int[] outer = binding.Save();
        List<Obstruction> ways = [];
        foreach (Source source in rules.Concat(effects).Where(source => source.Result.Predicate == wanted.Predicate))
        {
            binding.Clear();
            if (ways.Count < MostWays && TryUnify(source, objects)) ways.Add(WayOf(source));
        }
        binding.Restore(outer);
        return ways;
    }

    private bool TryUnify(Source source, int[] objects)
    {
        foreach ((PddlArgument argument, int thing) in source.Result.Arguments.Zip(objects))
        {
            if (binding.ValueOf(argument) == PddlBinding.Unbound) binding[argument.Number] = thing;
            if (binding.ValueOf(argument) != thing) return false;
        }
        return source.Variables.All(variable =>
            binding[variable.Slot] == PddlBinding.Unbound || variable.Type.Members.Contains(binding[variable.Slot]));
    }

    private Obstruction WayOf(Source source)
    {
        Wording.Meet(source.Variables);
        string Name() => source.Action is { } action
            ? Wording.Show(action.Name, action.Parameters.Select(parameter => parameter.AsArgument))
            : $"the rule for {source.Result.Predicate.Name}";
        RuleInstance quote = source.Action is { } schema
            ? Quote(schema.Place, $"({(schema.Course is null ? ":action" : ":durative-action")} {schema.Name} ...)")
            : Quote(source.Result.Place, $"(:derived ({source.Result.Predicate.Name} ...) ...)");
        Obstruction Flawed(string flaw) =>
            new(Name(), new ExplanationNode(NodeKind.Candidate, $"{Name()} could give it, but {flaw}", null, quote),
                $"{Name()} {flaw}");

        PddlVariable[] free =
            Array.FindAll(source.Variables, variable => binding[variable.Slot] == PddlBinding.Unbound);
        PddlCondition[] needs = [.. source.Needs.SelectMany(need => need.Conjuncts())];
        if (Array.Find(needs, need => free.Any(need.Mentions) && HasNoFact(need)) is { } lacking)
            return Obstruction.Way(Name(), "", quote,
                [Obstruction.Root(Wording.Show(lacking), "holds for no objects, and no action changes it")]);
        if (!NearMiss.TryBind(free, needs, binding, Penalty, budget))
        {
            PddlType empty = free.Select(variable => variable.Type).First(type => type.Members.Count == 0);
            return Flawed($"needs an object of the type {empty.Name}, and there is none");
        }

        List<Obstruction> unmet = [.. needs.Where(Fails).ToList().Select(Of)];
        if (unmet.Count > 0)
            return Obstruction.Way(Name(), free is [] ? "" : "; its other instances fail too", quote, unmet);
        PddlAtom? undefined = source.Action?.NumericTerms.FirstOrDefault(term =>
            !binding.ObjectsOf(term).Contains(PddlBinding.Unbound)
                && conditions.Numbers.Ground(term) is NumericConstant { Value: double.NaN });
        return Flawed(undefined is null ? "can never be done" : $"reads {Wording.Show(undefined)}, which has no value");
    }

    /// <summary>
    /// Whether it is an atom that nothing changes, and that no values of its unbound variables make true.
    /// </summary>
    private bool HasNoFact(PddlCondition need)
    {
        if (need is not PddlAtom { IsPositive: true, Predicate.IsStatic: true } atom) return false;
        int[] pattern = binding.ObjectsOf(atom).ToArray();
        TupleTable<int> facts = atom.Predicate.Initial;
        budget.Tick(facts.Count);
        bool Fits(int row) =>
            pattern.Index().All(place => place.Item == PddlBinding.Unbound || place.Item == facts[row][place.Index]);
        return !Enumerable.Range(0, facts.Count).Any(Fits);
    }

    private int Penalty(PddlCondition need)
    {
        if (!Fails(need)) return 0;
        if (need is PddlAtom { Predicate.IsStatic: true } or PddlEquality) return FixedPenalty;
        return followed.Contains(Wording.Show(need)) ? CircularPenalty : ChangeablePenalty;
    }

    /// <summary>An effect of an action, or else the head of a rule, with all that it needs.</summary>
    private sealed record Source(PddlAtom Result, PddlVariable[] Variables, PddlCondition[] Needs, PddlAction? Action);
}
