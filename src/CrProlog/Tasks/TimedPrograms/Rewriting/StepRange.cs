using CrProlog.Sorts;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>The numbers that a predicate of one argument, or a sort, lists from one to another.</summary>
/// <param name="Name">The predicate with its arity, or the sort with its '#'.</param>
/// <param name="Low">The first number.</param>
/// <param name="High">The last number.</param>
/// <param name="WrittenHigh">The term that gives it, if there is one.</param>
internal sealed record StepRange(string Name, long Low, long High, Expr? WrittenHigh)
{
    /// <summary>The predicate whose only fact gives the upper bound, as in <c>step(0..H) :- horizon(H).</c></summary>
    public Signature? BoundFact { get; init; }

    /// <summary>The constants that the upper bound is written with.</summary>
    public Expr[] Constants =>
        [.. (WrittenHigh?.Parts() ?? []).Where(part => part.WrittenConstant is not null)];

    /// <summary>Whether a term is the whole upper bound, written with the same constants.</summary>
    public bool EndsWith(Expr term, Draft draft) =>
        term.Kind == ExprKind.Operation && Constants is not [] && draft.TextOf(term) == draft.TextOf(WrittenHigh!) &&
        term.Parts().Zip(WrittenHigh!.Parts()).All(pair => pair.First.WrittenConstant == pair.Second.WrittenConstant);

    /// <summary>Returns null unless the predicate lists consecutive numbers, in one of the usual ways.</summary>
    public static StepRange? Of(Signature predicate, Draft draft)
    {
        List<Rule> definition = draft.DefinitionOf(predicate);
        if (definition is [] || definition.Exists(rule => rule.DefinedAtom() is null)) return null;
        TimeTerm?[] listed = [.. definition.Where(rule => rule.Body is []).Select(rule => Argument(rule, draft))];
        if (listed.Any(time => time is not { Variable: null })) return null;
        long[] numbers = [.. listed.Select(time => time!.Value.Offset).Distinct()];
        string name = predicate.ToString();
        return (numbers, definition.FindAll(rule => rule.Body is not [])) switch
        {
            ([_, _, ..], []) => OfNumbers(name, numbers),
            ([], [var rule]) when Argument(rule, draft) is { Offset: 0 } => OfRule(name, rule, low: null, draft),
            ([var low], [var rule]) when Argument(rule, draft) is { Offset: 1 } && rule.Reads(predicate) =>
                OfRule(name, rule.Without(one => one is AtomLiteral atom && atom.Atom.Signature == predicate), low,
                    draft),
            _ => null,
        };
    }

    /// <summary>Returns null unless the members of the sort are consecutive numbers.</summary>
    public static StepRange? Of(string name, Sort sort, Draft draft)
    {
        if (sort is RangeSort range) return new StepRange(name, range.Low, range.High, range.WrittenHigh);
        List<long> numbers = [];
        foreach (Symbol member in sort.Members(draft.Symbols, draft.Budget))
        {
            if (!draft.Symbols.TryNumber(member, out long number)) return null;
            numbers.Add(number);
        }
        return numbers is [] ? null : OfNumbers(name, [.. numbers.Distinct()]);
    }

    private static TimeTerm? Argument(Rule rule, Draft draft) => draft.TimeOf(rule.SoleHead!.Arguments[0]);

    private static StepRange? OfNumbers(string name, long[] numbers) =>
        numbers.Max() - numbers.Min() + 1 == numbers.Length ? new(name, numbers.Min(), numbers.Max(), null) : null;

    /// <summary>Reads the bounds that the body of a rule puts on the variable of its head.</summary>
    private static StepRange? OfRule(string name, Rule rule, long? low, Draft draft)
    {
        if (Argument(rule, draft) is not { Variable: { } variable, Offset: var increment }) return null;
        Signature? boundFact = null;
        foreach (Expr atom in rule.OuterAtoms().ToArray())
        {
            if (atom.Arguments is not [{ IsVariable: true } bound]) return null;
            if (draft.OnlyNumberOf(atom.Signature) is not { } value) return null;
            rule = rule.Substitute(bound.Name, value);
            boundFact = atom.Signature;
        }

        Expr? high = null;
        foreach (Literal literal in rule.Body.Where(one => one is not AtomLiteral { Sign: Sign.Positive }))
        {
            switch (literal, TimeBound.Of(literal, against: null, draft.Symbols))
            {
                case (SortLiteral { Sort: RangeSort sort, IsNegated: false }, _):
                    low = Math.Max(low ?? sort.Low, sort.Low);
                    high ??= sort.WrittenHigh;
                    break;
                case (Comparison { Comparator: Comparator.Equal, Right.Kind: ExprKind.Interval } range, _):
                    if (range.Left.Name != variable) return null;
                    low = draft.TimeOf(range.Right.Arguments[0])?.Offset;
                    high = range.Right.Arguments[1];
                    break;
                case (Comparison comparison,
                    { Comparator: Comparator.LessOrEqual } bound) when bound.Variable == variable:
                    Expr written = comparison.Left.IsGround ? comparison.Left : comparison.Right;
                    high = written.Plus(bound.Bound.Offset + increment - draft.TimeOf(written)!.Value.Offset);
                    break;
                case (_, { Comparator: Comparator.GreaterOrEqual } bound) when bound.Variable == variable:
                    low = bound.Bound.Offset;
                    break;
                default:
                    return null;
            }
        }
        if (low is null || draft.TimeOf(high) is not { Variable: null } last) return null;
        return new StepRange(name, low.Value, last.Offset, high) { BoundFact = boundFact };
    }
}
