using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Finds the cheapest plan for a task within a bound on its length. Counting steps makes for many more states, so it is
/// done only if the cheapest plan of all has too many.
/// </summary>
internal sealed class ShortEnoughSearch(PlanningTask task, int? mostSteps, WorkMeter meter) : ISearch<int[]>
{
    // Once no plan can be short enough, this much more work goes into showing that there is none at all.
    private const long ProofWork = 5_000_000;

    private CheapestSearch search = new(task, meter);
    private bool countsSteps;
    private long? endOfProof;

    public int[] Result { get; private set; } = [];

    /// <summary>No plan of any length is cheaper.</summary>
    public long LowerBound { get; private set; }

    /// <summary>Whether it is proven that there is no plan of any length.</summary>
    public bool IsImpossible { get; private set; }

    public SearchStatus Advance()
    {
        if (meter.Spent > endOfProof) return SearchStatus.Exhausted;
        SearchStatus status = search.Advance();
        if (!countsSteps) NoteProgress(status);
        if (status != SearchStatus.Found) return status;

        if (search.Result.Length > mostSteps)
        {
            // With equal costs no other plan is shorter.
            if (task.System.CountsSteps) return SearchStatus.Exhausted;
            search = new CheapestSearch(task, meter, mostSteps);
            countsSteps = true;
            endOfProof = null;
            return SearchStatus.Working;
        }
        Result = task.Costs.Contains(0) ? NeedlessSteps.Remove(task, search.Result, meter) : search.Result;
        return SearchStatus.Found;
    }

    private void NoteProgress(SearchStatus status)
    {
        IsImpossible = status == SearchStatus.Exhausted && !search.HasPlan;
        LowerBound = search.HasPlan ? task.CostOf(search.Result) : search.LowerBound;
        if (LowerBound > (long?)mostSteps * task.MostCost) endOfProof ??= meter.Spent + ProofWork;
    }
}
