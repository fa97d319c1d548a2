namespace CrProlog.TimedPrograms;

/// <summary>What the user says about a program where the program itself leaves doubt.</summary>
internal sealed record ReadingOptions
{
    /// <summary>The sorts, or predicates of one argument, that list the agent's own actions.</summary>
    public IReadOnlyList<string> Actions { get; init; } = [];

    /// <summary>The sorts or predicates that list the exogenous actions.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>The most steps in a plan.</summary>
    public int MaxSteps { get; init; }
}

/// <summary>A program cannot be read as one about states and steps. The message says why, and what would help.</summary>
internal sealed class UnreadableProgramException(string message) : Exception(message);
