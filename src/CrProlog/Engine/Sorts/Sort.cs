using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Sorts;

/// <summary>The members of a sort that have one functor and arity.</summary>
/// <param name="Arguments">For each position, a sort that holds every argument seen there.</param>
/// <param name="IsExact">Whether every combination of those arguments is a member.</param>
internal sealed record RecordShape(Sort[] Arguments, bool IsExact);

/// <summary>A SPARC sort. It keeps the form of its definition, so that membership never needs the list of members.</summary>
internal abstract class Sort : TermSet
{
    /// <summary>The first name that it was defined under, with its '#'.</summary>
    public string? Name { get; set; }

    /// <summary>Null when no member has that functor and arity.</summary>
    public abstract RecordShape? ShapeOf(SymbolTable symbols, int functor, int arity);

    public override string ToString() => Name ?? "#sort";
}

internal class RangeSort(long low, long high) : Sort
{
    public long Low => low;

    public long High { get; set; } = high;

    /// <summary>The upper bound as a term, which knows the constants that it was written with.</summary>
    public Expr? WrittenHigh { get; init; }

    public override double Size => Math.Max(0, (double)High - low + 1);

    public override bool Contains(SymbolTable symbols, Symbol symbol) =>
        symbols.TryNumber(symbol, out long number) && number >= low && number <= High;

    public override IEnumerable<Symbol> Members(SymbolTable symbols, Budget budget)
    {
        for (long number = low; number <= High; number++)
        {
            budget.Tick();
            yield return symbols.Number(number);
            if (number == long.MaxValue) break;
        }
    }

    public override RecordShape? ShapeOf(SymbolTable symbols, int functor, int arity) => null;
}

/// <summary><c>#nat</c>. Without <c>#maxint</c> it ends at SPARC's default or at the program's largest number, whichever is more.</summary>
internal sealed class NaturalSort() : RangeSort(0, 2000)
{
    public bool IsDeclared { get; set; }

    public override string? Remark(SymbolTable symbols, Symbol excluded) => !IsDeclared && symbols.TryNumber(excluded, out long number) &&
        number > High
        ? $"instances with numbers such as {number} are dropped, because #nat ends at {High}; raise it with '#maxint = N.'"
        : null;
}

/// <summary><c>#nat</c>, for a variable whose value an equation gives, so that its author may not expect it to be left out.</summary>
internal sealed class AssignedNatural(NaturalSort naturals, string variable) : TermSet
{
    public override double Size => naturals.Size;

    public override bool Contains(SymbolTable symbols, Symbol symbol) => naturals.Contains(symbols, symbol);

    public override IEnumerable<Symbol> Members(SymbolTable symbols, Budget budget) => naturals.Members(symbols, budget);

    public override string? Remark(SymbolTable symbols, Symbol excluded) => naturals.Remark(symbols, excluded) ??
        $"instances with values such as {variable} = {symbols.Brief(excluded)} are dropped: in SPARC a variable in arithmetic " +
        "that is no argument of an atom is of the sort #nat";

    public override string ToString() => naturals.ToString();
}

internal sealed class ListedSort(IEnumerable<Symbol> listed) : Sort
{
    private readonly HashSet<Symbol> members = [.. listed];
    private readonly Dictionary<(int, int), RecordShape?> shapes = [];

    public override double Size => members.Count;

    public override bool Contains(SymbolTable symbols, Symbol symbol) => members.Contains(symbol);

    public override IEnumerable<Symbol> Members(SymbolTable symbols, Budget budget) => members;

    public override RecordShape? ShapeOf(SymbolTable symbols, int functor, int arity)
    {
        if (shapes.TryGetValue((functor, arity), out RecordShape? shape)) return shape;
        Symbol[] records = [.. members.Where(member => symbols.FunctorOf(member) == functor && symbols.Arguments(member).Length == arity)];
        Sort[] arguments =
            [.. Enumerable.Range(0, arity).Select(i => new ListedSort(records.Select(record => symbols.Arguments(record)[i])))];
        bool isExact = arguments.Aggregate(1.0, (product, argument) => product * argument.Size) == records.Length;
        return shapes[(functor, arity)] = records.Length == 0 ? null : new RecordShape(arguments, isExact);
    }
}

internal delegate bool RecordCondition(SymbolTable symbols, ReadOnlySpan<Symbol> arguments);

internal sealed class RecordSort(int recordFunctor, Sort[] fields, RecordCondition? condition) : Sort
{
    public override double Size { get; } = fields.Aggregate(1.0, (product, sort) => product * sort.Size);

    public override bool Contains(SymbolTable symbols, Symbol symbol)
    {
        if (symbols.FunctorOf(symbol) != recordFunctor) return false;
        ReadOnlySpan<Symbol> arguments = symbols.Arguments(symbol);
        if (arguments.Length != fields.Length) return false;
        for (int i = 0; i < fields.Length; i++)
            if (!fields[i].Contains(symbols, arguments[i])) return false;
        return condition is null || condition(symbols, arguments);
    }

    // The fields are walked, not listed, so the first member comes at once however large they are.
    public override IEnumerable<Symbol> Members(SymbolTable symbols, Budget budget)
    {
        Symbol[] arguments = new Symbol[fields.Length];
        Stack<IEnumerator<Symbol>> cursors = new([fields[0].Members(symbols, budget).GetEnumerator()]);
        while (cursors.TryPeek(out IEnumerator<Symbol>? cursor))
        {
            budget.Tick();
            if (!cursor.MoveNext())
            {
                cursors.Pop().Dispose();
                continue;
            }
            arguments[cursors.Count - 1] = cursor.Current;
            if (cursors.Count < fields.Length) cursors.Push(fields[cursors.Count].Members(symbols, budget).GetEnumerator());
            else if (condition is null || condition(symbols, arguments)) yield return symbols.Function(recordFunctor, arguments);
        }
    }

    public override RecordShape? ShapeOf(SymbolTable symbols, int functor, int arity) =>
        functor == recordFunctor && arity == fields.Length ? new RecordShape(fields, condition is null) : null;
}
