using CrProlog.Transitions;

namespace CrProlog.Planning;

internal enum StepKind
{
    /// <summary>All of an action, with nothing in between that depends on it.</summary>
    Whole,
    Start,
    End,

    /// <summary>The timed initial literals of one instant.</summary>
    Scheduled,
}

/// <summary>What an operator of a timed task stands for.</summary>
/// <param name="Kind">Which part of what.</param>
/// <param name="Number">The index of the action, or of the scheduled event.</param>
internal readonly record struct TimedStep(StepKind Kind, int Number)
{
    public ActionId Action => new(Number);

    public bool BeginsAction => Kind is StepKind.Whole or StepKind.Start;
}

/// <summary>The ticks that an action may take.</summary>
internal readonly record struct DurationRange(long Least, long Most)
{
    /// <summary>An action's start and end are different events, so even a duration of 0 takes one tick.</summary>
    public static DurationRange Of(TimedCourse course, double[] values)
    {
        long least = Math.Max(1, Ticks.Nearest(course.Shortest.ValueIn(values)));
        return new DurationRange(least, Math.Max(least, Ticks.Nearest(course.Longest.ValueIn(values))));
    }
}
