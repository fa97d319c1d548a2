namespace CrProlog.Syntax;

/// <summary>
/// Reads the directives that only diagnosis uses. Each becomes a rule whose head ends in the statement's number, which
/// leads from a ground instance back to its place. There are no decimal terms, so a decimal becomes a string.
/// </summary>
internal sealed class DiagnosisParser(TokenReader tokens, TermParser terms, RuleParser rules, SyntaxTree tree)
{
    /// <summary>
    /// Whether one starts here. A SPARC sort of the same name is followed by '=', '(' or a full stop.
    /// </summary>
    public static bool IsAtDirective(TokenReader tokens) =>
        (tokens.AtWord("#prior") || tokens.AtWord("#observable") || tokens.AtWord("#repair")) &&
        tokens.Peek() is not (TokenKind.Equal or TokenKind.Open or TokenKind.Dot);

    /// <summary><c>#prior name : body. [n,m]</c> or <c>[chance]</c></summary>
    public void Prior(Place start)
    {
        Expr name = tree.NameBlanks(terms.Term());
        Literal[] body = rules.OptionalBody();
        tokens.Expect(TokenKind.OpenBracket, "the chance, such as [0.05], or [1,20] for 1 in 20");
        Expr times = Amount();
        Expr outOf = tokens.Skip(TokenKind.Comma) ? Amount() : Absent(start);
        tokens.Expect(TokenKind.CloseBracket, "']'");
        Add(start, Reserved.Prior, [name, times, outOf], body);
    }

    /// <summary><c>#observable atom as measurement : body. [cost,error]</c></summary>
    public void Observable(Place start)
    {
        Expr atom = tree.NameBlanks(terms.Atom());
        Expr measurement = tokens.SkipWord("as") ? terms.Atom() : Absent(start);
        Literal[] body = rules.OptionalBody();
        Expr cost = Expr.Number(start, 1);
        Expr error = Expr.Number(start, 0);
        if (tokens.Skip(TokenKind.OpenBracket))
        {
            cost = Amount();
            if (tokens.Skip(TokenKind.Comma)) error = Amount();
            tokens.Expect(TokenKind.CloseBracket, "']'");
        }
        Literal binding = new AtomLiteral(atom) { OnlyBinds = true };
        Add(start, Reserved.Observable, [atom, cost, error, measurement], [binding, .. body]);
    }

    /// <summary><c>#repair name : body. [cost]</c></summary>
    public void Repair(Place start)
    {
        Expr name = tree.NameBlanks(terms.Term());
        Literal[] body = rules.OptionalBody();
        tokens.Expect(TokenKind.OpenBracket, "the cost of replacing the part, such as [20]");
        Expr cost = Amount();
        tokens.Expect(TokenKind.CloseBracket, "']'");
        Add(start, Reserved.Repair, [name, cost], body);
    }

    private Expr Amount()
    {
        bool isDecimal =
            tokens.Kind == TokenKind.Number && tokens.Text.ContainsAny(".eE") && !tokens.Text.Contains('x');
        if (!isDecimal) return terms.Term();
        tokens.Skip(TokenKind.Number);
        return Expr.Value(tokens.Previous, tree.Symbols.String(tokens.Previous.Text.ToString()));
    }

    private Expr Absent(Place start) => Expr.Value(start, tree.Symbols.String(Reserved.NotStated));

    private void Add(Place start, string predicate, Expr[] arguments, Literal[] body)
    {
        Expr head = Expr.Function(start, predicate, [.. arguments, Expr.Number(start, tree.Rules.Count)]);
        tree.Add(Rule.Normal(start.Through(tokens.Previous), head, body));
    }
}
