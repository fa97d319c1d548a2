using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Planning;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>Asks the planner for a cheapest plan, and for a quick one if that takes long. The bounds are on counted work.</summary>
internal sealed class LawPlanner(Dynamics dynamics, int mostSteps, Budget budget)
{
    private Planner? planner;

    public Dynamics Dynamics => dynamics;

    public int MostSteps => mostSteps;

    /// <summary>By all its searches so far.</summary>
    public long TicksSpent { get; private set; }

    private Planner Planner => planner ??= new Planner(dynamics, budget);

    public FoundPlan? From(bool[] start, FluentLiteral[] goal) =>
        Find(own => Planner.From(start, goal, mostSteps, own), SearchEffort.Unbounded);

    public FoundPlan? From(StateSet states, FluentLiteral[] goal, SearchEffort effort) => PlanCheck.OnlyState(states) is { } only
        ? From(only, goal)
        : Find(own => Planner.From(states, goal, mostSteps, own), effort);

    private FoundPlan? Find(Func<Budget, PlanSearch> search, SearchEffort effort)
    {
        long usual = budget.Tuning.CheapestPlanTicks;
        (long forCheapest, long forAny) = effort switch
        {
            SearchEffort.Brief => (usual / 20, 0),
            SearchEffort.Bounded => (usual / 4, usual / 4),
            _ => (usual, long.MaxValue),
        };
        if (TryWithin(forCheapest, own => search(own).Cheapest(), out FoundPlan? plan) || forAny == 0) return plan;
        TryWithin(forAny, own => search(own).Improving(), out plan);
        return plan;
    }

    private bool TryWithin(long ticks, Func<Budget, IEnumerable<FoundPlan>> search, out FoundPlan? plan)
    {
        long before = budget.Work;
        bool hasEnded = budget.TryWithin(ticks, own => search(own).FirstOrDefault(), out plan);
        TicksSpent += budget.Work - before;

        // A search that is cancelled still hands over its best plan so far.
        budget.Cancellation.ThrowIfCancellationRequested();
        return hasEnded;
    }
}
