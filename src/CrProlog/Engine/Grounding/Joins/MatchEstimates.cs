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
        List<Part> parts = [];
        Describe(atom.Arguments, bound, parts);
        (Expr, int) key = (atom, parts.Aggregate(0, (code, part) => 31 * code + (int)part.Kind));
        if (!known.TryGetValue(key, out (int Rows, double Matches) estimate) || relation.Count > 2L * estimate.Rows)
            known[key] = estimate = (relation.Count, Sampled(relation, parts, atom, bound));
        return estimate.Matches;
    }

    // Each argument is taken to spread the rows evenly.
    private static double Even(double rows, Expr atom, HashSet<string> bound)
    {
        return rows == 0 ? 0 : Math.Pow(rows, FreeShare(atom));

        double FreeShare(Expr term) =>
            term.IsBoundBy(bound) ? 0 : term.Kind != ExprKind.Function ? 1 : 0.95 * term.Arguments.Average(FreeShare);
    }

    private double Sampled(Relation relation, List<Part> parts, Expr atom, HashSet<string> bound)
    {
        Vec<int> keys = new();
        for (uint draw = 1; draw <= SampleSize; draw++)
        {
            // One row from each stretch, at a scattered place, since rows come in regular patterns.
            int stretch = relation.Count / SampleSize, row = (int)(draw - 1) * stretch + (int)(Scatter(draw) % stretch);
            (int next, int key) = (0, 0);
            if (Fits(relation.Rows[row], parts, ref next, ref key)) keys.Add(key);
        }
        double fitting = relation.Count * (keys.Count + 0.5) / (SampleSize + 0.5);
        if (!parts.Exists(part => part.Kind == PartKind.Bound)) return fitting;
        double even = Even(fitting, atom, bound);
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

    private void Describe(Expr[] terms, HashSet<string> bound, List<Part> parts)
    {
        foreach (Expr term in terms)
        {
            if (term.IsGround && !term.Has(ExprKind.Operation)) parts.Add(new Part(PartKind.Constant, term.Evaluate(program.Symbols).Code));
            else if (term.Kind != ExprKind.Function) parts.Add(new Part(term.IsBoundBy(bound) ? PartKind.Bound : PartKind.Free));
            else
            {
                parts.Add(new Part(PartKind.Function, program.Symbols.Functor(term.Name), term.Arguments.Length));
                Describe(term.Arguments, bound, parts);
            }
        }
    }

    /// <summary>Whether the terms fit the next parts. The key is a hash of the bound ones.</summary>
    private bool Fits(ReadOnlySpan<Symbol> terms, List<Part> parts, ref int next, ref int key)
    {
        foreach (Symbol term in terms)
        {
            Part part = parts[next++];
            if (part.Kind == PartKind.Bound) key = (int)Scatter((uint)(key + term.Code));
            if (part.Kind == PartKind.Constant && term.Code != part.Code) return false;
            if (part.Kind != PartKind.Function) continue;
            ReadOnlySpan<Symbol> arguments = program.Symbols.Arguments(term);
            if (program.Symbols.FunctorOf(term) != part.Code || arguments.Length != part.Arity) return false;
            if (!Fits(arguments, parts, ref next, ref key)) return false;
        }
        return true;
    }

    private enum PartKind { Free, Bound, Constant, Function }

    /// <summary>One term of a pattern, in prefix order. The code is a constant's symbol or a function's functor.</summary>
    private readonly record struct Part(PartKind Kind, int Code = 0, int Arity = 0);
}
