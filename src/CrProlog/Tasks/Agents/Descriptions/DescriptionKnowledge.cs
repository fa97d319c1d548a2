using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Grounding;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>An action description or a PDDL task, as an agent's knowledge.</summary>
internal sealed class DescriptionKnowledge : Knowledge
{
    private readonly ActionDescription description;

    public DescriptionKnowledge(ActionDescription description, AgentOptions options, Budget budget)
        : base(options, budget)
    {
        this.description = description;
        Dynamics = DeterminedFluents.Define(WithEvents(description.History.Dynamics), budget);
        Facts = new HistoryFacts(Dynamics, Domain.Facts, Domain[Role.Situation].Count);
        Laws = new LawIndex(Domain);
        Costs = new AssumptionCosts(Domain);
        int? usualSteps = description.HasGoal ? null : new ActionOptions().MaxSteps;
        Planner = new LawPlanner(Dynamics, options.MaxSteps ?? usualSteps, budget);

        // A part of a PDDL goal that is no literal has no name of its own.
        int named = Domain[Role.Fluent].Count;
        IEnumerable<Term> unnamed =
            Enumerable.Range(1, Domain.FluentCount - named).Select(number => Term.Function("_condition", number));
        Vocabulary = new Vocabulary("description", [.. Domain[Role.Fluent].Terms, .. unnamed],
            Domain[Role.Action].Terms)
        {
            BeforeNewJoint = AddJoint,
            IgnoresCase = description.Pddl is not null,
        };
        if (description.Pddl is { } task) Pddl = new PddlMessages(task, description.Amendments, Domain, Vocabulary);

        IsVolatile = FindVolatile();
        Summariser = SummariserIfSimple();
    }

    /// <summary>It grows by each joint action that a message names.</summary>
    public Dynamics Dynamics { get; private set; }

    public Domain Domain => Dynamics.Domain;

    /// <summary>The history that the description itself tells.</summary>
    public HistoryFacts Facts { get; }

    public LawIndex Laws { get; }

    public AssumptionCosts Costs { get; private set; }

    public LawPlanner Planner { get; }

    /// <summary>For each fluent, whether an unrecorded action might change it.</summary>
    public bool[] IsVolatile { get; }

    public override Vocabulary Vocabulary { get; }

    public override PddlMessages? Pddl { get; }

    public override Summariser? Summariser { get; }

    public override string ObstacleToSummary =>
        "the description's facts do not tell of its situations one after the other";

    /// <summary>The most by which one surprise may raise the cost.</summary>
    public long LargestRise =>
        Options.BoundsAssumed ? Options.MaxAssumed * Costs.Most + Costs.OfAllDefaults : long.MaxValue;

    public override Term[] OwnGoal => Vocabulary.TermsOf(Domain.Goal ?? []);

    public override IBelief Start()
    {
        // The facts of a summary form a chain, whose recorded actions are all that the situations have.
        IBelief? belief =
            Summariser is null ? SolvedPaths.Opening(this) : Method.Believe(History.Opening(Facts.Window.Sum()));
        string bound = Summariser is null ? $" of up to {SolvedPaths.LongestOpening(this)} actions" : "";
        return belief ?? throw MessageRefusedException.Contradiction($"the description has no model{bound}");
    }

    public override IBelief? Solve(History history) => SolvedPaths.Of(this, history);

    public override Revision Revise(IBelief belief, WorldReport report, bool explains)
    {
        History longer = belief.History.After(report.Happened, report.Failed, report.Observed);
        if (Method.Revise(belief, longer, explains) is { } revision) return revision;
        string conflict = Conflict(LawPredictor.StatesOf(belief), report);
        string ending = (Options.BoundsAssumed, belief is SummaryBelief) switch
        {
            (true, _) => $"no {Options.MaxAssumed} or fewer further unrecorded actions explain that",
            (false, true) => "no unrecorded actions were found to explain that",
            (false, false) => "no unrecorded actions were found to explain that; --max-assumed N searches for up to N",
        };
        throw MessageRefusedException.Contradiction($"{conflict}, and {ending}");
    }

    public override Verdict Answer(IBelief belief, string query) => DescriptionQueries.Answer(this, belief, query);

