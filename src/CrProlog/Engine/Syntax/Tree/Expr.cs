using CrProlog.Symbols;

namespace CrProlog.Syntax;

internal enum ExprKind : byte { Value, Variable, Function, Operation, Interval, Pool, Call }

/// <summary>A function of the caller's, for <c>@name(...)</c>. It gives any number of values.</summary>
internal delegate IEnumerable<Term> ExternalFunction(IReadOnlyList<Term> arguments);

/// <summary>
/// A term or an atom as written. One immutable node type serves every kind, so that a pass is one function.
/// A constant is a function without arguments, a tuple has an empty name, and a classically negated name starts with '-'.
/// </summary>
internal sealed class Expr
{
    /// <summary>The name of the one variable that all the <c>_</c> of a SPARC rule are.</summary>
    public const string SharedBlank = "_*";

    private Expr(ExprKind kind, Place place, string name, Expr[] arguments)
    {
        (Kind, Place, Name, Arguments) = (kind, place, name, arguments);
        Kinds = 1 << (int)kind;
        foreach (Expr argument in arguments) (Kinds, Depth) = (Kinds | argument.Kinds, Math.Max(Depth, argument.Depth + 1));
    }

    public ExprKind Kind { get; }

    public Operator Operator { get; private init; }

    /// <summary>The symbol of a <see cref="ExprKind.Value"/>.</summary>
    public Symbol Symbol { get; private init; }

    /// <summary>The function of a <see cref="ExprKind.Call"/>.</summary>
    public ExternalFunction? Callee { get; private init; }

    /// <summary>The name of the <c>#const</c> that was written here, if this term is its value.</summary>
    public string? WrittenConstant { get; private init; }

    public int Depth { get; }

    public Place Place { get; }

    /// <summary>A function's or variable's name. Lowering makes variables distinct with a suffix that starts with '#'.</summary>
    public string Name { get; }

    public Expr[] Arguments { get; }

    public bool IsGround => !Has(ExprKind.Variable);

    public bool IsVariable => Kind == ExprKind.Variable;

    /// <summary>Whether it stands for any number of values, which only grounding finds: an interval or a call.</summary>
    public bool IsRange => Kind is ExprKind.Interval or ExprKind.Call;

    public bool HasRange => Has(ExprKind.Interval) || Has(ExprKind.Call);

    public bool IsAnonymous => IsVariable && (Name == "_" || Name.StartsWith("_#", StringComparison.Ordinal));

    public bool IsConstant => Kind == ExprKind.Function && Arguments.Length == 0;

    /// <summary>A variable's name as the user wrote it; empty for one that lowering introduced.</summary>
    public string WrittenName => Name.Split('#', '*')[0];

    public Signature Signature => new(Name, Arguments.Length);

    private int Kinds { get; }

    public static Expr Value(Place place, Symbol symbol) => new(ExprKind.Value, place, "", []) { Symbol = symbol };

    public static Expr Number(Place place, int small) => Value(place, Symbols.Symbol.Small(small));

    public static Expr Variable(Place place, string name) => new(ExprKind.Variable, place, name, []);

    public static Expr Function(Place place, string name, params Expr[] arguments) => new(ExprKind.Function, place, name, arguments);

    public static Expr Operation(Place place, Operator op, params Expr[] operands) =>
        new(ExprKind.Operation, place, "", operands) { Operator = op };

    public static Expr Interval(Place place, Expr low, Expr high) => new(ExprKind.Interval, place, "", [low, high]);

    public static Expr Call(Expr function, ExternalFunction callee) =>
        new(ExprKind.Call, function.Place, function.Name, function.Arguments) { Callee = callee };

    public static Expr Pool(Place place, Expr[] alternatives) => new(ExprKind.Pool, place, "", alternatives);

    public static Expr FromSymbol(Place place, Symbol symbol, SymbolTable symbols) => symbols.FunctorOf(symbol) is var functor and >= 0
        ? Function(place, symbols.SignedName(functor),
            Array.ConvertAll(symbols.Arguments(symbol).ToArray(), part => FromSymbol(place, part, symbols)))
        : Value(place, symbol);

    public static string Complement(string name) => name.StartsWith('-') ? name[1..] : "-" + name;

    /// <summary>Whether this node or one below it is of the kind.</summary>
    public bool Has(ExprKind kind) => (Kinds & (1 << (int)kind)) != 0;

    public Expr At(Place place, string? writtenConstant = null) => new(Kind, place, Name, Arguments)
    {
        Operator = Operator,
        Symbol = Symbol,
        Callee = Callee,
        WrittenConstant = writtenConstant,
    };

    public Expr Renamed(string name) => new(Kind, Place, name, Arguments);

    public Expr With(Expr[] arguments) =>
        arguments == Arguments ? this : new(Kind, Place, Name, arguments) { Operator = Operator, Callee = Callee };

    /// <summary>Replaces each variable.</summary>
    public Expr Substitute(Func<Expr, Expr> replace)
    {
        if (IsGround) return this;
        return IsVariable ? replace(this) : With(Arguments.Map(argument => argument.Substitute(replace)));
    }

    /// <summary>Appends each occurrence of a variable, left to right.</summary>
    public void AddVariablesTo(List<Expr> variables)
    {
        if (IsVariable) variables.Add(this);
        foreach (Expr argument in Arguments)
            if (!argument.IsGround) argument.AddVariablesTo(variables);
    }

    public List<Expr> Variables()
    {
        List<Expr> variables = [];
        AddVariablesTo(variables);
        return variables;
    }

    /// <summary>The value of a term without variables, intervals or pools; undefined for any other, and on overflow.</summary>
    public Symbol Evaluate(SymbolTable symbols)
    {
        if (Kind is not (ExprKind.Function or ExprKind.Operation)) return Kind == ExprKind.Value ? Symbol : Symbol.Undefined;
        Symbol[] values = Arguments.Length == 0 ? [] : new Symbol[Arguments.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Arguments[i].Evaluate(symbols);
            if (!values[i].IsDefined) return Symbol.Undefined;
        }
        try
        {
            return Kind == ExprKind.Function ? symbols.Function(Name, values) : symbols.Apply(Operator, values[0], values[^1]);
        }
        catch (OverflowException)
        {
            return Symbol.Undefined;
        }
    }

    public bool IsBoundBy(HashSet<string> bound)
    {
        if (IsVariable) return bound.Contains(Name);
        foreach (Expr argument in Arguments)
            if (!argument.IsGround && !argument.IsBoundBy(bound)) return false;
        return true;
    }
}

/// <summary>A predicate. A name with '#' in it is internal, and cannot clash with the user's.</summary>
internal readonly record struct Signature(string Name, int Arity)
{
    public static Signature Prefer => new("prefer", 2);

    public bool IsInternal => Name.Contains('#');

    public override string ToString() => $"{Name}/{Arity}";
}

internal static class TreeArrays
{
    /// <summary>Maps an array of nodes, and returns the same array when no node changed.</summary>
    public static T[] Map<T>(this T[] nodes, Func<T, T> map) where T : class
    {
        T[] result = nodes;
        for (int i = 0; i < nodes.Length; i++)
        {
            T mapped = map(nodes[i]);
            if (ReferenceEquals(mapped, nodes[i])) continue;
            if (result == nodes) result = [.. nodes];
            result[i] = mapped;
        }
        return result;
    }
}
