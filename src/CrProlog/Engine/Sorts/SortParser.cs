using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Sorts;

/// <summary>Reads the right side of a sort definition. Constants and earlier sorts are looked up as it goes.</summary>
internal sealed class SortParser(TokenReader tokens, TermParser terms, SyntaxTree tree, SortSchema schema, Diagnostics diagnostics)
{
    private readonly SymbolTable symbols = tree.Symbols;
    private readonly Dictionary<Sort, int> depths = [];
    private int nesting;

    /// <summary>Takes a sort's name. Early versions of SPARC left out the '#'.</summary>
    public string SortName() => tokens.Kind == TokenKind.Identifier
        ? "#" + tokens.TakeName(TokenKind.Identifier, "a sort")
        : tokens.TakeName(TokenKind.Directive, "a sort such as #block");

    public long Integer(Expr term) => symbols.TryNumber(Value(term), out long number)
        ? number
        : throw new SyntaxException(term.Place,
            $"expected an integer, but '{term.Place.Text}' is not one, nor a #const that has one as its value");

    public Sort Expression()
    {
        nesting = 0;
        return Sum();
    }

    private Symbol Value(Expr term)
    {
        term = new ConstantExpander(tree, tokens.Budget).Expand(term);
        return term.Evaluate(symbols) is { IsDefined: true } symbol
            ? symbol
            : throw new SyntaxException(term.Place, term.Variables() is [var variable, ..]
                ? $"a sort lists ground terms, but {variable.Name} starts with a capital and so is a variable"
                : "a sort lists single ground terms, and this one has no single value");
    }

    private Sort Sum()
    {
        Descend();
        List<Sort> parts = [Product()];
        while (tokens.Kind is TokenKind.Plus or TokenKind.Minus)
        {
            if (tokens.Tokens[tokens.Index++].Kind == TokenKind.Plus) parts.Add(Product());
            else parts = [Filter(Union(parts), Product(), keepMembers: false)];
        }
        nesting--;
        return Union(parts);
    }

    private Sort Product()
    {
        Sort sort = Primary();
        while (tokens.Skip(TokenKind.Star)) sort = Filter(sort, Primary(), keepMembers: true);
        return sort;
    }

    private Sort Union(List<Sort> parts) => parts.Count == 1 ? parts[0] : Built(new UnionSort(parts), parts);

    private Sort Filter(Sort source, Sort filter, bool keepMembers) =>
        Built(new FilteredSort(source, filter, keepMembers), [source, filter]);

    // Membership recurses through the definition, so its depth is held to the limit for terms.
    private Sort Built(Sort sort, List<Sort> parts)
    {
        depths[sort] = 1 + parts.Max(depths.GetValueOrDefault);
        return depths[sort] <= tokens.Budget.Limits.MaxDepth ? sort : throw TooDeep();
    }

    private void Descend()
    {
        if (++nesting > tokens.Budget.Limits.MaxDepth) throw TooDeep();
    }

    private LimitReachedException TooDeep() => tokens.Here.Blame(LimitReachedException.Depth(tokens.Budget.Limits));

    private Sort Primary()
    {
        if (AtRange(0)) return Range();
        switch (tokens.Kind)
        {
            case TokenKind.Open:
                tokens.Index++;
                Sort inner = Sum();
                tokens.Expect(TokenKind.Close, "')'");
                return inner;
            case TokenKind.OpenBrace:
                tokens.Index++;
                List<Expr> members = [];
                while (tokens.Kind is not (TokenKind.CloseBrace or TokenKind.Dot or TokenKind.End))
                    members.AddRange(Members(members.Count));
                tokens.Expect(TokenKind.CloseBrace, "',' or '}'");
                return new ListedSort(members.Select(Value));
            case TokenKind.OpenBracket:
                return Concatenation();
            case TokenKind.Identifier when tokens.Peek() == TokenKind.Open:
                return Record();
            case TokenKind.Directive or TokenKind.Identifier:
                return schema.Find(SortName(), tokens.Previous);
            default:
                throw tokens.Expected("a sort: a set {a, b}, a range 1..9, a record f(#s), a concatenation [b][1..9] or a name #s");
        }
    }

    // SPARC's grammar lets the commas of a set be left out.
    private Expr[] Members(int before)
    {
        if (before > 0 && !terms.AtTerm) throw tokens.Expected("',' or '}'");
        if (before > 0)
            diagnostics.Warning(tokens.Here, "a comma is missing; as in SPARC, a new member starts here", "sparc-missing-comma");
        return terms.Terms();
    }

    private bool AtRange(int ahead) => tokens.Peek(BoundEnd(ahead)) == TokenKind.DotDot;

