using CrProlog.Diagrams;

namespace CrProlog.Transitions;

/// <summary>
/// The sets of states in which literals and facts hold. Defined fluents have no variables, so they are derived on
/// demand.
/// </summary>
internal sealed class StateFunctions(LawIndex laws, FluentDiagrams diagrams, CertainValue valueOf)
{
    private readonly DiagramStore store = diagrams.Store;
    private readonly Dictionary<Fluent, Diagram> derived = [];

    public Diagram Of(FluentLiteral literal)
    {
        if (!laws.Domain.Defined.Contains(literal.Fluent))
            return valueOf(literal.Fluent.Index) is { } value
                ? Diagram.Constant(value == literal.IsPositive)
                : diagrams.Now(literal);
        if (!derived.ContainsKey(literal.Fluent)) Derive(literal.Fluent);
        return literal.IsPositive ? derived[literal.Fluent] : store.Not(derived[literal.Fluent]);
    }

    public Diagram Of(FluentLiteral[] condition) => All(condition, Of);

    /// <summary>For a fact that is only about fluents in one situation.</summary>
    public Diagram Of(ActionFormula fact) => fact switch
    {
        Negation negation => store.Not(Of(negation.Operand)),
        Junction { IsAnd: true } junction => store.Sum(junction.Parts.Select(Of)),
        Junction junction => junction.Parts.Select(Of).Aggregate(Diagram.Nothing, store.Min),
        _ => Of(((Holds)fact).Literal),
    };

    /// <summary>
    /// Where all of a condition holds. It reads no further than the first literal that holds nowhere.
    /// </summary>
    public Diagram All(FluentLiteral[] condition, Func<FluentLiteral, Diagram> setOf)
    {
        store.Budget.Tick();
        Diagram all = Diagram.Everything;
        for (int i = 0; i < condition.Length && !all.IsNothing; i++) all = store.Sum(all, setOf(condition[i]));
        return all;
    }

    private void Derive(Fluent wanted)
    {
        SortedSet<int> strata = [];
        Stack<Fluent> open = new([wanted]);
        while (open.TryPop(out Fluent fluent))
        {
            if (!laws.Domain.Defined.Contains(fluent) || !derived.TryAdd(fluent, Diagram.Nothing)) continue;
            if (laws.StratumOf(fluent) is { } stratum) strata.Add(stratum);
            foreach (FluentLiteral literal in laws.Definitions.LawsFor(fluent).SelectMany(law => law.Condition))
                open.Push(literal.Fluent);
        }
        foreach (Stratum stratum in strata.Select(index => laws.Definitions.Strata[index]))
        {
            for (bool grew = true; grew;)
            {
                grew = false;
                foreach (Law law in stratum.Laws)
                {
                    Diagram before = derived[law.Effect.Fluent];
                    derived[law.Effect.Fluent] = store.Min(before, Of(law.Condition));
                    grew |= stratum.IsRecursive && derived[law.Effect.Fluent] != before;
                }
            }
        }
    }
}
