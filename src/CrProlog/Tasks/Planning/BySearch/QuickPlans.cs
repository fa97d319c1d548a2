using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Finds a plan for a problem by greedy search, and then cheaper ones. It ignores the bound on the length.</summary>
internal sealed class QuickPlans(PlanningProblem problem)
{
    private readonly Samples samples = new(problem);
    private GreedyPlanner? planner;
    private (PlanningTask Task, int[] Steps) best;

    /// <summary>A search that finds a plan if there is one.</summary>
    public ISearch<ActionId[]> FindFirst() =>
        Search(task => new Refutation(task, problem.Meter).Beside(PlannerFor(task).FindFirst));

    /// <summary>A search for plans that are ever cheaper than the first, which must have been found.</summary>
    public ISearch<ActionId[]> Improve() => Search(task => PlannerFor(task).Improve(task.PlanOf(best.Task, best.Steps)));

    private ISearch<ActionId[]> Search(Func<PlanningTask, ISearch<int[]>> start)
    {
        // A plan for the samples counts only once it is confirmed.
        (PlanningTask Task, int[] Steps) candidate = default;
        ISearch<int[]> Noting(PlanningTask task) => start(task).Select(steps =>
        {
            candidate = (task, steps);
            return steps;
        });
        return samples.Search(Noting).Select(actions =>
        {
            best = candidate;
            return actions;
        });
    }

    private GreedyPlanner PlannerFor(PlanningTask task)
    {
        if (planner?.Task != task) planner = new GreedyPlanner(task, problem.Meter);
        return planner;
    }
}
