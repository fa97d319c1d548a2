namespace CrProlog.TimedPrograms;

internal enum AtomKind
{
    /// <summary>A fluent literal holds at the time.</summary>
    Holds,

    /// <summary>An action occurs at the step.</summary>
    Occurs,

    /// <summary>An action is reported for the step.</summary>
    Happened,

    /// <summary>A fluent literal is reported for the time.</summary>
    Observed,

    /// <summary>The actions that are reported for the step are only tried out. It has no subject.</summary>
    Tried,
}

/// <summary>A ground atom about a time, in whatever way the program writes it.</summary>
internal readonly record struct TimedAtom(AtomKind Kind, Term Subject, int Time)
{
    public static TimedAtom Holding(Term literal, int time) => new(AtomKind.Holds, literal, time);

    public static TimedAtom Occurring(Term action, int step) => new(AtomKind.Occurs, action, step);

    public static TimedAtom Happening(Term action, int step) => new(AtomKind.Happened, action, step);

    public static TimedAtom Observing(Term literal, int time) => new(AtomKind.Observed, literal, time);

    public static TimedAtom Trying(int step) => new(AtomKind.Tried, 0, step);
}

/// <summary>The times to ground a program for, and what to tell it.</summary>
/// <param name="First">The program's first time, or <see cref="AnyTime"/> to take the first state as given.</param>
/// <param name="Now">The present.</param>
/// <param name="Last">The last time that is asked about.</param>
internal sealed record Window(int First, int Now, int Last)
{
    /// <summary>The start of a window that stands for any time. No program speaks of that time.</summary>
    public const int AnyTime = 200_000_011;

    public bool HasOpening => First != AnyTime;

    public IReadOnlyList<TimedAtom> Facts { get; init; } = [];

    /// <summary>Atoms that may or may not hold.</summary>
    public IEnumerable<TimedAtom> Choices { get; init; } = [];

    /// <summary>Whether the agent's actions may be chosen at the steps from the present to the last time.</summary>
    public bool OffersActions { get; init; }

    /// <summary>Whether events may happen at those steps too, by the cr-rule that the agent supplies.</summary>
    public bool OffersEvents { get; init; }
}
