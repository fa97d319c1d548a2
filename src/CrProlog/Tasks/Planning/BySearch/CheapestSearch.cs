using System.Runtime.InteropServices;
using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// A* with LM-cut. The cuts of a state that do not contain an operator already bound the cost after it. So a branch
/// waits under that bound, and its state is built and evaluated only when the search gets that far. Most never are, and
/// those of one node wait as a single entry (partial expansion). Beside it runs a search for the task's symmetries.
/// </summary>
internal sealed class CheapestSearch : ISearch<int[]>
{
    // In place of a branch's operator: the node itself, and those of its branches that are not open yet.
    private const int Itself = -1;
    private const int LaterBranches = -2;

    private const int DeadEnd = -1;

    private readonly PlanningTask task;
    private readonly StateSpace space;
    private readonly LandmarkCut heuristic;
    private readonly WorkMeter meter;
    private readonly int? mostSteps;
    private readonly ReachedStates states;
    private readonly OpenList open = new();
    private readonly PagedVec<Node> nodes = new();
    private readonly CutLists cutLists;
    private readonly Vec<int> cuts = new();
    private readonly Vec<int> allowed = new();
    private readonly Vec<long> laterBounds = new();
    private readonly int[] successor;
    private readonly int[] shares;

    // The numbers that stored cuts may take up. Beyond that they are forgotten, which only costs time.
    private readonly long room;

    // The search for symmetries gets a turn whenever A* has done the work that it owes.
    private SymmetrySearch? symmetrySearch;
    private long workOwed;

    /// <param name="task">What to solve.</param>
    /// <param name="meter">Gets the work.</param>
    /// <param name="mostSteps">If given, the steps taken are part of the state, which makes for many more states.</param>
    public CheapestSearch(PlanningTask task, WorkMeter meter, int? mostSteps = null)
    {
        this.task = task;
        this.meter = meter;
        this.mostSteps = mostSteps;
        space = new StateSpace(task, meter);
        heuristic = new LandmarkCut(task.Relaxed, task.Costs, meter);
        cutLists = new CutLists(meter);
        room = Math.Min(Tuning.MostStoredCuts, meter.Budget.Limits.MaxMemory / 64);
        symmetrySearch = new SymmetrySearch(task, meter);
        workOwed = Math.Max(Tuning.WorkBeforeTaskSymmetries,
            Tuning.TaskSymmetryHandicap * SymmetrySearch.WorkToStart(task));
        shares = new int[task.Costs.Length];
        successor = mostSteps is null ? [.. space.Start] : [.. space.Start, 0];
        states = new ReachedStates(task, space, successor, meter.Budget);
        nodes.Add(Evaluate(successor, basis: CutLists.None));
        if (nodes[SearchTree.Root].Estimate == DeadEnd) return;
        LowerBound = nodes[SearchTree.Root].Estimate;
        open.Add(UrgencyOf(SearchTree.Root), new Branch(SearchTree.Root, Itself));
    }

    /// <summary>No plan is cheaper.</summary>
    public long LowerBound { get; private set; }

    public bool HasPlan { get; private set; }

    /// <summary>A cheapest plan.</summary>
    public int[] Result { get; private set; } = [];

    private Tuning Tuning => meter.Budget.Tuning;

    /// <summary>Tries one branch. The search finds one plan, if there is any.</summary>
    public SearchStatus Advance()
    {
        if (HasPlan || open.IsEmpty) return SearchStatus.Exhausted;
        long before = meter.Spent;
        if (symmetrySearch is not null && workOwed <= 0)
        {
            LookForSymmetries(symmetrySearch);
            workOwed += (meter.Spent - before) * Tuning.TaskSymmetryHandicap;
            return SearchStatus.Working;
        }
        TakeBranch();
        workOwed -= meter.Spent - before;
        return HasPlan ? SearchStatus.Found : SearchStatus.Working;
    }

    private void LookForSymmetries(SymmetrySearch search)
    {
        SearchStatus status = search.Advance();
        if (status == SearchStatus.Found) states.Use(search.Result);
        if (status != SearchStatus.Working) symmetrySearch = null;
    }

    private void TakeBranch()
    {
        open.TryTake(out Urgency urgency, out Branch branch);
        meter.Spend(16);
        LowerBound = Math.Max(LowerBound, urgency.First);
        if (branch.Operator == LaterBranches)
        {
            OpenLaterBranches(branch.State, urgency.First);
            return;
        }
        int? reached = branch.Operator == Itself ? branch.State : Follow(branch);
        if (reached is not { } node || nodes[node].IsExpanded || nodes[node].Estimate == DeadEnd) return;

        if (UrgencyOf(node).First > urgency.First) open.Add(UrgencyOf(node), new Branch(node, Itself));
        else if (!space.IsGoal(states[node])) Expand(node);
        else
        {
            Result = states.PlanTo(node);
            HasPlan = true;
        }
    }

    private Urgency UrgencyOf(int node) => new(states.CostOf(node) + nodes[node].Estimate, nodes[node].Estimate);

