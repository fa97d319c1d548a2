using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// The FF estimate of Hoffmann and Nebel: the cost of a plan for the relaxed task. Each node is given by the rule for which the
/// costs of the needs add up to the least. The operators with which that plan can start are preferred.
/// </summary>
internal sealed partial class RelaxedPlan
{
    public const int DeadEnd = int.MaxValue;

    // Sums of needs can grow exponentially, so they stop here.
    private const int Farthest = 1 << 29;

    // The giver of a node that the state has.
    private const int NoRule = -1;

    private readonly RelaxedTask relaxed;
    private readonly WorkMeter meter;
    private readonly int[] weights, distance, giver;
    private readonly (int Missing, int Cost)[] untouched, rules;
    private readonly DistanceQueue queue = new();
    private readonly Vec<int> start = new(), used = new(), plan = new(), refills = new();
    private readonly bool[] isUsed, isInPlan, isPreferred;

    /// <param name="relaxed">The task.</param>
    /// <param name="weights">What each operator counts for. They are small and positive.</param>
    /// <param name="meter">Gets the work.</param>
    public RelaxedPlan(RelaxedTask relaxed, int[] weights, WorkMeter meter)
    {
        (this.relaxed, this.meter) = (relaxed, meter);
        this.weights = [.. weights, 0];
        (distance, giver, isUsed) = (new int[relaxed.NodeCount], new int[relaxed.NodeCount], new bool[relaxed.NodeCount]);
        (isInPlan, isPreferred) = (new bool[this.weights.Length], new bool[this.weights.Length]);
        untouched = [.. relaxed.NeedCounts.Select((count, rule) => (count, this.weights[relaxed.OperatorOf[rule]]))];
        rules = new (int, int)[untouched.Length];
    }

    /// <summary>The nodes that the last plan went through, and that its state lacks.</summary>
    public ReadOnlySpan<int> Nodes => used.Span;

    public bool IsPreferred(int number) => isPreferred[number];

    public int Evaluate(ReadOnlySpan<int> state)
    {
        meter.CountState();
        foreach (int node in used) isUsed[node] = false;
        foreach (int number in plan) (isInPlan[number], isPreferred[number]) = (false, false);
        used.Clear();
        plan.Clear();
        if (Numbers is not null || Clock is not null) return EvaluateWithMeasures(state);
        Explore(state, isMeasured: false);
        return distance[RelaxedTask.Goal] == DeadEnd ? DeadEnd : Extract();
    }

    /// <summary>With numbers or time it goes on past the goal, since a refill may lie beyond that.</summary>
    private void Explore(ReadOnlySpan<int> state, bool isMeasured)
    {
        meter.Spend(isMeasured ? 2L * relaxed.Size : relaxed.Size);
        Array.Fill(distance, DeadEnd);
        untouched.CopyTo(rules, 0);
        queue.Clear();
        relaxed.NodesIn(state, start);
        foreach (int node in start)
        {
            (distance[node], giver[node]) = (0, NoRule);
            queue.Add(node, 0);
        }
        (Graph readers, Graph gives) = (relaxed.Readers, relaxed.Gives);
        while ((isMeasured || distance[RelaxedTask.Goal] == DeadEnd) && queue.TryTake(out int node, out long cost))
        {
            if (cost > distance[node]) continue;
            foreach (int number in readers[node])
            {
                ref (int Missing, int Cost) rule = ref rules[number];
                rule.Cost = Math.Min(Farthest, rule.Cost + (int)cost);
                if (--rule.Missing > 0) continue;
                if (isMeasured)
                {
                    FireMeasured(number, lastNeed: (int)cost);
                    continue;
                }
                foreach (int given in gives[number])
                {
                    if (rule.Cost >= distance[given]) continue;
                    (distance[given], giver[given]) = (rule.Cost, number);
                    queue.Add(given, rule.Cost);
                }
            }
        }
    }

    private int Extract()
    {
        long total = 0;
        Use(RelaxedTask.Goal);
        for (int next = 0; next < used.Count; next++)
        {
            int rule = giver[used[next]], number = relaxed.OperatorOf[rule];
            foreach (int need in relaxed.Needs[rule]) Use(need);
            bool needsNothingMore = rules[rule].Cost == weights[number];
            isPreferred[number] |= needsNothingMore;
            if (isInPlan[number]) continue;
            isInPlan[number] = true;
            plan.Add(number);
            total += weights[number];
        }
        return (int)Math.Min(total, Farthest);
    }

    private void Use(int node)
    {
        if (isUsed[node] || giver[node] < 0) return;
        isUsed[node] = true;
        used.Add(node);
    }
}