    public override Knowledge With(IReadOnlyList<Term> facts)
    {
        try
        {
            ActionDescription wider = Pddl is null
                ? ActionDescription.Read(description.Inputs.With(facts, Budget.Limits), Budget)
                : description.Amended(Pddl.Amended(facts), Budget).WithoutNumbers();
            return new DescriptionKnowledge(wider, Options, Budget);
        }
        catch (ProgramException misfit)
        {
            throw new MessageRefusedException(
                $"cannot learn that: {misfit.Diagnostics.First(one => one.IsError).Message}");
        }
    }

    public override void Identify(BinaryWriter writer)
    {
        description.Inputs.Identify(writer);
        foreach (GroundAction action in Domain.Actions) writer.Write(action.IsExogenous);
    }

    private void AddJoint(ActionId[] parts)
    {
        if (Domain.Goal is not null)
            throw new MessageRefusedException("PDDL has no joint actions; tell one action after the other");
        try
        {
            // A message is read while work on an earlier one may be paused inside the agent's own budget.
            Dynamics = Dynamics.WithJoint(parts, new Budget(Budget.Limits, default), out _);
            Costs = new AssumptionCosts(Domain);
        }
        catch (ProgramException tooLarge)
        {
            throw new MessageRefusedException(tooLarge.Diagnostics[0].Message);
        }
    }

    private Dynamics WithEvents(Dynamics dynamics)
    {
        if (Options.Events.Count == 0) return dynamics;
        string[] known = [.. dynamics.Domain[Role.Action].Terms.Select(action => action.Name).Distinct()];
        static string Plain(string name) => name.Replace('-', '_').ToUpperInvariant();
        string Find(string name) =>
            Array.Find(known, other => other == name) ?? Array.Find(known, other => Plain(other) == Plain(name))
            ?? throw new MessageRefusedException(
                $"there is no action named {name} that can happen{Spelling.Suggest(name, known)}");
        return new Dynamics(dynamics.Domain.WithExogenous([.. Options.Events.Select(Find)]), new Diagnostics(), Budget);
    }

    /// <summary>
    /// A fluent that no actions at all can change is left out, since each fluent that is in makes the diagrams larger.
    /// </summary>
    private bool[] FindVolatile()
    {
        EventReach reach =
            new(Domain, Facts.InitialState(new Circuit(Budget)), recorded: [.. Domain.ActionIds], Budget);
        bool Varies(Fluent fluent) =>
            Math.Max(reach.Before(fluent.Positive), reach.Before(fluent.Negative)) < EventReach.Never;
        IEnumerable<GroundAction> events = Domain.ActionIds.Where(Domain.MayBeAssumed).Select(action => Domain[action]);
        IEnumerable<FluentLiteral> effects = events.SelectMany(action => action.PossibleLaws).Select(law => law.Effect);
        List<Influence> ramifications = [.. Domain.StaticLaws.Concat(Domain.Definitions).Select(LawIndex.InfluenceOf)];
        IEnumerable<int> caused = LawIndex.ItemsOf(effects.Where(effect => Varies(effect.Fluent)));
        return VariableOrder.Spread(Domain.FluentCount, caused, ramifications, Budget);
    }

    private DescriptionSummariser? SummariserIfSimple()
    {
        // Only the solver can hold the description's own history to a bound.
        if (Options.BoundsAssumed && Facts.Window.Length > 1) return null;
        Circuit circuit = new(Budget);
        StateSet states = new(circuit, Facts.InitialState(circuit), GroundLit.True);
        if (!states.Find()) return null;
        GroundLit[] initial = states.Settle(states.State);
        return FactChain.Of(Facts, initial) is { } chain ? new DescriptionSummariser(this, initial, chain) : null;
    }

    /// <summary>The first part of the news that the believed states rule out.</summary>
    private string Conflict(StateSet states, WorldReport report)
    {
        bool Allows(int actions, int failures, int literals) =>
            states.After(Dynamics, report.Happened[..actions], report.Failed[..failures], report.Observed[..literals])
                .Find();
        foreach ((int index, ActionId action) in report.Happened.Index())
        {
            if (!Allows(index + 1, 0, 0)) return $"{Domain.TermOf(action)} was not executable";
        }
        foreach ((int index, ActionId action) in report.Failed.Index())
        {
            if (!Allows(report.Happened.Length, index + 1, 0)) return $"{Domain.TermOf(action)} was executable";
        }
        foreach ((int index, FluentLiteral literal) in report.Observed.Index())
        {
            if (!Allows(report.Happened.Length, report.Failed.Length, index + 1))
                return $"{Vocabulary.TermOf(literal)} contradicts what is known";
        }
        return "the message contradicts what is known";
    }
}
