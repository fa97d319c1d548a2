namespace CrProlog.Planning;

/// <summary>What an open list ranks a state by.</summary>
internal enum Ranking
{
    RelaxedPlan,
    Landmarks,

    /// <summary>Novelty among the states that have its count of landmarks, and then that count.</summary>
    Novelty,

    /// <summary>The same among those that also have its length of relaxed plan, which makes more states new.</summary>
    FineNovelty,

    /// <summary>As the search's <see cref="IPathJudge"/> says.</summary>
    Judged,
}

/// <summary>One of the open lists of a greedy search.</summary>
/// <param name="Ranking">Its order.</param>
/// <param name="IsPreferredOnly">Whether it takes only the operators with which the relaxed plan can start.</param>
/// <param name="Boost">The extra turns that it gets whenever an estimate reaches a new low.</param>
internal sealed record Lane(Ranking Ranking, bool IsPreferredOnly = false, int Boost = 0);

/// <summary>How a <see cref="GreedySearch"/> orders its branches. Some lane must take every operator, or plans could be missed.</summary>
/// <param name="Lanes">Its open lists. At most one kind of novelty is among them.</param>
/// <param name="UsesCosts">Whether the estimates count costs. Counting steps finds a first plan sooner.</param>
/// <param name="Weight">How much more an estimate counts than the cost so far; null if that does not count at all.</param>
internal sealed record GreedyStrategy(Lane[] Lanes, bool UsesCosts = false, int? Weight = null)
{
    /// <summary>The lists of LAMA (Richter and Westphal), and one for novelty as Corrêa and Seipp added.</summary>
    public static GreedyStrategy Main { get; } = new([.. LamaLanes(boost: 1000), new(Ranking.Novelty)]);

    /// <summary>Trusts the preferred operators less, and looks for new states among them.</summary>
    public static GreedyStrategy NovelPreferred { get; } =
        new([new(Ranking.FineNovelty, IsPreferredOnly: true, Boost: 100), .. LamaLanes(boost: 100), new(Ranking.FineNovelty)]);

    /// <summary>Looks for new states among all operators, as often as it follows an estimate.</summary>
    public static GreedyStrategy NovelAny { get; } = new([.. LamaLanes(boost: 1000), new(Ranking.FineNovelty, Boost: 1000)]);

    /// <summary>For improving a plan: the estimates count costs.</summary>
    public static GreedyStrategy ByCost(int? weight) => new(LamaLanes(boost: 1000), UsesCosts: true, weight);

    /// <summary>For improving a timed plan: the judge weighs the time so far against the work that is left.</summary>
    public static GreedyStrategy Judged { get; } =
        new([new(Ranking.Judged, IsPreferredOnly: true, Boost: 1000), new(Ranking.Judged)], UsesCosts: true);

    private static Lane[] LamaLanes(int boost) =>
    [
        new(Ranking.RelaxedPlan, IsPreferredOnly: true, boost), new(Ranking.Landmarks, IsPreferredOnly: true, boost),
        new(Ranking.RelaxedPlan), new(Ranking.Landmarks),
    ];
}
