using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// The entries of a history after an anchor, as facts for the solver. It tries ever longer paths until one explains
/// them. The slack of a path is how many more actions it has than the facts plainly need.
/// </summary>
internal sealed class PathProblem
{
    private readonly DescriptionKnowledge knowledge;
    private readonly Anchor anchor;
    private readonly HistoryFacts facts;
    private readonly EventReach reach;

    /// <param name="knowledge">The description.</param>
    /// <param name="anchor">Where the paths start.</param>
    /// <param name="history">Where they end.</param>
    /// <param name="wider">Dynamics with further joint actions, if a query names any.</param>
    public PathProblem(DescriptionKnowledge knowledge, Anchor anchor, History history, Dynamics? wider = null)
    {
        this.knowledge = knowledge;
        this.anchor = anchor;
        facts = FactsOf(anchor, history, wider ?? knowledge.Dynamics);
        HashSet<ActionId> recorded = [.. facts.Records.SelectMany(record => record.Actions)];
        reach = new EventReach(facts.Domain, facts.InitialState(new Circuit(knowledge.Budget)), recorded,
            knowledge.Budget);
    }

    /// <summary>Whether to throw <see cref="LongExplanationException"/> rather than search with much slack.</summary>
    public bool MayGiveWay { get; init; }

    /// <summary>
    /// For each literal that was seen and each action that happened, the fewest unrecorded actions before it.
    /// </summary>
    private IEnumerable<int> Needs =>
        facts.Facts.OfType<Holds>().Select(fact => fact.Literal).Distinct().Select(reach.Before)
        .Concat(facts.Facts.OfType<Occurs>().SelectMany(fact => fact.Actions).Distinct().Select(reach.Before));

    /// <summary>The cheapest models with exactly so much slack allowed; null if there are none.</summary>
    public PathSearch? With(int slack) => With(slack, knowledge.Budget);

    /// <summary>The cheapest models; null if none is found.</summary>
    /// <param name="leastSlack">No model has less.</param>
    /// <param name="mostSlack">
    /// Where the search ends if the user has bounded it. Otherwise it goes on from there, for a bounded amount of work.
    /// </param>
    public PathSearch? Solve(int leastSlack, int mostSlack)
    {
        int needed = Needs.DefaultIfEmpty().Max();
        if (needed == EventReach.Never) return null;
        bool isBounded = knowledge.Options.BoundsAssumed;
        int first = Math.Max(leastSlack, needed - anchor.Facts.Shortest);
        if (!isBounded) mostSlack = Math.Max(mostSlack, first + knowledge.Options.MaxAssumed);
        PathSearch? search = Deepen(Math.Min(first, mostSlack), mostSlack, knowledge.Budget);
        if (!isBounded)
        {
            int farthest = (int)Math.Min((long)mostSlack + reach.Depth + Needs.Sum(), EventReach.Never);
            search ??= DeepenBriefly(mostSlack + 1, farthest);
            mostSlack = farthest;
        }
        if (search is null) return null;

        // A longer path of likelier actions may cost no more.
        int enough = (int)Math.Min(mostSlack, knowledge.Costs.LongestPath(facts, search.Cost) - facts.Shortest);
        return enough > search.Slack ? With(enough) : search;
    }

    /// <summary>
    /// Each part of an entry gets a situation of its own, so an unrecorded action may come between any two.
    /// </summary>
    private static HistoryFacts FactsOf(Anchor anchor, History history, Dynamics dynamics)
    {
        int now = anchor.Facts.Window.Length, gap = 0;
        List<ActionFormula> facts =
            [.. anchor.Facts.Facts, .. Enumerable.Range(0, now).Select(situation => new Precedes(situation, now, 0))];
        facts.AddRange(anchor.Facts.Facts.OfType<Occurs>()
            .Select(fact => new Precedes(fact.Situation, now, fact.Actions.Length)));
        void Record(IEnumerable<ActionFormula> told, int actions)
        {
            facts.AddRange([new Precedes(now, now + 1, gap), .. told]);
            (now, gap) = (now + 1, actions);
        }

        // After an executable action any fluent is true or false. In a domain without fluents an obstacle is always
        // there or never.
        ActionFormula IsExecutable(ActionId action) => dynamics.Domain.FluentCount == 0
            ? new Junction(IsAnd: dynamics.Domain[action].Obstacles.Count == 0, [])
            : new Junction(IsAnd: false, [new Holds(new(0), now + 1, [action]), new Holds(new(1), now + 1, [action])]);
        foreach (HistoryEntry entry in history.EntriesSince(anchor.History.Count))
        {
            if (entry.Action is { } action) Record([new Occurs([action], now + 1)], actions: 1);
            foreach (ActionId failed in entry.Failed) Record([new Negation(IsExecutable(failed))], actions: 0);
            if (entry.Observed is not [])
                Record(entry.Observed.Select(literal => new Holds(literal, now + 1, [])), actions: 0);
        }
        return new HistoryFacts(dynamics, facts, now + 1);
    }

    private PathSearch? Deepen(int first, int last, Budget budget)
    {
        for (int slack = first; ; slack = Math.Min(last, slack + 1 + (slack - first) / 2))
        {
            if (MayGiveWay && slack > budget.Tuning.MostSlackForSolver) throw new LongExplanationException();
            if (With(slack, budget) is { } search) return search;
            if (slack >= last) return null;
        }
    }

    /// <summary>The models outlive the child budget, so they are found once more without it.</summary>
    private PathSearch? DeepenBriefly(int first, int last)
    {
        Budget budget = knowledge.Budget;
        budget.TryWithin(budget.Tuning.TicksForLongExplanations, own => Deepen(first, last, own),
            out PathSearch? found);
        return found is null ? null : With(found.Slack);
    }

    /// <summary>Leaves out the events that so short a path cannot reach. On a large map those are nearly all.</summary>
    private PathSearch? With(int slack, Budget budget)
    {
        Domain domain = facts.Domain;
        int mostAssumed = slack + anchor.Facts.Shortest;
        GroundAction Near(ActionId action) =>
            reach.Before(action) < mostAssumed ? domain[action] : domain[action] with { IsNeverAssumed = true };
        Domain near = domain.WithActions([.. domain.ActionIds.Select(Near)]);
        Trace trace = Trace.Any(facts.In(near, budget), new Circuit(budget), facts.Shortest + slack);
        (long, GroundLit)? cheapest =
            knowledge.Costs.Minimise(trace, literal => trace.Circuit.CanHold(literal), anchor.IsOpening);
        return cheapest is var (cost, isCheapest) ? new PathSearch(anchor, trace, cost, isCheapest) : null;
    }
}
