using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Where a history can be taken up: its opening, or an entry after which the state is certain, so that the past is
/// closed.
/// </summary>
/// <param name="History">The history up to there.</param>
/// <param name="Facts">The description's facts, or else that state as s0.</param>
/// <param name="Past">What the cheapest models assume before it: all the ways, or more than a reply lists.</param>
internal sealed record Anchor(History History, HistoryFacts Facts, List<Assumption[]> Past)
{
    public bool IsOpening => History.Earlier is null;
}

/// <summary>The cheapest models of the entries after an anchor, as paths in the solver.</summary>
/// <param name="anchor">Where the paths start.</param>
/// <param name="trace">The paths.</param>
/// <param name="cost">The least cost of a path.</param>
/// <param name="isCheapest">The literal that says a path has that cost.</param>
internal sealed class PathSearch(Anchor anchor, Trace trace, long cost, GroundLit isCheapest) : ModelSearch
{
    private readonly Circuit circuit = trace.Circuit;
    private readonly Domain domain = trace.History.Domain;

    public long Cost => cost;

    /// <summary>How many more actions its paths may have than the facts plainly need.</summary>
    public int Slack => trace.Steps.Count - trace.History.Shortest;

    public StateSet Ends => new(circuit, trace.States[^1], isCheapest);

    /// <summary>The number of recorded actions in one of the models.</summary>
    public int RecordedCount => Find() ? trace.Recorded.Count(circuit.Holds) : 0;

    public override IReadOnlyList<(Assumption Assumption, GroundLit Literal)> Candidates =>
        field ??= FindCandidates();

    private int FirstStep => anchor.IsOpening ? 0 : anchor.History.Step;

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
        IEnumerable<(int Index, ActionId Action)> unrecorded =
            trace.Path().Index().Where(place => !circuit.Holds(trace.Recorded[place.Index]));
        IEnumerable<Assumption> actions =
            unrecorded.Select((place, earlier) => Happening(place.Action, place.Index - earlier));
        return [.. base.Assumed().Where(one => one.Kind == CauseKind.Default), .. actions];
    }

    private Assumption Happening(ActionId action, int recorded) =>
        new(CauseKind.Action, domain.TermOf(action), FirstStep + recorded);

    /// <summary>An action that is assumed twice at one step is a candidate twice.</summary>
    private List<(Assumption, GroundLit)> FindCandidates()
    {
        List<(Assumption, GroundLit)> found = [];
        foreach (FluentLiteral literal in anchor.IsOpening ? domain.Defaults : [])
            found.Add((new Assumption(CauseKind.Default, domain.TermOf(literal), 0),
                -Dynamics.Value(trace.States[0], literal)));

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
        foreach (var alike in places.Where(place => place.Literal != GroundLit.False)
            .GroupBy(place => (place.Action, place.Step)))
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
            .GroupBy(place => place.Action, place => place.Literal)
            .ToDictionary(group => group.Key, group => circuit.Or([.. group]));
        List<ActionId> found = [];
        while (Find(circuit.Or([.. open.Values])))
        {
            found.AddRange(open.Keys.Where(action => circuit.Holds(open[action])));
            found.ForEach(action => open.Remove(action));
        }
        return [.. found.Order()];
    }
}
