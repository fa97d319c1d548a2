using CrProlog.Symbols;

namespace CrProlog.Syntax;

/// <summary>What stands between two ';' in brackets. A single term is a tuple only if a comma follows it.</summary>
internal readonly record struct ArgumentList(Expr[] Terms, bool IsTuple);

/// <summary>Reads terms by precedence climbing. No tree that it returns is deeper than the depth limit allows.</summary>
internal class TermParser(TokenReader tokens, SymbolTable symbols, Dictionary<string, ExternalFunction>? functions = null)
{
    private const int IntervalLevel = 1, PowerLevel = 7;

    // An atom, its sign and its innermost operand are levels of the tree but not nesting of a term.
    private readonly int maxDepth = tokens.Budget.Limits.MaxDepth + 1;
    private int nesting;

    /// <summary>Whether a term can start here.</summary>
    public bool AtTerm => tokens.Kind switch
    {
        TokenKind.Number or TokenKind.String or TokenKind.Variable or TokenKind.Identifier => true,
        TokenKind.Open or TokenKind.Minus or TokenKind.Bar or TokenKind.Tilde or TokenKind.At => true,
        _ => tokens.Text is "#inf" or "#sup" or "#infimum" or "#supremum" or "#abs" or "#mod" or "#div" or "#pow",
    };

    protected TokenReader Tokens => tokens;

    public Expr Term()
    {
        nesting = 0;
        return Binary(IntervalLevel);
    }

    public Expr[] Terms()
    {
        List<Expr> terms = [Term()];
        while (tokens.Skip(TokenKind.Comma)) terms.Add(Term());
        return [.. terms];
    }

    /// <summary>Reads a possibly negated atom, and no operator after it.</summary>
    public virtual Expr Atom()
    {
        nesting = 0;
        if (tokens.Kind is not (TokenKind.Identifier or TokenKind.Minus or TokenKind.Variable)) throw tokens.Expected("an atom");
        return AsAtom(Unary());
    }

    /// <summary>Reads the brackets, if any, after a name that the caller has taken.</summary>
    public Expr Arguments(Place start, string name) => tokens.Skip(TokenKind.Open) ? Bracketed(start, name) : Expr.Function(start, name);

    /// <summary>Reads a term as an atom: a named function, a negated one, or a pool of such.</summary>
    public static Expr AsAtom(Expr term) => term switch
    {
        { Kind: ExprKind.Function, Name.Length: > 0 } => term,
        { Kind: ExprKind.Pool } => term.With(term.Arguments.Map(AsAtom)),
        { Kind: ExprKind.Operation, Operator: Operator.Negate } => Complement(AsAtom(term.Arguments[0]), term.Place),
        { Kind: ExprKind.Variable, Name: not "_" } => throw Capitalised(term),
        _ => throw new SyntaxException(term.Place, "expected an atom such as p(X), or a comparison"),
    };

    public static string Decapitalised(string name)
    {
        int first = name.Length - name.TrimStart('_').Length;
        return name.Any(char.IsLower) ? name[..first] + char.ToLowerInvariant(name[first]) + name[(first + 1)..] : name.ToLowerInvariant();
    }

    /// <summary>The symbol of a number or string token.</summary>
    public Symbol ValueOf(Token token, bool negative = false)
    {
        ReadOnlySpan<char> text = tokens.TextOf(token);
        if (token.Kind == TokenKind.String) return symbols.String(StringEscapes.Unescape(text[1..^1]));
        uint radix = text switch { [_, 'x', ..] => 16, [_, 'o', ..] => 8, [_, 'b', ..] => 2, _ => 10 };
        ulong magnitude = 0, most = negative ? 1UL << 63 : long.MaxValue;
        foreach (char c in radix == 10 ? text : text[2..])
        {
            uint digit = c <= '9' ? (uint)(c - '0') : (uint)((c | 0x20) - 'a' + 10);
            if (digit >= radix) throw new SyntaxException(tokens.PlaceOf(token), $"'{c}' is not a digit in base {radix}");
            if (magnitude > int.MaxValue && magnitude > (most - digit) / radix)
                throw new SyntaxException(tokens.PlaceOf(token), "integer overflow: this number does not fit in 64 bits", "overflow");
            magnitude = magnitude * radix + digit;
        }
        return symbols.Number(negative ? unchecked(-(long)magnitude) : (long)magnitude);
    }

