using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>A term compiled against a frame. Its value is a symbol, or <see cref="Symbol.Undefined"/>.</summary>
internal sealed class CompiledTerm
{
    private const int Constant = -1, Computed = -2;

    private readonly Frame frame;
    private readonly int slot;
    private readonly Symbol constant;
    private readonly Operator op;
    private readonly CompiledTerm[] parts = [];
    private readonly int[]? row;

    // Null for a term that the planner made up to solve an equation: where it has no value, there is simply no match.
    private readonly Expr? source;

    public CompiledTerm(Frame frame, Expr term)
    {
        (this.frame, source, op) = (frame, term, term.Operator);
        if (term.IsVariable) slot = frame.SlotOf(term);
        else if (term.IsGround && !term.Has(ExprKind.Operation)) (slot, constant) = (Constant, term.Evaluate(frame.Symbols));
        else
        {
            (slot, parts) = (Computed, Compile(frame, term.Arguments));
            if (term.Kind == ExprKind.Function) (row = new int[parts.Length + 1])[0] = frame.Symbols.Functor(term.Name);
        }
    }

    public CompiledTerm(Frame frame, Operator op, params CompiledTerm[] operands) =>
        (this.frame, this.op, parts, slot) = (frame, op, operands, Computed);

    public Symbol Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => slot >= 0 ? frame.Values[slot] : slot == Constant ? constant : Compute();
    }

    public static CompiledTerm[] Compile(Frame frame, Expr[] terms)
    {
        var compiled = new CompiledTerm[terms.Length];
        for (int i = 0; i < terms.Length; i++) compiled[i] = new CompiledTerm(frame, terms[i]);
        return compiled;
    }

    /// <summary>False when one of the values is undefined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Evaluate(CompiledTerm[] compiled, Span<Symbol> values)
    {
        for (int i = 0; i < compiled.Length; i++)
            if ((values[i] = compiled[i].Value) == Symbol.Undefined) return false;
        return true;
    }

    private Symbol Compute()
    {
        if (row is not null) return Evaluate(parts, MemoryMarshal.Cast<int, Symbol>(row.AsSpan(1))) ? Construct(row) : Symbol.Undefined;
        Symbol left = parts[0].Value, right = parts.Length == 1 ? left : parts[1].Value;
        if (Symbol.AreSmall(left, right))
        {
            long x = left.Payload, y = right.Payload;
            switch (op)
            {
                case Operator.Add: return frame.Symbols.Number(x + y);
                case Operator.Subtract: return frame.Symbols.Number(x - y);
                case Operator.Multiply: return frame.Symbols.Number(x * y);
                case Operator.Divide when y != 0: return frame.Symbols.Number(left.Payload / right.Payload);
                case Operator.Modulo when y != 0: return Symbol.Small(left.Payload % right.Payload);
            }
        }
        return left == Symbol.Undefined || right == Symbol.Undefined ? Symbol.Undefined : Apply(left, right);
    }

    private Symbol Construct(int[] function)
    {
        Symbol symbol = frame.Symbols.Intern(function);
        Limits limits = frame.Context.Budget.Limits;
        return frame.Symbols.Depth(symbol) <= limits.MaxDepth ? symbol : throw source!.Place.Blame(LimitReachedException.Depth(limits));
    }

    private Symbol Apply(Symbol left, Symbol right)
    {
        Symbol result;
        try
        {
            result = frame.Symbols.Apply(op, left, right);
        }
        catch (OverflowException)
        {
            if (source is null) return Symbol.Undefined;
            frame.OnSilenced?.Invoke();
            if (frame.IsSilent) return Symbol.Undefined;
            throw frame.Error(source.Place,
                $"integer overflow: {Describe(left, right)} does not fit in 64 bits{frame.Bindings(source)}", "overflow");
        }
        if (result == Symbol.Undefined && source is not null && frame.WantsWarning(source.Place, left, right))
        {
            bool areNumbers = frame.Symbols.TryNumber(left, out _) && frame.Symbols.TryNumber(right, out _);
            string cause = areNumbers ? "division by zero" : "arithmetic needs integers";
            frame.Context.Diagnostics.Warning(source.Place,
                $"{Describe(left, right)} is undefined ({cause}), so the instance{frame.Bindings(source)} is dropped", "undefined-arithmetic");
        }
        return result;
    }

    private string Describe(Symbol left, Symbol right) => parts.Length == 2
        ? frame.Symbols.Brief(left) + op.Spelling() + frame.Symbols.Brief(right)
        : op.Spelling() + frame.Symbols.Brief(left) + (op == Operator.Absolute ? "|" : "");
}
