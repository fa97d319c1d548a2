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
        Find(own => Planner.From(start, goal, mostSteps, own), Persistence.Unbounded);

    public FoundPlan? From(StateSet states, FluentLiteral[] goal, Persistence effort) => PlanCheck.OnlyState(states) is { } only
        ? From(only, goal)
        : Find(own => Planner.From(states, goal, mostSteps, own), effort);

    private FoundPlan? Find(Func<Budget, PlanSearch> search, Persistence effort)
    {
        long usual = budget.Tuning.CheapestPlanTicks;
        (long forCheapest, long forAny) = effort switch
        {
            Persistence.Brief => (usual / 20, 0),
            Persistence.Bounded => (usual / 4, usual / 4),
            _ => (usual, long.MaxValue),
        };
        if (TryWithin(forCheapest, own => search(own).Cheapest(), out FoundPlan? plan) || forAny == 0) return plan;
        TryWithin(forAny, own => search(own).Improving(), out plan);
        return plan;
    }

    private bool TryWithin(long ticks, Func<Budget, IEnumerable<FoundPlan>> search, out FoundPlan? plan)
    {
        Budget own = new(budget.Limits, default);
        own.Heartbeat = () =>
        {
            budget.Check();
            if (own.Work > ticks) throw new SearchTooLongException();
        };
        try
        {
            plan = search(own).FirstOrDefault();

            // A search that is cancelled still hands over its best plan so far.
            budget.Cancellation.ThrowIfCancellationRequested();
            return true;
        }
        catch (SearchTooLongException)
        {
            plan = null;
            return false;
        }
        finally
        {
            TicksSpent += own.Work;
        }
    }

    private sealed class SearchTooLongException : Exception;
}
