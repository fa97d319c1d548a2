namespace CrProlog.Cli.Policies;

/// <summary>
/// Writes a policy as numbered steps with <c>if</c> and <c>go to</c>. A short branch that nothing else leads into is
/// indented under its <c>if</c>. Any other is reached by <c>go to</c>, so the indentation stays shallow.
/// </summary>
internal sealed class PolicyListing
{
    private const int LongestIndentedBranch = 12;

    private readonly IReadOnlyList<PolicyNode> nodes;
    private readonly int[] waysIn;

    // For each node, how many actions can be reached only through it, its own included.
    private readonly int[] sizes;
    private readonly bool[] isWritten;
    private readonly PriorityQueue<int, int> postponed = new();
    private readonly List<string> lines = [];
    private readonly int numberWidth;

    private PolicyListing(Policy policy)
    {
        nodes = policy.Nodes;
        waysIn = new int[nodes.Count];
        waysIn[0] = 1;
        foreach (int next in Enumerable.Range(0, nodes.Count).SelectMany(Successors)) waysIn[next]++;
        sizes = MeasureBranches();
        isWritten = new bool[nodes.Count];
        numberWidth = $"{nodes.Count - 1}:".Length;
    }

    /// <summary>The steps have the numbers of their nodes.</summary>
    public static List<string> Lines(Policy policy)
    {
        PolicyListing listing = new(policy);
        listing.WriteFrom(0, depth: 0);
        while (listing.postponed.TryDequeue(out int node, out _))
        {
            if (listing.isWritten[node]) continue;
            listing.lines.Add("");
            listing.WriteFrom(node, depth: 0);
        }
        return listing.lines;
    }

    public static string Condition(PolicyBranch branch) => string.Join(", ", branch.If);

    private static string Negation(PolicyBranch branch) =>
        branch.If is [var literal] ? literal.Negate().ToString() : $"not ({Condition(branch)})";

    // A step that is merely tried again can stay where it is, so that branch does not count as a way in.
    private IEnumerable<int> Successors(int node) =>
        nodes[node].Next.Select(branch => branch.Go).Where(next => next != node);

    private int[] MeasureBranches()
    {
        IEnumerable<int> Owned(int node) => Successors(node).Where(next => waysIn[next] == 1);

        // Each node comes after its owner in this order.
        List<int> order = [.. Enumerable.Range(0, nodes.Count).Where(node => node == 0 || waysIn[node] != 1)];
        for (int index = 0; index < order.Count; index++) order.AddRange(Owned(order[index]));
        int[] measured = new int[nodes.Count];
        foreach (int node in Enumerable.Reverse(order))
            measured[node] = nodes[node].Action is null ? 0 : 1 + Owned(node).Sum(next => measured[next]);
        return measured;
    }

    /// <summary>Writes the steps from a node on, up to an end or a jump.</summary>
    private void WriteFrom(int node, int depth)
    {
        while (CanWrite(node, depth))
        {
            isWritten[node] = true;
            Add(depth, nodes[node].Action!.Value.ToString(), label: $"{node}:");
            node = WriteBranches(nodes[node].Next, depth);
        }
        Add(depth, JumpTo(node));
    }

    /// <summary>Writes all branches but one, and returns the node at which that one goes on.</summary>
    private int WriteBranches(IReadOnlyList<PolicyBranch> branches, int depth)
    {
        int Remaining(PolicyBranch branch) => isWritten[branch.Go] ? -1 : sizes[branch.Go];
        if (branches is [var first, var other]
            && Remaining(first) > Remaining(other)
            && !IsIndented(first.Go, other.Go))
        {
            WriteIf(Negation(first), other.Go, depth);
            return first.Go;
        }
        foreach (PolicyBranch branch in branches.SkipLast(1)) WriteIf(Condition(branch), branch.Go, depth);
        return branches[^1].Go;
    }

    /// <summary>
    /// Whether a branch reads best under its own condition: it is short, and the other one is no jump back.
    /// </summary>
    private bool IsIndented(int branch, int other) => IsShort(branch) && !isWritten[other];

    private bool IsShort(int node) => CanWrite(node, depth: 1) && sizes[node] <= LongestIndentedBranch;

    private void WriteIf(string condition, int node, int depth)
    {
        if (!IsShort(node))
        {
            Add(depth, $"if {condition}: {JumpTo(node)}");
            return;
        }
        Add(depth, $"if {condition}:");
        WriteFrom(node, depth + 1);
    }

    // A step with several ways in is never indented, so no jump leads into a branch.
    private bool CanWrite(int node, int depth) =>
        nodes[node].Action is not null && !isWritten[node] && (depth == 0 || waysIn[node] == 1);

    private string JumpTo(int node)
    {
        if (nodes[node].Action is null) return "done";
        postponed.Enqueue(node, node);
        return $"go to {node}";
    }

    private void Add(int depth, string text, string label = "") =>
        lines.Add($"{label.PadLeft(numberWidth)} {new string(' ', 4 * depth)}{text}");
}
