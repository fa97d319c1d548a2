using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// The LM-cut bound of Helmert and Domshlak. A cut is a set of operators of which every plan has one, with a share of their
/// costs. No operator gives more than it costs, so the shares add up to at most the cost of a plan.
/// </summary>
/// <remarks>
/// A cut without the operator just applied is still a cut, so a state inherits those and finds only the rest (Pommerening and Helmert).
/// </remarks>
internal sealed class LandmarkCut
{
    public const long DeadEnd = MaxDistances.Unreachable;

    private readonly int[] costs;
    private readonly WorkMeter meter;
    private readonly MaxDistances distances;
    private readonly GoalZone zone;

    // A row is a cut's share and then its operators. Most cuts come up in many states.
    private readonly TupleTable<int> cuts = new(TupleTable.AnyWidth);
    private readonly Vec<int> row = new();

    public LandmarkCut(RelaxedTask relaxed, int[] costs, WorkMeter meter)
    {
        (this.costs, this.meter, distances) = (costs, meter, new MaxDistances(relaxed, meter));
        zone = new GoalZone(relaxed, distances, meter);
    }

    /// <summary>The numbers that the cuts take up.</summary>
    public long Stored { get; private set; }

    public ReadOnlySpan<int> OperatorsOf(int cut) => cuts[cut][1..];

    public int ShareOf(int cut) => cuts[cut][0];

    /// <summary>Makes room. Cuts found so far must not be used again.</summary>
    public void Forget()
    {
        cuts.Clear();
        Stored = 0;
    }

    /// <summary>A lower bound on the cost from a state, or <see cref="DeadEnd"/>.</summary>
    /// <param name="state">The state.</param>
    /// <param name="found">Has cuts that are known to hold there, and gets the others.</param>
    public long Evaluate(ReadOnlySpan<int> state, Vec<int> found)
    {
        meter.CountState();
        costs.CopyTo(distances.Costs, 0);
        long bound = 0;
        foreach (int cut in found) bound += Charge(cut);
        distances.Explore(state);
        if (distances[RelaxedTask.Goal] == DeadEnd) return DeadEnd;
        while (distances[RelaxedTask.Goal] > 0)
        {
            int cut = FindCut();
            found.Add(cut);
            bound += Charge(cut);
            distances.Update(OperatorsOf(cut));
        }
        return bound;
    }

    private int Charge(int cut)
    {
        int share = ShareOf(cut);
        ReadOnlySpan<int> operators = OperatorsOf(cut);
        meter.Spend(2 + operators.Length / 2);
        int[] remaining = distances.Costs;
        foreach (int number in operators) remaining[number] -= share;
        return share;
    }

    private int FindCut()
    {
        row.Clear();
        row.Add(int.MaxValue);
        zone.FindCut(row);
        foreach (int number in row.Span[1..]) row[0] = Math.Min(row[0], distances.Costs[number]);
        int known = cuts.Count, cut = cuts.Add(row.Span);
        if (cut == known) Stored += row.Count;
        return cut;
    }
}
