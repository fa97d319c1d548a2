namespace CrProlog.Planning;

/// <summary>Looks for a cheaper plan again and again, each time with less weight on the estimate, as LAMA does.</summary>
internal sealed class WeightedRestarts(GreedyPlanner planner, BestPlan best) : ISearch<int[]>
{
    // The first search has no weight: it ignores the cost so far.
    private static readonly int?[] Weights = [null, 5, 3, 2, 1];

    // With equal costs, the first search would only repeat the one that found the first plan.
    private int round = planner.Task.System.CountsSteps ? 1 : 0;
    private ISearch<int[]>? search;
    private long costAtStart;

    public int[] Result => best.Steps;

    private int? Weight => Weights[Math.Min(round, Weights.Length - 1)];

    public SearchStatus Advance()
    {
        if (search is null)
        {
            costAtStart = best.Cost;
            search = planner.Search(GreedyStrategy.ByCost(Weight), costAtStart);
        }
        SearchStatus status = search.Advance();
        if (status == SearchStatus.Found && best.TryImprove(search.Result)) return SearchStatus.Found;
        if (status != SearchStatus.Exhausted) return SearchStatus.Working;

        // A weighted search reopens states, so if it fails there is no cheaper plan.
        if (Weight is not null && best.Cost == costAtStart) return SearchStatus.Exhausted;
        round++;
        search = null;
        return SearchStatus.Working;
    }
}
