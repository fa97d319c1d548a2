namespace CrProlog.Planning;

/// <summary>
/// Follows a <see cref="GreedySearch"/> where the path to a state matters too, as it does when the steps must fit into
/// a schedule. All but <see cref="Admits"/> speak of the path that was admitted last, which at first is the empty one.
/// </summary>
internal interface IPathJudge
{
    /// <summary>
    /// The words that it adds to each state, so that the search can tell two paths to one state apart.
    /// </summary>
    int Words { get; }

    /// <summary>If not null, the relaxed plans choose what is soonest.</summary>
    IRelaxedClock? Clock { get; }

    /// <summary>
    /// Whether the search should follow a branch. If so, it fills its words, and the state is new to the tree.
    /// </summary>
    bool Admits(SearchTree tree, Branch branch, Span<int> successor);

    /// <summary>Whether the path, which has reached the goal, is a plan.</summary>
    bool CanEnd();

    /// <summary>The estimate, raised for what the path has begun and must still finish.</summary>
    int WithUnfinished(int estimate);

    /// <summary>Whether an operator is worth trying first, though it is not in the relaxed plan.</summary>
    bool Prefers(int number);

    /// <param name="estimate">The work that is left.</param>
    /// <param name="finish">When the relaxed plan reaches the goal.</param>
    Urgency Rank(int estimate, int finish);
}
