using CrProlog.Collections;

namespace CrProlog.Planning;

/// <summary>The states that a search has met, numbered in that order from the start, with the cheapest known way to each.</summary>
internal sealed class SearchTree
{
    public const int Root = 0;

    private readonly TupleTable<int> states;
    private readonly PagedVec<(long Cost, Branch From)> ways = new();
    private readonly StateCodec codec;

    // The two states that were asked for last, decoded. A search often reads a state beside its parent.
    private (int State, int[] Words) latest, earlier;

    public SearchTree(ReadOnlySpan<int> start, Budget budget)
    {
        codec = new StateCodec(start);
        int width = codec.Shortens ? TupleTable.AnyWidth : start.Length;
        states = new TupleTable<int>(width) { Cancellation = budget.Cancellation };
        latest = (-1, new int[start.Length]);
        earlier = (-1, new int[start.Length]);
        Add(start, cost: 0, new Branch(-1, -1));
    }

    public int Count => ways.Count;

    /// <summary>The words of a state. They stay valid until two other states have been asked for.</summary>
    public ReadOnlySpan<int> this[int state]
    {
        get
        {
            if (!codec.Shortens) return states[state];
            if (latest.State != state) (latest, earlier) = (earlier, latest);
            if (latest.State != state) StateCodec.Decode(states[state], latest.Words);
            latest.State = state;
            return latest.Words;
        }
    }

    public long CostOf(int state) => ways[state].Cost;

    public int ParentOf(int state) => ways[state].From.State;

    /// <summary>The number of the state. If it is new, that is the old <see cref="Count"/>, and this is its way.</summary>
    public int Add(ReadOnlySpan<int> state, long cost, Branch from)
    {
        int number = states.Add(codec.Encode(state));
        if (number == ways.Count) ways.Add((cost, from));
        return number;
    }

    /// <summary>Takes the way if it is cheaper than the known one.</summary>
    public bool TryImprove(int state, long cost, Branch from)
    {
        if (cost >= CostOf(state)) return false;
        ways[state] = (cost, from);
        return true;
    }

    /// <summary>The operators from the start to a state.</summary>
    public int[] PathTo(int state) => [.. BranchesTo(state).Select(branch => branch.Operator)];

    public List<Branch> BranchesTo(int state)
    {
        List<Branch> path = [];
        for (; state != Root; state = ParentOf(state)) path.Add(ways[state].From);
        path.Reverse();
        return path;
    }
}
