namespace CrProlog.Planning;

/// <summary>Finds a plan for a timed problem, and then ever better ones. It proves none of them best.</summary>
internal sealed class TimedSearch(TimedProblem problem) : IImprovingSearch
{
    // How much the work that is left counts against the time so far. A low weight spreads the work, and searches
    // longer.
    private static readonly double[] WorkWeights = [1, 0.3, 3];

    private readonly FirstSchedule first = new(problem);
    private Turns<FoundPlan>? better;

    public FoundPlan Result { get; private set; } = null!;

    public bool IsImpossible => better is null && first.IsImpossible;

    public bool IsProvenBest => Result.Actions is [] && problem.Metric.IsSumOfCosts;

    public SearchStatus Advance()
    {
        if (better is not null)
        {
            SearchStatus next = IsProvenBest ? SearchStatus.Exhausted : better.Advance();
            if (next == SearchStatus.Found) Result = better.Result;
            return next;
        }
        SearchStatus status = first.Search.Advance();
        if (status != SearchStatus.Found) return status;
        Result = first.Search.Result.Plan!;
        better = Improve(first.Search.Result);
        return SearchStatus.Found;
    }

    private Turns<FoundPlan> Improve(BestSchedule best)
    {
        TimedTask task = best.Task;
        Contender<FoundPlan> Offering(Func<ISearch<int[]>> search) =>
            new(() => search().Where(best.TryImprove).Select(_ => best.Plan!)) { EndsAll = () => false };
        ISearch<int[]> ByClock(double workWeight) => Searches.Repeat(() =>
            task.Planner.Search(GreedyStrategy.Judged,
                new ScheduleJudge(task, Revisits.IfSooner, workWeight) { Bound = () => best.Bound }));

        List<Contender<FoundPlan>> contenders = [.. WorkWeights.Select(weight => Offering(() => ByClock(weight)))];
        contenders.Add(Offering(() => new Reordering(best)));

        // Less work in all is often less time, too.
        if (Array.TrueForAll(task.Steps, step => step.Kind != StepKind.Start))
            contenders.Add(Offering(() => task.Planner.Improve(best.Steps)));
        return new Turns<FoundPlan>(problem.Meter, [.. contenders]);
    }
}
