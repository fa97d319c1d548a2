using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>Counts the literals of a core or of an exclusive group. Only a core may have a record.</summary>
internal sealed record Counter(Totalizer Tree, int Size, ProvenCore? Core)
{
    /// <summary>By bound, the number of the soft literal that says it is reached.</summary>
    public Dictionary<int, int> Outputs { get; } = [];
}

/// <summary>
/// The literals that still cost something, by number: first the objective's terms, then the outputs of counters. An objective may
/// have very many terms and be optimised again and again, so a term takes no object.
/// </summary>
internal sealed class SoftLiterals(Objective objective)
{
    public const int None = -1;

    private readonly Vec<Weighted> all = CopyOf(objective.Terms);
    private readonly List<(Counter Counter, int Bound)> outputs = [];
    private readonly Dictionary<Lit, int> outputNumbers = [];

    public int Count => all.Count;

    /// <summary>The numbers below this are the objective's own.</summary>
    public int Terms => objective.Terms.Length;

    public Weighted this[int soft] => all[soft];

    public int NumberOf(Lit literal) => outputNumbers.TryGetValue(literal, out int soft) ? soft : objective.IndexOf(literal);

    /// <summary>The counter that it is an output of, and its bound; no counter for a term.</summary>
    public (Counter? Counter, int Bound) OriginOf(int soft) => soft < Terms ? (null, 0) : outputs[soft - Terms];

    public void AddWeight(int soft, long weight) => all[soft] = all[soft] with { Weight = all[soft].Weight + weight };

    /// <summary>The number of a counter's output. A new one has no weight.</summary>
    public int Output(Counter counter, int bound)
    {
        if (counter.Outputs.TryGetValue(bound, out int known)) return known;
        all.Add(new Weighted(counter.Tree.AtLeast(bound), 0));
        outputs.Add((counter, bound));
        return counter.Outputs[bound] = outputNumbers[all.Last.Literal] = Count - 1;
    }

    /// <summary>The assumptions that no literal of this weight or more holds.</summary>
    public Lit[] Unpaid(long least)
    {
        int count = 0;
        foreach (Weighted soft in all) count += soft.Weight >= least ? 1 : 0;
        Lit[] assumptions = GC.AllocateUninitializedArray<Lit>(count);
        count = 0;
        foreach (Weighted soft in all)
            if (soft.Weight >= least) assumptions[count++] = Lit.Not(soft.Literal);
        return assumptions;
    }

    public long HeaviestBelow(long limit)
    {
        long heaviest = 0;
        foreach (Weighted soft in all)
            if (soft.Weight < limit) heaviest = Math.Max(heaviest, soft.Weight);
        return heaviest;
    }

    private static Vec<Weighted> CopyOf(Weighted[] terms)
    {
        Vec<Weighted> copy = new();
        copy.Reserve(terms.Length + terms.Length / 8L + 16);
        copy.AddRange(terms);
        return copy;
    }
}
