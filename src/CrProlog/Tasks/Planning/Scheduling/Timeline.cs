using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// The earliest schedule of a sequence of steps, which grows and shrinks at its end. The end of an action is an event
/// from its start on, and scheduled events that are still to come are deadlines, so a step that leaves no room fails at
/// once.
/// </summary>
internal sealed class Timeline
{
    private readonly Domain domain;
    private readonly TimeFrame frame;
    private readonly Deadlines deadlines;
    private readonly int guardGap;
    private readonly TimeNetwork network = new();
    private readonly EventOrder order;
    private readonly List<Occurrence> occurrences = [];
    private readonly Stack<Before> history = [];
    private readonly Vec<Touch> touches = new();
    private Occurrence[] running = [];
    private int scheduledCount;

    /// <param name="domain">A timed domain.</param>
    /// <param name="deadlines">Those of the domain.</param>
    /// <param name="guardGap">
    /// The ticks between an <c>over all</c> condition and an event that changes what it reads.
    /// </param>
    public Timeline(Domain domain, Deadlines deadlines, int guardGap)
    {
        this.domain = domain;
        this.deadlines = deadlines;
        this.guardGap = guardGap;
        frame = domain.Time!;
        order = new EventOrder(network, frame.VariableCount + domain.Actions.Count, guardGap);
    }

    /// <summary>The number of steps.</summary>
    public int Depth => history.Count;

    public int ActionCount => occurrences.Count;

    public int RunningCount => running.Length;

    /// <summary>
    /// The number of steps up to and with the start of the running action that started last; 0 if none runs.
    /// </summary>
    public int DepthOfLastStart => running is [.., var last] ? last.Depth : 0;

    public long Work => network.Work;

    public EventOrder Order => order;

    public long Makespan
    {
        get
        {
            long last = 0;
            foreach (Occurrence occurrence in occurrences) last = Math.Max(last, network[occurrence.End]);
            return last;
        }
    }

    /// <summary>The actions in the order of their first steps.</summary>
    public IEnumerable<TimedAction> Actions =>
        occurrences.Select(one => new TimedAction(one.Action, network[one.Start], network[one.End]));

    /// <summary>The earliest end of a running action; null if it is not running.</summary>
    public long? EndOf(ActionId action)
    {
        foreach (Occurrence occurrence in running)
        {
            if (occurrence.Action == action) return network[occurrence.End];
        }
        return null;
    }

    /// <summary>Adds a step, unless the sequence would then have no schedule.</summary>
    public bool TryPush(TimedStep step, DurationRange duration)
    {
        history.Push(new Before(network.Now, order.Count, occurrences.Count, running, scheduledCount));
        bool fits = step.Kind switch
        {
            StepKind.Scheduled => TryPass(frame.Scheduled[step.Number]),
            StepKind.End => TryEnd(step.Action),
            StepKind.Start => TryStart(step.Action, duration),
            _ => TryStart(step.Action, duration)
                && (running is [] || running[^1].Depth != Depth || TryEnd(step.Action)),
        };
        if (!fits) Pop();
        return fits;
    }

    public void Pop()
    {
        Before before = history.Pop();
        network.TakeBack(before.Network);
        order.TakeBack(before.Touches);
        occurrences.RemoveRange(before.Occurrences, occurrences.Count - before.Occurrences);
        running = before.Running;
        scheduledCount = before.ScheduledCount;
    }

    /// <summary>
    /// Whether the plan can end here. The goal is read when the last action ends, so the plan must last until each
    /// scheduled event that the goal relies on, and must be over before the next one that changes what the goal reads.
    /// If it can end, an action may have been delayed for that, which the next <see cref="Pop"/> takes back.
    /// </summary>
    public bool TryFinish(IReadOnlySet<int> goalVariables)
    {
        if (running.Length > 0) return false;
        (long earliest, long latest) = deadlines.WindowFor(goalVariables, scheduledCount);
        if (Makespan >= earliest) return Makespan <= latest;
        for (int last = occurrences.Count - 1; last >= 0; last--)
        {
            TimeNetwork.Mark mark = network.Now;
            if (network.TryDelay(occurrences[last].End, earliest) && Makespan <= latest) return true;
            network.TakeBack(mark);
        }
        return false;
    }

