using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Tells a relaxed plan when the schedule so far lets each operator happen.</summary>
internal sealed class ScheduleClock : IRelaxedClock
{
    private const int TooLate = int.MaxValue / 4;

    private readonly TimedTask task;
    private readonly Timeline timeline;
    private readonly Func<long, int> weigh;
    private readonly OperatorTimes[] operators;

    // For each variable: when it was last written, and when it was last touched at all.
    private readonly long[] written, touched;
    private readonly Action<Touch, long> note;

    public ScheduleClock(TimedTask task, Timeline timeline)
    {
        this.task = task;
        this.timeline = timeline;
        TimedProblem problem = task.Problem;
        weigh = ticks => problem.WeightOf(problem.BadnessOf(ticks, cost: 0));
        written = new long[problem.Frame.VariableCount];
        touched = new long[written.Length];
        note = Note;
        Dictionary<FluentLiteral, double> closings = Closings(problem);
        operators = Array.ConvertAll(task.Steps, step => TimesOf(step, closings));
    }

    /// <summary>Reads the timeline, which must not change until the relaxed plan is made.</summary>
    public void Update()
    {
        Array.Clear(written);
        Array.Clear(touched);
        timeline.Order.ForEachTouch(note);
        task.Problem.Meter.Spend(4L * timeline.Order.Count + task.Task.Relaxed.Size);
    }

    public int FinishOf(int number, int needsReadyAt, int repeats)
    {
        OperatorTimes times = operators[number];
        long free = times.Earliest;
        if (task.Steps[number].Kind == StepKind.End) free = timeline.EndOf(task.Steps[number].Action) ?? -1;
        if (free < 0) return needsReadyAt + times.Duration;

        foreach (Touch touch in times.Touches)
            free = Math.Max(free, (touch.Writes ? touched : written)[touch.Variable]);
        int start = Math.Max(needsReadyAt, free == 0 ? 0 : weigh(free));
        if (start > times.LatestStart) return TooLate;
        bool lasts = task.Steps[number].Kind == StepKind.Whole;
        return (int)Math.Min(TooLate, start + (long)(lasts ? repeats : repeats - 1) * times.Duration);
    }

    /// <summary>For each literal that only scheduled events give: the time after which it never holds again.</summary>
    private static Dictionary<FluentLiteral, double> Closings(TimedProblem problem)
    {
        Dictionary<FluentLiteral, double> closings = [];
        foreach (ScheduledEvent scheduled in problem.Frame.Scheduled)
        {
            foreach (Law law in scheduled.Event.Change.Laws)
            {
                closings.Remove(law.Effect);
                closings.TryAdd(law.Effect.Opposite, scheduled.Time);
            }
        }
        if (closings.Count == 0) return closings;
        foreach (Timing timing in problem.Domain.Actions.Select(action => action.Timing!))
        {
            foreach (Law law in timing.Start.Change.Laws.Concat(timing.Course?.End.Change.Laws ?? []))
                closings.Remove(law.Effect);
        }
        return closings;
    }

    private void Note(Touch touch, long time)
    {
        if (touch.Variable >= written.Length) return;
        touched[touch.Variable] = Math.Max(touched[touch.Variable], time);
        if (touch.Writes) written[touch.Variable] = Math.Max(written[touch.Variable], time);
    }

    private OperatorTimes TimesOf(TimedStep step, Dictionary<FluentLiteral, double> closings)
    {
        TimedProblem problem = task.Problem;
        if (step.Kind == StepKind.Scheduled)
            return new OperatorTimes([], Deadlines.TickAtOrAfter(problem.Frame.Scheduled[step.Number].Time), 0,
                TooLate);

        long duration = problem.UsualDuration(step.Action);
        if (step.Kind == StepKind.End) return new OperatorTimes([], 0, weigh(duration), TooLate);

        (TimedEvent start, TimedCourse? course) = problem.Domain[step.Action].Timing!;
        long Closing(IEnumerable<FluentLiteral> needs) =>
            needs.Select(need => Ticks.Nearest(closings.GetValueOrDefault(need, Ticks.MostUnits)))
                .DefaultIfEmpty(long.MaxValue).Min();
        static IEnumerable<FluentLiteral> NeedsOf(TimedEvent happening) =>
            happening.Change.Obstacles.Where(obstacle => obstacle.Length == 1).Select(obstacle => obstacle[0].Opposite);
        long latest = closings.Count == 0 ? long.MaxValue : Closing(NeedsOf(start));
        if (closings.Count > 0 && course is not null)
            latest = Math.Min(latest, Closing([.. course.Invariant, .. NeedsOf(course.End)]) - duration);
        return new OperatorTimes(start.Touches, 0, weigh(duration), latest < 0 ? -1 : weigh(latest));
    }

    /// <param name="Touches">What it waits for.</param>
    /// <param name="Earliest">In ticks.</param>
    /// <param name="Duration">That of its action, as the estimates count it.</param>
    /// <param name="LatestStart">As the estimates count it.</param>
    private readonly record struct OperatorTimes(Touch[] Touches, long Earliest, int Duration, int LatestStart);
}
