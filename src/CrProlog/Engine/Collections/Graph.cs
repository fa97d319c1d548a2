namespace CrProlog.Collections;

internal readonly record struct Edge(int From, int To);

/// <summary>Immutable adjacency lists in two flat arrays. Also serves as a map from small integers to lists of integers.</summary>
internal sealed class Graph
{
    private readonly int[] starts;
    private readonly int[] targets;

    public Graph(int nodes, ReadOnlySpan<Edge> edges)
    {
        starts = new int[nodes + 1];
        targets = new int[edges.Length];
        foreach (Edge edge in edges) starts[edge.From]++;
        for (int node = 0; node < nodes; node++) starts[node + 1] += starts[node];
        for (int i = edges.Length - 1; i >= 0; i--) targets[--starts[edges[i].From]] = edges[i].To;
    }

    private Graph(int[] starts, int[] targets) => (this.starts, this.targets) = (starts, targets);

    public int Nodes => starts.Length - 1;

    public ReadOnlySpan<int> this[int node] => targets.AsSpan(starts[node], starts[node + 1] - starts[node]);

    /// <summary>Numbers the strongly connected components so that no edge leads to a higher number (Tarjan, without recursion).</summary>
    public int[] Components(out int count, Budget? budget = null)
    {
        int[] component = new int[Nodes], low = new int[Nodes];
        Array.Fill(component, -1);
        Vec<int> open = new();
        Vec<(int Node, int Edge, int Visit)> path = new();
        int visits = 0;
        count = 0;
        for (int root = 0; root < Nodes; root++)
        {
            if (low[root] == 0) Enter(root);
            while (path.Count > 0)
            {
                (int node, int edge, int visit) = path.Last;
                if (edge < starts[node + 1])
                {
                    int next = targets[edge];
                    if (low[next] == 0)
                    {
                        Enter(next);
                        continue;
                    }
                    if (component[next] < 0) low[node] = Math.Min(low[node], low[next]);
                    path.Last.Edge++;
                    continue;
                }
                path.Pop();
                if (low[node] != visit) continue;
                while (component[node] < 0) component[open.Pop()] = count;
                count++;
            }
        }
        return component;

        void Enter(int node)
        {
            budget?.Tick();
            low[node] = ++visits;
            open.Add(node);
            path.Add((node, starts[node], visits));
        }
    }

    /// <summary>Has the edges listed twice, first to count them, so that no list of edges takes memory.</summary>
    public static Graph Listed(int nodes, Action<Action<int, int>> listEdges)
    {
        // While it fills, the end of a node's list so far is one place after its start.
        int[] starts = new int[nodes + 1];
        listEdges((from, _) => starts[from + 1]++);
        int total = 0;
        for (int node = 1; node <= nodes; node++) (starts[node], total) = (total, total + starts[node]);
        int[] targets = new int[total];
        listEdges((from, to) => targets[starts[from + 1]++] = to);
        return new Graph(starts, targets);
    }

    /// <summary>The members of each group, given each member's group.</summary>
    public static Graph Grouping(int groups, ReadOnlySpan<int> groupOf)
    {
        var edges = new Edge[groupOf.Length];
        for (int member = 0; member < edges.Length; member++) edges[member] = new Edge(groupOf[member], member);
        return new Graph(groups, edges);
    }
}