    /// <summary>The node that the branch leads to, unless it is known by a way that is no dearer.</summary>
    private int? Follow(Branch branch)
    {
        ReadOnlySpan<int> parent = states[branch.State];
        if (!space.TryApply(parent, branch.Operator, successor)) return null;
        if (mostSteps is not null) successor[^1] = parent[^1] + 1;
        long cost = states.CostOf(branch.State) + task.Costs[branch.Operator];
        int node = states.Add(successor, cost, branch);
        meter.Spend(24 + successor.Length);
        if (node < nodes.Count)
        {
            if (!states.TryImprove(node, cost, branch)) return null;
            nodes[node].IsExpanded = false;
            return node;
        }
        if (cutLists.Bytes / sizeof(int) + heuristic.Stored > room) ForgetCuts();
        cuts.Clear();
        foreach (int cut in cutLists[nodes[branch.State].Cuts])
        {
            if (!heuristic.OperatorsOf(cut).Contains(branch.Operator)) cuts.Add(cut);
        }
        nodes.Add(Evaluate(successor, basis: nodes[branch.State].Cuts));
        return node;
    }

    /// <summary>Adds to the cuts at hand, which come from the basis, and stores them.</summary>
    private Node Evaluate(ReadOnlySpan<int> state, int basis)
    {
        long estimate = heuristic.Evaluate(state, cuts);
        bool isTooFar = mostSteps is { } most && estimate > (long)(most - state[^1]) * task.MostCost;
        if (estimate == LandmarkCut.DeadEnd || isTooFar) return new Node(DeadEnd, CutLists.None);
        return new Node((int)Math.Min(estimate, int.MaxValue), cutLists.Add(cuts.Span, basis));
    }

    private void ForgetCuts()
    {
        heuristic.Forget();
        cutLists.Clear();
        meter.Spend(nodes.Count);
        for (int node = 0; node < nodes.Count; node++) nodes[node].Cuts = CutLists.None;
    }

    /// <summary>Opens the branches that are bounded as low as the node itself.</summary>
    private void Expand(int node)
    {
        nodes[node].IsExpanded = true;
        if (mostSteps is { } most && states[node][^1] == most) return;
        FindBranches(node);
        Open(node, lowest: 0, highest: UrgencyOf(node).First);
    }

    /// <summary>
    /// Opens the lower half of the branches from a bound on, so that a node is come back to only a few times.
    /// </summary>
    private void OpenLaterBranches(int node, long lowest)
    {
        FindBranches(node);

        // Without the cuts, the bounds no longer tell which branches were opened.
        if (nodes[node].Cuts == CutLists.None)
        {
            Open(node, lowest: 0, highest: long.MaxValue);
            return;
        }
        laterBounds.Clear();
        foreach (int number in allowed)
        {
            long bound = UrgencyOf(node, number).First;
            if (bound >= lowest) laterBounds.Add(bound);
        }
        laterBounds.Span.Sort();
        if (laterBounds.Count > 0) Open(node, lowest, highest: laterBounds[laterBounds.Count / 2]);
    }

    /// <summary>Opens the branches whose bounds are in a range, and leaves one entry for all those above it.</summary>
    private void Open(int node, long lowest, long highest)
    {
        Urgency? firstLater = null;
        foreach (int number in allowed)
        {
            Urgency urgency = UrgencyOf(node, number);
            if (urgency.First < lowest) continue;
            if (urgency.First <= highest) open.Add(urgency, new Branch(node, number));
            else if (firstLater is null || urgency.CompareTo(firstLater.Value) < 0) firstLater = urgency;
        }
        if (firstLater is { } later) open.Add(later, new Branch(node, LaterBranches));
        meter.Spend(8 * allowed.Count);
    }

    /// <summary>That of a branch, once the node's branches have been found.</summary>
    private Urgency UrgencyOf(int node, int number)
    {
        long estimate = Math.Max(0, nodes[node].Estimate - shares[number]);
        return new Urgency(states.CostOf(node) + task.Costs[number] + estimate, estimate);
    }

    /// <summary>Finds the allowed operators, and for each how much of the node's estimate it can take away.</summary>
    private void FindBranches(int node)
    {
        space.FindAllowed(states[node], allowed);
        bool hasCuts = nodes[node].Cuts != CutLists.None;
        foreach (int number in allowed) shares[number] = hasCuts ? 0 : task.Costs[number];
        foreach (int cut in cutLists[nodes[node].Cuts])
        {
            ReadOnlySpan<int> operators = heuristic.OperatorsOf(cut);
            int share = heuristic.ShareOf(cut);
            meter.Spend(2 + operators.Length / 2);

            // Those that are not allowed get sums that nobody reads.
            foreach (int number in operators) shares[number] = unchecked(shares[number] + share);
        }
    }

    /// <param name="Estimate">A lower bound on the cost from the state, or <see cref="DeadEnd"/>.</param>
    /// <param name="Cuts">The record of its cuts; none once they are forgotten.</param>
    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private record struct Node(int Estimate, int Cuts)
    {
        /// <summary>Whether its branches have been opened since its way was last improved.</summary>
        public bool IsExpanded { get; set; }
    }
}