    /// <summary>How far ahead the arithmetic over numbers and constants ends. A '+' before anything else is a union.</summary>
    private int BoundEnd(int ahead)
    {
        int end = ahead;
        for (int at = ahead, depth = 0; ; at++)
        {
            for (; tokens.Peek(at) is TokenKind.Open or TokenKind.Minus; at++) depth += tokens.Peek(at) == TokenKind.Open ? 1 : 0;
            if (tokens.Peek(at) is not (TokenKind.Number or TokenKind.Identifier) || tokens.Peek(++at) == TokenKind.Open) return end;
            for (; depth > 0 && tokens.Peek(at) == TokenKind.Close; at++) depth--;
            if (depth == 0 && end > ahead && tokens.Index + ahead > 0 && tokens.Peek(ahead - 1) == TokenKind.DotDot &&
                tokens.Peek(at) == TokenKind.DotDot) return end;
            if (depth == 0) end = at;
            if (tokens.Peek(at) is not (TokenKind.Plus or TokenKind.Minus or TokenKind.Star or TokenKind.Slash)) return end;
        }
    }

    private Expr Bound()
    {
        ref Token next = ref tokens.Tokens[tokens.Index + BoundEnd(0)];
        Token hidden = next;
        next = hidden with { Kind = TokenKind.Dot };
        try
        {
            return terms.Term();
        }
        finally
        {
            next = hidden;
        }
    }

    private Sort Range()
    {
        Expr low = Bound();
        tokens.Expect(TokenKind.DotDot, "'..'");
        Expr high = Bound();
        if (!IsWord(low) || !IsWord(high))
        {
            Expr written = new ConstantExpander(tree, tokens.Budget).Expand(high);
            return new RangeSort(Integer(low), Integer(high)) { WrittenHigh = written };
        }
        if (low.Name.Length > high.Name.Length || string.CompareOrdinal(low.Name, high.Name) > 0)
            throw new SyntaxException(low.Place.Through(high.Place),
                "a range of identifiers must start with one that is no later and no longer than its end");
        IEnumerable<string> words = IdentifierRange.Words(low.Name, high.Name, tokens.Budget);
        if (low.Name.Length < high.Name.Length)
        {
            diagnostics.Warning(low.Place.Through(high.Place),
                "a range of identifiers goes by the alphabet, in which r2 comes after r12, " +
                $"and SPARC lists only those as short as {low.Name}; for numbered names write [r][1..12]", "sparc-identifier-range");
            if (schema.IsStrict) words = words.Where(word => word.Length == low.Name.Length);
        }
        return new ListedSort(words.Select(word => symbols.Function(word)));

        bool IsWord(Expr bound) => bound.IsConstant && !tree.Constants.ContainsKey(bound.Name);
    }

    private Sort Concatenation()
    {
        Place start = tokens.Here;
        List<Sort> parts = [];
        while (tokens.Skip(TokenKind.OpenBracket))
        {
            bool isList = tokens.Peek() is TokenKind.CloseBracket or TokenKind.Comma && tokens.Kind != TokenKind.Directive;
            parts.Add(isList ? WordList() : Sum());
            tokens.Expect(TokenKind.CloseBracket, "']'");
        }
        return parts is [var only] ? only : ConcatenatedSort.Of(parts, start.Through(tokens.Previous), symbols, tokens.Budget);
    }

    private ListedSort WordList()
    {
        List<Symbol> words = [];
        do words.Add(tokens.Kind == TokenKind.Variable ? symbols.Function(tokens.TakeName(tokens.Kind, "a word")) : Value(terms.Term()));
        while (tokens.Skip(TokenKind.Comma));
        return new ListedSort(words);
    }

    private Sort Record()
    {
        int functor = symbols.Functor(tokens.Text);
        tokens.Index += 2;
        List<Sort> fields = [];
        Dictionary<string, int> variables = [];
        do
        {
            bool isNamed = tokens.Kind == TokenKind.Directive || tokens.Peek(2) == TokenKind.Variable;
            fields.Add(isNamed ? schema.Find(SortName(), tokens.Previous) : Sum());
            if (!tokens.Skip(TokenKind.Open)) continue;
            if (!variables.TryAdd(tokens.TakeName(TokenKind.Variable, "a variable"), fields.Count - 1))
                throw new SyntaxException(tokens.Previous, $"the variable {tokens.Previous.Text} names two arguments of this record");
            tokens.Expect(TokenKind.Close, "')'");
        }
        while (tokens.Skip(TokenKind.Comma));
        tokens.Expect(TokenKind.Close, "',' or ')'");
        RecordCondition? condition = tokens.Skip(TokenKind.Colon)
            ? new RecordConditionParser(tokens, variables, () => Value(Bound())).Disjunction()
            : null;
        return Built(new RecordSort(functor, [.. fields], condition), fields);
    }
}
