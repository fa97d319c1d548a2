using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Diagnosing;

/// <summary>
/// Tests sets of faults by evaluating a <see cref="GateNetwork"/>, which takes far less than a call of the solver. One
/// evaluation tests up to 64 subsets.
/// </summary>
/// <param name="network">The program.</param>
/// <param name="graph">Its rules.</param>
/// <param name="problem">Its signals.</param>
/// <param name="solver">Takes the tests that would need too many passes.</param>
/// <param name="budget">Bounds the work.</param>
internal sealed class FaultSimulator(GateNetwork network, RuleGraph graph, DiagnosisProblem problem, FaultSolver solver,
    Budget budget) : IFaultTester
{
    private const int Lanes = 64, MostForAllSubsets = 9;

    // About so many wires are read in the time of one unit of the solver's work, which is also that of a gate's visit.
    private const int WiresPerWork = 8;

    private readonly GateValues values = new(network, budget);
    private readonly int[][] signals = [.. problem.Observables.Signals.Select(signal =>
        Array.ConvertAll(signal, literal => network.WireOf(graph.Program.Measured(literal))))];
    private int[] required = [];
    private int[]? evaluated;
    private bool isMonotone;
    private long ownWork;

    public long Work => ownWork + values.Visits + solver.Work;

    public void Begin(GroundLit[] required)
    {
        solver.Begin(required);
        this.required = [.. network.Constraints, .. required.Select(network.WireOf)];
        isMonotone = graph.IsMonotone(required);
    }

    public Conflict? Refute(int[] support)
    {
        if (Fits(support)) return null;
        List<int> given = [], missing = [];
        bool[] isVisited = new bool[network.Gates];
        Stack<int> open = new([CheapestFalse(required, isVisited)]);
        while (open.TryPop(out int gate))
        {
            if (isVisited[gate]) continue;
            isVisited[gate] = true;
            ownWork++;
            bool holds = values.Holds(2 * gate);
            if (gate < network.Faults) (holds ? given : missing).Add(gate);
            else if (!holds && network.Thresholds[gate] is null)
                open.Push(CheapestFalse(network.InputsOf(gate), isVisited));
            else PushAgreeingInputs(gate, open);
        }
        return new Conflict([.. given], [.. missing]);
    }

    public bool HasFittingSubset(int[] support)
    {
        if (AnyFits(support, support.Length, (subset, member) => member != subset)) return true;
        if (isMonotone) return false;
        return support.Length > MostForAllSubsets
            ? solver.HasFittingSubset(support)
            : AnyFits(support, (1 << support.Length) - 1, (subset, member) => ((subset >> member) & 1) != 0);
    }

    public Candidate? Examine(int[] support)
    {
        if (!Fits(support)) return null;
        ownWork += signals.Length / (WiresPerWork / 2);
        var predictions = new Prediction[signals.Length];
        for (int signal = 0; signal < signals.Length; signal++)
        {
            foreach (int wire in signals[signal])
            {
                if (values.Holds(wire)) predictions[signal] = Prediction.True;
            }
        }
        return new Candidate(support, predictions);
    }

    private bool Fits(int[] support)
    {
        if (evaluated != support)
        {
            evaluated = null;
            values.Evaluate(support, _ => GateValues.AllLanes);
            evaluated = support;
        }
        return FittingLanes() != 0;
    }

    /// <summary>
    /// Tests some numbered subsets, of which a function says whether they have the member at each place.
    /// </summary>
    private bool AnyFits(int[] support, int subsets, Func<int, int, bool> has)
    {
        evaluated = null;
        for (int first = 0; first < subsets; first += Lanes)
        {
            int lanes = Math.Min(Lanes, subsets - first);
            ulong LanesOf(int member)
            {
                ulong having = 0;
                for (int lane = 0; lane < lanes; lane++) having |= has(first + lane, member) ? 1UL << lane : 0;
                return having;
            }

            values.Evaluate(support, LanesOf);
            if (FittingLanes() << (Lanes - lanes) != 0) return true;
        }
        return false;
    }

    private ulong FittingLanes()
    {
        ownWork += required.Length / WiresPerWork;
        ulong fitting = GateValues.AllLanes;
        foreach (int wire in required) fitting &= values.ValueOf(wire);
        return fitting;
    }

    private void PushAgreeingInputs(int gate, Stack<int> open)
    {
        foreach (int wire in network.InputsOf(gate))
        {
            if (values.Holds(wire) == values.Holds(2 * gate)) open.Push(wire >> 1);
        }
    }

    /// <summary>The gate of one of the false wires. One that has been visited costs nothing more.</summary>
    private int CheapestFalse(ReadOnlySpan<int> wires, bool[] isVisited)
    {
        ownWork += wires.Length / WiresPerWork;
        int best = -1;
        foreach (int wire in wires)
        {
            if (values.Holds(wire)) continue;
            if (isVisited[wire >> 1]) return wire >> 1;
            if (best < 0 || values.CostOf(wire) < values.CostOf(best)) best = wire;
        }
        return best >> 1;
    }
}
