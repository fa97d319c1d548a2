using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Diagnosing;

/// <summary>
/// Tests sets of faults by evaluating a <see cref="GateNetwork"/>, which takes far less than a call of the solver. Each
/// bit of a gate's value belongs to another set, so one pass tests 64 subsets.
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

    // About so many gates are evaluated in the time of one unit of the solver's work.
    private const int GatesPerWork = 3;

    private readonly int faults = graph.Program.Present.Length;
    private readonly ulong[] values = new ulong[network.Gates];
    private readonly int[][] signals = [.. problem.Observables.Signals.Select(signal =>
        Array.ConvertAll(signal, literal => network.WireOf(graph.Program.Measured(literal))))];

    // By gate: about how many absent faults its value rests on.
    private readonly float[] costs = new float[network.Gates];
    private int[] required = [];
    private int[]? evaluated;
    private bool isMonotone;
    private long ownWork;

    public long Work => ownWork + solver.Work;

    public void Begin(GroundLit[] required)
    {
        solver.Begin(required);
        this.required = [.. network.Constraints, .. required.Select(network.WireOf)];
        isMonotone = graph.IsMonotone(required);
    }

    public Conflict? Refute(int[] support)
    {
        if (Fits(support)) return null;
        EstimateCosts();
        List<int> given = [], missing = [];
        bool[] isVisited = new bool[network.Gates];
        Stack<int> open = new([required.Where(wire => !Holds(wire)).MinBy(wire => costs[wire >> 1]) >> 1]);
        while (open.TryPop(out int gate))
        {
            if (isVisited[gate]) continue;
            isVisited[gate] = true;
            if (gate < faults) (Holds(2 * gate) ? given : missing).Add(gate);
            else if (network.Thresholds[gate] is null && !Holds(2 * gate))
                open.Push(CheapestFalseInput(gate, isVisited));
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
        ownWork += signals.Length / GatesPerWork;
        var predictions = new Prediction[signals.Length];
        for (int signal = 0; signal < signals.Length; signal++)
        {
            foreach (int wire in signals[signal])
            {
                if (Holds(wire)) predictions[signal] = Prediction.True;
            }
        }
        return new Candidate(support, predictions);
    }

    private ReadOnlySpan<int> InputsOf(int gate) =>
        network.Inputs.AsSpan(network.Starts[gate]..network.Starts[gate + 1]);

    private ulong ValueOf(int wire) => values[wire >> 1] ^ (ulong)-(long)(wire & 1);

    private bool Holds(int wire) => (ValueOf(wire) & 1) != 0;

    private bool Fits(int[] support)
    {
        if (evaluated != support)
        {
            evaluated = null;
            Array.Clear(values, 0, faults);
            foreach (int fault in support) values[fault] = 1;
            Evaluate(lanes: 1);
            evaluated = support;
        }
        return (FittingLanes() & 1) != 0;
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
            Array.Clear(values, 0, faults);
            for (int member = 0; member < support.Length; member++)
            {
                for (int lane = 0; lane < lanes; lane++)
                    values[support[member]] |= has(first + lane, member) ? 1UL << lane : 0;
            }
            Evaluate(lanes);
            if (FittingLanes() << (Lanes - lanes) != 0) return true;
        }
        return false;
    }

    private ulong FittingLanes()
    {
        ulong fitting = ulong.MaxValue;
        foreach (int wire in required) fitting &= ValueOf(wire);
        return fitting;
    }

    private void Evaluate(int lanes)
    {
        ownWork += network.Gates / GatesPerWork;
        budget.Tick(1 + (network.Gates >> 4));
        int[] starts = network.Starts, inputs = network.Inputs;
        for (int gate = faults; gate < values.Length; gate++)
        {
            ulong all = ulong.MaxValue;
            for (int at = starts[gate], end = starts[gate + 1]; at < end; at++) all &= ValueOf(inputs[at]);
            values[gate] = network.Thresholds[gate] is { } threshold ? Reaching(threshold, InputsOf(gate), lanes) : all;
        }
    }

    private ulong Reaching(Definition threshold, ReadOnlySpan<int> wires, int lanes)
    {
        ownWork += lanes * wires.Length / GatesPerWork;
        ulong reaching = 0;
        for (int lane = 0; lane < lanes; lane++)
        {
            long sum = 0;
            for (int i = 0; i < wires.Length; i++)
                sum += threshold.Weights![i] * (long)((ValueOf(wires[i]) >> lane) & 1);
            if (sum >= threshold.Bound) reaching |= 1UL << lane;
        }
        return reaching;
    }

    /// <summary>
    /// A false conjunction rests on its cheapest false input, and any other gate on all that agree with it.
    /// </summary>
    private void EstimateCosts()
    {
        ownWork += 2 * network.Gates / GatesPerWork;
        for (int fault = 0; fault < faults; fault++) costs[fault] = 1 - (int)(values[fault] & 1);
        for (int gate = faults; gate < costs.Length; gate++)
        {
            bool holds = Holds(2 * gate);
            float sum = 0, least = float.MaxValue;
            foreach (int wire in InputsOf(gate))
            {
                if (Holds(wire) != holds) continue;
                float cost = costs[wire >> 1];
                sum += cost;
                if (cost < least) least = cost;
            }
            costs[gate] = holds || network.Thresholds[gate] is not null ? sum : least;
        }
    }

    private void PushAgreeingInputs(int gate, Stack<int> open)
    {
        foreach (int wire in InputsOf(gate))
        {
            if (Holds(wire) == Holds(2 * gate)) open.Push(wire >> 1);
        }
    }

    private int CheapestFalseInput(int gate, bool[] isVisited)
    {
        int best = -1;
        foreach (int wire in InputsOf(gate))
        {
            if (Holds(wire)) continue;
            if (isVisited[wire >> 1]) return wire >> 1;
            if (best < 0 || costs[wire >> 1] < costs[best]) best = wire >> 1;
        }
        return best;
    }
}
