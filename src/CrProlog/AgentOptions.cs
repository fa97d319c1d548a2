namespace CrProlog;

/// <summary>Settings for an <see cref="Agent"/>.</summary>
public sealed record AgentOptions
{
    private readonly int? maxAssumed;

    /// <summary>
    /// The most actions in a plan, up to 100,000. The default is 50 for a description and 10 for a program.
    /// </summary>
    /// <remarks>For a program with a goal of its own, it is 20, or the written horizon up to 100.</remarks>
    public int? MaxSteps
    {
        get;
        init => field = value is { } steps ? Bounded(steps) : null;
    }

    /// <summary>
    /// For a description: the most further unrecorded actions that one surprise may need, up to 100,000. Unless it is
    /// set, there is no such bound. It then reads 6, which is how many the solver always tries.
    /// </summary>
    public int MaxAssumed
    {
        get => maxAssumed ?? 6;
        init => maxAssumed = Bounded(value);
    }

    internal bool BoundsAssumed => maxAssumed is not null;

    /// <summary>For a program: how preferences choose among diagnoses and plans.</summary>
    public Semantics Semantics { get; init; }

    /// <summary>
    /// For a program: what makes them minimal. Null takes the program's default, or cardinality if the agent supplies
    /// diagnosis.
    /// </summary>
    public Minimality? Minimality { get; init; }

    /// <summary>
    /// Whether to plan for one believed model when no plan works in all of them. See <see cref="AgentReply.Assuming"/>
    /// and <see cref="AgentReply.Look"/>.
    /// </summary>
    public bool Explore { get; init; }

    /// <summary>
    /// Whether to count on the further events or cr-rules of least cost where no believed model has a plan. It implies
    /// <see cref="Explore"/>. See <see cref="AgentReply.Hoping"/>.
    /// </summary>
    public bool Hope { get; init; }

    internal bool Explores => Explore || Hope;

    /// <summary>
    /// The longest time for one message; null, the default, for no bound. The agent then replies with what it has,
    /// keeps the message, and takes up its work again when it is next told something.
    /// </summary>
    public TimeSpan? Deadline
    {
        get;
        init => field =
            value is null || value > TimeSpan.Zero ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>
    /// For a program: the sorts, or predicates of one argument, that list the agent's actions. The default is
    /// agent_action.
    /// </summary>
    public IReadOnlyList<string> Actions { get; init; } = [];

    /// <summary>
    /// For a program: likewise for the exogenous actions, by default exogenous_action. For PDDL or a description: the
    /// names of actions to take as exogenous.
    /// </summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>
    /// For a program: its predicates for states, if they are not <c>holds</c>, <c>h</c> or <c>val</c>. A bare name
    /// stands for a predicate like <c>holds(F,T)</c>. With an arity, as in <c>on/3</c>, each atom without its last
    /// argument is a fluent.
    /// </summary>
    public IReadOnlyList<string> States { get; init; } = [];

    /// <summary>
    /// For a program: its predicates for occurrences, if they are not <c>occurs</c> or <c>o</c>. They are written as
    /// <see cref="States"/> are.
    /// </summary>
    public IReadOnlyList<string> Occurrences { get; init; } = [];

    /// <summary>
    /// For a program that leaves doubt: the constant that ends its steps, or the range that lists them.
    /// </summary>
    public string? Horizon { get; init; }

    /// <summary>
    /// For a program: its predicate for the present step, if that is not <c>now</c> or <c>current_step</c>.
    /// The name <c>none</c> says that it has none.
    /// </summary>
    public string? Clock { get; init; }

    /// <summary>
    /// For a program: whether a step of a plan may have several actions. A plan then has as few steps as the program
    /// allows, and after that the fewest actions.
    /// </summary>
    public bool Parallel { get; init; }

    private static int Bounded(int value) =>
        value is >= 0 and <= 100_000 ? value : throw new ArgumentOutOfRangeException(nameof(value));
}
