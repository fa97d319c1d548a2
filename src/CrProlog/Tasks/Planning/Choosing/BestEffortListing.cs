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

    private Polishing<FoundPlan> Polishing => new(meter, ReportNowAndThen);

    public IEnumerable<FoundPlan> Cheapest() => List(Polishing.Best(search));

    public IEnumerable<FoundPlan> Improving() => List(Polishing.Improving(search));

    public bool IsBest(FoundPlan last) => search.IsProvenBest;

    private IEnumerable<FoundPlan> List(IEnumerable<FoundPlan> plans)
    {
        bool hasPlan = false;
        foreach (FoundPlan plan in plans)
        {
            hasPlan = true;
            yield return Describe(plan);
        }
        IsImpossible = !hasPlan && search.IsImpossible;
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
