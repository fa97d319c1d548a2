using CrProlog.Diagrams;

namespace CrProlog.Planning;

/// <summary>
/// Builds a policy as PRP and CPOR do. It plans for one case, and then closes the open branches depth first. A part
/// with no open branch is finished, and is regressed so that later branches can join it. A branch with no plan is a dead
/// end: the open nodes are then dropped, and planning starts again with that knowledge and the finished nodes.
/// </summary>
/// <remarks>The hoped-for sequels lead from every node to an end, so every loop has a way out for some state of its belief.</remarks>
internal sealed class PolicySearch(BeliefSpace space, HopefulTask task, DeadEnds deadEnds, BranchStyle style) : ISearch<DraftNode>
{
    // A detour for one stuck state can strand another, so this need not end by itself.
    private const int MostDetours = 200;

    private readonly BranchPlanner planner = new(space, task, deadEnds, style);
    private readonly Regression regression = new(space);
    private readonly RegionIndex<DraftNode> finished = new(space.Budget);
    private readonly Dictionary<Belief, DraftNode> open = [];

    // Tarjan's algorithm for strongly connected components: the path, and the nodes that are in no component yet.
    private readonly Stack<Visit> path = [];
    private readonly List<Visit> unplaced = [];
    private readonly Dictionary<DraftNode, Visit> visits = [];
    private DraftNode? root;
    private int detours;
    private bool isOver;

    /// <summary>The start of a valid policy.</summary>
    public DraftNode Result => root!;

    /// <summary>Whether it was exhausted without a proof that there is no policy.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>Plans one branch, or finishes with one node.</summary>
    public SearchStatus Advance()
    {
        if (isOver || HasGivenUp) return SearchStatus.Exhausted;
        if (path.TryPeek(out Visit? visit))
        {
            if (visit.Untried.TryDequeue(out int sequel)) Follow(visit, sequel);
            else Leave(visit);
            return SearchStatus.Working;
        }
        root ??= NodeFor(space.Start);
        if (root is { Region: null })
        {
            Enter(root, entry: null);
            return SearchStatus.Working;
        }
        isOver = true;
        return root is null ? SearchStatus.Exhausted : SearchStatus.Found;
    }

    private void Enter(DraftNode node, (DraftNode From, int Sequel)? entry)
    {
        Visit visit = new(node, unplaced.Count, entry);
        visits.Add(node, visit);
        unplaced.Add(visit);
        path.Push(visit);
    }

    private void Follow(Visit visit, int sequel)
    {
        DraftNode node = visit.Node;
        DraftNode? next = node.Next[sequel] ??= NodeFor(node.Move!.Sequels[sequel].Belief);
        if (next is null) DropOpenNodes();
        else if (visits.TryGetValue(next, out Visit? earlier)) visit.Lowest = Math.Min(visit.Lowest, earlier.Place);
        else if (next.Region is null) Enter(next, (node, sequel));
    }

    private void Leave(Visit visit)
    {
        path.Pop();
        if (visit.Lowest < visit.Place)
        {
            path.Peek().Lowest = Math.Min(path.Peek().Lowest, visit.Lowest);
            return;
        }
        List<DraftNode> component = [.. unplaced[visit.Place..].Select(member => member.Node).Reverse()];
        if (regression.FindStuck(component) is { Count: > 0 } stuck)
        {
            AddDetour(component, stuck);
            return;
        }
        regression.Finish(component);
        unplaced.RemoveRange(visit.Place, component.Count);
        foreach (DraftNode node in component)
        {
            visits.Remove(node);
            finished.Add(node.Region!.Known, node);
        }
    }

    /// <summary>
    /// Gives a state that is stuck in a loop a plan of its own, which the ways back to its node take instead. Where that
    /// plan fails it returns to the old nodes, so the policy tries one remedy after another.
    /// </summary>
    private void AddDetour(List<DraftNode> component, Dictionary<DraftNode, Diagram> stuck)
    {
        HasGivenUp = ++detours > MostDetours;
        (DraftNode From, int Sequel)[] waysBack = [.. component
            .SelectMany(node => Enumerable.Range(0, node.Next.Length).Select(sequel => (node, sequel)))
            .Where(edge => stuck.ContainsKey(edge.node.Next[edge.sequel]!) && visits[edge.node.Next[edge.sequel]!].Entry != edge)];
        DraftNode target = waysBack[0].From.Next[waysBack[0].Sequel]!;
        Diagram state = space.Diagrams.Cube(space.OneOf(stuck[target], preferredValue: detours % 2 == 0));
        if (planner.Plan(target.Belief, belief => FinishedFor(belief) is not null, state) is not { } plan)
        {
            DropOpenNodes();
            return;
        }
        DraftNode detour = Add(plan, FinishedFor(plan[^1].After)!);
        foreach ((DraftNode from, int sequel) in waysBack.Where(edge => edge.From.Next[edge.Sequel] == target))
            from.Next[sequel] = detour;
        ForgetPath();
    }

    private void DropOpenNodes()
    {
        ForgetPath();
        open.Clear();
        root = null;
    }

    private void ForgetPath()
    {
        path.Clear();
        unplaced.Clear();
        visits.Clear();
    }

    /// <summary>The node that takes a belief, with a new plan if there is none yet. Null for a dead end.</summary>
    private DraftNode? NodeFor(Belief belief)
    {
        if (ExistingFor(belief) is { } existing) return existing;
        List<HopedStep>? plan = planner.Plan(belief, reached => ExistingFor(reached) is not null);
        return plan is null ? null : Add(plan, ExistingFor(plan[^1].After)!);
    }

    private DraftNode Add(List<HopedStep> plan, DraftNode end)
    {
        DraftNode next = end;
        foreach (HopedStep step in Enumerable.Reverse(plan))
        {
            DraftNode node = new(step.Before, step.Move, step.Sequel) { Distance = next.Distance + task.WeightOf(step.Move.Action) };
            node.Next[step.Sequel] = next;
            open.TryAdd(step.Before, node);
            next = node;
        }
        return next;
    }

    private DraftNode? ExistingFor(Belief belief) => FinishedFor(belief) ?? open.GetValueOrDefault(belief);

    private DraftNode? FinishedFor(Belief belief)
    {
        if (space.GoalAround(belief) is { } region) return new DraftNode(belief, move: null, hoped: 0) { Region = region };
        return finished.At(space.KnownOf(belief)).OrderBy(node => node.Distance)
            .FirstOrDefault(node => space.IsSubset(belief.Hidden, node.Region!.Hidden));
    }

    /// <summary>An open node that the search has entered.</summary>
    /// <param name="Node">The node.</param>
    /// <param name="Place">Its index among the unplaced ones.</param>
    /// <param name="Entry">The branch by which it was entered.</param>
    private sealed record Visit(DraftNode Node, int Place, (DraftNode From, int Sequel)? Entry)
    {
        /// <summary>The hoped-for sequel comes first, so the others find the rest of its plan finished.</summary>
        public Queue<int> Untried { get; } = new(Node.SequelsByHope);

        /// <summary>The least place that is known to be reachable from the node.</summary>
        public int Lowest { get; set; } = Place;
    }
}
