using CrProlog.Collections;
using CrProlog.Diagrams;

namespace CrProlog.Diagnosing;

/// <summary>
/// Orders of a program's atoms, to number the variables of diagrams by. Where an order keeps each independent module
/// together, the sizes of the modules' diagrams add up instead of multiplying. A depth-first walk does that for the
/// modules of a tree, and <see cref="PartwiseOrder"/> for parts with several symptoms. No order is best for all
/// programs, so there are several.
/// </summary>
internal sealed class AtomOrders(RuleGraph graph, Budget budget)
{
    // Finding the narrow order takes long, so it needs this many ticks of the budget for each atom.
    private const int TicksPerAtomForNarrow = 2000;

    // An order in which at most so many atoms wait at once is likely to give small diagrams.
    private const int MostWidthOfParts = 12;

    private readonly double[] sizes = Sizes(graph);

    /// <summary>Whether the program falls into parts that have little to do with each other.</summary>
    public bool HasSmallParts => Walks.PartwiseWidth <= MostWidthOfParts;

    private FirstWalks Walks => field ??= Walk();

    private IEnumerable<int> Constrained =>
        graph.Constraints.SelectMany(rule => rule.Body).Select(literal => literal.Atom);

    public IEnumerable<Func<int[]>> Affordable(long ticks)
    {
        if (2 * Walks.PartwiseWidth <= Walks.DepthFirstWidth) yield return () => Walks.Partwise;
        if (graph.Members.Nodes < graph.Atoms) yield return BreadthFirst;
        yield return () => Walks.DepthFirst;
        yield return () => DepthFirst(atom => -sizes[atom]);
        if (graph.Atoms <= ticks / TicksPerAtomForNarrow) yield return Narrow;
        yield return () => DepthFirst(_ => 0);
    }

    /// <summary>By atom, the number of leaves below it if nothing were shared.</summary>
    private static double[] Sizes(RuleGraph graph)
    {
        double[] sizes = new double[graph.Atoms];
        for (int component = 0; component < graph.Members.Nodes; component++)
        {
            foreach (int atom in graph.Members[component])
            {
                double size = 0;
                foreach (int read in graph.Reads[atom]) size += sizes[read];
                sizes[atom] = Math.Max(1, size);
            }
        }
        return sizes;
    }

    private FirstWalks Walk()
    {
        int[] depthFirst = DepthFirst(atom => sizes[atom]);
        PartwiseOrder parts = new(graph, budget);
        int[] partwise = parts.From(depthFirst);
        return new FirstWalks(depthFirst, parts.WidthOf(depthFirst), partwise, parts.WidthOf(partwise));
    }

    /// <summary>Each atom after those that it reads, which are visited from the least key to the greatest.</summary>
    private int[] DepthFirst(Func<int, double> key)
    {
        List<int> order = [];
        bool[] isSeen = new bool[graph.Atoms];
        IEnumerable<int> others = Enumerable.Range(0, graph.Atoms).OrderByDescending(atom => sizes[atom]);
        Stack<(int Atom, bool IsDone)> open = new(Constrained.Concat(others).Reverse().Select(atom => (atom, false)));
        while (open.TryPop(out (int Atom, bool IsDone) next))
        {
            budget.Tick();
            if (next.IsDone) order.Add(next.Atom);
            if (isSeen[next.Atom]) continue;
            isSeen[next.Atom] = true;
            open.Push((next.Atom, true));
            foreach (int read in graph.Reads[next.Atom].ToArray().OrderBy(key).Reverse()) open.Push((read, false));
        }
        return [.. order];
    }

    /// <summary>
    /// By the distance from the constraints, which sweeps across a network that rules recurse through.
    /// </summary>
    private int[] BreadthFirst()
    {
        List<int> order = [];
        bool[] isSeen = new bool[graph.Atoms];
        Queue<int> open = new();
        foreach (int start in Constrained.Concat(Enumerable.Range(0, graph.Atoms)))
        {
            open.Enqueue(start);
            while (open.TryDequeue(out int atom))
            {
                budget.Tick();
                if (isSeen[atom]) continue;
                isSeen[atom] = true;
                order.Add(atom);
                foreach (int read in graph.Reads[atom]) open.Enqueue(read);
            }
        }
        return [.. order];
    }

    private int[] Narrow()
    {
        List<Influence> influences = [.. graph.Rules.Concat(graph.Constraints).Select(rule =>
            new Influence(null, [.. rule.Heads, .. rule.Body.Select(literal => literal.Atom)]))];
        VariableOrder order = new(graph.Atoms, Enumerable.Range(0, graph.Atoms), influences, budget);
        return [.. Enumerable.Range(0, graph.Atoms).OrderBy(order.VariableOf)];
    }

    private sealed record FirstWalks(int[] DepthFirst, int DepthFirstWidth, int[] Partwise, int PartwiseWidth);
}
