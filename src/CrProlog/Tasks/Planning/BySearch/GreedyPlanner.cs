using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Starts the greedy searches of one task, which share its landmarks.</summary>
internal sealed class GreedyPlanner(PlanningTask task, WorkMeter meter)
{
    private readonly Landmark[] landmarks = LandmarkGraph.Of(task, new StateSpace(task, meter).Start, meter);

    public PlanningTask Task => task;

    /// <summary>
    /// A search that finds a plan if there is one. One wrong turn can cost a greedy search very dear, so a task that
    /// proves hard gets three that differ.
    /// </summary>
    public ISearch<int[]> FindFirst() => FindFirst(strategy => Search(strategy, long.MaxValue));

    /// <summary>The same, with each of the searches made by the caller.</summary>
    public ISearch<int[]> FindFirst(Func<GreedyStrategy, ISearch<int[]>> search)
    {
        Contender<int[]> Rival(GreedyStrategy strategy) => new(() => search(strategy))
        {
            Handicap = () => 2,
            Delay = meter.Budget.Tuning.WorkBeforeRivals,
        };

        Contender<int[]> main = new(() => search(GreedyStrategy.Main));
        return new Turns<int[]>(meter, main, Rival(GreedyStrategy.NovelPreferred), Rival(GreedyStrategy.NovelAny));
    }

    /// <summary>
    /// A search for plans that are ever cheaper than the given one. Two methods take turns, and each goes on from the
    /// best plan of both: searches that are ever less greedy, and ever wider neighbourhoods of that plan.
    /// </summary>
    public ISearch<int[]> Improve(int[] plan)
    {
        BestPlan best = new(task, plan);
        Contender<int[]> restarts = new(() => new WeightedRestarts(this, best)) { EndsAll = () => false };
        Contender<int[]> neighbourhoods = new(() => new NeighbourhoodSearch(task, best, meter)) { EndsAll = () => false };
        return new Turns<int[]>(meter, restarts, neighbourhoods);
    }

    /// <summary>One search for a plan that costs less than the bound. Its plan has no needless steps.</summary>
    public ISearch<int[]> Search(GreedyStrategy strategy, long costBound) =>
        new GreedySearch(task, landmarks, strategy, costBound, meter)
            .Select(plan => NeedlessSteps.Remove(task, plan, meter));

    /// <summary>One search for a plan that the judge admits.</summary>
    public ISearch<int[]> Search(GreedyStrategy strategy, IPathJudge judge) =>
        new GreedySearch(task, landmarks, strategy, long.MaxValue, meter, judge);
}

/// <summary>The cheapest plan for a task that any of several searches has found.</summary>
internal sealed class BestPlan(PlanningTask task, int[] first)
{
    public int[] Steps { get; private set; } = first;

    public long Cost { get; private set; } = task.CostOf(first);

    /// <summary>Keeps the plan if it is cheaper, and says whether it was.</summary>
    public bool TryImprove(int[] plan)
    {
        if (task.CostOf(plan) >= Cost) return false;
        Steps = plan;
        Cost = task.CostOf(plan);
        return true;
    }
}
