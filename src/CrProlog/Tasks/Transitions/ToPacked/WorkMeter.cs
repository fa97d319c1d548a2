using CrProlog.Collections;

namespace CrProlog.Transitions;

/// <summary>
/// Counts a search's work, so that searches can take turns without a look at the clock. A unit is about one visit to an
/// entry of an array, which takes a few nanoseconds.
/// </summary>
internal sealed class WorkMeter(Budget budget)
{
    private const int UnitsPerTick = 8, UnitsPerState = 64, MostTicks = 1 << 20;

    // The solver ticks its budget less often for the same time.
    private const int UnitsPerSolverTick = 36;

    public Budget Budget { get; private set; } = budget;

    public long Spent { get; private set; }

    /// <summary>The states that have been evaluated or expanded.</summary>
    public long States { get; private set; }

    public void Spend(long units)
    {
        Spent += units;
        Budget.Tick(1 + (int)Math.Min(units / UnitsPerTick, MostTicks));
    }

    /// <summary>A budget for the solver, whose ticks are then counted here too.</summary>
    public Budget ForSolver()
    {
        Budget child = Budget.Child();
        child.Heartbeat = () => Spend(UnitsPerSolverTick * (1L + Budget.Tuning.TicksPerCheck));
        return child;
    }

    /// <summary>
    /// Runs work under a child of the budget, which breaks it off after so many ticks. What it has made must not be
    /// used afterwards if that keeps <see cref="Budget"/>.
    /// </summary>
    public void RunWithin(long mostTicks, Action work)
    {
        Budget whole = Budget;
        Budget = whole.Child(mostTicks);
        try
        {
            work();
        }
        catch (OutOfWorkException stop) when (stop.Budget == Budget)
        {
            // The caller goes on with what the work has achieved.
        }
        finally
        {
            Budget = whole;
        }
    }

    public void CountState()
    {
        States++;
        Spend(UnitsPerState);
    }
}
