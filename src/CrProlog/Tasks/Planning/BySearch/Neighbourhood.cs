using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Looks for a cheaper plan among the states near those of a known one (Nakhost and Müller). No estimate is needed, so a state
/// costs far less than in a search.
/// </summary>
internal sealed class Neighbourhood(PlanningTask task, WorkMeter meter)
{
    private const int NotExpanded = -1;

    private readonly StateSpace space = new(task, meter);
    private readonly TupleTable<int> states = new(TupleTable.AnyWidth) { Cancellation = meter.Budget.Cancellation };
    private readonly Vec<(int FirstArc, int EndOfArcs, int LastVisit)> nodes = new();
    private readonly Vec<(int Operator, int Target)> arcs = new();
    private readonly Vec<int> allowed = new(), near = new();
    private int visits;

    /// <summary>About how much memory it holds.</summary>
    public long Bytes => (4L * space.Width + 24) * nodes.Count + 8L * arcs.Count;

    /// <summary>The states along a plan.</summary>
    public int[] Along(int[] plan)
    {
        List<int> along = [Register(space.Start)];
        int[] next = new int[space.Width];
        foreach (int step in plan)
        {
            space.TryApply(states[along[^1]], step, next);
            along.Add(Register(next));
        }
        return [.. along];
    }

    /// <summary>Expands the states nearest to one, until so many have been expanded.</summary>
    public void Widen(int centre, int count)
    {
        nodes[centre].LastVisit = ++visits;
        near.Clear();
        near.Add(centre);
        for (int next = 0; next < Math.Min(count, near.Count); next++)
        {
            if (nodes[near[next]].FirstArc == NotExpanded) Expand(near[next]);
            foreach ((_, int target) in ArcsOf(near[next]))
            {
                if (nodes[target].LastVisit != visits) near.Add(target);
                nodes[target].LastVisit = visits;
            }
        }
    }

    /// <summary>The cheapest plan through the expanded states, of which there must be one.</summary>
    public int[] Cheapest()
    {
        int start = Register(space.Start);
        long[] costs = new long[nodes.Count];
        var from = new Branch[nodes.Count];
        Array.Fill(costs, long.MaxValue);
        costs[start] = 0;
        DistanceQueue queue = new();
        queue.Add(start, 0);
        int state;
        while (queue.TryTake(out state, out long cost) && !space.IsGoal(states[state]))
        {
            if (cost > costs[state]) continue;
            foreach ((int number, int target) in ArcsOf(state))
            {
                if (cost + task.Costs[number] >= costs[target]) continue;
                (costs[target], from[target]) = (cost + task.Costs[number], new Branch(state, number));
                queue.Add(target, costs[target]);
            }
        }
        List<int> plan = [];
        for (; state != start; state = from[state].State) plan.Add(from[state].Operator);
        plan.Reverse();
        return [.. plan];
    }

    private ReadOnlySpan<(int Operator, int Target)> ArcsOf(int state)
    {
        (int first, int end, _) = nodes[state];
        meter.Spend(8 + 4 * (end - first));
        return first == NotExpanded ? [] : arcs.Slice(first, end - first);
    }

    private void Expand(int state)
    {
        int first = arcs.Count;
        int[] next = new int[space.Width];
        space.FindAllowed(states[state], allowed);
        foreach (int number in allowed)
        {
            if (space.TryApply(states[state], number, next)) arcs.Add((number, Register(next)));
        }
        (nodes[state].FirstArc, nodes[state].EndOfArcs) = (first, arcs.Count);
    }

    private int Register(ReadOnlySpan<int> state)
    {
        meter.Spend(24 + state.Length);
        int number = states.Add(state);
        if (number == nodes.Count) nodes.Add((NotExpanded, NotExpanded, 0));
        return number;
    }
}
