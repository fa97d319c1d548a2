namespace CrProlog.Transitions;

/// <summary>
/// Times are whole numbers of ticks. One tick separates two events of which one depends on the other.
/// </summary>
internal static class Ticks
{
    public const int PerUnit = 1000;

    /// <summary>The latest time, and the longest duration. Sums of many such still fit a long.</summary>
    public const double MostUnits = 1e11;

    public static long Nearest(double units) => (long)Math.Round(Math.Min(units, MostUnits) * PerUnit);

    public static double ToUnits(long ticks) => (double)ticks / PerUnit;
}

/// <summary>What an event does with an atom or a quantity.</summary>
internal enum TouchKind : byte
{
    Reads,
    MakesTrue,
    MakesFalse,
    Increases,
    Assigns,

    /// <summary>The event starts or ends an action whose <c>over all</c> condition reads it.</summary>
    Guards,
}

/// <param name="Variable">A named fluent's index, or a higher number for any other atom or quantity.</param>
/// <param name="Kind">What is done with it.</param>
internal readonly record struct Touch(int Variable, TouchKind Kind)
{
    public bool Writes => Kind is not (TouchKind.Reads or TouchKind.Guards);

    /// <summary>Whether the order of two touches of one variable matters (the mutex rule of PDDL 2.1).</summary>
    public static bool Interfere(TouchKind first, TouchKind second) => (first, second) switch
    {
        (TouchKind.Reads or TouchKind.Guards, TouchKind.Reads or TouchKind.Guards) => false,
        _ => first != second || first == TouchKind.Assigns,
    };
}

/// <summary>
/// What happens at one instant: the start or end of an action, or what the problem says happens then.
/// </summary>
/// <param name="Change">Its conditions and effects.</param>
/// <param name="Touches">All that its text mentions, even where that turns out not to matter.</param>
internal sealed record TimedEvent(GroundAction Change, Touch[] Touches);

/// <summary>How an action of a timed domain unfolds.</summary>
/// <param name="Start">For an action that takes no time, all of it.</param>
/// <param name="Course">Null for an action that takes no time.</param>
internal sealed record Timing(TimedEvent Start, TimedCourse? Course);

/// <summary>What follows the start of a durative action.</summary>
/// <param name="Shortest">The least duration, read before the start.</param>
/// <param name="Longest">The greatest.</param>
/// <param name="Invariant">Holds from just after the start until the end.</param>
/// <param name="IsInvariantPlain">
/// Whether the invariant is a conjunction of atoms with inertia and their negations.
/// </param>
/// <param name="End">The last event.</param>
internal sealed record TimedCourse(NumericExpression Shortest, NumericExpression Longest, FluentLiteral[] Invariant,
    bool IsInvariantPlain, TimedEvent End)
{
    /// <summary>Whether the end needs nothing beyond the invariant.</summary>
    public bool EndsFreely =>
        End.Change.Obstacles.TrueForAll(obstacle => obstacle is [var only] && Invariant.Contains(only.Opposite));
}

/// <summary>The timed initial literals of one instant.</summary>
internal sealed record ScheduledEvent(double Time, TimedEvent Event);

/// <summary>What a domain says about time.</summary>
/// <param name="Scheduled">What happens whatever the plan does, in order of time.</param>
/// <param name="GoalVariables">What the goal of the problem reads.</param>
/// <param name="VariableCount">One more than the highest variable of any touch.</param>
/// <param name="HasAllDurations">
/// False if a free duration bears on the state, and only its two bounds are tried.
/// </param>
internal sealed record TimeFrame(ScheduledEvent[] Scheduled, int[] GoalVariables, int VariableCount,
    bool HasAllDurations);
