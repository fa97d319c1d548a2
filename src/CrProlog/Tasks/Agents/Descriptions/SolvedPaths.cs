using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// The cheapest models of a description and a history, for where no summary can be kept. News that some of them allow
/// only filters them, since no other model can then be as cheap. Other news is a surprise, and the solver searches all
/// the entries since the state was last certain.
/// </summary>
internal sealed record SolvedPaths(DescriptionKnowledge Knowledge, History History, Anchor Anchor) : IBelief
{
    private const int Headroom = 64;

    public bool IsWorthStoring { get; private init; }

    /// <summary>The cost of the believed models since the anchor.</summary>
    private long Cost { get; init; }

    /// <summary>The slack of the search that found them.</summary>
    private int Slack { get; init; }

    /// <summary>For each fluent, its value if that is plainly the same in every model of any cost.</summary>
    private bool?[] Certain { get; init; } = [];

    private Func<StateSet> Present { get; init; } = null!;

    /// <summary>If the present is too varied to be listed, the size of its circuit at which to try again.</summary>
    private int ListAt { get; init; }

    public static int LongestOpening(DescriptionKnowledge knowledge) =>
        knowledge.Facts.Shortest + MostOpeningSlack(knowledge);

    /// <summary>The belief in the description's own facts; null if they have no model.</summary>
    public static SolvedPaths? Opening(DescriptionKnowledge knowledge, History? opening = null)
    {
        Anchor anchor = new(opening ?? History.Opening(0), knowledge.Facts, [[]]);
        PathProblem problem = new(knowledge, anchor, anchor.History);
        if (problem.Solve(0, MostOpeningSlack(knowledge)) is not { } search) return null;
        opening ??= History.Opening(search.RecordedCount);
        GroundLit[] initial = knowledge.Facts.InitialState(new Circuit(knowledge.Budget));
        bool isStill = knowledge.Facts.Window is [0];
        SolvedPaths belief = new(knowledge, opening, anchor with { History = opening })
        {
            Certain = isStill ? ConstantsOf(initial) : new bool?[initial.Length],
        };
        return belief.Believing(search);
    }

    public static SolvedPaths? Of(DescriptionKnowledge knowledge, History history)
    {
        History[] starts = history.Since(0);
        SolvedPaths? belief = Opening(knowledge, starts[0]);
        bool?[] certain = belief?.Certain ?? [];
        foreach (History start in starts.Skip(1))
        {
            if (belief is null) break;
            certain = belief.CertainAfter(certain, start.Last);
            if (start != history && !belief.IsComplete(certain, start.Last)) continue;
            int allowance = (int)Math.Min((long)knowledge.Options.MaxAssumed * (start.Count - belief.History.Count),
                int.MaxValue / 2);
            belief = belief.Extend(start, allowance, out _);
        }
        return belief;
    }

    public Predictor CreatePredictor() => new LawPredictor(Knowledge.Planner, Present());

    public Revision? Revise(History history, bool explains)
    {
        if (Extend(history, Knowledge.Options.MaxAssumed, out PathSearch? search) is not { } next) return null;
        if (search?.Cost - Cost > Knowledge.LargestRise) return null;
        return new Revision(next, explains ? search?.Explain(SearchAgain()) : null);
    }

    private static int MostOpeningSlack(DescriptionKnowledge knowledge) =>
        knowledge.Facts.Window.Sum() + knowledge.Facts.Window.Length - 1 + knowledge.Options.MaxAssumed;

    private PathSearch SearchAgain() => new PathProblem(Knowledge, Anchor, History).With(Slack)!;

    /// <param name="history">This one with more entries.</param>
    /// <param name="allowance">The most further unrecorded actions.</param>
    /// <param name="search">After a surprise, the new models.</param>
    private SolvedPaths? Extend(History history, int allowance, out PathSearch? search)
    {
        StateSet states = Present();
        bool?[] certain = Certain;
        foreach (HistoryEntry entry in history.EntriesSince(History.Count))
        {
            ActionId[] happened = entry.Action is { } action ? [action] : [];
            states = states.After(Knowledge.Dynamics, happened, entry.Failed, entry.Observed);
            certain = CertainAfter(certain, entry);
        }
        SolvedPaths next = this with { History = history, Certain = certain, IsWorthStoring = false };
        search = null;
        if (states.Find()) return next.WithPresent(states).Anchored();

        int least = (int)Math.Max(0,
            (Cost + 1 - Knowledge.Costs.OfAllDefaults) / Knowledge.Costs.Most - Anchor.Facts.Shortest);
        PathProblem problem =
            new(Knowledge, Anchor, history) { MayGiveWay = Knowledge.Summariser is { IsTooLarge: false } };
        search = problem.Solve(least, Slack + allowance);
        return search is null ? null : next.Believing(search).Anchored();
    }

    private SolvedPaths Believing(PathSearch search) =>
        (this with { Cost = search.Cost, Slack = search.Slack, IsWorthStoring = true, ListAt = 0 })
            .WithPresent(search.Ends);

    private SolvedPaths WithPresent(StateSet states)
    {
        if (states.Circuit.Size < ListAt) return this with { Present = () => states };
        return ListedStates.Of(states, Knowledge.Dynamics) is { } listed
            ? this with { Present = () => listed.Open(Knowledge.Budget), ListAt = 0 }
            : this with { Present = () => states, ListAt = 2 * states.Circuit.Size + Headroom };
    }

    private bool IsComplete(bool?[] certain, HistoryEntry entry) => entry.Observed is not [] &&
        Fluent.Range(certain.Length)
            .All(fluent => certain[fluent.Index] is not null || Knowledge.Domain.Defined.Contains(fluent));

    /// <summary>
    /// Every model of any cost passes through a certain state, so no later news can change which pasts are cheapest.
    /// </summary>
    private SolvedPaths Anchored()
    {
        if (!IsComplete(Certain, History.Last)) return this;
        ActionFormula[] state = [.. LiteralsOf(Certain).Select(literal => new Holds(literal, 0, []))];
        List<Assumption[]> past = Cost == 0 ? Anchor.Past : SearchAgain().Models();
        return this with
        {
            Anchor = new Anchor(History, new HistoryFacts(Knowledge.Dynamics, state, 1), past),
            Cost = 0,
            Slack = 0,
        };
    }

    private static bool?[] ConstantsOf(GroundLit[] state) =>
        Array.ConvertAll(state, value => value.IsConstant ? value.IsPositive : (bool?)null);

    private static IEnumerable<FluentLiteral> LiteralsOf(bool?[] certain) => Fluent.Range(certain.Length)
        .Where(fluent => certain[fluent.Index] is not null)
        .Select(fluent => fluent.WithValue(certain[fluent.Index] == true));

    private bool?[] CertainAfter(bool?[] certain, HistoryEntry entry)
    {
        Circuit scratch = new(Knowledge.Budget);
        bool?[] Lasting(IEnumerable<bool?> values) =>
            [.. values.Select((value, fluent) => Knowledge.IsVolatile[fluent] ? null : value)];
        bool?[] lasting = Lasting(certain);
        if (entry.Action is { } action)
        {
            GroundLit[] before = Knowledge.Dynamics.AnyState(scratch, LiteralsOf(lasting));
            GroundLit[] after = Knowledge.Dynamics.Step(scratch, before, [new Move(action, GroundLit.True)], []);
            lasting = Lasting(ConstantsOf(after));
        }
        return ConstantsOf(Knowledge.Dynamics.AnyState(scratch, LiteralsOf(lasting).Concat(entry.Observed)));
    }
}
