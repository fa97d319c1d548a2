using System.Numerics;
using CrProlog.Collections;

namespace CrProlog.Diagnosing;

/// <summary>
/// The values of a <see cref="GateNetwork"/>'s gates. Each of the 64 bits of a value, its <em>lanes</em>, may belong to
/// another set of faults. A few faults change few gates, so each evaluation starts from the values without any fault,
/// and visits only the gates of which an input has changed.
/// </summary>
internal sealed class GateValues
{
    public const ulong AllLanes = ulong.MaxValue;

    private readonly GateNetwork network;
    private readonly Budget budget;
    private readonly ulong[] values, faultlessValues;
    private readonly float[] costs, faultlessCosts;

    // A bit for each gate that is still to be visited.
    private readonly ulong[] due;

    // The gates that may differ from their faultless state.
    private readonly Vec<int> visited = new();

    public GateValues(GateNetwork network, Budget budget)
    {
        this.network = network;
        this.budget = budget;
        values = new ulong[network.Gates];
        costs = new float[network.Gates];
        due = new ulong[network.Gates / 64 + 1];
        Array.Fill(costs, 1, 0, network.Faults);
        budget.Tick(network.Gates >> 4);
        for (int gate = network.Faults; gate < network.Gates; gate++) Update(gate);
        faultlessValues = [.. values];
        faultlessCosts = [.. costs];
    }

    /// <summary>How many gates have been visited in all.</summary>
    public long Visits { get; private set; }

    public ulong ValueOf(int wire) => values[wire >> 1] ^ (ulong)-(long)(wire & 1);

    /// <summary>In the first lane.</summary>
    public bool Holds(int wire) => (ValueOf(wire) & 1) != 0;

    /// <summary>
    /// About how many absent faults the wire's value in the first lane rests on. It only guides a choice, so it is not
    /// kept up to date beyond the gates that were visited.
    /// </summary>
    public float CostOf(int wire) => costs[wire >> 1];

    /// <param name="support">The faults that are present in some lane.</param>
    /// <param name="lanesOf">For each place in the support, those lanes.</param>
    public void Evaluate(int[] support, Func<int, ulong> lanesOf)
    {
        foreach (int gate in visited.Span)
        {
            values[gate] = faultlessValues[gate];
            costs[gate] = faultlessCosts[gate];
        }
        visited.Clear();
        for (int place = 0; place < support.Length; place++)
        {
            values[support[place]] = lanesOf(place);
            costs[support[place]] = 0;
            visited.Add(support[place]);
            WakeReadersOf(support[place]);
        }

        // A gate's number is greater than those of its inputs.
        for (int word = 0; word < due.Length; word++)
        {
            while (due[word] != 0)
            {
                int gate = 64 * word + BitOperations.TrailingZeroCount(due[word]);
                due[word] &= due[word] - 1;
                visited.Add(gate);
                Update(gate);
                if (values[gate] != faultlessValues[gate]) WakeReadersOf(gate);
            }
        }
        Visits += visited.Count + (due.Length >> 3);
        budget.Tick(1 + (visited.Count >> 4));
    }

    private void WakeReadersOf(int gate)
    {
        foreach (int reader in network.Readers[gate]) due[reader >> 6] |= 1UL << reader;
    }

    /// <summary>A false conjunction rests on its cheapest false input, and any other gate on all that agree with it.</summary>
    private void Update(int gate)
    {
        ReadOnlySpan<int> inputs = network.InputsOf(gate);
        Definition? threshold = network.Thresholds[gate];
        values[gate] = threshold is null ? Conjunction(inputs) : Reaching(threshold, inputs);

        bool holds = Holds(2 * gate);
        float sum = 0;
        float least = float.MaxValue;
        foreach (int wire in inputs)
        {
            if (Holds(wire) != holds) continue;
            sum += CostOf(wire);
            if (CostOf(wire) < least) least = CostOf(wire);
        }
        costs[gate] = holds || threshold is not null ? sum : least;
        Visits += inputs.Length >> 2;
    }

    private ulong Conjunction(ReadOnlySpan<int> wires)
    {
        ulong all = AllLanes;
        foreach (int wire in wires) all &= ValueOf(wire);
        return all;
    }

    /// <summary>Most lanes agree with the first on most wires, so each lane's sum is kept as its difference from that one's.</summary>
    private ulong Reaching(Definition threshold, ReadOnlySpan<int> wires)
    {
        long sumOfFirst = 0;
        Span<long> differences = stackalloc long[64];
        for (int i = 0; i < wires.Length; i++)
        {
            long weight = threshold.Weights![i];
            bool holds = Holds(wires[i]);
            if (holds) sumOfFirst += weight;
            for (ulong others = ValueOf(wires[i] ^ (holds ? 1 : 0)); others != 0; others &= others - 1)
                differences[BitOperations.TrailingZeroCount(others)] += holds ? -weight : weight;
        }
        ulong reaching = 0;
        for (int lane = 0; lane < differences.Length; lane++)
        {
            if (sumOfFirst + differences[lane] >= threshold.Bound) reaching |= 1UL << lane;
        }
        Visits += differences.Length >> 4;
        return reaching;
    }
}
