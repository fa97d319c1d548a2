namespace CrProlog.Diagrams;

/// <summary>A diagram with a least cost of zero that holds its own nodes. Two are equal if they are the same function.</summary>
internal sealed class FrozenDiagram : IEquatable<FrozenDiagram>
{
    private readonly int hash;

    /// <param name="root">0 for nothing, 1 for everything, and from 2 on one of the nodes.</param>
    /// <param name="nodes">Each after those below it, the false side first.</param>
    public FrozenDiagram(int root, DiagramNode[] nodes)
    {
        (Root, Nodes, hash) = (root, nodes, root);
        foreach (DiagramNode node in nodes) hash = 31 * hash + node.GetHashCode();
        Variables = [.. nodes.Select(node => node.Variable).ToHashSet().Order()];
    }

    public int Root { get; }

    public DiagramNode[] Nodes { get; }

    /// <summary>Those that it depends on, in order.</summary>
    public int[] Variables { get; }

    /// <summary>Its node in the one store that it is used with, while that is in this generation.</summary>
    public (int Generation, int Node) Thawed { get; set; }

    public bool Equals(FrozenDiagram? other) =>
        ReferenceEquals(this, other) || (other is not null && hash == other.hash && Root == other.Root && Nodes.SequenceEqual(other.Nodes));

    public override bool Equals(object? obj) => Equals(obj as FrozenDiagram);

    public override int GetHashCode() => hash;

    /// <summary>The variables that have the same value wherever it is possible.</summary>
    public List<(int Variable, bool Value)> Constants()
    {
        bool[] isSkipped = Skipped();
        (bool[] canBeFalse, bool[] canBeTrue) = ([.. isSkipped], [.. isSkipped]);
        foreach (DiagramNode node in Nodes)
        {
            canBeFalse[LevelOf(node)] |= node.Low != 0;
            canBeTrue[LevelOf(node)] |= node.High != 0;
        }
        IEnumerable<int> settled = Enumerable.Range(0, Variables.Length).Where(level => canBeFalse[level] != canBeTrue[level]);
        return [.. settled.Select(level => (Variables[level], canBeTrue[level]))];
    }

    /// <summary>Functions of separate variables that add up to it. It falls apart above each node that every path goes through.</summary>
    public FrozenDiagram[] Parts(DiagramStore store)
    {
        bool[] isSkipped = Skipped();
        int[] widths = new int[Variables.Length];
        foreach (DiagramNode node in Nodes) widths[LevelOf(node)]++;

        List<FrozenDiagram> parts = [];
        Diagram[] built = [Diagram.Nothing, Diagram.Everything, .. new Diagram[Nodes.Length]];
        foreach ((int index, DiagramNode node) in Nodes.Index())
        {
            Diagram part = store.Branch(node.Variable, built[node.Low].Plus(node.IfFalse.Least), built[node.High].Plus(node.IfTrue.Least));
            bool isCut = widths[LevelOf(node)] == 1 && !isSkipped[LevelOf(node)];
            if (isCut) parts.Add(store.Freeze(part));
            built[index + 2] = isCut ? Diagram.Everything : part;
        }
        return [.. parts];
    }

    private int LevelOf(DiagramNode node) => Array.BinarySearch(Variables, node.Variable);

    /// <summary>For each level, whether some possible path has no node there.</summary>
    private bool[] Skipped()
    {
        int[] farthest = new int[Variables.Length];
        int LevelOfChild(int child) => child == 1 ? Variables.Length : LevelOf(Nodes[child - 2]);
        foreach (DiagramNode node in Nodes)
        {
            int level = LevelOf(node);
            if (node.Low != 0) farthest[level] = Math.Max(farthest[level], LevelOfChild(node.Low));
            if (node.High != 0) farthest[level] = Math.Max(farthest[level], LevelOfChild(node.High));
        }
        bool[] isSkipped = new bool[Variables.Length];
        for (int level = 0, reach = 0; level < isSkipped.Length; level++)
        {
            isSkipped[level] = reach > level;
            reach = Math.Max(reach, farthest[level]);
        }
        return isSkipped;
    }
}
