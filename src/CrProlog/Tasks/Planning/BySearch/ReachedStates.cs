using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// The nodes of A*, with the cheapest known way to each. Once there are symmetries, a node stands for the images of its
/// state too (Domshlak, Katz and Shleyfman). It keeps the state by which it was first reached, and is looked up by the
/// canonical image of that state. A way may then lead to an image of the node's state, which <see cref="PlanTo"/>
/// mends.
/// </summary>
internal sealed class ReachedStates
{
    private const int NoNode = -1;

    private readonly PlanningTask task;
    private readonly StateSpace space;
    private readonly StateCodec codec;
    private readonly SearchTree tree;
    private readonly int[] loaded;
    private readonly int[] canonical;
    private int loadedNode = NoNode;
    private TaskSymmetries? symmetries;

    // The states of the nodes from this one on. An earlier node is looked up by its own state, which the tree has.
    private int firstWithImage = int.MaxValue;
    private readonly TupleTable<int> ownStates = new(TupleTable.AnyWidth);

    /// <param name="task">What is searched.</param>
    /// <param name="space">Its states.</param>
    /// <param name="start">The first state. It may have further words, as must all others then.</param>
    /// <param name="budget">Of the search.</param>
    public ReachedStates(PlanningTask task, StateSpace space, ReadOnlySpan<int> start, Budget budget)
    {
        this.task = task;
        this.space = space;
        codec = new StateCodec(start);
        tree = new SearchTree(start, budget);
        loaded = new int[start.Length];
        canonical = new int[start.Length];
    }

    /// <summary>The state of a node. Asking for that of another node may overwrite it.</summary>
    public ReadOnlySpan<int> this[int node]
    {
        get
        {
            if (node < firstWithImage) return tree[node];
            if (node != loadedNode) StateCodec.Decode(ownStates[node - firstWithImage], loaded);
            loadedNode = node;
            return loaded;
        }
    }

    /// <summary>May be called once, at any time. The nodes so far stay apart.</summary>
    public void Use(TaskSymmetries found)
    {
        symmetries = found;
        firstWithImage = tree.Count;
    }

    public long CostOf(int node) => tree.CostOf(node);

    /// <inheritdoc cref="SearchTree.TryImprove"/>
    public bool TryImprove(int node, long cost, Branch from) => tree.TryImprove(node, cost, from);

    /// <summary>The node that stands for a state. Nodes are numbered in order, and a new one gets this way.</summary>
    public int Add(ReadOnlySpan<int> state, long cost, Branch from)
    {
        if (symmetries is null) return tree.Add(state, cost, from);
        state.CopyTo(canonical);
        symmetries.Canonicalise(canonical);
        int known = tree.Count;
        int node = tree.Add(canonical, cost, from);
        if (node == known) ownStates.Append(codec.Encode(state));
        return node;
    }

    /// <summary>
    /// Operators that lead from the start to the node's state or to an image of it, at no more than its cost.
    /// </summary>
    public int[] PlanTo(int node)
    {
        if (symmetries is null) return tree.PathTo(node);

        // The plan so far ends in an image of the state of the node at hand. This has the image of each fluent.
        int[] images = [.. Enumerable.Range(0, task.System.FluentCount)];
        List<Branch> branches = tree.BranchesTo(node);
        int[] plan = new int[branches.Count];
        foreach ((int step, Branch branch) in branches.Index())
        {
            int[] before = this[branch.State][..space.Width].ToArray();
            int[] after = new int[space.Width];
            space.TryApply(before, branch.Operator, after);
            plan[step] = CheapestBetween(Permuted(before, images), Permuted(after, images));
            int next = step + 1 < branches.Count ? branches[step + 1].State : node;
            if (!this[next].StartsWith(after)) images = ImagesFor(next, after, images, symmetries);
        }
        return plan;
    }

    private static int[] Permuted(int[] state, int[] images)
    {
        int[] image = [.. state];
        foreach ((int fluent, int target) in images.Index())
            image.Make(new Fluent(target).WithValue(state.Has(fluent)));
        return image;
    }

    /// <summary>
    /// Turns the images for a state into those for the state of the node that stands for it. The way from one to the
    /// other leads through the state by which the node is looked up.
    /// </summary>
    private int[] ImagesFor(int node, int[] state, int[] images, TaskSymmetries used)
    {
        used.Canonicalise(state, images);
        if (node < firstWithImage) return images;
        int[] origins = [.. Enumerable.Range(0, images.Length)];
        used.Canonicalise(this[node].ToArray(), origins);
        int[] ownImages = new int[images.Length];
        foreach ((int fluent, int origin) in origins.Index()) ownImages[origin] = images[fluent];
        return ownImages;
    }

    /// <summary>There is such an operator, since a symmetry turns each operator into one of the same cost.</summary>
    private int CheapestBetween(int[] state, int[] target)
    {
        Vec<int> allowed = new();
        int[] next = new int[space.Width];
        space.FindAllowed(state, allowed);
        return allowed.ToArray()
            .Where(number => space.TryApply(state, number, next) && next.SequenceEqual(target))
            .MinBy(number => task.Costs[number]);
    }
}
