namespace CrProlog.TimedPrograms;

/// <summary>What the user says about a program where the program itself leaves doubt.</summary>
internal sealed record ReadingOptions
{
    /// <summary>The sorts, or predicates of one argument, that list the agent's own actions.</summary>
    public IReadOnlyList<string> Actions { get; init; } = [];

    /// <summary>The sorts or predicates that list the exogenous actions.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>The predicates for states, each as a name or as name/arity.</summary>
    public IReadOnlyList<string> States { get; init; } = [];

    /// <summary>The predicates for occurrences, each as a name or as name/arity.</summary>
    public IReadOnlyList<string> Occurrences { get; init; } = [];

    /// <summary>The constant that ends the steps, or the predicate that lists them.</summary>
    public string? Horizon { get; init; }

    /// <summary>The predicate of one argument that gives the present step.</summary>
    public string? Clock { get; init; }

    /// <summary>The most steps in a plan. Null leaves it to the program.</summary>
    public int? MaxSteps { get; init; }
}

/// <summary>
/// A program cannot be read as one about states and steps. The message says why, and what would help.
/// </summary>
internal sealed class UnreadableProgramException(string message) : Exception(message);
