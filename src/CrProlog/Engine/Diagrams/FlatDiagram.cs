using System.Numerics;
using CrProlog.Collections;

namespace CrProlog.Diagrams;

/// <summary>
/// The nodes of one diagram of a <see cref="SetStore"/>, numbered anew for passes over arrays. The two constants keep
/// their numbers, and the other nodes follow from the greatest variable to the least, so the root is last.
/// </summary>
internal sealed class FlatDiagram
{
    private readonly SetStore store;

    public FlatDiagram(SetStore store, int root)
    {
        this.store = store;
        Dictionary<int, int> numbers = new() { [SetStore.False] = SetStore.False, [SetStore.True] = SetStore.True };
        List<int> reached = [];
        if (numbers.TryAdd(root, 0)) reached.Add(root);
        for (int i = 0; i < reached.Count; i++)
        {
            store.Budget.Tick();
            SetNode test = store[reached[i]];
            if (numbers.TryAdd(test.Low, 0)) reached.Add(test.Low);
            if (numbers.TryAdd(test.High, 0)) reached.Add(test.High);
        }
        int[] ordered = [.. reached];
        Array.Sort(Array.ConvertAll(ordered, node => -store[node].Variable), ordered);
        Nodes = new SetNode[ordered.Length + 2];
        Nodes[SetStore.False] = Nodes[SetStore.True] = store[SetStore.False];
        for (int i = 0; i < ordered.Length; i++)
        {
            SetNode test = store[ordered[i]];
            numbers[ordered[i]] = i + 2;
            Nodes[i + 2] = new SetNode(test.Variable, numbers[test.Low], numbers[test.High]);
        }
        Root = numbers[root];
    }

    public SetNode[] Nodes { get; }

    public int Root { get; }

    /// <summary>The number of sets, if this is a family.</summary>
    public BigInteger CountSets()
    {
        store.Budget.Tick(Nodes.Length >> 2);
        var counts = new BigInteger[Nodes.Length];
        counts[SetStore.True] = 1;
        for (int node = 2; node < Nodes.Length; node++)
            counts[node] = counts[Nodes[node].Low] + counts[Nodes[node].High];
        return counts[Root];
    }

    /// <summary>The sets of a family, from the least sum of their variables' weights to the greatest.</summary>
    public IEnumerable<int[]> Lightest(double[] weights)
    {
        if (Root == SetStore.False) yield break;
        double[] least = new double[Nodes.Length];
        least[SetStore.False] = double.PositiveInfinity;
        for (int node = 2; node < Nodes.Length; node++)
            least[node] = Math.Min(least[Nodes[node].Low], weights[Nodes[node].Variable] + least[Nodes[node].High]);

        // Each set is the lightest way on from a detour, and leaves a detour at each side road that it passes.
        PriorityQueue<(int Node, Members? Chosen), (double Weight, long Number)> detours = new();
        long number = 0;
        Leave(Root, null);
        while (detours.TryDequeue(out (int Node, Members? Chosen) at, out _))
        {
            while (at.Node != SetStore.True)
            {
                store.Budget.Tick();
                SetNode test = Nodes[at.Node];
                Members with = new(test.Variable, (at.Chosen?.Weight ?? 0) + weights[test.Variable], at.Chosen);
                bool takesVariable = weights[test.Variable] + least[test.High] <= least[test.Low];
                if (takesVariable) Leave(test.Low, at.Chosen);
                else Leave(test.High, with);
                at = takesVariable ? (test.High, with) : (test.Low, at.Chosen);
            }
            Vec<int> set = new();
            for (Members? member = at.Chosen; member is not null; member = member.Others) set.Add(member.Variable);
            yield return set.ToArray();
        }

        void Leave(int node, Members? chosen)
        {
            if (node != SetStore.False)
                detours.Enqueue((node, chosen), ((chosen?.Weight ?? 0) + least[node], number++));
        }
    }

    /// <summary>A set as a linked list, with the weight of all its members.</summary>
    private sealed record Members(int Variable, double Weight, Members? Others);
}
