using CrProlog.Collections;
using CrProlog.Symbols;

namespace CrProlog.Grounding;

/// <summary>
/// One part of a key: a leaf's value, plus another leaf's times a factor. The factor turns <c>q(D-J,J)</c> into a look-up by D.
/// </summary>
internal readonly record struct IndexKey(int Leaf, int OtherLeaf = 0, int Factor = 0);

/// <summary>Chains the rows of a relation that have one shape, by key, oldest first.</summary>
internal sealed class RowIndex(Relation relation, RowShape shape, IndexKey[] keys, SymbolTable symbols)
{
    public const int NoRow = int.MaxValue;

    private readonly TupleTable<Symbol> groups = new(keys.Length);
    private readonly Vec<(int First, int FirstNew, int Last)> chains = new();
    private readonly Vec<int> next = new();

    // Only for a stack: the group of each row, and the row before it there.
    private readonly Vec<(int Group, int Previous)> links = new();
    private readonly Symbol[] leaves = new Symbol[shape.LeafCount], key = new Symbol[keys.Length];

    public bool Serves(RowShape otherShape, IndexKey[] otherKeys) => shape.IsSameAs(otherShape) && keys.AsSpan().SequenceEqual(otherKeys);

    public int First(ReadOnlySpan<Symbol> wanted, Age age)
    {
        if (next.Count < relation.KnownCount) CatchUp();
        int group = groups.Find(wanted);
        if (group < 0) return NoRow;
        (int first, int firstNew, _) = chains[group];
        if (age == Age.New) return firstNew >= relation.OldCount ? firstNew : NoRow;
        while (age == Age.Unsettled && first < relation.SettledCount) first = next[first];
        return first;
    }

    /// <summary>The key that a row has or would have; null if it has another shape. Valid until the index is next used.</summary>
    public Symbol[]? KeyOf(ReadOnlySpan<Symbol> row) => shape.TryReadLeaves(row, leaves) && ComposeKey() ? key : null;

    public int Next(int row) => next[row];

    /// <summary>Called before the last row of a stack is removed.</summary>
    public void Forget(int row)
    {
        if (row >= next.Count) return;
        next.Pop();
        (int group, int previous) = links.Pop();
        if (group < 0) return;
        chains[group].Last = previous;
        if (previous == NoRow) chains[group] = (NoRow, NoRow, NoRow);
        else next[previous] = NoRow;
    }

    private void CatchUp()
    {
        next.Reserve(relation.KnownCount);
        for (int row = next.Count; row < relation.KnownCount; row++)
        {
            next.Add(NoRow);
            int group = KeyOf(relation.Rows[row]) is null ? -1 : groups.Add(key);
            if (group == chains.Count) chains.Add((NoRow, NoRow, NoRow));
            if (relation.IsStack) links.Add((group, group < 0 ? NoRow : chains[group].Last));
            if (group < 0) continue;
            ref (int First, int FirstNew, int Last) chain = ref chains[group];
            if (chain.First == NoRow)
            {
                chain = (row, row, row);
                continue;
            }
            if (chain.FirstNew < relation.OldCount) chain.FirstNew = row;
            next[chain.Last] = row;
            chain.Last = row;
        }
    }

    private bool ComposeKey()
    {
        for (int i = 0; i < keys.Length; i++)
        {
            (int leaf, int otherLeaf, int factor) = keys[i];
            if (factor == 0) key[i] = leaves[leaf];
            else if (symbols.TryNumber(leaves[leaf], out long x) && symbols.TryNumber(leaves[otherLeaf], out long y))
                key[i] = symbols.Number(x + factor * y);
            else return false;
        }
        return true;
    }
}
