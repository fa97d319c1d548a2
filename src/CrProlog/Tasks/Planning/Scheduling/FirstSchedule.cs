using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Finds some plan for a timed problem. Three tasks take turns: one in which every action is a whole step, one in which
/// the envelopes are split, and one in which all are. The first is by far the smallest, and only the last has every
/// plan.
/// </summary>
internal sealed class FirstSchedule
{
    private const int FullHandicap = 4;

    // How much the work that is left counts in the search that watches the clock.
    private const double WorkWeight = 2;

    private readonly TimedProblem problem;
    private readonly List<ScheduleJudge> fullJudges = [];
    private Refutation? fullRefutation;
    private TimedTask? full;
    private bool hasTriedAllSchedules;

    public FirstSchedule(TimedProblem problem)
    {
        this.problem = problem;
        List<ActionId> durative =
            [.. problem.Domain.ActionIds.Where(action => problem.Domain[action].Timing!.Course is not null)];
        List<ActionId> envelopes = Envelopes.Of(problem);
        List<Contender<BestSchedule>> contenders = [];
        if (durative.Count > 0) contenders.Add(new(() => Partial([])) { EndsAll = () => false });
        if (envelopes.Count > 0 && envelopes.Count < durative.Count)
            contenders.Add(new(() => Partial(envelopes)) { EndsAll = () => false });
        contenders.Add(new(() => Full(durative))
        {
            Delay = problem.Meter.Budget.Tuning.WorkBeforeSplitting,
            Handicap = () => envelopes.Count == durative.Count ? 1 : FullHandicap,
            EndsAll = () => FailsWithoutTimes || hasTriedAllSchedules,
        });
        Search = new Turns<BestSchedule>(problem.Meter, [.. contenders]);
    }

    public ISearch<BestSchedule> Search { get; }

    /// <summary>Once the search is exhausted: whether that proves that there is no plan.</summary>
    public bool IsImpossible
    {
        get
        {
            if (!problem.Frame.HasAllDurations || Blindspots.MayStartTogether(problem)) return false;
            if (full is null) return true;
            if (Blindspots.MayEndTogether(problem)) return false;
            return FailsWithoutTimes
                || (hasTriedAllSchedules && problem.MostSteps is null && !Blindspots.MayMisjudgeTimes(problem));
        }
    }

    private bool FailsWithoutTimes =>
        full is null || fullRefutation!.IsProven || !fullJudges.Exists(judge => judge.HasRefused);

    private static BestSchedule Keep(TimedTask task, int[] steps)
    {
        BestSchedule best = new(task);
        bool fits = best.TryImprove(steps);
        System.Diagnostics.Debug.Assert(fits, "A path that the judge lets end has a schedule.");
        return best;
    }

    private ISearch<BestSchedule> Partial(List<ActionId> split)
    {
        if (TimedTask.Of(problem, split) is not { } task) return Searches.None<BestSchedule>();
        return new Refutation(task.Task, problem.Meter).Beside(() => Greedy(task, judges: []))
            .Select(steps => Keep(task, steps));
    }

    private ISearch<BestSchedule> Full(List<ActionId> durative)
    {
        full = TimedTask.Of(problem, durative);
        if (full is not { } task) return Searches.None<BestSchedule>();
        fullRefutation = new Refutation(task.Task, problem.Meter);
        ISearch<int[]> quick = fullRefutation.Beside(() => Greedy(task, fullJudges));
        return quick.Then(() => FailsWithoutTimes ? Searches.None<int[]>() : Thorough(task))
            .Select(steps => Keep(task, steps));
    }

    private ISearch<int[]> Greedy(TimedTask task, List<ScheduleJudge> judges)
    {
        ISearch<int[]> Start(GreedyStrategy strategy, double? workWeight)
        {
            bool onlyStatesMatter = task.AlwaysFits && problem.MostSteps is null;
            judges.Add(new ScheduleJudge(task, onlyStatesMatter ? Revisits.Never : Revisits.IfSooner, workWeight));
            return task.Planner.Search(strategy, judges[^1]);
        }

        ISearch<int[]> BySteps() => task.Planner.FindFirst(strategy => Start(strategy, workWeight: null));
        if (task.AlwaysFits) return BySteps();
        return new Turns<int[]>(problem.Meter, new(BySteps), new(() => Start(GreedyStrategy.Judged, WorkWeight)));
    }

    /// <summary>Tries every schedule, of which there can be no end, for a bounded time.</summary>
    private ISearch<int[]> Thorough(TimedTask task)
    {
        long end = problem.Meter.Spent + problem.Meter.Budget.Tuning.MostWorkOnAllSchedules;
        ISearch<int[]> AllWereTried()
        {
            hasTriedAllSchedules = true;
            return Searches.None<int[]>();
        }

        return task.Planner.Search(GreedyStrategy.Main, new ScheduleJudge(task, Revisits.IfDifferent))
            .Then(AllWereTried)
            .While(() => problem.Meter.Spent < end);
    }
}
