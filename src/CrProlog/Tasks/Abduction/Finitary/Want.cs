using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Abduction;

/// <summary>
/// Which value of an atom helps to explain the observation. Dropping a hypothesis that is never wanted true leaves an explanation,
/// so such atoms need no switch. That is what keeps a constraint over unbounded hypotheses finite.
/// </summary>
[Flags]
internal enum Want { True = 1, False = 2, Both = True | False }

/// <summary>How a wish for a body passes to the atoms in it.</summary>
internal static class Wants
{
    public static Want Flipped(this Want want) => want == Want.Both ? want : want ^ Want.Both;

    public static Want[] Each(this Want want) => want == Want.Both ? [Want.True, Want.False] : [want];

    public static Want Through(this Want want, Sign sign) => sign == Sign.Not ? want.Flipped() : want;

    /// <summary>The wish for the conditions of an aggregate or of a conditional literal.</summary>
    public static Want ForConditions(this Want want, Literal literal)
    {
        if (literal is not Aggregate aggregate) return want.Flipped();
        if (aggregate.Function == AggregateFunction.Sum && !Array.TrueForAll(aggregate.Members, HasNaturalWeight)) return Want.Both;
        want = (aggregate.Function == AggregateFunction.Min ? want.Flipped() : want).Through(aggregate.Sign);
        return Array.TrueForAll(aggregate.Guards, guard => guard.Comparator is Comparator.Greater or Comparator.GreaterOrEqual) ? want
            : Array.TrueForAll(aggregate.Guards, guard => guard.Comparator is Comparator.Less or Comparator.LessOrEqual) ? want.Flipped()
            : Want.Both;
    }

    /// <summary>Every atom of a literal, with the value wanted of it.</summary>
    public static IEnumerable<(AtomLiteral Literal, Want Want)> Atoms(this Want want, Literal literal) => literal is AtomLiteral atom
        ? [(atom, want.Through(atom.Sign))]
        : literal.Elements.SelectMany(element => element.Condition.SelectMany(part => want.ForConditions(literal).Atoms(part))
            .Concat(literal is Conditional ? element.Subjects.SelectMany(variant => want.Atoms(variant.Subject!)) : []));

    private static bool HasNaturalWeight(Element element) => element.Tuple is [var weight, ..] && Terms.SmallNumber(weight) >= 0;
}
