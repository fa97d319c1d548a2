using CrProlog.Collections;

namespace CrProlog.Diagnosing;

/// <summary>
/// The methods for one program, and how much work each gets. Where most faults can mask each other, as in a circuit,
/// diagrams are either small or far too large, so a question gets a fraction of a second. Other programs, and any
/// posterior, are worth some seconds for an exact or a close figure.
/// </summary>
internal sealed class Methods
{
    // The diagrams of many small circuits grow only in proportion to their number.
    private const int TicksPerAtomOfParts = 500;

    private readonly Lazy<IFaultTester> tester;

    public Methods(DiagnosisProblem problem, Budget budget)
    {
        DiagnosisTuning tuning = problem.Tuning;
        RuleGraph graph = new(problem.Faults, budget);
        bool isLikeCircuit = !problem.IsFaultTree && graph.MasksFaults();
        bool isHasty = isLikeCircuit && !problem.IsPosterior;
        AtomOrders orders = new(graph, budget);
        long compilingTicks = tuning.CompilingTicks;
        if (isLikeCircuit && orders.HasSmallParts)
        {
            long inProportion = Math.Max(tuning.ModestCompilingTicks, (long)TicksPerAtomOfParts * graph.Atoms);
            compilingTicks = Math.Min(compilingTicks, inProportion);
        }
        else if (isLikeCircuit)
        {
            bool hasManyFaults = problem.Faults.Present.Length > tuning.FewFaults;
            compilingTicks = isHasty && hasManyFaults ? tuning.HastyCompilingTicks : tuning.ModestCompilingTicks;
        }
        Compilation = new Compilation(problem, graph, orders, compilingTicks, budget);
        Effort = isHasty
            ? new(tuning.HastySamplingWork, tuning.HastyDraws)
            : new(tuning.SamplingWork, tuning.MostDraws);
        RankingWork = isHasty ? tuning.HastyRankingWork : null;
        Solver = new FaultSolver(problem, budget);
        tester = new(() => GateNetwork.Of(graph, budget) is { } network
            ? new FaultSimulator(network, graph, problem, Solver, budget)
            : Solver, LazyThreadSafetyMode.PublicationOnly);
    }

    public Compilation Compilation { get; }

    public SamplingEffort Effort { get; }

    /// <summary>The work after which the list stays unproven, where priors differ; null for no such bound.</summary>
    public long? RankingWork { get; }

    public FaultSolver Solver { get; }

    /// <summary>Beginning a question here begins it in <see cref="Solver"/> too.</summary>
    public IFaultTester Tester => tester.Value;
}