    private static Expr Complement(Expr atom, Place place) => atom.Kind == ExprKind.Pool
        ? atom.With(atom.Arguments.Map(alternative => Complement(alternative, place)))
        : Expr.Function(place, Expr.Complement(atom.Name), atom.Arguments);

    private static SyntaxException Capitalised(Expr variable) => new(variable.Place,
        $"'{variable.Name}' starts with a capital, so it is a variable; " +
        $"a predicate or function needs a name such as '{Decapitalised(variable.Name)}'")
    {
        Fix = new Replacement(variable.Place, Decapitalised(variable.Name)),
    };

    private static (int Level, Operator Operator) Infix(TokenKind kind) => kind switch
    {
        TokenKind.DotDot => (IntervalLevel, default),
        TokenKind.Caret => (2, Operator.Xor),
        TokenKind.Question => (3, Operator.Or),
        TokenKind.Ampersand => (4, Operator.And),
        TokenKind.Plus => (5, Operator.Add),
        TokenKind.Minus => (5, Operator.Subtract),
        TokenKind.Star => (6, Operator.Multiply),
        TokenKind.Slash => (6, Operator.Divide),
        TokenKind.Backslash => (6, Operator.Modulo),
        TokenKind.Power => (PowerLevel, Operator.Power),
        _ => (0, default),
    };

    private Expr Binary(int lowestLevel)
    {
        Expr left = Unary();
        while (true)
        {
            (int level, Operator op) = Infix(InfixKind());
            if (level < lowestLevel || (tokens.Kind, tokens.Peek()) is (TokenKind.Question, TokenKind.End)) return left;
            tokens.Index++;
            Descend();
            Expr right = Binary(level == PowerLevel ? level : level + 1);
            nesting--;
            Place place = left.Place.Through(tokens.Previous);
            left = Checked(level == IntervalLevel ? Expr.Interval(place, left, right) : Expr.Operation(place, op, left, right));
        }
    }

    /// <summary>The sign that the current token spells.</summary>
    protected virtual TokenKind InfixKind() => tokens.Kind;

    /// <summary>The alternatives that the lists in one pair of brackets stand for.</summary>
    protected virtual List<ArgumentList> Regroup(List<ArgumentList> lists) => lists;

    protected virtual Expr Unary()
    {
        tokens.Budget.Tick();
        Place start = tokens.Here;
        TokenKind kind = tokens.Kind;
        switch (kind)
        {
            case TokenKind.Identifier:
                return Arguments(start, tokens.TakeName(kind, "a name"));
            case TokenKind.Variable:
                Expr variable = Expr.Variable(start, tokens.TakeName(kind, "a variable"));
                return tokens.Kind == TokenKind.Open && tokens.Here.Start == start.End ? throw Capitalised(variable) : variable;
            case TokenKind.Number or TokenKind.String:
                return Expr.Value(start, ValueOf(tokens.Tokens[tokens.Index++]));
            case TokenKind.Minus when tokens.Peek() == TokenKind.Number:
                tokens.Index += 2;
                return Expr.Value(start.Through(tokens.Previous), ValueOf(tokens.Tokens[tokens.Index - 1], negative: true));
            case TokenKind.Open:
                tokens.Index++;
                return Bracketed(start, "");
            case TokenKind.Minus or TokenKind.Tilde or TokenKind.Bar:
                return Prefixed(start, kind);
            case TokenKind.Directive when tokens.SkipWord("#inf") || tokens.SkipWord("#infimum"):
                return Expr.Value(start, Symbol.Infimum);
            case TokenKind.Directive when tokens.SkipWord("#sup") || tokens.SkipWord("#supremum"):
                return Expr.Value(start, Symbol.Supremum);
            case TokenKind.At:
                return Call(start);
            case TokenKind.OpenBracket:
                throw new SyntaxException(start, "expected a term, but found '['; there are no lists, " +
                    "so write a tuple such as (a,b), or a fact for each member");
            case TokenKind.Ampersand:
                throw new SyntaxException(start, "theory atoms (&name) are not supported", "unsupported");
            default:
                throw tokens.Expected("a term");
        }
    }

