using CrProlog.Symbols;

namespace CrProlog.Syntax;

/// <summary>Reads rules, their heads and their bodies.</summary>
/// <param name="tokens">The statement being read.</param>
/// <param name="terms">The reader of its terms.</param>
/// <param name="sortAtoms">Whether <c>#name(...)</c> is an atom, as in SPARC.</param>
internal sealed class RuleParser(TokenReader tokens, TermParser terms, bool sortAtoms)
{
    /// <summary>Whether a comma joins the atoms of a disjunction, and the words <c>v</c> and <c>or</c> do not.</summary>
    public bool IsStrictClingo { get; init; }

    public Rule Rule()
    {
        RuleFrame frame = new(tokens, terms);
        List<Element> head = [];
        for (bool hasMore = frame.HasHead; hasMore; hasMore = SkipDisjunction())
        {
            Literal literal = Literal(inHead: true);
            if (literal is Aggregate { Sign: Sign.Positive } choice && head.Count == 0)
                return frame.Finish(HeadKind.Choice, choice.Members, Body) with { Bounds = choice with { Members = [] } };
            head.Add(new Element(null, Plain(literal), tokens.Skip(TokenKind.Colon) ? Condition() : []));
        }
        return frame.Finish(HeadKind.Disjunction, [.. head], Body);
    }

    /// <summary>The end of a directive: perhaps a colon and a body, then the full stop.</summary>
    public Literal[] OptionalBody()
    {
        Literal[] body = tokens.Skip(TokenKind.Colon) ? Body() : [];
        tokens.ExpectFullStop();
        return body;
    }

    public Literal[] Body()
    {
        List<Literal> body = [];
        if (tokens.Kind is TokenKind.Dot or TokenKind.End) return [];
        do
        {
            Literal literal = Literal(inHead: false);
            if (literal is not Syntax.Aggregate && tokens.Skip(TokenKind.Colon))
            {
                Element element = new(null, literal, Condition());
                body.Add(new Conditional(literal.Place.Through(tokens.Previous), element));
            }
            else AddChain(literal, body);
        }
        while (tokens.Skip(TokenKind.Comma) || tokens.Skip(TokenKind.Semicolon));
        return [.. body];
    }

    public Literal[] Condition()
    {
        List<Literal> condition = [];
        if (tokens.Kind is TokenKind.Dot or TokenKind.Semicolon or TokenKind.CloseBrace or TokenKind.If)
            return [RuleFrame.EmptyCondition(tokens)];
        do AddChain(Plain(Literal(inHead: false)), condition);
        while (tokens.Skip(TokenKind.Comma));
        return [.. condition];
    }

    private bool SkipDisjunction()
    {
        if (tokens.Skip(TokenKind.Semicolon)) return true;
        return IsStrictClingo ? tokens.Skip(TokenKind.Bar) || tokens.Skip(TokenKind.Comma) : RuleFrame.SkipOr(tokens);
    }

    private static Literal Plain(Literal literal) =>
        literal is Aggregate ? throw new SyntaxException(literal.Place, "an aggregate cannot stand here") : literal;

    // "1 < X < 9" is two comparisons. A negated chain is not a conjunction, and has been refused.
    private void AddChain(Literal literal, List<Literal> conjunction)
    {
        conjunction.Add(literal);
        while (conjunction[^1] is Comparison last && tokens.TakeComparator() is { } comparator)
        {
            Expr right = terms.Term();
            conjunction.Add(new Comparison(last.Right.Place.Through(right.Place), comparator, last.Right, right));
        }
    }

