using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>
/// How many rows an atom matches, once some of its variables are bound. A sample of a large relation shows how many rows have the
/// atom's shape and constants, and how often two of those share the bound values. That counts distinct values, and weighs skew.
/// </summary>
internal sealed class MatchEstimates(GroundTables program)
{
    private const int SampleSize = 128, FewestRowsSampled = 256, FewestFitting = 8;

    // By the atom and a hash of which terms are bound. An estimate stands until its relation has doubled.
    private readonly Dictionary<(Expr Atom, int Pattern), (int Rows, double Matches)> known = [];

    public double Of(Expr atom, HashSet<string> bound)
    {
        Relation relation = program.RelationOf(atom.Signature);
        if (relation.Count < FewestRowsSampled) return Even(relation.Count, atom, bound);
        List<Expr> leaves = [];
        RowShape shape = new(atom.Arguments, IsConstant, program.Symbols, leaves);
        int[] boundLeaves =
            [.. Enumerable.Range(0, leaves.Count).Where(leaf => !IsConstant(leaves[leaf]) && leaves[leaf].IsBoundBy(bound))];
        (Expr, int) key = (atom, boundLeaves.Aggregate(0, (code, leaf) => 31 * code + leaf + 1));
        if (known.TryGetValue(key, out (int Rows, double Matches) estimate) && relation.Count <= 2L * estimate.Rows)
            return estimate.Matches;
        Vec<int> keys = SampleKeys(relation, shape, leaves, boundLeaves);
        double fitting = relation.Count * (keys.Count + 0.5) / (SampleSize + 0.5);
        double matches = boundLeaves.Length == 0 ? fitting : PerKey(keys, fitting, Even(fitting, atom, bound));
        known[key] = (relation.Count, matches);
        return matches;
    }

    // Each argument is taken to spread the rows evenly.
    private static double Even(double rows, Expr atom, HashSet<string> bound)
    {
        return rows == 0 ? 0 : Math.Pow(rows, FreeShare(atom));

        double FreeShare(Expr term) =>
            term.IsBoundBy(bound) ? 0 : term.Kind != ExprKind.Function ? 1 : 0.95 * term.Arguments.Average(FreeShare);
    }

    private static double PerKey(Vec<int> keys, double fitting, double even)
    {
        if (keys.Count < FewestFitting) return even;
        double perPair = fitting / (keys.Count * (keys.Count - 1) / 2.0);
        return EqualPairs(keys.Span) is var pairs and > 0 ? Math.Max(1, pairs * perPair) : Math.Min(even, Math.Max(1, perPair));
    }

    private static uint Scatter(uint number) => (uint)(((number * 0x9E3779B97F4A7C15) >> 29) * 0x9E3779B97F4A7C15 >> 32);

    private static int EqualPairs(Span<int> keys)
    {
        Sorting.Sort(keys);
        int pairs = 0;
        for (int i = 1, earlier = 0; i < keys.Length; i++) pairs += earlier = keys[i] == keys[i - 1] ? earlier + 1 : 0;
        return pairs;
    }

    private static bool IsConstant(Expr term) => term.IsGround && !term.Has(ExprKind.Operation);

    /// <summary>A hash of the bound leaves, for each sampled row that has the shape and the constants.</summary>
    private Vec<int> SampleKeys(Relation relation, RowShape shape, List<Expr> leaves, int[] boundLeaves)
    {
        (int Leaf, Symbol Value)[] constants =
            [.. leaves.Index().Where(leaf => IsConstant(leaf.Item)).Select(leaf => (leaf.Index, leaf.Item.Evaluate(program.Symbols)))];
        var values = new Symbol[leaves.Count];
        Vec<int> keys = new();
        for (uint draw = 1; draw <= SampleSize; draw++)
        {
            // One row from each stretch, at a scattered place, since rows come in regular patterns.
            int stretch = relation.Count / SampleSize, row = (int)(draw - 1) * stretch + (int)(Scatter(draw) % stretch);
            bool fits = shape.TryReadLeaves(relation.Rows[row], values);
            foreach ((int leaf, Symbol value) in constants) fits &= values[leaf] == value;
            if (!fits) continue;
            int key = 0;
            foreach (int leaf in boundLeaves) key = (int)Scatter((uint)(key + values[leaf].Code));
            keys.Add(key);
        }
        return keys;
    }
}
