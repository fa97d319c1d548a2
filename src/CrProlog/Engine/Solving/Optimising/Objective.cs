using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>A cost to minimise: a constant, plus the positive weights of the true literals, one per variable.</summary>
internal sealed class Objective
{
    public Objective(IEnumerable<Weighted> terms)
    {
        Vec<Weighted> sum = new();
        foreach ((Lit literal, long weight) in terms)
        {
            if (weight < 0) Constant += weight;
            sum.Add(weight < 0 ? new Weighted(Lit.Not(literal), -weight) : new Weighted(literal, weight));
        }
        Constant += WeightedSums.MergeVariables(sum);
        Terms = sum.ToArray();
        Free = Array.ConvertAll(Terms, term => Lit.Not(term.Literal));
        CommonWeight = WeightOfNearlyAll(Terms);
    }

    public long Constant { get; }

    public Weighted[] Terms { get; }

    /// <summary>For each term, the literal under which it costs nothing.</summary>
    public Lit[] Free { get; }

    /// <summary>
    /// The weight of nearly all terms; null if there is none. Equal weights seldom stay quite equal, since terms over atoms that
    /// are decided or equivalent are merged.
    /// </summary>
    public long? CommonWeight { get; }

    /// <summary>Cleared once a look for them was in vain, so that later calls do not pay for another.</summary>
    public bool MayHaveExclusiveGroups { get; set; } = true;

    private LiteralIndex Index => field ??= new LiteralIndex(Free);

    /// <summary>The index of the literal's term, or -1.</summary>
    public int IndexOf(Lit literal) => Index[Lit.Not(literal)];

    /// <summary>A model's cost without the constant.</summary>
    public long Excess(Model model)
    {
        ReadOnlySpan<sbyte> values = model.Values;
        long excess = 0;
        foreach (Weighted term in Terms) excess += values[term.Literal.Code] > 0 ? term.Weight : 0;
        return excess;
    }

    private static long? WeightOfNearlyAll(Weighted[] terms)
    {
        const double NearlyAll = 0.9;
        long least = long.MaxValue;
        int open = 0;
        int lightest = 0;
        foreach ((Lit literal, long weight) in terms)
        {
            if (literal.IsConstant) continue;
            open++;
            if (weight < least) (least, lightest) = (weight, 0);
            if (weight == least) lightest++;
        }
        return open > 0 && lightest >= NearlyAll * open ? least : null;
    }
}
