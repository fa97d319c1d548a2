using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

internal sealed class CompareStep(Frame frame, Comparison comparison) : Step
{
    private readonly SymbolTable symbols = frame.Symbols;
    private readonly Comparator comparator = comparison.Comparator;
    private readonly CompiledTerm left = new(frame, comparison.Left), right = new(frame, comparison.Right);

    public override bool First()
    {
        Symbol x = left.Value, y = right.Value;
        if (x == Symbol.Undefined || y == Symbol.Undefined) return false;
        if (comparator <= Comparator.NotEqual) return x == y == (comparator == Comparator.Equal);
        if (!Symbol.AreSmall(x, y)) CheckKinds(x, y);
        return comparator.Holds(symbols.Compare(x, y));
    }

    private void CheckKinds(Symbol x, Symbol y)
    {
        if (frame.Context.CallerValues.IsEmpty) return;
        bool isLeftNumber = symbols.Kind(x) == TermKind.Number;
        if (isLeftNumber == (symbols.Kind(y) == TermKind.Number)) return;
        Expr number = isLeftNumber ? comparison.Left : comparison.Right;
        frame.Context.CallerValues.CheckAgainstNumber(frame, comparison.Place, isLeftNumber ? y : x, !number.IsVariable);
    }
}

internal sealed class AssignStep(Frame frame, int slot, CompiledTerm value) : Step
{
    public override bool First() => (frame.Values[slot] = value.Value) != Symbol.Undefined;
}

/// <summary>Takes apart the function in one slot, putting its arguments in others.</summary>
internal sealed class UnpackStep(Frame frame, int source, int functor, Capture[] captures, int arity) : Step
{
    public override bool First()
    {
        Symbol[] values = frame.Values;
        if (values[source].IsSmall) return false;
        ReadOnlySpan<int> row = frame.Symbols.Row(values[source]);
        if (row[0] != functor || row.Length != arity + 1) return false;
        foreach (Capture capture in captures) values[capture.Slot] = new Symbol(row[capture.Position + 1]);
        return true;
    }
}

/// <summary>Gives a variable each value of an interval, or tests the value that it has.</summary>
internal sealed class RangeStep(Frame frame, int slot, Expr interval, bool isBound) : Step
{
    private readonly CompiledTerm low = new(frame, interval.Arguments[0]), high = new(frame, interval.Arguments[1]);
    private long current, last;

    public override bool IsGenerator => !isBound;

    public override bool First()
    {
        SymbolTable symbols = frame.Symbols;
        Symbol from = low.Value, to = high.Value;
        if (!symbols.TryNumber(from, out current) || !symbols.TryNumber(to, out last))
        {
            if (from != Symbol.Undefined && to != Symbol.Undefined && frame.WantsWarning(interval.Place, from, to))
            {
                frame.Context.Diagnostics.Warning(interval.Place, $"the interval {symbols.Brief(from)}..{symbols.Brief(to)} is undefined " +
                    $"(its ends must be integers; is a #const missing?), so the instance{frame.Bindings(interval)} is dropped",
                    "undefined-arithmetic");
            }
            return false;
        }
        if (isBound) return symbols.TryNumber(frame.Values[slot], out long value) && value >= current && value <= last;
        frame.Values[slot] = symbols.Number(current);
        return current <= last;
    }

    public override bool Next()
    {
        if (current == last) return false;
        frame.Values[slot] = frame.Symbols.Number(++current);
        return true;
    }
}

internal sealed class MembershipStep(Frame frame, SortLiteral literal) : Step
{
    private readonly CompiledTerm term = new(frame, literal.Term);

    public override bool First()
    {
        Symbol value = term.Value;
        if (value == Symbol.Undefined) return false;
        if (literal.Sort.Contains(frame.Symbols, value)) return !literal.IsNegated;
        if (literal.Sort.Remark(frame.Symbols, value) is { } remark && frame.WantsWarning(literal.Place))
            frame.Context.Diagnostics.Warning(literal.Place, remark, "outside-nat");
        return literal.IsNegated;
    }
}