    private static bool Breaks(TimedEvent happening, TimedCourse course) =>
        happening.Change.Laws.Exists(law => law.Condition is [] && course.Invariant.Contains(law.Effect.Opposite));

    private bool TryPass(ScheduledEvent scheduled)
    {
        long time = Deadlines.TickAtOrAfter(scheduled.Time);
        scheduledCount++;
        return TryAdd(network.Add(time, time), scheduled.Event, owner: null);
    }

    private bool TryStart(ActionId action, DurationRange duration)
    {
        (TimedEvent first, TimedCourse? course) = domain[action].Timing!;
        int start = network.Add();
        Occurrence occurrence = new(action, start, course is null ? start : network.Add(), course, Depth);
        occurrences.Add(occurrence);
        if (!TryAdd(start, first, action)) return false;
        if (course is null) return true;

        bool fits = network.TryRequire(start, occurrence.End, duration.Least)
            && network.TryRequire(occurrence.End, start, -duration.Most);
        foreach (Occurrence other in running)
        {
            if (Breaks(other.Course!.End, course))
                fits = fits && network.TryRequire(occurrence.End, other.End, guardGap);
            if (Breaks(course.End, other.Course))
                fits = fits && network.TryRequire(other.End, occurrence.End, guardGap);
        }
        running = [.. running, occurrence];
        return fits && TryEndBeforeBroken(occurrence);
    }

    private bool TryEndBeforeBroken(Occurrence occurrence)
    {
        if (occurrence.Course!.Invariant is []) return true;
        foreach (ScheduledEvent scheduled in frame.Scheduled.AsSpan(scheduledCount))
        {
            if (Breaks(scheduled.Event, occurrence.Course))
                return network.TryLimit(occurrence.End, Deadlines.TickAtOrBefore(scheduled.Time) - guardGap);
        }
        return true;
    }

    private bool TryEnd(ActionId action)
    {
        int place = running.Length - 1;
        while (running[place].Action != action) place--;
        Occurrence occurrence = running[place];
        running = [.. running.AsSpan(0, place), .. running.AsSpan(place + 1)];
        return TryAdd(occurrence.End, occurrence.Course!.End, action);
    }

    /// <summary>
    /// Puts an event after those so far that it interferes with, and before those that are sure to come.
    /// </summary>
    private bool TryAdd(int number, TimedEvent happening, ActionId? owner)
    {
        touches.Clear();
        touches.AddRange(happening.Touches);

        // An action is a resource of its own, so that it does not overlap itself.
        if (owner is { } action) touches.Add(ResourceOf(action));
        foreach (Occurrence other in running)
        {
            if (order.GapBetween(happening.Touches, other.Course!.End.Touches) is not { } gap) continue;
            if (!network.TryRequire(number, other.End, gap)) return false;

            // Changes to different parts of a compound invariant keep it true only in their order.
            if (!other.Course.IsInvariantPlain) touches.Add(ResourceOf(other.Action));
        }
        if (!order.TryAdd(number, touches.Span, isFixed: owner is null)) return false;
        return owner is null || network.TryLimit(number, deadlines.For(happening.Touches, scheduledCount, order));
    }

    private Touch ResourceOf(ActionId action) => new(frame.VariableCount + action.Index, TouchKind.Assigns);

    /// <summary>An action in the sequence, with its two events and the depth that its start led to.</summary>
    private sealed record Occurrence(ActionId Action, int Start, int End, TimedCourse? Course, int Depth);

    private readonly record struct Before(TimeNetwork.Mark Network, int Touches, int Occurrences, Occurrence[] Running,
        int ScheduledCount);
}
