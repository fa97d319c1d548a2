using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>What the scheduled events of a domain mean for the events that come before them in a sequence.</summary>
internal sealed class Deadlines(TimeFrame frame)
{
    // Far below a tick, and far above the error of multiplying a time by the ticks per unit.
    private const double Slack = 1e-6;

    private readonly ILookup<int, (int Number, TouchKind Kind)> changesOf = frame.Scheduled
        .SelectMany((scheduled, number) => scheduled.Event.Touches.Select(touch => (touch, number)))
        .ToLookup(entry => entry.touch.Variable, entry => (entry.number, entry.touch.Kind));

    public static long TickAtOrAfter(double time) => (long)Math.Ceiling(time * Ticks.PerUnit - Slack);

    public static long TickAtOrBefore(double time) => (long)Math.Floor(time * Ticks.PerUnit + Slack);

    public bool Changes(int variable) => changesOf.Contains(variable);

    /// <summary>The latest time of an event, when so many scheduled events come before it in the sequence.</summary>
    public long For(ReadOnlySpan<Touch> touches, int passed, EventOrder order)
    {
        long latest = TimeNetwork.NoLimit;
        if (passed == frame.Scheduled.Length) return latest;
        foreach (Touch touch in touches)
        {
            foreach ((int number, TouchKind kind) in changesOf[touch.Variable])
            {
                if (number < passed || !Touch.Interfere(touch.Kind, kind)) continue;
                latest = Math.Min(latest,
                    TickAtOrBefore(frame.Scheduled[number].Time) - order.GapBetween(touch.Kind, kind));
                break;
            }
        }
        return latest;
    }

    /// <summary>The times at which the variables have seen just those scheduled events that have passed.</summary>
    public (long Earliest, long Latest) WindowFor(IReadOnlySet<int> variables, int passed)
    {
        long earliest = 0;
        foreach ((int number, ScheduledEvent scheduled) in frame.Scheduled.Index())
        {
            if (!Array.Exists(scheduled.Event.Touches, touch => variables.Contains(touch.Variable))) continue;
            if (number >= passed) return (earliest, TickAtOrAfter(scheduled.Time) - 1);
            earliest = TickAtOrAfter(scheduled.Time);
        }
        return (earliest, TimeNetwork.NoLimit);
    }
}
