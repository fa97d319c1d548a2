using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Finds a plan for a problem by greedy search, and then cheaper ones. It ignores the bound on the length.</summary>
internal sealed class QuickPlans(PlanningProblem problem)
{
    private readonly Samples samples = new(problem);
    private GreedyPlanner? planner;

    /// <summary>A search that finds a plan if there is one.</summary>
    public ISearch<ActionId[]> FindFirst() =>
        samples.Search(task => new Refutation(task, problem.Meter).Beside(PlannerFor(task).FindFirst));

    /// <summary>A search for plans that are ever cheaper than the given one.</summary>
    public ISearch<ActionId[]> Improve(ActionId[] first)
    {
        ActionId[] best = first;
        return samples.Search(task => PlannerFor(task).Improve(task.PlanOf(best))).Select(plan => best = plan);
    }

    private GreedyPlanner PlannerFor(PlanningTask task)
    {
        if (planner?.Task != task) planner = new GreedyPlanner(task, problem.Meter);
        return planner;
    }
}
