using System.Runtime.CompilerServices;
using CrProlog.Collections;

namespace CrProlog.Symbols;

/// <summary>
/// Interns the ground terms of one program. A row starts with a header: a functor (twice a name's number, plus one under
/// classical negation) or a negative tag. Reading is safe from many threads once nothing is added.
/// </summary>
internal sealed class SymbolTable
{
    private const int UndefinedTag = -1, InfimumTag = -2, SupremumTag = -3, NumberTag = -4, StringTag = -5;

    private readonly TupleTable<int> rows;
    private readonly Vec<int> depths;
    private readonly List<string> names;
    private readonly Dictionary<string, int> nameNumbers;
    private readonly Vec<int> scratch = new();

    public SymbolTable()
    {
        (rows, depths, names, nameNumbers) = (new(TupleTable.AnyWidth), new(), [], []);
        Intern([UndefinedTag]);
        Intern([InfimumTag]);
        Intern([SupremumTag]);
    }

    private SymbolTable(SymbolTable other) =>
        (rows, depths, names, nameNumbers) = (other.rows.Clone(), other.depths.Clone(), [.. other.names], new(other.nameNumbers));

    /// <summary>The memory limit of its program. A term that shares its parts can be far within it, and its text far beyond.</summary>
    public long MaxMemory { get; set; } = long.MaxValue;

    /// <summary>How many rows it has.</summary>
    public int Count => rows.Count;

    /// <summary>A table that can grow on its own, and in which this table's symbols keep their meaning.</summary>
    public SymbolTable Clone() => new(this) { MaxMemory = MaxMemory };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Symbol Number(long number) => Symbol.FitsSmall(number) ? Symbol.Small((int)number) : LargeNumber(number);

    public Symbol String(string text) => Intern([StringTag, NameNumber(text)]);

    /// <summary>The functor for a name, which starts with '-' under classical negation and is empty for tuples.</summary>
    public int Functor(ReadOnlySpan<char> name) => name.StartsWith('-') ? 2 * NameNumber(name[1..]) + 1 : 2 * NameNumber(name);

    public Symbol Function(string name, params ReadOnlySpan<Symbol> arguments) => Function(Functor(name), arguments);

    public Symbol Function(int functor, ReadOnlySpan<Symbol> arguments)
    {
        scratch.Clear();
        scratch.Add(functor);
        scratch.AddRange(Symbol.Codes(arguments));
        return Intern(scratch.Span);
    }

    /// <summary>Makes room for so many more functions of one arity.</summary>
    public void Expect(int functions, int arity)
    {
        rows.Expect(functions, arity + 1);
        depths.Reserve((long)depths.Count + functions);
    }

    /// <summary>The symbol of a row: for a function, its functor and then its arguments.</summary>
    public Symbol Intern(ReadOnlySpan<int> row)
    {
        int index = rows.Add(row);
        if (index == depths.Count)
        {
            int depth = 0;
            if (row[0] >= 0)
                foreach (Symbol argument in Symbol.In(row[1..])) depth = Math.Max(depth, Depth(argument) + 1);
            depths.Add(depth);
        }
        return new Symbol(index << 1);
    }

    /// <summary>The row of a symbol that is not a small number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Row(Symbol symbol) => rows[symbol.Payload];

    public int Depth(Symbol symbol) => symbol.IsSmall ? 0 : depths[symbol.Payload];

    public TermKind Kind(Symbol symbol) => symbol.IsSmall ? TermKind.Number : Row(symbol)[0] switch
    {
        >= 0 => TermKind.Function,
        NumberTag => TermKind.Number,
        StringTag => TermKind.Text,
        InfimumTag => TermKind.Infimum,
        _ => TermKind.Supremum,
    };

    /// <summary>The functor of a function, and a negative number for any other term.</summary>
    public int FunctorOf(Symbol symbol) => symbol.IsSmall ? NumberTag : Row(symbol)[0];

    public ReadOnlySpan<Symbol> Arguments(Symbol symbol) => FunctorOf(symbol) >= 0 ? Symbol.In(Row(symbol)[1..]) : [];

    /// <summary>A functor's name without its sign.</summary>
    public string Name(int functor) => names[functor >> 1];

    public string SignedName(int functor) => (functor & 1) == 0 ? Name(functor) : "-" + Name(functor);

    public string StringValue(Symbol symbol) => names[Row(symbol)[1]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNumber(Symbol symbol, out long number)
    {
        number = symbol.Payload;
        return symbol.IsSmall || TryLargeNumber(symbol, out number);
    }

    /// <summary>The function with the opposite sign.</summary>
    public Symbol Complement(Symbol function) => Function(FunctorOf(function) ^ 1, Arguments(function));

    /// <summary>clingo's total order: #inf, numbers, constants, strings, compound terms (by sign, arity, name), #sup.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Compare(Symbol left, Symbol right) =>
        Symbol.AreSmall(left, right) ? left.Code.CompareTo(right.Code) : CompareRows(left, right);

    private int CompareRows(Symbol left, Symbol right)
    {
        // Interning makes the first unequal arguments decide, so the descent needs no stack.
        while (left != right)
        {
            int order = Rank(left) - Rank(right);
            if (order != 0) return order;
            if (TryNumber(left, out long x) && TryNumber(right, out long y)) return x.CompareTo(y);
            ReadOnlySpan<int> a = Row(left), b = Row(right);
            if (a[0] == StringTag) return string.CompareOrdinal(names[a[1]], names[b[1]]);
            if (((a[0] ^ b[0]) & 1) != 0) return (a[0] & 1) - (b[0] & 1);
            if (a.Length != b.Length) return a.Length - b.Length;
            if (a[0] != b[0]) return string.CompareOrdinal(Name(a[0]), Name(b[0]));
            int differs = a.CommonPrefixLength(b);
            (left, right) = (new Symbol(a[differs]), new Symbol(b[differs]));
        }
        return 0;
    }

    private int Rank(Symbol symbol) => FunctorOf(symbol) switch
    {
        InfimumTag => 0,
        NumberTag => 1,
        >= 0 => Row(symbol).Length == 1 ? 2 : 4,
        StringTag => 3,
        _ => 5,
    };

    private Symbol LargeNumber(long number) => Intern([NumberTag, (int)number, (int)(number >> 32)]);

    private bool TryLargeNumber(Symbol symbol, out long number)
    {
        ReadOnlySpan<int> row = Row(symbol);
        number = row[0] == NumberTag ? ((long)row[2] << 32) | (uint)row[1] : 0;
        return row[0] == NumberTag;
    }

    private int NameNumber(ReadOnlySpan<char> name)
    {
        if (nameNumbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int number)) return number;
        names.Add(name.ToString());
        nameNumbers.Add(names[^1], names.Count - 1);
        return names.Count - 1;
    }
}
