using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// All that a history says about what can follow it: for each state, the least cost of the models that end there. That
/// function is kept as a sum of factors over separate fluents. The believed states are its cheapest. Nothing changes a
/// summary once it is made.
/// </summary>
/// <param name="Values">For each fluent, its value if that is the same in every state of any cost.</param>
/// <param name="Factors">For each other fluent, the factor that has it; null if its value is free.</param>
/// <param name="Clusters">
/// Fluents share a cluster if any step has ever tied them, so the pasts of two clusters are independent. Each has the
/// number of its first fluent. One more entry stands for what concerns no fluent.
/// </param>
/// <param name="Costs">
/// What the cheapest models cost, each part under some fluent of the cluster that it arose in.
/// </param>
internal sealed record Summary(bool?[] Values, FrozenDiagram?[] Factors, int[] Clusters, long[] Costs)
{
    public long Cost => Costs.Sum();

    /// <summary>Before the history starts, every fluent is false.</summary>
    public static Summary Blank(int fluents) =>
        new([.. Enumerable.Repeat<bool?>(false, fluents)], new FrozenDiagram?[fluents],
            [.. Enumerable.Range(0, fluents + 1)],
            new long[fluents + 1]);

    /// <summary>The cost of each cluster, by the clusters of this or a later summary.</summary>
    public long[] CostsBy(int[] clusters)
    {
        long[] totals = new long[Costs.Length];
        for (int fluent = 0; fluent < Costs.Length; fluent++) totals[clusters[fluent]] += Costs[fluent];
        return totals;
    }

    public IEnumerable<FrozenDiagram> FactorsOf(IEnumerable<int> fluents) =>
        fluents.Select(fluent => Factors[fluent]).OfType<FrozenDiagram>().Distinct();

    public IEnumerable<FrozenDiagram> AllFactors() => FactorsOf(Enumerable.Range(0, Factors.Length));

    public bool IsCertain(FluentLiteral literal) => Values[literal.Fluent.Index] == literal.IsPositive;
}
