using CrProlog.Symbols;

namespace CrProlog.Syntax;

/// <summary>
/// Reads the directives that control grounding and search: parts, the incremental mode, externals, heuristics, projection and edges.
/// </summary>
internal sealed class ControlParser(TokenReader tokens, TermParser terms, RuleParser rules, SyntaxTree tree)
{
    private static readonly string[] Modifiers = ["sign", "level", "true", "false", "init", "factor"];
    private static readonly (string Word, bool? Value)[] Truths = [("true", true), ("false", false), ("free", null), ("release", false)];

    public void Program(Place start)
    {
        string name = tokens.TakeName(TokenKind.Identifier, "the part's name, in lower case");
        List<string> parameters = [];
        if (tokens.Skip(TokenKind.Open) && !tokens.Skip(TokenKind.Close))
        {
            do parameters.Add(tokens.TakeName(TokenKind.Identifier, "a parameter's name, in lower case"));
            while (tokens.Skip(TokenKind.Comma));
            tokens.Expect(TokenKind.Close, "',' or ')'");
        }
        tokens.ExpectFullStop();
        tree.OpenPart = name == "base" && parameters.Count == 0 ? null : Open(start.Through(tokens.Previous), name, parameters);
    }

    /// <summary>After <c>#include</c>. The mode declares the external atom <c>query(t)</c> in the part <c>check(t)</c>.</summary>
    public void IncrementalMode()
    {
        Place start = tokens.Here;
        tokens.Expect(TokenKind.Less, "'<'");
        if (!tokens.SkipWord("incmode")) throw tokens.Expected("incmode, the only built-in file");
        tokens.Expect(TokenKind.Greater, "'>'");
        Place place = start.Through(tokens.Previous);
        tokens.ExpectFullStop();
        StartIncrementalMode(place);
    }

    public void StartIncrementalMode(Place place)
    {
        if (tree.IncrementalMode is not null) return;
        tree.IncrementalMode = place;
        Open(place, "step", ["t"]);
        AtomLiteral guard = Open(place, "check", ["t"]).Guard;
        tree.Rules.Add(Rule.External(place, Expr.Function(place, "query", guard.Atom.Arguments), [guard]));
    }

    /// <summary><c>#external atom : body. [value]</c></summary>
    public void External(Place start)
    {
        Expr atom = terms.Atom();
        Literal[] body = rules.OptionalBody();
        Expr value = Expr.Function(start, "false");
        if (tokens.Skip(TokenKind.OpenBracket))
        {
            value = terms.Term();
            tokens.Expect(TokenKind.CloseBracket, "']'");
        }
        Rule rule = Rule.External(start.Through(tokens.Previous), atom, body);
        if (value is { Kind: ExprKind.Value } or { Kind: ExprKind.Function, Arguments.Length: > 0 })
            throw new SyntaxException(value.Place, $"expected true, false, free or release, but found '{value.Place.Text}'");
        if (value.IsConstant && !tree.Constants.ContainsKey(value.Name))
        {
            int truth = Array.FindIndex(Truths, known => known.Word == value.Name);
            if (truth < 0) throw new SyntaxException(value.Place, $"expected true, false, free or release, but found '{value.Name}'");
            tree.Add(rule with { ExternalValue = Truths[truth].Value });
            return;
        }

        // Only grounding knows the value, so each gets a rule. The test is no equation, which would bind a variable.
        foreach ((string word, bool? truth) in Truths)
        {
            Comparison atMost = new(value.Place, Comparator.LessOrEqual, value, Expr.Function(value.Place, word));
            tree.Add(rule with { Body = [.. body, atMost, atMost with { Comparator = Comparator.GreaterOrEqual }], ExternalValue = truth });
        }
    }

    /// <summary><c>#heuristic atom : body. [value@priority, modifier]</c></summary>
    public void Heuristic(Place start)
    {
        Expr atom = terms.Atom();
        Literal[] body = rules.OptionalBody();
        tokens.Expect(TokenKind.OpenBracket, "the value and the modifier, such as [1, true]");
        Expr value = terms.Term();
        Expr priority = tokens.Skip(TokenKind.At) ? terms.Term() : Expr.Number(value.Place, 0);
        tokens.Expect(TokenKind.Comma, "',' and a modifier");
        Expr modifier = terms.Term();
        if (modifier.IsConstant && !Modifiers.Contains(modifier.Name) && !tree.Constants.ContainsKey(modifier.Name))
            throw new SyntaxException(modifier.Place, $"the modifier must be one of {string.Join(", ", Modifiers)}");
        tokens.Expect(TokenKind.CloseBracket, "']'");
        Expr head = Expr.Function(value.Place, Reserved.Heuristic, atom, value, priority, modifier);
        tree.Add(Rule.Normal(start.Through(tokens.Previous), head, [Ranging(atom), .. body]));
    }

    /// <summary><c>#project atom : body.</c></summary>
    public void Project(Place start)
    {
        Expr atom = terms.Atom();
        Literal[] body = [Ranging(atom), .. rules.OptionalBody()];
        Element head = new(Expr.Function(atom.Place, Reserved.Project, atom));
        tree.Projected ??= [];
        tree.Add(new Rule(start.Through(tokens.Previous), HeadKind.Domain, [head], body));
    }

    /// <summary><c>#edge (from, to; ...) : body.</c></summary>
    public void Edge(Place start)
    {
        List<(Expr From, Expr To)> edges = [];
        tokens.Expect(TokenKind.Open, "an edge, such as (a,b)");
        do
        {
            Expr from = terms.Term();
            tokens.Expect(TokenKind.Comma, "',' and the edge's other end");
            edges.Add((from, terms.Term()));
        }
        while (tokens.Skip(TokenKind.Semicolon));
        tokens.Expect(TokenKind.Close, "';' or ')'");
        Literal[] body = rules.OptionalBody();
        Place place = start.Through(tokens.Previous);

        // The part's instance is in the atom, so that two steps can state the same edge.
        Expr instance = tree.OpenPart?.Guard.Atom ?? Expr.Function(place, "");
        foreach ((Expr from, Expr to) in edges) tree.Add(Rule.Normal(place, Expr.Function(place, Reserved.Edge, from, to, instance), body));
    }

    private static AtomLiteral Ranging(Expr atom) => new(atom) { OnlyBinds = true };

    public ProgramPart Open(Place place, string name, List<string> parameters)
    {
        ProgramPart part = new(place, name, parameters, tree.Symbols, tokens.Budget);
        tree.Parts.TryAdd(new Signature(name, parameters.Count), place);
        tree.Defined.Add(part.Guard.Atom.Signature);
        return part;
    }
}
