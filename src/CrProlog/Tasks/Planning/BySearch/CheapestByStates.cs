using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Finds the cheapest of the plans that are short enough by A*, and then lists all of that cost. Some come twice.
/// </summary>
internal sealed class CheapestByStates : ISearch<ActionId[]>
{
    private readonly PlanningProblem problem;
    private readonly Samples samples;
    private readonly WorkMeter meter;
    private SampleLoop<ActionId[]> search;
    private ShortEnoughSearch? latest;
    private Refutation? refutation;
    private bool isListing;

    public CheapestByStates(PlanningProblem problem)
    {
        this.problem = problem;
        meter = problem.Meter;
        samples = new Samples(problem);
        search = samples.Search(FindFor);
    }

    public ActionId[] Result { get; private set; } = [];

    /// <summary>No plan of any length is cheaper.</summary>
    public long LowerBound { get; private set; }

    /// <summary>Whether it is proven that there is no plan of any length.</summary>
    public bool IsImpossible => samples.Task is null || refutation?.IsProven == true || latest?.IsImpossible == true;

    public SearchStatus Advance()
    {
        SearchStatus status = search.Advance();
        LowerBound = Math.Max(LowerBound, latest?.LowerBound ?? 0);
        if (status != SearchStatus.Found) return status;

        Result = search.Result;
        if (!isListing)
        {
            long cost = problem.CostOf(Result);
            search = samples.Search(task => new CheapestListing(task, cost, problem.MostSteps ?? int.MaxValue, meter));
            latest = null;
            isListing = true;
        }
        return SearchStatus.Found;
    }

    private ISearch<int[]> FindFor(PlanningTask task)
    {
        refutation = new Refutation(task, meter);
        return refutation.Beside(() => latest = new ShortEnoughSearch(task, problem.MostSteps, meter));
    }
}