    private Expr Call(Place start)
    {
        tokens.Index++;
        string name = tokens.TakeName(TokenKind.Identifier, "a function's name after '@'");
        ExternalFunction callee = functions?.GetValueOrDefault(name) ?? throw new SyntaxException(start.Through(tokens.Previous),
            $"the external function @{name} is not defined: scripts are not supported; " +
            "register the function from C#, from Python or through 'crprolog serve'",
            "unsupported");
        Expr call = Arguments(start, name);
        return call.Kind == ExprKind.Pool ? call.With(call.Arguments.Map(each => Expr.Call(each, callee))) : Expr.Call(call, callee);
    }

    private Expr Prefixed(Place start, TokenKind kind)
    {
        tokens.Index++;
        Descend();
        List<Expr> operands = [kind == TokenKind.Bar ? Binary(IntervalLevel) : Unary()];
        while (kind == TokenKind.Bar && tokens.Skip(TokenKind.Semicolon)) operands.Add(Binary(IntervalLevel));
        if (kind == TokenKind.Bar) tokens.Expect(TokenKind.Bar, "'|' to close the absolute value");
        nesting--;
        Place place = start.Through(tokens.Previous);
        Operator op = kind switch { TokenKind.Minus => Operator.Negate, TokenKind.Tilde => Operator.Invert, _ => Operator.Absolute };
        return Checked(Expr.Operation(place, op, operands.Count == 1 ? operands[0] : Expr.Pool(place, [.. operands])));
    }

    private Expr Bracketed(Place start, string name)
    {
        Descend();
        List<ArgumentList> lists = [ArgumentList(mayEndInComma: name.Length == 0)];
        while (tokens.Skip(TokenKind.Semicolon)) lists.Add(ArgumentList(mayEndInComma: name.Length == 0));
        tokens.Expect(TokenKind.Close, "',' or ')'");
        nesting--;
        Place place = start.Through(tokens.Previous);
        lists = Regroup(lists);
        return Checked(lists is [var only] ? Applied(place, name, only) : Expr.Pool(place, [.. Applied(place, name, lists)]));
    }

    private static IEnumerable<Expr> Applied(Place place, string name, List<ArgumentList> lists) =>
        lists.Select(list => Applied(place, name, list));

    private static Expr Applied(Place place, string name, ArgumentList list) =>
        name.Length > 0 || list.IsTuple ? Expr.Function(place, name, list.Terms) : list.Terms[0];

    private ArgumentList ArgumentList(bool mayEndInComma)
    {
        if (AtEndOfList()) return new ArgumentList([], IsTuple: true);
        List<Expr> terms = [Binary(IntervalLevel)];
        while (tokens.Skip(TokenKind.Comma))
        {
            if (mayEndInComma && AtEndOfList()) return new ArgumentList([.. terms], IsTuple: true);
            terms.Add(Binary(IntervalLevel));
        }
        return new ArgumentList([.. terms], IsTuple: terms.Count > 1);
    }

    private bool AtEndOfList() => tokens.Kind is TokenKind.Close or TokenKind.Semicolon;

    private void Descend()
    {
        if (++nesting > maxDepth + 1) throw tokens.Here.Blame(LimitReachedException.Depth(tokens.Budget.Limits));
    }

    private Expr Checked(Expr term) =>
        term.Depth <= maxDepth ? term : throw term.Place.Blame(LimitReachedException.Depth(tokens.Budget.Limits));
}
