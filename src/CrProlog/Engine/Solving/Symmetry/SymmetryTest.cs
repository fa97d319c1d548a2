using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>Says exactly whether a permutation of the atoms turns each rule into a rule. It then turns models into models.</summary>
internal sealed class SymmetryTest
{
    private const int BoundTag = -1;

    private readonly GroundRules rules;
    private readonly Budget budget;
    private readonly WeightRule[][] sums;
    private readonly TupleTable<int> knownRules = new(TupleTable.AnyWidth), knownSums = new(TupleTable.AnyWidth);
    private readonly Vec<int> key = new();
    private readonly Vec<(int Literal, long Weight)> terms = new();

    public SymmetryTest(GroundRules rules, Budget budget)
    {
        (this.rules, this.budget, sums) = (rules, budget, rules.BoundsBySum());
        int[] identity = [.. Enumerable.Range(0, rules.AtomLimit)];
        foreach (GroundRule rule in rules) knownRules.Add(KeyOf(rule, identity));
        foreach (WeightRule[] bounds in sums)
        {
            int sum = knownSums.Add(KeyOfSum(bounds[0], identity));
            foreach (WeightRule rule in bounds) knownRules.Add(KeyOfBound(rule, sum, identity));
        }
    }

    /// <summary>The literals that it has read.</summary>
    public long Work { get; private set; }

    public bool Holds(int[] images)
    {
        foreach (GroundRule rule in rules)
        {
            budget.Tick();
            Work++;
            bool moves = Moves(rule.Head, images) || Moves(rule.Body, images);
            if (moves && knownRules.Find(KeyOf(rule, images)) < 0) return false;
        }
        foreach (WeightRule[] bounds in sums)
        {
            int sum = knownSums.Find(KeyOfSum(bounds[0], images));
            if (Array.Exists(bounds, rule => knownRules.Find(KeyOfBound(rule, sum, images)) < 0)) return false;
        }
        return true;
    }

    private static bool Moves(ReadOnlySpan<GroundLit> literals, int[] images)
    {
        foreach (GroundLit literal in literals)
            if (images[literal.Atom] != literal.Atom) return true;
        return false;
    }

    private static int Image(GroundLit literal, int[] images) => new GroundLit(images[literal.Atom]).NegatedIf(literal.IsNegative).Code;

    private ReadOnlySpan<int> KeyOf(GroundRule rule, int[] images)
    {
        key.Clear();
        key.Add(2 * rule.Head.Length + (rule.IsChoice ? 1 : 0));
        foreach (GroundLit atom in rule.Head) key.Add(Image(atom, images));
        foreach (GroundLit literal in rule.Body) key.Add(Image(literal, images));
        Sorting.Sort(key.Slice(1, rule.Head.Length));
        Sorting.Sort(key.Span[(1 + rule.Head.Length)..]);
        return Charged();
    }

    private ReadOnlySpan<int> KeyOfSum(WeightRule rule, int[] images)
    {
        terms.Clear();
        for (int i = 0; i < rule.Literals.Length; i++) terms.Add((Image(rule.Literals[i], images), rule.Weights[i]));
        terms.Span.Sort();
        key.Clear();
        foreach ((int literal, long weight) in terms) key.AddRange([literal, (int)weight, (int)(weight >> 32)]);
        return Charged();
    }

    private ReadOnlySpan<int> KeyOfBound(WeightRule rule, int sum, int[] images)
    {
        key.Clear();
        key.AddRange([BoundTag, Image(rule.Head, images), sum, (int)rule.Bound, (int)(rule.Bound >> 32)]);
        return Charged();
    }

    private ReadOnlySpan<int> Charged()
    {
        budget.Tick(key.Count);
        Work += 4 * key.Count;
        return key.Span;
    }
}
