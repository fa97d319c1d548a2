using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Where a history can be taken up: its opening, or an entry after which the state is certain, so that the past is closed.
/// </summary>
/// <param name="History">The history up to there.</param>
/// <param name="Facts">The description's facts, or else that state as s0.</param>
/// <param name="Past">What the cheapest models assume before it: all the ways, or more than a reply lists.</param>
internal sealed record Anchor(History History, HistoryFacts Facts, List<Assumption[]> Past)
{
    public bool IsOpening => History.Earlier is null;
}

/// <summary>The cheapest models of the entries after an anchor, as paths in the solver.</summary>
internal sealed class PathSearch : ModelSearch
{
    private readonly Anchor anchor;
    private readonly Trace trace;
    private readonly Circuit circuit;
    private readonly Domain domain;
    private readonly GroundLit isCheapest;
    private List<(Assumption, GroundLit)>? candidates;

    private PathSearch(Anchor anchor, Trace trace, (long Cost, GroundLit Literal) cheapest) =>
        (this.anchor, this.trace, circuit, domain, (Cost, isCheapest)) = (anchor, trace, trace.Circuit, trace.History.Domain, cheapest);

    public long Cost { get; }

    /// <summary>How many more actions its paths may have than the facts plainly need.</summary>
    public int Slack => trace.Steps.Count - trace.History.Shortest;

    public StateSet Ends => new(circuit, trace.States[^1], isCheapest);

    /// <summary>The number of recorded actions in one of the models.</summary>
    public int RecordedCount => Find() ? trace.Recorded.Count(circuit.Holds) : 0;

    public override IReadOnlyList<(Assumption Assumption, GroundLit Literal)> Candidates => candidates ??= FindCandidates();

    private int FirstStep => anchor.IsOpening ? 0 : anchor.History.Step;

    /// <summary>Null if there is no model within the most slack.</summary>
    public static PathSearch? Run(DescriptionKnowledge knowledge, Anchor anchor, History history, int leastSlack, int mostSlack,
        Dynamics? wider = null)
    {
        HistoryFacts facts = FactsOf(anchor, history, wider ?? knowledge.Dynamics);
        AssumptionCosts costs = knowledge.Costs;
        PathSearch? With(int slack)
        {
            Trace trace = Trace.Any(facts, new Circuit(knowledge.Budget), facts.Shortest + slack);
            (long, GroundLit)? cheapest = costs.Minimise(trace, literal => trace.Circuit.CanHold(literal), anchor.IsOpening);
            return cheapest is null ? null : new PathSearch(anchor, trace, cheapest.Value);
        }

        int slack = Math.Min(leastSlack, mostSlack);
        PathSearch? search = With(slack);
        while (search is null && slack < mostSlack)
        {
            slack = Math.Min(mostSlack, slack + 1 + (slack - leastSlack) / 2);
            search = With(slack);
        }
        if (search is null) return null;

        // A longer path of likelier actions may cost no more.
        int enough = (int)Math.Min(mostSlack, costs.LongestPath(facts, search.Cost) - facts.Shortest);
        return enough > slack ? With(enough) : search;
    }

    public GroundLit Evaluate(ActionFormula query) => trace.Evaluate(query);

    public override bool Find(params ReadOnlySpan<GroundLit> literals) => circuit.CanHold([isCheapest, .. literals]);

    public override bool Holds(GroundLit literal) => circuit.Holds(literal);

    public override GroundLit AtLeast(GroundLit[] literals, int bound) => bound == 1
        ? circuit.Or(literals)
        : circuit.AtLeast(literals, bound);

    /// <summary>With what they assume before the anchor.</summary>
    public override List<Assumption[]> Models()
    {
        List<Assumption[]> recent = base.Models();
        return [.. anchor.Past.SelectMany(past => recent.Select(Assumption[] (own) => [.. past, .. own]))
            .Take(Surprise.MostExplanations + 1)];
    }

    // The actions of one step are in the order of the path.
    protected override Assumption[] Assumed()
    {
        IEnumerable<(int Index, ActionId Action)> unrecorded = trace.Path().Index().Where(place => !circuit.Holds(trace.Recorded[place.Index]));
        IEnumerable<Assumption> actions = unrecorded.Select((place, earlier) => Happening(place.Action, place.Index - earlier));
        return [.. base.Assumed().Where(one => one.Kind == CauseKind.Default), .. actions];
    }

