using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>A time as written: a variable plus a number, or a number alone.</summary>
internal readonly record struct TimeTerm(string? Variable, long Offset)
{
    /// <summary>Whether it is counted from the last time.</summary>
    public bool IsLast => Variable == Standard.Last;

    /// <summary>Returns null for a term of any other form.</summary>
    public static TimeTerm? Of(Expr? term, SymbolTable symbols)
    {
        if (term is null) return null;
        if (term.IsVariable) return new TimeTerm(term.Name, 0);
        if (term.Kind == ExprKind.Value) return OfNumber(term.Symbol, symbols);
        if (term.Kind != ExprKind.Operation) return null;

        TimeTerm?[] operands = Array.ConvertAll(term.Arguments, operand => Of(operand, symbols));
        if (Array.TrueForAll(operands, operand => operand is { Variable: null }))
            return OfArithmetic(term.Operator, operands[0]!.Value.Offset, operands[^1]!.Value.Offset);
        return (term.Operator, operands) switch
        {
            (Operator.Add, [{ } left, { Variable: null } right]) => left with { Offset = left.Offset + right.Offset },
            (Operator.Add, [{ Variable: null } left, { } right]) => right with { Offset = left.Offset + right.Offset },
            (Operator.Subtract, [{ } left, { Variable: null } right]) =>
                left with { Offset = left.Offset - right.Offset },
            _ => null,
        };
    }

    private static TimeTerm? OfNumber(Symbol symbol, SymbolTable symbols) =>
        symbols.TryNumber(symbol, out long number) ? OfNumber(number) : null;

    // Times stay far below the range of small numbers, so that sums of a few never overflow.
    private static TimeTerm? OfNumber(long number) =>
        number is > -100_000_000 and < 100_000_000 ? new TimeTerm(null, number) : null;

    private static TimeTerm? OfArithmetic(Operator operation, long left, long right) => operation switch
    {
        Operator.Add => OfNumber(left + right),
        Operator.Subtract => OfNumber(left - right),
        Operator.Multiply => OfNumber(left * right),
        Operator.Negate => OfNumber(-left),
        _ => null,
    };
}

/// <summary>A comparison of a variable with another time, in the form <c>Variable Comparator Bound</c>.</summary>
/// <param name="Variable">The variable's name.</param>
/// <param name="Comparator">Never a strict inequality.</param>
/// <param name="Bound">The last time, the present or a number, with an offset.</param>
internal readonly record struct TimeBound(string Variable, Comparator Comparator, TimeTerm Bound)
{
    /// <summary>Reads a comparison of some variable with the given one, or with a number if that is null.</summary>
    public static TimeBound? Of(Literal literal, string? against, SymbolTable symbols)
    {
        if (literal is not Comparison comparison) return null;
        if (TimeTerm.Of(comparison.Left, symbols) is not { } left) return null;
        if (TimeTerm.Of(comparison.Right, symbols) is not { } right) return null;
        Comparator comparator = comparison.Comparator;
        if (left.Variable == against)
        {
            (left, right) = (right, left);
            comparator = comparator.Mirrored();
        }
        if (left.Variable is null || left.Variable == against || right.Variable != against) return null;

        long offset = right.Offset - left.Offset;
        (Comparator weak, long shifted) = comparator switch
        {
            Comparator.Less => (Comparator.LessOrEqual, offset - 1),
            Comparator.Greater => (Comparator.GreaterOrEqual, offset + 1),
            _ => (comparator, offset),
        };
        return new TimeBound(left.Variable, weak, new TimeTerm(against, shifted));
    }

    /// <summary>Reads a comparison that holds of any given time once the horizon is far enough away.</summary>
    public static TimeBound? BelowLast(Literal literal, SymbolTable symbols) =>
        Of(literal, Standard.Last, symbols) is { Comparator: Comparator.LessOrEqual } bound ? bound : null;
}
