using CrProlog.Collections;

namespace CrProlog.Restoring;

/// <summary>Sets of switch indexes, stored by common prefix, that can be asked for a subset of a given set.</summary>
internal sealed class SupportTrie
{
    private const int Root = 0;

    // A node is one more than the row of its (parent, element) pair.
    private readonly TupleTable<int> edges = new(2);
    private readonly Vec<Node> nodes = new();
    private readonly Vec<(int Node, int Next)> open = new();
    private readonly Budget budget;

    public SupportTrie(Budget budget)
    {
        this.budget = budget;
        nodes.Add(default);
    }

    /// <summary>Sets are in rising order.</summary>
    public void Add(ReadOnlySpan<int> set)
    {
        int node = Root;
        foreach (int element in set)
        {
            int child = edges.Add([node, element]) + 1;
            if (child == nodes.Count)
            {
                nodes.Add(new Node { Sibling = nodes[node].FirstChild });
                nodes[node].FirstChild = child;
                nodes[node].Children++;
            }
            node = child;
        }
        nodes[node].EndsSet = true;
    }

    public int[]? FindSubsetOf(ReadOnlySpan<int> set)
    {
        open.Clear();
        for (open.Add((Root, 0)); open.Count > 0;)
        {
            (int node, int next) = open.Pop();
            if (nodes[node].EndsSet) return PathTo(node);

            // Walking the shorter list keeps both a long set and a node with many children cheap.
            budget.Tick(Math.Min(nodes[node].Children, set.Length - next));
            if (nodes[node].Children < set.Length - next) OpenByChildren(node, set);
            else OpenByElements(node, set, next);
        }
        return null;
    }

    private void OpenByChildren(int node, ReadOnlySpan<int> set)
    {
        for (int child = nodes[node].FirstChild; child != Root; child = nodes[child].Sibling)
            if (set.BinarySearch(ElementOf(child)) is var index and >= 0) open.Add((child, index + 1));
    }

    private void OpenByElements(int node, ReadOnlySpan<int> set, int next)
    {
        for (; next < set.Length; next++)
            if (edges.Find([node, set[next]]) is var row and >= 0) open.Add((row + 1, next + 1));
    }

    private int ElementOf(int node) => edges[node - 1][1];

    private int[] PathTo(int node)
    {
        List<int> set = [];
        for (; node != Root; node = edges[node - 1][0]) set.Add(ElementOf(node));
        return [.. set];
    }

    /// <summary>The root is nobody's child, so it also ends a list of children.</summary>
    private record struct Node(int FirstChild, int Sibling, int Children, bool EndsSet);
}
