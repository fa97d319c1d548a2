using System.Runtime.CompilerServices;
using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// The distance of each node from a state, where a rule costs as much as its operator plus its dearest need. Once the goal is at no
/// distance nothing else is of interest, and the work stops.
/// </summary>
internal sealed class MaxDistances(RelaxedTask relaxed, WorkMeter meter)
{
    public const long Unreachable = long.MaxValue;

    private readonly long[] distance = new long[relaxed.NodeCount];
    private readonly int[] missing = new int[relaxed.RuleCount], dearest = new int[relaxed.RuleCount];
    private readonly DistanceQueue queue = new();
    private readonly Vec<int> start = new();

    /// <summary>What each operator costs, for the caller to set. The last entry is for the free rules, and stays 0.</summary>
    public int[] Costs { get; } = new int[relaxed.Free + 1];

    public long this[int node] => distance[node];

    public bool IsReached(int rule) => missing[rule] == 0;

    /// <summary>For a rule that is reached.</summary>
    public int DearestNeed(int rule) => dearest[rule];

    public void Explore(ReadOnlySpan<int> state)
    {
        meter.Spend(relaxed.Size);
        Array.Fill(distance, Unreachable);
        relaxed.NeedCounts.CopyTo(missing, 0);
        queue.Clear();
        relaxed.NodesIn(state, start);
        foreach (int node in start)
        {
            distance[node] = 0;
            queue.Add(node, 0);
        }
        (Graph readers, int[] lacking) = (relaxed.Readers, missing);
        while (distance[RelaxedTask.Goal] > 0 && queue.TryTake(out int node, out long cost))
        {
            if (cost > distance[node]) continue;
            foreach (int rule in readers[node])
            {
                if (--lacking[rule] > 0) continue;
                dearest[rule] = node;
                Offer(rule, cost);
            }
        }
    }

    /// <summary>Lowers the distances after some operators have become cheaper.</summary>
    public void Update(ReadOnlySpan<int> cheaper)
    {
        queue.Clear();
        int work = 0;
        foreach (int number in cheaper)
        {
            foreach (int rule in relaxed.RulesOf[number])
            {
                if (missing[rule] == 0) work += Reconsider(rule);
            }
        }
        while (distance[RelaxedTask.Goal] > 0 && queue.TryTake(out int node, out long cost))
        {
            if (cost > distance[node]) continue;
            ReadOnlySpan<int> readers = relaxed.Readers[node];
            work += readers.Length;
            foreach (int rule in readers)
            {
                if (dearest[rule] == node && missing[rule] == 0) work += Reconsider(rule);
            }
        }
        meter.Spend(work);
    }

    /// <summary>Finds the rule's dearest need anew. Returns the work done.</summary>
    private int Reconsider(int rule)
    {
        ReadOnlySpan<int> needs = relaxed.Needs[rule];
        int chosen = dearest[rule];
        long most = distance[chosen];
        foreach (int need in needs)
        {
            if (distance[need] > most) (chosen, most) = (need, distance[need]);
        }
        dearest[rule] = chosen;
        Offer(rule, most);
        return 4 + needs.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int rule, long costOfNeeds)
    {
        long cost = costOfNeeds + Costs[relaxed.OperatorOf[rule]];
        foreach (int node in relaxed.Gives[rule])
        {
            if (cost >= distance[node]) continue;
            distance[node] = cost;
            queue.Add(node, cost);
        }
    }
}
