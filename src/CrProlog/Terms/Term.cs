using System.Text.Json.Serialization;
using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog;

/// <summary>
/// A ground term or literal, such as <c>3</c>, <c>"text"</c>, <c>on(a,table)</c> or <c>-alive</c>. Terms are immutable and compare
/// by structure, in the order of the language's <c>&lt;</c>. One read from an answer keeps its program's terms in memory while it
/// lives. The default is the number 0.
/// </summary>
[JsonConverter(typeof(TermJsonConverter))]
public readonly struct Term : IEquatable<Term>, IComparable<Term>, IComparable, IUtf8SpanFormattable
{
    // Null for a number, a table for one of its symbols, or a node for a term that the caller built.
    private readonly object? owner;
    private readonly long value;

    internal Term(SymbolTable symbols, Symbol symbol) => (owner, value) = (symbols, symbol.Code);

    private Term(object? owner, long value) => (this.owner, this.value) = (owner, value);

    /// <summary>What kind of term it is.</summary>
    public TermKind Kind => owner switch { SymbolTable symbols => symbols.Kind(Symbol), Node node => node.Kind, _ => TermKind.Number };

    /// <summary>A function's name without its sign; empty for a tuple and for any term that is no function.</summary>
    public string Name => owner switch
    {
        SymbolTable symbols when symbols.FunctorOf(Symbol) is var functor and >= 0 => symbols.Name(functor),
        Node { Kind: TermKind.Function } node => node.Text,
        _ => "",
    };

    /// <summary>Whether it is a classically negated function, such as <c>-alive</c>.</summary>
    public bool IsNegated =>
        owner is SymbolTable symbols
            ? symbols.FunctorOf(Symbol) is var functor and >= 0 && (functor & 1) != 0
            : owner is Node { IsNegated: true };

    /// <summary>A function's arguments; empty for any other term.</summary>
    public IReadOnlyList<Term> Arguments => owner switch
    {
        SymbolTable symbols => new TermList(symbols, symbols.Arguments(Symbol).ToArray()),
        Node node => node.Arguments.AsReadOnly(),
        _ => [],
    };

    internal static Term Infimum => new(new Node(TermKind.Infimum, "", []), 0L);

    internal static Term Supremum => new(new Node(TermKind.Supremum, "", []), 0L);

    /// <summary>Whether it is a joint action. Its name is then <c>&amp;</c>, and its arguments are its parts.</summary>
    internal bool IsJoint => Name == SymbolPrinter.JointName;

    internal int Arity =>
        owner switch { SymbolTable symbols => symbols.Arguments(Symbol).Length, Node node => node.Arguments.Length, _ => 0 };

    internal Identity Stored => new(owner, value);

    private Symbol Symbol => new((int)value);

    private (TermKind, string, long) Label => Kind switch
    {
        TermKind.Number => (Kind, "", AsNumber()),
        TermKind.Text => (Kind, AsText(), 0),
        _ => (Kind, Name, IsNegated ? 1 : 0),
    };

    /// <summary>The number as a term.</summary>
    public static implicit operator Term(long number) => Number(number);

    /// <summary>Whether two terms have the same structure.</summary>
    public static bool operator ==(Term left, Term right) => left.Equals(right);

    /// <summary>Whether two terms differ.</summary>
    public static bool operator !=(Term left, Term right) => !left.Equals(right);

    /// <summary>Whether the first comes before the second.</summary>
    public static bool operator <(Term left, Term right) => left.CompareTo(right) < 0;

    /// <summary>Whether the first comes before the second, or equals it.</summary>
    public static bool operator <=(Term left, Term right) => left.CompareTo(right) <= 0;

    /// <summary>Whether the first comes after the second.</summary>
    public static bool operator >(Term left, Term right) => left.CompareTo(right) > 0;

    /// <summary>Whether the first comes after the second, or equals it.</summary>
    public static bool operator >=(Term left, Term right) => left.CompareTo(right) >= 0;

    /// <summary>An integer.</summary>
    public static Term Number(long number) => new(null, number);

    /// <summary>A string. Any text will do; it needs no quotes or escapes.</summary>
    public static Term Text(string text) => new(new Node(TermKind.Text, text ?? throw new ArgumentNullException(nameof(text)), []), 0L);

    /// <summary>A function term or an atom; without arguments, a constant.</summary>
    /// <exception cref="ArgumentException">The name is not an identifier that starts in lower case.</exception>
    public static Term Function(string name, params ReadOnlySpan<Term> arguments)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Lexer.IsIdentifier(name)
            ? new Term(new Node(TermKind.Function, name, arguments.ToArray()), 0L)
            : throw new ArgumentException(
                $"'{name}' is not a name: it must start with a lower-case letter. Use Term.Text for arbitrary text.", nameof(name));
    }

    /// <summary>A tuple, such as <c>(1,2)</c>.</summary>
    public static Term Tuple(params ReadOnlySpan<Term> items) => new(new Node(TermKind.Function, "", items.ToArray()), 0L);

    /// <summary>
    /// Reads a ground term, evaluating its arithmetic. The text of any term reads as that term. A joint action, such as
    /// <c>left &amp; right</c>, is a function with the name <c>&amp;</c> whose arguments are its parts in order.
    /// </summary>
    /// <exception cref="ProgramException">The text is not one ground term.</exception>
    public static Term Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (new PrintedTermReader(text).Read() is { } printed) return printed;
        SymbolTable symbols = new();
        Budget budget = new(Limits.Default, default);
        Term Read()
        {
            Expr whole = QueryParser.Term(new SourceText("<term>", text), symbols, budget);
            Term Ground(Expr term) => new(symbols, QueryParser.Ground(term, symbols));
            Expr[] parts = [.. Conjuncts(whole)];
            bool isJoint = parts.Length > 1 && parts.All(part => part is { Kind: ExprKind.Function, Name: not "" });
            return isJoint ? Joint(parts.Select(Ground)) : Ground(whole);
        }

        static IEnumerable<Expr> Conjuncts(Expr term) =>
            term is { Kind: ExprKind.Operation, Operator: Operator.And } ? term.Arguments.SelectMany(Conjuncts) : [term];

        // A short text cannot nest deeply enough to need a stack of its own.
        return text.Length < 100 ? Read() : budget.OnDeepStack(Read);
    }

    /// <summary>The value of a number.</summary>
    /// <exception cref="InvalidOperationException">It is not a number.</exception>
    public long AsNumber() => owner is null ? value
        : owner is SymbolTable symbols && symbols.TryNumber(Symbol, out long number) ? number
        : throw new InvalidOperationException($"{this} is not a number.");

    /// <summary>The content of a string, without quotes or escapes.</summary>
    /// <exception cref="InvalidOperationException">It is not a string.</exception>
    public string AsText() => Kind != TermKind.Text ? throw new InvalidOperationException($"{this} is not a string.")
        : owner is Node node ? node.Text
        : ((SymbolTable)owner!).StringValue(Symbol);

    /// <summary>The function with the opposite classical sign: <c>-p</c> for <c>p</c>, and <c>p</c> for <c>-p</c>.</summary>
    /// <exception cref="InvalidOperationException">It is not a function.</exception>
    public Term Negate() => Kind == TermKind.Function
        ? new Term(new Node(TermKind.Function, Name, [.. Arguments], !IsNegated), 0L)
        : throw new InvalidOperationException($"{this} is not a function.");

    /// <inheritdoc/>
    public bool Equals(Term other) => owner == other.owner ? value == other.value : TermOrder.Compare(this, other) == 0;

    /// <summary>
    /// Orders <c>#inf</c>, numbers, constants, strings, compound terms and <c>#sup</c>. Functions go by sign, arity, name and arguments.
    /// </summary>
    public int CompareTo(Term other) =>
        owner is SymbolTable symbols && symbols == other.owner ? symbols.Compare(Symbol, other.Symbol) : TermOrder.Compare(this, other);

    int IComparable.CompareTo(object? obj) => obj switch
    {
        null => 1,
        Term other => CompareTo(other),
        _ => throw new ArgumentException("A term can be compared only with a term.", nameof(obj)),
    };

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Term other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Hash(4);

    /// <summary>The term in the language's syntax.</summary>
    /// <exception cref="LimitReachedException">The text is too long for a string, or for its program's memory limit.</exception>
    public override string ToString()
    {
        (SymbolTable symbols, Symbol symbol) = Interned();
        return symbols.Show(symbol);
    }

    /// <summary>Writes the term in the language's syntax as UTF-8, without making a string. The format and provider are unused.</summary>
    public bool TryFormat(Span<byte> utf8Destination, out int bytesWritten, ReadOnlySpan<char> format = default,
        IFormatProvider? provider = null)
    {
        (SymbolTable symbols, Symbol symbol) = Interned();
        if (symbols.TryPrint(symbol, utf8Destination, out bytesWritten)) return true;
        bytesWritten = 0;
        return false;
    }

    /// <summary>A function with any name, which starts with '-' under classical negation.</summary>
    internal static Term Signed(string name, Term[] arguments) =>
        new(new Node(TermKind.Function, name.TrimStart('-'), arguments, isNegated: name.StartsWith('-')), 0L);

    /// <summary>The action that does all of these in one step. Their order does not matter, and one alone is itself.</summary>
    internal static Term Joint(IEnumerable<Term> actions)
    {
        Term[] parts = [.. actions.SelectMany(action => action.IsJoint ? action.Arguments : [action]).Distinct().Order()];
        return parts is [var only] ? only : Signed(SymbolPrinter.JointName, parts);
    }

    internal Term ArgumentAt(int index) =>
        owner is SymbolTable symbols ? new Term(symbols, symbols.Arguments(Symbol)[index]) : ((Node)owner!).Arguments[index];

    /// <summary>The equal symbol of a table, which is extended as needed.</summary>
    internal Symbol InternInto(SymbolTable target) => owner == target ? Symbol : TermInterning.Intern(this, target);

    private int Hash(int depth)
    {
        int hash = Label.GetHashCode();
        for (int i = 0; depth > 0 && i < Arity; i++) hash = HashCode.Combine(hash, ArgumentAt(i).Hash(depth - 1));
        return hash;
    }

    private (SymbolTable Symbols, Symbol Symbol) Interned()
    {
        SymbolTable symbols = owner as SymbolTable ?? new();
        return (symbols, InternInto(symbols));
    }

    /// <summary>Where a term is kept. Terms with one identity are equal, which it takes no walk to see.</summary>
    internal readonly record struct Identity(object? Owner, long Value);

    private sealed class Node(TermKind kind, string text, Term[] arguments, bool isNegated = false)
    {
        public TermKind Kind => kind;

        public string Text => text;

        public Term[] Arguments => arguments;

        public bool IsNegated => isNegated;
    }
}

/// <summary>Symbols of one table, seen as terms.</summary>
internal sealed class TermList(SymbolTable symbols, Symbol[] items) : IReadOnlyList<Term>
{
    public int Count => items.Length;

    public Term this[int index] => new(symbols, items[index]);

    public IEnumerator<Term> GetEnumerator() => items.Select(item => new Term(symbols, item)).GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
}
