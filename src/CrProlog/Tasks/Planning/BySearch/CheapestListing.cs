using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Lists the plans of the least cost that come back to no state, by a depth-first search. Each state has a lower bound on the cost
/// from it: first LM-cut, and more once the search has failed there.
/// </summary>
internal sealed class CheapestListing(PlanningTask task, long cost, int mostSteps, WorkMeter meter) : ISearch<int[]>
{
    private readonly StateSpace space = new(task, meter);
    private readonly LandmarkCut heuristic = new(task.Relaxed, task.Costs, meter);
    private readonly TupleTable<int> states = new(TupleTable.AnyWidth);
    private readonly Vec<long> bounds = new();
    private readonly HashSet<int> onPath = [];
    private readonly List<Visit> path = [];
    private readonly Vec<int> scratch = new();

    // Unless all costs are equal and positive, a search may fail only because the way on is through the path. The bounds that it
    // raised then hold for as long as each state that leaves the path has failed too.
    private readonly Stack<(int State, long Bound)> raised = [];
    private int[]? successor;

    public int[] Result { get; private set; } = [];

    /// <summary>Tries one operator in the last state of the path, or leaves that state.</summary>
    public SearchStatus Advance()
    {
        if (successor is null)
        {
            successor = new int[space.Width];
            Enter(Register(space.Start), by: -1, cost);
        }
        if (path is not [.., var visit]) return SearchStatus.Exhausted;
        if (!visit.Untried.TryDequeue(out int number))
        {
            Leave(visit);
            return SearchStatus.Working;
        }
        long left = visit.Left - task.Costs[number];
        if (left < 0 || !space.TryApply(states[visit.State], number, successor)) return SearchStatus.Working;

        int state = Register(successor);
        if (space.IsGoal(successor))
        {
            visit.HasFailed = false;
            Result = [.. path.Skip(1).Select(step => step.By), number];
            return SearchStatus.Found;
        }
        if (bounds[state] > left) return SearchStatus.Working;
        if (path.Count == mostSteps) visit.HasFailed = false;
        else if (!onPath.Contains(state)) Enter(state, number, left);
        return SearchStatus.Working;
    }

    private int Register(ReadOnlySpan<int> state)
    {
        int number = states.Add(state);
        if (number < bounds.Count) return number;
        heuristic.Forget();
        scratch.Clear();
        bounds.Add(heuristic.Evaluate(state, scratch));
        return number;
    }

    private void Enter(int state, int by, long left)
    {
        space.FindAllowed(states[state], scratch);
        onPath.Add(state);
        path.Add(new Visit(state, by, left, new Queue<int>(scratch.ToArray()), raised.Count));
    }

    private void Leave(Visit visit)
    {
        path.RemoveAt(path.Count - 1);
        onPath.Remove(visit.State);
        if (visit.HasFailed)
        {
            if (!task.System.CountsSteps) raised.Push((visit.State, bounds[visit.State]));
            bounds[visit.State] = visit.Left + 1;
            return;
        }
        if (path.Count > 0) path[^1].HasFailed = false;
        while (raised.Count > visit.RaisedBefore)
        {
            (int state, long bound) = raised.Pop();
            bounds[state] = bound;
        }
    }

    /// <summary>A state on the path, the operator that led to it, and the cost that is left to spend.</summary>
    private sealed record Visit(int State, int By, long Left, Queue<int> Untried, int RaisedBefore)
    {
        /// <summary>Whether nothing tried from here has reached the goal, or run out of steps.</summary>
        public bool HasFailed { get; set; } = true;
    }
}
