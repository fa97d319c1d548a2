namespace CrProlog.Cli.Policies;

/// <summary>A box, the label of an arrow, or a point that an arrow passes through.</summary>
internal sealed class GraphItem(string text, int row)
{
    public const int CharacterWidth = 8, LongestText = 44;

    public string Text => text;

    public string ShortText => text.Length > LongestText ? text[..(LongestText - 3)] + "..." : text;

    public int Row => row;

    public int Width => text == "" ? 0 : 20 + CharacterWidth * ShortText.Length;

    /// <summary>Of its middle.</summary>
    public int X { get; set; }

    /// <summary>The items of the row before that it is linked to.</summary>
    public List<GraphItem> Above { get; } = [];
}

/// <summary>
/// A branch of a policy, as the items that it passes from its source to its target. The second is its label.
/// </summary>
internal sealed record GraphArrow(List<GraphItem> Points, bool IsHoped);

/// <summary>
/// Lays out a policy in rows, from the top down. Boxes stand in the even rows. An arrow has a place of its own in each
/// row that it crosses, so that it runs through no box and no label.
/// </summary>
internal sealed class PolicyGraph
{
    public const int MostNodes = 120;
    private const int Gap = 16;

    private readonly IReadOnlyList<PolicyNode> nodes;
    private readonly List<GraphItem> items = [];

    public PolicyGraph(Policy policy)
    {
        nodes = policy.Nodes;
        HashSet<int> shown = NearestToStart();
        List<int> order = [];
        AddAfterSuccessors(0, [.. shown], order);
        order.Reverse();
        AddBoxes(order);
        foreach (int node in order)
        {
            foreach ((int number, PolicyBranch branch) in nodes[node].Next.Index()) AddArrow(node, number, branch);
        }
        PlaceRows();
    }

    /// <summary>By the numbers of their nodes. Of a large policy, only those nearest to the start are drawn.</summary>
    public OrderedDictionary<int, GraphItem> Boxes { get; } = [];

    /// <summary>An arrow to a node that is not drawn ends at its label.</summary>
    public List<GraphArrow> Arrows { get; } = [];

    public int Width => items.Max(item => item.X + item.Width / 2) + Gap;

    public int Rows => items.Max(item => item.Row) + 1;

    private HashSet<int> NearestToStart()
    {
        HashSet<int> reached = [0];
        Queue<int> open = new([0]);
        while (open.TryDequeue(out int node))
        {
            foreach (PolicyBranch branch in nodes[node].Next)
            {
                if (reached.Count < MostNodes && reached.Add(branch.Go)) open.Enqueue(branch.Go);
            }
        }
        return reached;
    }

    private void AddAfterSuccessors(int node, HashSet<int> unvisited, List<int> order)
    {
        if (!unvisited.Remove(node)) return;
        foreach (PolicyBranch branch in nodes[node].Next) AddAfterSuccessors(branch.Go, unvisited, order);
        order.Add(node);
    }

    /// <summary>Puts each node below all that lead to it, apart from the branches that close a loop.</summary>
    private void AddBoxes(List<int> order)
    {
        Dictionary<int, int> rows = [];
        foreach (int node in order)
        {
            int row = rows.GetValueOrDefault(node);
            Boxes[node] = Add(nodes[node].Action is { } action ? $"{node}: {action}" : "done", row);
            foreach (PolicyBranch branch in nodes[node].Next)
                rows[branch.Go] = Math.Max(rows.GetValueOrDefault(branch.Go), row + 2);
        }
    }

    private void AddArrow(int node, int number, PolicyBranch branch)
    {
        GraphItem source = Boxes[node];
        GraphItem? target = Boxes.GetValueOrDefault(branch.Go);
        string label = branch.If.Count > 0 ? $"if {PolicyListing.Condition(branch)}" : number > 0 ? "else" : "";
        if (target is null) label = $"{label} go to {branch.Go}".Trim();

        int direction = target is not null && target.Row < source.Row ? -1 : 1;
        List<GraphItem> points = [source, Add(label, source.Row + direction)];
        if (target is not null)
        {
            while (target != source && points[^1].Row + direction != target.Row)
                points.Add(Add("", points[^1].Row + direction));
            points.Add(target);
        }
        foreach ((GraphItem from, GraphItem to) in points.Zip(points.Skip(1)))
        {
            // A box is placed by the arrows that come down to it, and not by those that leave it upwards.
            if (from.Row < to.Row) to.Above.Add(from);
            else if (from != source) from.Above.Add(to);
        }
        Arrows.Add(new GraphArrow(points, IsHoped: number == 0));
    }

    private GraphItem Add(string text, int row)
    {
        items.Add(new GraphItem(text, row));
        return items[^1];
    }

    /// <summary>Puts each item as near as it can go to the middle of those above it.</summary>
    private void PlaceRows()
    {
        static int Wanted(GraphItem item) => item.Above.Count == 0 ? 0 : (int)item.Above.Average(above => above.X);
        foreach (IGrouping<int, GraphItem> row in items.GroupBy(item => item.Row).OrderBy(row => row.Key))
        {
            int free = int.MinValue / 2;
            foreach (GraphItem item in row.OrderBy(Wanted))
            {
                item.X = Math.Max(Wanted(item), free + item.Width / 2);
                free = item.X + item.Width / 2 + Gap;
            }

            // Crowded items were all pushed to the right, so the row goes back by as much as they moved on average.
            int drift = (int)row.Average(item => item.X - Wanted(item));
            foreach (GraphItem item in row) item.X -= drift;
        }
        int left = items.Min(item => item.X - item.Width / 2) - Gap;
        foreach (GraphItem item in items) item.X -= left;
    }
}
