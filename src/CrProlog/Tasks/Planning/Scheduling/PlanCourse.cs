using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Works out what a plan with numbers or times passes through. It serves one plan at a time.</summary>
internal sealed class PlanCourse(Domain domain, bool[] start, WorkMeter meter)
{
    private readonly Replay replay = new(domain, start, meter);

    /// <summary>
    /// The first state, and the one after each action. For a timed action that is the state just after its end.
    /// </summary>
    public List<IReadOnlyList<Term>> States(ActionId[] actions, TimedAction[]? schedule)
    {
        var states = new IReadOnlyList<Term>[actions.Length + 1];
        replay.Restart();
        states[0] = replay.Literals();
        foreach ((GroundAction change, int? finished) in schedule is null ? Events(actions) : Events(schedule))
        {
            replay.Do(change);
            if (finished is { } place) states[place + 1] = replay.Literals();
        }
        return [.. states];
    }

    public double[] ValuesAfter(ActionId[] actions) => ValuesAfter(Events(actions));

    public double[] ValuesAfter(TimedAction[] schedule) => ValuesAfter(Events(schedule));

    private double[] ValuesAfter(IEnumerable<(GroundAction Change, int? Finished)> events)
    {
        replay.Restart();
        foreach ((GroundAction change, _) in events) replay.Do(change);
        return replay.Values;
    }

    private IEnumerable<(GroundAction Change, int? Finished)> Events(ActionId[] actions) =>
        actions.Select((action, place) => (domain[action], (int?)place));

    /// <summary>
    /// Each event in order of time, with the place of the action that it finishes. Those at one time do not interfere.
    /// </summary>
    private IEnumerable<(GroundAction Change, int? Finished)> Events(TimedAction[] schedule)
    {
        long makespan = schedule.Select(one => one.End).DefaultIfEmpty().Max();
        List<(long Time, GroundAction Change, int? Finished)> events = [];
        foreach (ScheduledEvent scheduled in domain.Time!.Scheduled)
            events.Add((Deadlines.TickAtOrAfter(scheduled.Time), scheduled.Event.Change, null));
        foreach ((int place, TimedAction one) in schedule.Index())
        {
            (TimedEvent first, TimedCourse? course) = domain[one.Action].Timing!;
            events.Add((one.Start, first.Change, course is null ? place : null));
            if (course is not null) events.Add((one.End, course.End.Change, place));
        }
        return events.Where(one => one.Time <= makespan).OrderBy(one => one.Time)
            .Select(one => (one.Change, one.Finished));
    }
}
