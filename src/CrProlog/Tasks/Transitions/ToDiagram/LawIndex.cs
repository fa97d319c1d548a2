using CrProlog.Diagrams;

namespace CrProlog.Transitions;

/// <summary>The static laws, definitions and exclusions of a domain, by the fluents that they read and give.</summary>
internal sealed class LawIndex
{
    private readonly Dictionary<Fluent, int> strata = [];

    public LawIndex(Domain domain)
    {
        Domain = domain;
        Definitions = new Stratification(domain.Definitions, domain.FluentCount);
        foreach ((int index, Stratum stratum) in Definitions.Strata.Index())
        {
            foreach (Law law in stratum.Laws) strata[law.Effect.Fluent] = index;
        }

        // The other definitions have no bearing on what an action does.
        IEnumerable<Law> exclusions = domain.Exclusions.Select(excluded => new Law(default, excluded));
        Law[] laws = [.. domain.StaticLaws, .. Definitions.ReadBy([.. domain.StaticLaws, .. exclusions])];
        LawsFor = laws.ToLookup(law => law.Effect.Fluent);
        Readers = laws.SelectMany(law => law.Condition.Select(literal => (literal, law)))
            .ToLookup(read => read.literal, read => read.law);
        ExclusionsOf = domain.Exclusions.SelectMany(excluded => excluded.Select(literal => (literal.Fluent, excluded)))
            .ToLookup(read => read.Fluent, read => read.excluded);
        Unsettled = Definitions.Unsettled(domain.StaticLaws, domain.Defined.Contains);
    }

    public Domain Domain { get; }

    public Stratification Definitions { get; }

    public ILookup<Fluent, Law> LawsFor { get; }

    public ILookup<FluentLiteral, Law> Readers { get; }

    public ILookup<Fluent, FluentLiteral[]> ExclusionsOf { get; }

    /// <inheritdoc cref="Stratification.Unsettled"/>
    public Fluent[] Unsettled { get; }

    /// <summary>The place among the strata of a defined fluent that has a definition.</summary>
    public int? StratumOf(Fluent fluent) => strata.TryGetValue(fluent, out int index) ? index : null;

    public static Influence InfluenceOf(Law law) => new(law.Effect.Fluent.Index, ItemsOf(law.Condition));

    public static int[] ItemsOf(IEnumerable<FluentLiteral> literals) =>
        [.. literals.Select(literal => literal.Fluent.Index)];
}
