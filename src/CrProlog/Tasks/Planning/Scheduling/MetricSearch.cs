using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Finds ever better plans where no action takes time, but the metric is no sum of fixed costs. The greedy searches go
/// by estimated costs, and take turns with a sweep over all states, which proves the best plan if it comes to an end.
/// </summary>
internal sealed class MetricSearch : IImprovingSearch
{
    private readonly PlanningProblem problem;
    private readonly Domain domain;
    private readonly Metric metric;
    private readonly PlanCourse course;
    private readonly ISearch<ActionId[]> search;
    private double bestBadness = double.PositiveInfinity;
    private bool hasQuickPlan, hasSweptAll;

    public MetricSearch(PlanningProblem problem)
    {
        this.problem = problem;
        domain = problem.Dynamics.Domain;
        metric = domain.Metric!;
        course = new PlanCourse(domain, problem.FirstStart, problem.Meter);
        QuickPlans quick = new(problem);
        ISearch<ActionId[]> Better() =>
            new Turns<ActionId[]>(problem.Meter, new(quick.Improve) { EndsAll = () => false }, new(Sweep));
        search = new UpToFirst<ActionId[]>(quick.FindFirst())
            .Then(() => hasQuickPlan ? Better() : Searches.None<ActionId[]>());
    }

    public FoundPlan Result { get; private set; } = null!;

    public bool IsImpossible => !hasQuickPlan;

    // The sweep takes only the shortest way to each state.
    public bool IsProvenBest => hasSweptAll && metric.PrefersFewerSteps && problem.MostSteps is null;

    public SearchStatus Advance()
    {
        SearchStatus status = search.Advance();
        if (status != SearchStatus.Found) return status;

        hasQuickPlan = true;
        ActionId[] plan = search.Result;
        double value = metric.ValueIn(course.ValuesAfter(plan), plan.Length);
        if (problem.IsTooLong(plan) || metric.Badness(value) >= bestBadness) return SearchStatus.Working;
        bestBadness = metric.Badness(value);
        Result = new FoundPlan(plan, problem.CostOf(plan), IsCheapest: false) { Value = value };
        return SearchStatus.Found;
    }

    private ISearch<ActionId[]> Sweep()
    {
        FluentLiteral[] goal = metric.HasValue is { } hasValue ? [.. problem.Goal, hasValue] : problem.Goal;
        if (problem.Reduction.Reduce(problem.FirstStart, goal, problem.Meter.Budget) is not { } task)
            return Searches.None<ActionId[]>();
        return new BreadthFirst(this, task).Select(task.ActionsOf);
    }

    /// <summary>Finds each goal state that is better than the best plan so far.</summary>
    private sealed class BreadthFirst : ISearch<int[]>
    {
        private readonly MetricSearch owner;
        private readonly StateSpace space;
        private readonly SearchTree tree;
        private readonly double[] firstValues;
        private readonly int[] successor;
        private readonly Vec<int> allowed = new();
        private int next;

        public BreadthFirst(MetricSearch owner, PlanningTask task)
        {
            this.owner = owner;
            space = new StateSpace(task, owner.problem.Meter);
            tree = new SearchTree(space.Start, owner.problem.Meter.Budget);
            firstValues = [.. owner.domain.Numbers.Start];
            successor = new int[space.Width];
        }

        public int[] Result { get; private set; } = [];

        public SearchStatus Advance()
        {
            owner.hasSweptAll = next == tree.Count;
            if (owner.hasSweptAll) return SearchStatus.Exhausted;

            int state = next++;
            long steps = tree.CostOf(state);
            Metric metric = owner.metric;
            bool isBetter = metric.Badness(
                metric.ValueIn(space.Numbers?.ValuesIn(tree[state]) ?? firstValues, steps)) < owner.bestBadness;
            if ((isBetter || !metric.OnlyWorsens) && steps != owner.problem.MostSteps) Expand(state);
            if (!isBetter || !space.IsGoal(tree[state])) return SearchStatus.Working;
            Result = tree.PathTo(state);
            return SearchStatus.Found;
        }

        private void Expand(int state)
        {
            owner.problem.Meter.CountState();
            space.FindAllowed(tree[state], allowed);
            owner.problem.Meter.Spend(firstValues.Length + (40L + space.Width) * allowed.Count);
            foreach (int number in allowed)
            {
                if (space.TryApply(tree[state], number, successor))
                    tree.Add(successor, tree.CostOf(state) + 1, new Branch(state, number));
            }
        }
    }
}
