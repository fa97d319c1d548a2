using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.TimedPrograms;

/// <summary>A time as written: a variable plus a number, or a number alone.</summary>
internal readonly record struct TimeTerm(string? Variable, long Offset)
{
    /// <summary>Null for any other term.</summary>
    public static TimeTerm? Of(Expr? term, SymbolTable symbols)
    {
        if (term is null) return null;
        if (term.IsVariable) return new TimeTerm(term.Name, 0);
        if (term.Kind == ExprKind.Value)
            return symbols.TryNumber(term.Symbol, out long number) && Math.Abs(number) < int.MaxValue ? new(null, number) : null;
        if (term is not { Kind: ExprKind.Operation, Arguments: [var left, var right] }) return null;
        return (Of(left, symbols), term.Operator, Of(right, symbols)) switch
        {
            ({ } first, Operator.Add, { } second) when first.Variable is null || second.Variable is null =>
                new TimeTerm(first.Variable ?? second.Variable, first.Offset + second.Offset),
            ({ } first, Operator.Subtract, { Variable: null } second) => first with { Offset = first.Offset - second.Offset },
            _ => null,
        };
    }
}
