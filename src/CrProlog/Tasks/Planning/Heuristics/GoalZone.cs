using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Finds one cut for <see cref="LandmarkCut"/>. The zone has the goal, and a need of each rule that gives one of its nodes for nothing.
/// All its nodes are as far as the goal, so the state has none. The first rule of a plan to give one of them needs none, and so is not
/// free. The cut has the operators of all the rules that could be this first.
/// </summary>
/// <param name="relaxed">The task.</param>
/// <param name="distances">Its distances from the state, under what the operators still cost.</param>
/// <param name="meter">Gets the work.</param>
internal sealed class GoalZone(RelaxedTask relaxed, MaxDistances distances, WorkMeter meter)
{
    private readonly Side[] sides = new Side[relaxed.NodeCount];
    private readonly bool[] inCut = new bool[relaxed.Free];
    private readonly Vec<int> marked = new(), entries = new();

    private enum Side : byte
    {
        Unknown,
        Inside,

        /// <summary>It can be reached without the zone.</summary>
        Before,

        /// <summary>It cannot.</summary>
        Beyond,
    }

    /// <summary>Adds the operators of a cut to a list. The goal must be at a positive distance.</summary>
    public void FindCut(Vec<int> operators)
    {
        int first = operators.Count;
        MarkZone();
        foreach (int rule in entries)
        {
            int number = relaxed.OperatorOf[rule];
            if (inCut[number] || !CanBeFirst(rule)) continue;
            inCut[number] = true;
            operators.Add(number);
        }
        foreach (int number in operators.Span[first..]) inCut[number] = false;
        foreach (int node in marked) sides[node] = Side.Unknown;
    }

    private void MarkZone()
    {
        marked.Clear();
        entries.Clear();
        Mark(RelaxedTask.Goal, Side.Inside);
        for (int next = 0; next < marked.Count; next++)
        {
            ReadOnlySpan<int> givers = relaxed.Givers[marked[next]];
            meter.Spend(6 * givers.Length);
            foreach (int rule in givers)
            {
                if (!distances.IsReached(rule)) continue;
                if (distances.Costs[relaxed.OperatorOf[rule]] > 0) entries.Add(rule);
                else if (!NeedsZone(rule)) Mark(distances.DearestNeed(rule), Side.Inside);
            }
        }
    }

    private bool CanBeFirst(int rule)
    {
        if (IsNear(distances.DearestNeed(rule))) return true;
        if (NeedsZone(rule)) return false;
        foreach (int need in relaxed.Needs[rule])
        {
            if (!IsBefore(need)) return false;
        }
        return true;
    }

    /// <summary>What is nearer than the goal was reached without the zone.</summary>
    private bool IsNear(int node) => distances[node] < distances[RelaxedTask.Goal] || sides[node] == Side.Before;

    /// <summary>
    /// Searches back for a near node. That stays close to the zone, where a search from the state would cover the whole task.
    /// </summary>
    private bool IsBefore(int node)
    {
        if (IsNear(node)) return true;
        if (sides[node] != Side.Unknown) return false;
        int first = marked.Count;
        Mark(node, Side.Beyond);
        for (int next = first; next < marked.Count; next++)
        {
            if (!HasNearGiver(marked[next])) continue;
            foreach (int visited in marked.Span[first..]) sides[visited] = Side.Unknown;
            int found = marked[next];
            marked.Truncate(first);
            Mark(node, Side.Before);
            Mark(found, Side.Before);
            return true;
        }
        return false;
    }

    /// <summary>Otherwise the givers' dearest needs are marked, to be looked at in turn.</summary>
    private bool HasNearGiver(int node)
    {
        ReadOnlySpan<int> givers = relaxed.Givers[node];
        meter.Spend(2 + 2 * givers.Length);
        foreach (int rule in givers)
        {
            if (!distances.IsReached(rule)) continue;
            int need = distances.DearestNeed(rule);
            if (IsNear(need) && !NeedsZone(rule)) return true;
            if (sides[need] == Side.Unknown && !NeedsZone(rule)) Mark(need, Side.Beyond);
        }
        return false;
    }

    private void Mark(int node, Side side)
    {
        sides[node] = side;
        marked.Add(node);
    }

    private bool NeedsZone(int rule)
    {
        foreach (int need in relaxed.Needs[rule])
        {
            if (sides[need] == Side.Inside) return true;
        }
        return false;
    }
}
