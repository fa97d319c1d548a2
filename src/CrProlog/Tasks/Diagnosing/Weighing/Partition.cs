using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>
/// Regions that cover the views, to be searched lightest first. Once the likeliest diagnoses are excluded, a proof that
/// the next is much heavier has to argue by cases over their faults, which cores do badly. With each case a region of
/// its own the cores are small again, and a region's bound outlasts every result that removes none of its diagnoses.
/// </summary>
internal sealed class Partition(Solver solver, Scale scale)
{
    // Cores alone can stall. A region that cannot be split goes to the full optimiser after this many times the work of
    // a split.
    private const int SplitsBeforeOptimiser = 30;

    private List<Region> regions = [new([], [])];

    public Region Lightest => regions.MinBy(region => region.LowerBound)!;

    private Tuning Tuning => solver.Budget.Tuning;

    /// <summary>
    /// Starts a question. The earlier diagnoses are those of the last one, or null unless this one extends its results.
    /// </summary>
    public void Resume(List<int[]>? earlier, List<int[]> survivors)
    {
        // A new likeliest tier is sampled as a whole, so that no region is favoured.
        if (earlier is null || LeastWeight(survivors) > LeastWeight(earlier))
        {
            regions = [new([], []) { Proven = regions is [var whole] ? whole.Proven : new() }];
            return;
        }
        int[][] gone = [.. earlier.Except(survivors)];
        foreach (Region region in regions)
        {
            region.Work = 0;
            if (Array.Exists(gone, region.Admits)) region.LowerBound = 0;
        }
    }

    /// <summary>
    /// Raises the region's bound or splits it. If no other region can have lighter views, gives its lightest instead.
    /// The solver's call must confine it to the region's unknown diagnoses, and have no additions.
    /// </summary>
    public IModelSource? Search(Region region, List<int[]> known, Patience patience)
    {
        long elsewhere = regions.Where(other => other != region).Select(other => other.LowerBound)
            .DefaultIfEmpty(Region.Empty).Min();
        if (known.Count == 0 || NeedsOptimiser(region, patience)) return Optimise(region, elsewhere);

        long start = solver.Work - region.Work;
        if (solver.Solve([]) != Outcome.Satisfiable)
        {
            region.LowerBound = Region.Empty;
            return null;
        }
        Bounds bounds = new(scale.Objective, solver.Model, _ => { });
        CoreRelaxation cores = new(solver, solver, Lit.True, bounds, region.Proven);
        while (true)
        {
            cores.Run(new Turn(solver, Math.Max(1, Tuning.FirstOptimisationTurn / 10)));
            region.LowerBound = Math.Max(region.LowerBound, scale.Objective.Constant + bounds.Lower);
            region.Work = solver.Work - start;
            if (region.LowerBound > elsewhere) return null;
            if (bounds.HaveMet) break;
            if (region.Work > Tuning.WorkBeforeCases && TrySplit(region, known)) return null;
            if (patience.IsOver(solver, region.LowerBound) || NeedsOptimiser(region, patience)) return null;
        }
        cores.Finish();
        return solver;
    }

    // The optimiser cannot give up, so it is only for a region that must be searched to the end.
    private bool NeedsOptimiser(Region region, Patience patience) =>
        region.Work > (long)SplitsBeforeOptimiser * Tuning.WorkBeforeCases && region.LowerBound < patience.Weight;

    private long LeastWeight(List<int[]> supports) =>
        supports.Select(scale.WeightOf).DefaultIfEmpty(Region.Empty).Min();

    private Optimum? Optimise(Region region, long elsewhere)
    {
        Optimum optimum = new(solver, solver, [scale.Objective], Lit.True) { Proven = region.Proven };
        Model? lightest = optimum.FindOne(wantsMore: true);
        region.LowerBound =
            lightest is null ? Region.Empty : scale.Objective.Constant + scale.Objective.Excess(lightest);
        return lightest is not null && region.LowerBound <= elsewhere ? optimum : null;
    }

    /// <summary>
    /// Splits on the fault that most of the known diagnoses have. False if excluding them leaves no cases to argue.
    /// </summary>
    private bool TrySplit(Region region, List<int[]> known)
    {
        IEnumerable<int> undecided = known.Where(region.Admits)
            .Select(support => support.Except(region.Present).ToArray())
            .Where(rest => rest.Length > 1)
            .SelectMany(rest => rest);
        KeyValuePair<int, int>[] counts = [.. undecided.CountBy(fault => fault)];
        if (counts.Length == 0) return false;
        int commonest = counts.MaxBy(count => count.Value).Key;
        regions.Remove(region);
        regions.Add(new Region([.. region.Present, commonest], region.Absent) { LowerBound = region.LowerBound });
        regions.Add(new Region(region.Present, [.. region.Absent, commonest]) { LowerBound = region.LowerBound });
        return true;
    }
}
