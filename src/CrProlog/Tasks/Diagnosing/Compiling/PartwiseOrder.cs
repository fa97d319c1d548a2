using CrProlog.Collections;

namespace CrProlog.Diagnosing;

/// <summary>
/// An order of the atoms that finishes one part of a system before it starts on the next. A walk down from each
/// constraint in turn does not: if a hundred machines have two symptoms each, it leaves every machine half done until it
/// comes to the second symptom, and the diagrams double with each machine. This walk also climbs from the atoms that it
/// has placed, the latest first, to whatever else reads them.
/// </summary>
/// <remarks>
/// Its nodes are the atoms, and after them the constraints. A node that reads very many others, such as "some machine
/// is down", joins parts without being in one, so the walk does not follow its links.
/// </remarks>
internal sealed class PartwiseOrder
{
    private const int MostReadsOfAnyPart = 8;

    private readonly int atoms;
    private readonly Budget budget;
    private readonly Graph reads, readers;

    public PartwiseOrder(RuleGraph graph, Budget budget)
    {
        this.budget = budget;
        atoms = graph.Atoms;

        // Of n parts with k faults each, a node that joins them reads n atoms, and a node within one reads up to k.
        int mostReads = Math.Max(MostReadsOfAnyPart, (int)Math.Sqrt(graph.Program.Present.Length));
        Vec<Edge> down = new(), up = new();
        int nodes = atoms + graph.Constraints.Count;
        for (int node = 0; node < nodes; node++)
        {
            int[] read = node < atoms
                ? [.. graph.Reads[node].ToArray().Distinct()]
                : Array.ConvertAll(graph.Constraints[node - atoms].Body, literal => literal.Atom);
            budget.Tick(1 + read.Length);
            if (read.Length > mostReads) continue;
            foreach (int atom in read)
            {
                down.Add(new Edge(node, atom));
                up.Add(new Edge(atom, node));
            }
        }
        reads = new Graph(nodes, down.Span);
        readers = new Graph(nodes, up.Span);
    }

    /// <param name="starts">All atoms. Whenever a part is finished, the first that is left starts the next.</param>
    public int[] From(int[] starts)
    {
        List<int> order = [];
        bool[] isSeen = new bool[reads.Nodes];
        Stack<int> toClimb = new(starts.Reverse());
        Stack<(int Node, bool IsDone)> below = [];
        while (toClimb.TryPop(out int top))
        {
            below.Push((top, false));
            while (below.TryPop(out (int Node, bool IsDone) next))
            {
                budget.Tick();
                if (next.IsDone)
                {
                    if (next.Node < atoms) order.Add(next.Node);
                    foreach (int reader in readers[next.Node].ToArray().Reverse()) toClimb.Push(reader);
                }
                if (isSeen[next.Node]) continue;
                isSeen[next.Node] = true;
                below.Push((next.Node, true));
                foreach (int read in reads[next.Node]) below.Push((read, false));
            }
        }
        return [.. order];
    }

    /// <summary>
    /// The most atoms that wait at one point of an order for a link to a later one. The diagrams may have to tell all
    /// their combinations apart.
    /// </summary>
    public int WidthOf(int[] order)
    {
        budget.Tick(order.Length);
        int[] places = new int[reads.Nodes];
        for (int place = 0; place < order.Length; place++) places[order[place]] = place;
        for (int constraint = atoms; constraint < reads.Nodes; constraint++)
        {
            foreach (int atom in reads[constraint]) places[constraint] = Math.Max(places[constraint], places[atom]);
        }

        // By place, how many more atoms wait there than at the place before.
        int[] changes = new int[order.Length];
        foreach (int atom in order)
        {
            int first = places[atom];
            int last = first;
            foreach (int reader in readers[atom])
            {
                first = Math.Min(first, places[reader]);
                last = Math.Max(last, places[reader]);
            }
            changes[first]++;
            changes[last]--;
        }
        int waiting = 0;
        return changes.Max(change => waiting += change);
    }
}
