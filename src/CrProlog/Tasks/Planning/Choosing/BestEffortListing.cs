using System.Runtime.ExceptionServices;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Lists the plans of a problem whose metric is no sum of costs, such as a makespan. There may be no proof that a plan
/// is best, so the search for a cheapest one settles for the best that a fixed amount of work finds.
/// </summary>
internal sealed class BestEffortListing(IImprovingSearch search, WorkMeter meter) : IPlanListing
{
    private const long WorkBetweenReports = 1 << 22;

    private long nextReport = WorkBetweenReports;

    public IProgress<PlanProgress>? Progress { get; set; }

    public bool IsImpossible { get; private set; }

    private Tuning Tuning => meter.Budget.Tuning;

    public IEnumerable<FoundPlan> Cheapest() => List(_ => Tuning.WorkOnBestPlan, goesOn: false);

    /// <summary>The first plan is improved before it is shown, for about as long again as it took to find.</summary>
    public IEnumerable<FoundPlan> Improving() =>
        List(spent => Math.Min(spent + Tuning.LeastPolishWork, Tuning.MostPolishWork), goesOn: true);

    public bool IsBest(FoundPlan last) => search.IsProvenBest;

    /// <summary>If the search is stopped, a plan that it has not shown yet still comes before the exception.</summary>
    private IEnumerable<FoundPlan> List(Func<long, long> polishAfter, bool goesOn)
    {
        FoundPlan? unshown = search.Next(ReportNowAndThen);
        IsImpossible = unshown is null && search.IsImpossible;
        if (unshown is null) yield break;

        long endOfPolish = meter.Spent + polishAfter(meter.Spent);
        ExceptionDispatchInfo? stop = null;
        for (SearchStatus status = SearchStatus.Found; status != SearchStatus.Exhausted; status =
            search.AdvanceUntilStopped(ref stop))
        {
            ReportNowAndThen();
            if (status == SearchStatus.Found) unshown = search.Result;
            if (unshown is null || meter.Spent < endOfPolish) continue;
            if (!goesOn) break;
            yield return Describe(unshown);
            unshown = null;
        }
        if (unshown is not null) yield return Describe(unshown);
        stop?.Throw();
    }

    private FoundPlan Describe(FoundPlan plan)
    {
        Report();
        return plan with { IsCheapest = search.IsProvenBest };
    }

    private void ReportNowAndThen()
    {
        if (meter.Spent >= nextReport) Report();
    }

    private void Report()
    {
        nextReport = meter.Spent + WorkBetweenReports;
        Progress?.Report(new PlanProgress(meter.States, lowerBound: 0, bestCost: null));
    }
}
