using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>The best plan for a timed task that any of several searches has found.</summary>
internal sealed class BestSchedule(TimedTask task)
{
    private readonly TimedProblem problem = task.Problem;
    private readonly StateSpace space = new(task.Task, task.Problem.Meter);
    private readonly Timeline tight = new(task.Problem.Domain, task.Problem.Deadlines, guardGap: 0);
    private readonly Timeline separated = new(task.Problem.Domain, task.Problem.Deadlines, guardGap: 1);

    public TimedTask Task => task;

    /// <summary>Its operators.</summary>
    public int[] Steps { get; private set; } = [];

    /// <summary>Null until a plan has been offered.</summary>
    public FoundPlan? Plan { get; private set; }

    /// <summary>Its badness, as a <see cref="ScheduleJudge"/> counts it.</summary>
    public double Bound { get; private set; } = double.MaxValue;

    /// <summary>
    /// Takes the needless steps out of a sequence that reaches the goal, and keeps it if it then is the best.
    /// </summary>
    public bool TryImprove(int[] steps)
    {
        if (BadnessOf(steps) is not { } badness) return false;
        bool IsNoWorse(int[] shorter)
        {
            if (BadnessOf(shorter) is not { } other || other > badness) return false;
            badness = other;
            return true;
        }

        steps = NeedlessSteps.Remove(task.Task, steps, problem.Meter, IsNoWorse);
        Bound = Math.Min(Bound, badness);
        FoundPlan plan = Describe(steps);
        if (Plan is not null && problem.Metric.Badness(plan.Value!.Value) >= problem.Metric.Badness(Plan.Value!.Value))
            return false;
        Steps = steps;
        Plan = plan;
        return true;
    }

    /// <summary>Null if the sequence has no schedule.</summary>
    public double? BadnessOf(int[] steps) =>
        TrySchedule(steps, tight) ? problem.BadnessOf(tight.Makespan, CostOf(tight.Actions)) : null;

    /// <summary>The timeline of the last sequence that <see cref="BadnessOf"/> was asked about.</summary>
    public Timeline Last => tight;

    private PlanCourse Course => field ??= new PlanCourse(problem.Domain, problem.Start, problem.Meter);

    private long CostOf(IEnumerable<TimedAction> actions) => actions.Sum(one => (long)problem.Domain[one.Action].Cost);

    private bool TrySchedule(int[] steps, Timeline timeline)
    {
        while (timeline.Depth > 0) timeline.Pop();
        int[] state = [.. space.Start], next = new int[space.Width];
        long workBefore = timeline.Work;
        bool fits = true;
        for (int i = 0; i < steps.Length && fits; i++)
        {
            fits = space.IsAllowed(state, steps[i]) && space.TryApply(state, steps[i], next)
                && timeline.TryPush(task.Steps[steps[i]], task.DurationOf(steps[i], space, state));
            (state, next) = (next, state);
        }
        problem.Meter.Spend(100L * timeline.Depth + 12 * (timeline.Work - workBefore));
        return fits && space.IsGoal(state) && !(timeline.ActionCount > problem.MostSteps)
            && timeline.TryFinish(problem.GoalVariables);
    }

    /// <summary>
    /// An invariant gets a tick's distance from what it relies on, unless the plan only fits without.
    /// </summary>
    private FoundPlan Describe(int[] steps)
    {
        Timeline timeline = TrySchedule(steps, separated) ? separated : tight;
        if (timeline == tight) TrySchedule(steps, tight);
        TimedAction[] schedule = [.. timeline.Actions.OrderBy(one => one.Start)];
        long cost = CostOf(schedule), makespan = timeline.Makespan;
        Metric metric = problem.Metric;
        double value = metric.IsSumOfCosts
            ? metric.After(problem.BadnessOf(makespan, cost), problem.FirstValues)
            : metric.ValueIn(Course.ValuesAfter(schedule), Ticks.ToUnits(makespan));
        return new FoundPlan(Array.ConvertAll(schedule, one => one.Action), cost, IsCheapest: false)
        {
            Value = value,
            Schedule = schedule,
        };
    }
}
