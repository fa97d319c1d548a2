namespace CrProlog;

/// <summary>Settings for one explanation.</summary>
public sealed record ExplainOptions
{
    /// <summary>The semantics, minimality, threads, externals and assumptions that define the answers.</summary>
    public SolveOptions Solving
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = new();

    /// <summary>
    /// The answer to speak of, from 1: the last that solving lists when it is asked for that many. The default, null, takes
    /// the first, or another if the question fits only that.
    /// </summary>
    public long? Answer
    {
        get;
        init => field = value is null or >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>The most repairs to list. The default is 5; with 0 none is searched for.</summary>
    public int MaxRepairs
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = 5;

    /// <summary>
    /// The most shown literals of one answer to derive, where the question is about the whole answer. Of more, an equal number of
    /// each predicate is taken, and a caveat says so. What cr-rules assume is always derived. The default is no bound.
    /// </summary>
    public int? MaxDerivations
    {
        get;
        init => field = value is null or >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>
    /// For an action description, a goal as in <see cref="PlanOptions.Goal"/>. The question is then why it has no plan. PDDL has a goal
    /// of its own.
    /// </summary>
    public string? Goal { get; init; }

    /// <summary>For an action description, the most actions on a path. The default is that of <see cref="ActionOptions"/>.</summary>
    public int? Horizon
    {
        get;
        init => field = value is null or >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>
    /// Whether to make a conflict minimal, and to find the smallest repairs, however long that takes. By default each search ends
    /// with a caveat after a fixed amount of work, or more for a program that is hard to solve.
    /// </summary>
    public bool IsExhaustive { get; init; }

    /// <summary>
    /// Bounds the search for the reason why a logic program has no answer, in counted steps beyond those of grounding. If that
    /// does not suffice, or the search is stopped, the finding is <see cref="Finding.Unexplained"/>.
    /// It also bounds the search for the conflict that keeps a literal out of every answer. The default is no bound.
    /// </summary>
    public long? MaxWork
    {
        get;
        init => field = value is null or >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>
    /// Is called once a logic program is known to have no answer, before the search for the reason, which can take far
    /// longer. It may be called on another thread.
    /// </summary>
    public Action? OnNoAnswer { get; init; }
}