    private Literal Literal(bool inHead)
    {
        Place start = tokens.Here;
        Sign sign = NegationSigns();
        if (AtAggregate()) return Aggregate(start, sign, null, inHead);
        bool isTruthValue = tokens.Text is "#true" or "#false" && tokens.Peek() != TokenKind.Open;
        if (isTruthValue && tokens.SkipWord("#true")) return Comparison.Constant(start.Through(tokens.Previous), sign != Sign.Not);
        if (isTruthValue && tokens.SkipWord("#false")) return Comparison.Constant(start.Through(tokens.Previous), sign == Sign.Not);
        if (sortAtoms && tokens.Kind == TokenKind.Directive)
        {
            Expr sortAtom = terms.Arguments(tokens.Here, tokens.TakeName(TokenKind.Directive, "a sort"));
            if (inHead) throw new SyntaxException(sortAtom.Place, $"the sort {sortAtom.Name} cannot be the head of a rule", "sort-in-head");
            return new AtomLiteral(start.Through(tokens.Previous), sign, sortAtom);
        }
        if (tokens.Kind is TokenKind.Dot or TokenKind.Comma or TokenKind.End or TokenKind.Close) throw tokens.Expected("a literal");

        Expr left = terms.Term();
        Comparator? comparator = tokens.TakeComparator();
        if (AtAggregate()) return Aggregate(start, sign, new Guard((comparator ?? Comparator.LessOrEqual).Mirrored(), left), inHead);
        if (comparator is null) return new AtomLiteral(start.Through(tokens.Previous), sign, TermParser.AsAtom(left));

        Expr right = terms.Term();
        if (sign == Sign.Not && tokens.Tokens[tokens.Index].IsComparator)
            throw new SyntaxException(tokens.Here,
                "a chain of comparisons under 'not' is not supported; write a rule for each case", "unsupported");
        Comparison comparison = new(start.Through(tokens.Previous), comparator.Value, left, right);
        return sign == Sign.Not ? comparison.Negated : comparison;
    }

    private bool AtAggregate() => tokens.Kind == TokenKind.OpenBrace ||
        (tokens.Kind == TokenKind.Directive && tokens.Peek() != TokenKind.Open && tokens.Text is "#count" or "#sum" or "#min" or "#max");

    private Aggregate Aggregate(Place start, Sign sign, Guard? leftGuard, bool inHead)
    {
        bool isSet = tokens.Kind == TokenKind.OpenBrace;
        AggregateFunction function = Function();
        tokens.Expect(TokenKind.OpenBrace, "'{'");
        List<Element> elements = [];
        if (tokens.Kind != TokenKind.CloseBrace)
        {
            do elements.Add(Element(isSet, inHead));
            while (tokens.Skip(TokenKind.Semicolon));
        }
        if (isSet && tokens.Kind == TokenKind.Comma)
        {
            throw new SyntaxException(tokens.Here, "separate the elements of a set with ';', not ','")
            {
                Fix = new Replacement(tokens.Here, ";"),
            };
        }
        tokens.Expect(TokenKind.CloseBrace, "';' or '}'");

        List<Guard> guards = leftGuard is null ? [] : [leftGuard];
        Comparator? comparator = tokens.TakeComparator();
        if (comparator is not null || terms.AtTerm) guards.Add(new Guard(comparator ?? Comparator.LessOrEqual, terms.Term()));
        return new Aggregate(start.Through(tokens.Previous), sign, function, [.. guards], [.. elements]);
    }

    private Sign NegationSigns()
    {
        if (!tokens.Skip(TokenKind.Not)) return Sign.Positive;
        return tokens.Skip(TokenKind.Not) ? Sign.NotNot : Sign.Not;
    }

    private AggregateFunction Function()
    {
        if (tokens.Kind == TokenKind.OpenBrace) return AggregateFunction.Count;
        return tokens.TakeName(TokenKind.Directive, "an aggregate") switch
        {
            "#count" => AggregateFunction.Count,
            "#min" => AggregateFunction.Min,
            "#max" => AggregateFunction.Max,
            _ => tokens.Skip(TokenKind.Plus) ? AggregateFunction.SumPlus : AggregateFunction.Sum,
        };
    }

    private Element Element(bool isSet, bool inHead)
    {
        Expr[]? tuple = null;
        if (!isSet) tuple = tokens.Kind == TokenKind.Colon ? [] : terms.Terms();
        if (!isSet && inHead) tokens.Expect(TokenKind.Colon, "':' and the atom to choose");
        Literal? subject = isSet || inHead ? Plain(Literal(inHead: false)) : null;
        return new Element(tuple, subject, tokens.Skip(TokenKind.Colon) ? Condition() : []);
    }
}