    /// <summary>Each part of an entry gets a situation of its own, so an unrecorded action may come between any two.</summary>
    private static HistoryFacts FactsOf(Anchor anchor, History history, Dynamics dynamics)
    {
        int now = anchor.Facts.Window.Length, gap = 0;
        List<ActionFormula> facts =
            [.. anchor.Facts.Facts, .. Enumerable.Range(0, now).Select(situation => new Precedes(situation, now, 0))];
        facts.AddRange(anchor.Facts.Facts.OfType<Occurs>().Select(fact => new Precedes(fact.Situation, now, fact.Actions.Length)));
        void Record(IEnumerable<ActionFormula> told, int actions)
        {
            facts.AddRange([new Precedes(now, now + 1, gap), .. told]);
            (now, gap) = (now + 1, actions);
        }

        // After an executable action any fluent is true or false. In a domain without fluents an obstacle is always there or never.
        ActionFormula IsExecutable(ActionId action) => dynamics.Domain.FluentCount == 0
            ? new Junction(IsAnd: dynamics.Domain[action].Obstacles.Count == 0, [])
            : new Junction(IsAnd: false, [new Holds(new(0), now + 1, [action]), new Holds(new(1), now + 1, [action])]);
        foreach (HistoryEntry entry in history.Since(anchor.History.Count).Select(start => start.Last))
        {
            if (entry.Action is { } action) Record([new Occurs([action], now + 1)], actions: 1);
            foreach (ActionId failed in entry.Failed) Record([new Negation(IsExecutable(failed))], actions: 0);
            if (entry.Observed is not []) Record(entry.Observed.Select(literal => new Holds(literal, now + 1, [])), actions: 0);
        }
        return new HistoryFacts(dynamics, facts, now + 1);
    }

    private Assumption Happening(ActionId action, int recorded) => new(CauseKind.Action, domain.TermOf(action), FirstStep + recorded);

    /// <summary>An action that is assumed twice at one step is a candidate twice.</summary>
    private List<(Assumption, GroundLit)> FindCandidates()
    {
        List<(Assumption, GroundLit)> found = [];
        foreach (FluentLiteral literal in anchor.IsOpening ? domain.Defaults : [])
            found.Add((new Assumption(CauseKind.Default, domain.TermOf(literal), 0), -Dynamics.Value(trace.States[0], literal)));

        ActionId[] actions = AssumedActions();
        int mostAssumed = Slack + anchor.Facts.Shortest;
        List<(ActionId Action, int Step, GroundLit Literal)> places = [];
        List<GroundLit> byEarlier = [GroundLit.True];
        for (int position = 0; position < trace.Steps.Count; position++)
        {
            GroundLit isAssumed = circuit.And(trace.Acts[position], -trace.Recorded[position]);
            foreach ((int earlier, GroundLit hasSoMany) in byEarlier.Index())
                places.AddRange(actions.Select(action =>
                    (action, position - earlier, circuit.And(hasSoMany, isAssumed, trace.Does(position, action)))));
            List<GroundLit> padded = [GroundLit.False, .. byEarlier, GroundLit.False];
            GroundLit Exactly(GroundLit oneFewer, GroundLit same) =>
                circuit.Or(circuit.And(oneFewer, isAssumed), circuit.And(same, -isAssumed));
            byEarlier = [.. padded.Zip(padded.Skip(1), Exactly).Take(mostAssumed + 1)];
        }
        foreach (var alike in places.Where(place => place.Literal != GroundLit.False).GroupBy(place => (place.Action, place.Step)))
        {
            GroundLit[] literals = [.. alike.Select(place => place.Literal)];
            for (int times = 1; times <= literals.Length; times++)
                found.Add((Happening(alike.Key.Action, alike.Key.Step), AtLeast(literals, times)));
        }
        return found;
    }

    /// <summary>The actions that some model assumes.</summary>
    private ActionId[] AssumedActions()
    {
        Dictionary<ActionId, GroundLit> open = trace.Steps
            .SelectMany((moves, position) =>
                moves.Select(move => (move.Action, Literal: circuit.And(move.When, -trace.Recorded[position]))))
            .GroupBy(place => place.Action, place => place.Literal).ToDictionary(group => group.Key, group => circuit.Or([.. group]));
        List<ActionId> found = [];
        while (Find(circuit.Or([.. open.Values])))
        {
            found.AddRange(open.Keys.Where(action => circuit.Holds(open[action])));
            found.ForEach(action => open.Remove(action));
        }
        return [.. found.Order()];
    }
}
