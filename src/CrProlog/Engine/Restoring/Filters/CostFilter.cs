using CrProlog.Solving;

namespace CrProlog.Restoring;

/// <summary>The models of a source on one side of a cost. Costs are compared objective by objective.</summary>
internal sealed class CostFilter(IModelSource source, Lit isKept) : IModelSource
{
    public Model Model => source.Model;

    /// <summary>The models that cost more. The excesses are those of the objectives, most important first.</summary>
    public static CostFilter Above(Solver solver, IModelSource source, Objective[] objectives, long[] excesses) =>
        new(source, IsDearer(solver, objectives, excesses));

    /// <summary>The models that cost no more. Objectives beyond the last of the costs are not bounded.</summary>
    public static CostFilter AtMost(Solver solver, IModelSource source, Objective[] objectives,
        IReadOnlyList<long> costs)
    {
        long[] excesses = [.. objectives.Zip(costs, ExcessOf)];
        return new(source, Lit.Not(IsDearer(solver, objectives, excesses)));
    }

    public Outcome Solve(ReadOnlySpan<Lit> assumptions, long conflictLimit = long.MaxValue) =>
        source.Solve([isKept, .. assumptions], conflictLimit);

    // No model's excess is outside this range, so cutting to it changes no comparison.
    private static long ExcessOf(Objective objective, long cost) =>
        (long)Int128.Clamp((Int128)cost - objective.Constant, -1, objective.Terms.Sum(term => term.Weight) + 1);

    private static Lit IsDearer(Solver solver, Objective[] objectives, long[] excesses)
    {
        Lit isDearer = Lit.False;
        for (int level = excesses.Length - 1; level >= 0; level--)
        {
            Lit above = solver.AtLeast(objectives[level].Terms, excesses[level] + 1);
            Lit atLeast = isDearer == Lit.False ? above : solver.AtLeast(objectives[level].Terms, excesses[level]);

            // Above at this level, or level with it and dearer further down.
            isDearer = solver.AtLeast([new Weighted(above, 1), new Weighted(atLeast, 1), new Weighted(isDearer, 1)], 2);
        }
        return isDearer;
    }
}

/// <summary>What the costs mean for one listing. By default it has the optima.</summary>
internal readonly record struct CostChoice
{
    /// <summary>
    /// If given, the optima are taken among the answers whose objectives' excesses are worse than these.
    /// </summary>
    public long[]? DearerThan { get; init; }

    /// <inheritdoc cref="SolveOptions.MaxCosts"/>
    public IReadOnlyList<long>? AtMost { get; init; }

    /// <inheritdoc cref="SolveOptions.SkipsOptimisation"/>
    public bool SkipsOptimisation { get; init; }
}
