using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// What <c>#closed</c> says: a fluent that no default or fact about s0 mentions holds there only by a static law.
/// </summary>
internal static class ClosedStart
{
    public static List<ActionFormula> Facts(Domain domain, Budget budget)
    {
        IEnumerable<Holds> initial = domain.Facts.SelectMany(fact => fact.Atoms()).OfType<Holds>().Where(IsInitial);
        HashSet<Fluent> mentioned =
            [.. initial.Select(atom => atom.Literal).Concat(domain.Defaults).Select(literal => literal.Fluent)];
        HashSet<FluentLiteral> possible = Possible(domain, mentioned, budget);
        ILookup<FluentLiteral, Law> lawsFor = domain.StaticLaws.ToLookup(law => law.Effect);
        ActionFormula FalseUnlessDerived(Fluent fluent) => possible.Contains(fluent.Positive)
            ? new Junction(IsAnd: false, [Initially(fluent.Negative), .. lawsFor[fluent.Positive].Select(Applies)])
            : Initially(fluent.Negative);
        return [.. Fluent.Range(domain.FluentCount).Except(mentioned).Except(domain.Defined)
            .Select(FalseUnlessDerived)];
    }

    private static bool IsInitial(Holds atom) => atom.Situation == 0;

    private static Holds Initially(FluentLiteral literal) => new(literal, Situation: 0, After: []);

    private static Junction Applies(Law law) => new(IsAnd: true, [.. law.Condition.Select(Initially)]);

    /// <summary>The literals that may hold at s0. Laws that only support each other add none.</summary>
    private static HashSet<FluentLiteral> Possible(Domain domain, HashSet<Fluent> mentioned, Budget budget)
    {
        HashSet<FluentLiteral> possible = [.. Fluent.Range(domain.FluentCount).Select(fluent => fluent.Negative)];
        possible.UnionWith(mentioned.Select(fluent => fluent.Positive));
        possible.ExceptWith(domain.Facts.OfType<Holds>().Where(IsInitial).Select(fact => fact.Literal.Opposite));

        Law[] laws = [.. domain.StaticLaws, .. domain.Definitions];
        IEnumerable<(FluentLiteral Literal, Law Law)> reads =
            laws.SelectMany(law => law.Condition.Select(literal => (literal, law)));
        ILookup<FluentLiteral, Law> readers = reads.ToLookup(read => read.Literal, read => read.Law);
        Stack<Law> open = new(laws);
        while (open.TryPop(out Law? law))
        {
            budget.Tick();
            if (!possible.IsSupersetOf(law.Condition) || !possible.Add(law.Effect)) continue;
            foreach (Law reader in readers[law.Effect]) open.Push(reader);
        }
        return possible;
    }
}
