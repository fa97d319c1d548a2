using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// A* with LM-cut. The cuts of a state that do not contain an operator already bound the cost after it, so a branch waits under that
/// bound, and its state is built and evaluated only when the search gets that far. Most never are.
/// </summary>
internal sealed class CheapestSearch : ISearch<int[]>
{
    // In a branch, it stands for the state itself.
    private const int NoOperator = -1;
    private const int Forgotten = -1;

    private readonly PlanningTask task;
    private readonly StateSpace space;
    private readonly LandmarkCut heuristic;
    private readonly WorkMeter meter;
    private readonly int? mostSteps;
    private readonly SearchTree tree;
    private readonly OpenList open = new();
    private readonly Vec<Node> nodes = new();

    // For each node that has its cuts: their number, and then the cuts.
    private readonly Vec<int> storedCuts = new();
    private readonly Vec<int> cuts = new(), allowed = new();
    private readonly int[] successor, shares;

    /// <param name="task">What to solve.</param>
    /// <param name="meter">Gets the work.</param>
    /// <param name="mostSteps">If given, the steps taken are part of the state, which makes for many more states.</param>
    public CheapestSearch(PlanningTask task, WorkMeter meter, int? mostSteps = null)
    {
        (this.task, this.meter, this.mostSteps) = (task, meter, mostSteps);
        space = new StateSpace(task, meter);
        heuristic = new LandmarkCut(task.Relaxed, task.Costs, meter);
        Room = Math.Min(meter.Budget.Tuning.MostStoredCuts, meter.Budget.Limits.MaxMemory / 64);
        shares = new int[task.Costs.Length];
        successor = mostSteps is null ? [.. space.Start] : [.. space.Start, 0];
        tree = new SearchTree(successor, meter.Budget);
        nodes.Add(Evaluate(successor));
        if (nodes[SearchTree.Root].Estimate == LandmarkCut.DeadEnd) return;
        LowerBound = nodes[SearchTree.Root].Estimate;
        open.Add(UrgencyOf(SearchTree.Root), new Branch(SearchTree.Root, NoOperator));
    }

    /// <summary>The numbers that stored cuts may take up. Beyond that they are forgotten, which only costs time.</summary>
    private long Room { get; }

    /// <summary>No plan is cheaper.</summary>
    public long LowerBound { get; private set; }

    public bool HasPlan { get; private set; }

    /// <summary>A cheapest plan.</summary>
    public int[] Result { get; private set; } = [];

    /// <summary>Tries one branch. The search finds one plan, if there is any.</summary>
    public SearchStatus Advance()
    {
        if (HasPlan || !open.TryTake(out Urgency urgency, out Branch branch)) return SearchStatus.Exhausted;
        meter.Spend(16);
        LowerBound = Math.Max(LowerBound, urgency.First);
        int? state = branch.Operator == NoOperator ? branch.State : Follow(branch);
        if (state is not { } reached || nodes[reached].IsExpanded || nodes[reached].Estimate == LandmarkCut.DeadEnd)
            return SearchStatus.Working;

        if (UrgencyOf(reached).First > urgency.First) open.Add(UrgencyOf(reached), new Branch(reached, NoOperator));
        else if (!space.IsGoal(tree[reached])) Expand(reached);
        else
        {
            Result = tree.PathTo(reached);
            HasPlan = true;
        }
        return HasPlan ? SearchStatus.Found : SearchStatus.Working;
    }

    private Urgency UrgencyOf(int state) => new(tree.CostOf(state) + nodes[state].Estimate, nodes[state].Estimate);

    /// <summary>The state that the branch leads to, unless it is known by a way that is no dearer.</summary>
    private int? Follow(Branch branch)
    {
        ReadOnlySpan<int> parent = tree[branch.State];
        if (!space.TryApply(parent, branch.Operator, successor)) return null;
        if (mostSteps is not null) successor[^1] = parent[^1] + 1;
        long cost = tree.CostOf(branch.State) + task.Costs[branch.Operator];
        int state = tree.Add(successor, cost, branch);
        meter.Spend(24 + successor.Length);
        if (state < nodes.Count)
        {
            if (!tree.TryImprove(state, cost, branch)) return null;
            nodes[state].IsExpanded = false;
            return state;
        }
        cuts.Clear();
        foreach (int cut in CutsOf(branch.State))
        {
            if (!heuristic.OperatorsOf(cut).Contains(branch.Operator)) cuts.Add(cut);
        }
        nodes.Add(Evaluate(successor));
        return state;
    }

    /// <summary>Adds to the cuts at hand, and stores them.</summary>
    private Node Evaluate(ReadOnlySpan<int> state)
    {
        if (storedCuts.Count + heuristic.Stored > Room) ForgetCuts();
        long estimate = heuristic.Evaluate(state, cuts);
        bool isTooFar = mostSteps is { } most && estimate > (long)(most - state[^1]) * task.MostCost;
        if (estimate == LandmarkCut.DeadEnd || isTooFar) return new Node(LandmarkCut.DeadEnd, Forgotten);
        Node node = new(estimate, storedCuts.Count);
        storedCuts.Add(cuts.Count);
        storedCuts.AddRange(cuts.Span);
        return node;
    }

    private void ForgetCuts()
    {
        heuristic.Forget();
        storedCuts.Clear();
        cuts.Clear();
        meter.Spend(nodes.Count);
        foreach (ref Node node in nodes) node.Cuts = Forgotten;
    }

    private ReadOnlySpan<int> CutsOf(int state)
    {
        int start = nodes[state].Cuts;
        return start == Forgotten ? [] : storedCuts.Slice(start + 1, storedCuts[start]);
    }

    private void Expand(int state)
    {
        nodes[state].IsExpanded = true;
        if (mostSteps is { } most && tree[state][^1] == most) return;
        space.FindAllowed(tree[state], allowed);
        NoteShares(state);
        foreach (int number in allowed)
        {
            long estimate = Math.Max(0, nodes[state].Estimate - shares[number]);
            open.Add(new Urgency(tree.CostOf(state) + task.Costs[number] + estimate, estimate), new Branch(state, number));
        }
        meter.Spend(12 * allowed.Count);
    }

    /// <summary>Notes for each allowed operator how much of the state's estimate it can take away.</summary>
    private void NoteShares(int state)
    {
        bool isKnown = nodes[state].Cuts != Forgotten;
        foreach (int number in allowed) shares[number] = isKnown ? 0 : task.Costs[number];
        foreach (int cut in CutsOf(state))
        {
            ReadOnlySpan<int> operators = heuristic.OperatorsOf(cut);
            int share = heuristic.ShareOf(cut);
            meter.Spend(2 + operators.Length / 2);

            // Those that are not allowed get sums that nobody reads.
            foreach (int number in operators) shares[number] = unchecked(shares[number] + share);
        }
    }

    /// <param name="Estimate">A lower bound on the cost from the state.</param>
    /// <param name="Cuts">Where its cuts are stored.</param>
    private record struct Node(long Estimate, int Cuts)
    {
        /// <summary>Whether its branches have been opened since its way was last improved.</summary>
        public bool IsExpanded { get; set; }
    }
}
