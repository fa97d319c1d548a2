using CrProlog.Symbols;

namespace CrProlog.Syntax;

/// <summary>Adds the statements of a gringo 3 or lparse text to a tree. It hands on the directives that have not changed since.</summary>
internal sealed class OldStatementParser
{
    private readonly TokenReader tokens;
    private readonly SyntaxTree tree;
    private readonly OldTermParser terms;
    private readonly OldLiteralParser literals;
    private readonly OldAggregateParser aggregates;
    private readonly OldRuleParser rules;
    private readonly StatementParser unchanged;
    private readonly OldStepParser steps;

    // The full stop of the last statement, if clingo 5 lets square brackets follow it.
    private Place? beforeSuffix;

    public OldStatementParser(TokenReader tokens, SyntaxTree tree, Action<Place, string> include, Dialect dialect)
    {
        (this.tokens, this.tree) = (tokens, tree);
        terms = new OldTermParser(tokens, tree, dialect);
        literals = new OldLiteralParser(tokens, terms, tree);
        aggregates = new OldAggregateParser(tokens, terms, literals, tree);
        rules = new OldRuleParser(tokens, terms, literals, aggregates, tree, dialect);
        unchanged = new StatementParser(tokens, tree, include, terms: terms);
        steps = new OldStepParser(tokens, unchanged.Control, tree);
        tree.HasOldDialect = true;
    }

    /// <summary>Whether a word opens a directive without '#', given the token after it. Each of the words is also a legal name.</summary>
    public static bool IsBareDirective(ReadOnlySpan<char> word, TokenKind next) => word switch
    {
        "const" or "external" or "function" => next == TokenKind.Identifier,
        "show" => next is TokenKind.Identifier or TokenKind.Minus,
        "hide" => next is TokenKind.Identifier or TokenKind.Minus or TokenKind.Dot,
        "weight" => next is TokenKind.Identifier or TokenKind.Minus or TokenKind.Not,
        "compute" => next is TokenKind.OpenBrace or TokenKind.Number or TokenKind.Identifier,
        "minimize" or "maximize" or "minimise" or "maximise" => next is TokenKind.OpenBrace or TokenKind.OpenBracket,
        _ => false,
    };

    public void Statement()
    {
        RefuseSuffix();
        bool isDirective = tokens.Kind == TokenKind.Directive || IsBareDirective(tokens.Text, tokens.Peek());
        if (isDirective && Directive()) return;
        if (!MayHaveArithmetic() && unchanged.TryFact()) return;
        foreach (Rule rule in rules.Rules()) steps.Add(rule);
    }

    // In "#external a. [ture]" the old grammar would take the brackets for a sum that starts the next rule.
    private void RefuseSuffix()
    {
        Place? fullStop = beforeSuffix;
        bool takesSuffix = tokens.Text is "#external" or "#const";
        beforeSuffix = takesSuffix ? tokens.PlaceOf(tokens.Tokens[^2]) : null;
        if (fullStop is null || tokens.Kind != TokenKind.OpenBracket) return;
        if (fullStop.Value.Line != tokens.Here.Line && tokens.Peek(2) != TokenKind.CloseBracket) return;
        throw new SyntaxException(tokens.Here, "square brackets after a directive are clingo 5's, and gringo 3 has none");
    }

    private bool MayHaveArithmetic()
    {
        foreach (Token token in tokens.Tokens[1..])
            if (token.Kind == TokenKind.Identifier && OldTermParser.IsOperatorName(tokens.TextOf(token))) return true;
        return false;
    }

    private bool Directive()
    {
        Place start = tokens.Here;
        string name = tokens.Text.TrimStart('#').ToString();
        if (name is "count" or "sum" or "min" or "max" or "avg" or "even" or "odd" or "abs" or "mod" or "div" or "pow") return false;
        if (name is "include" or "domain" or "defined" or "abducible" or "prior" or "observable") return unchanged.Directive();
        if (name == "begin_lua") tokens.ResumeAfter("#end_lua.");
        tokens.Index++;
        switch (name)
        {
            case "const": unchanged.Constant(); return true;
            case "hide": Display(start, isShown: false); break;
            case "show": Display(start, isShown: true); break;
            case "external": External(start); break;
            case "minimize" or "minimise": Optimise(negate: false); break;
            case "maximize" or "maximise": Optimise(negate: true); break;
            case "compute": Compute(); break;
            case "weight": Weight(); break;
            case "base": steps.Base(); break;
            case "cumulative" or "volatile": steps.Open(start, isVolatile: name == "volatile"); break;
            case "begin_lua" or "function":
                throw new SyntaxException(start, "functions written in Lua or C are not supported", "unsupported");
            case "option": throw new SyntaxException(start, "#option is not supported; give options on the command line", "unsupported");
            default: throw new SyntaxException(start, $"#{name} is not a directive of gringo 3 or lparse");
        }
        tokens.ExpectFullStop();
        return true;
    }

    private void Display(Place start, bool isShown)
    {
        if (tokens.Kind == TokenKind.Dot)
        {
            tree.HidesAll = !isShown;
            return;
        }
        HashSet<Signature> predicates = isShown ? tree.Unhidden : tree.Hidden;
        do
        {
            if (unchanged.AtSignature()) Note(unchanged.Signature());
            else AtomsToDisplay();
        }
        while (tokens.Skip(TokenKind.Comma));

        void AtomsToDisplay()
        {
            foreach (Element element in Atoms())
            {
                Expr atom = tree.NameBlanks(element.Atom);
                Expr head = Expr.Function(atom.Place, isShown ? Reserved.Show : Reserved.Hidden, atom);
                if (element.Condition.Length == 0 && IsWholePredicate(atom)) Note(atom.Signature);
                else steps.Add(Rule.Normal(start.Through(tokens.Previous), head, [new AtomLiteral(atom), .. element.Condition]));
            }
        }

        void Note(Signature predicate)
        {
            predicates.Add(predicate);
            if (isShown) tree.ShowPlaces[predicate] = start.Through(tokens.Previous);
        }
    }

    private static bool IsWholePredicate(Expr atom) =>
        atom.Arguments.Where(argument => argument.IsVariable).DistinctBy(variable => variable.Name).Count() == atom.Arguments.Length;

    private List<Element> Atoms() => literals.Spread(new Element(null, new AtomLiteral(terms.Atom()), literals.Condition()));

    // A whole predicate that is external gets its atoms from another file, or has none.
    private void External(Place start)
    {
        if (unchanged.AtSignature())
        {
            tree.Defined.Add(unchanged.Signature());
            return;
        }
        foreach (Element element in Atoms())
        {
            if (start.Text is "external") tree.Defined.Add(element.Atom.Signature);
            else steps.Add(Rule.External(start.Through(tokens.Previous), element.Atom, element.Condition));
        }
    }

    // Without priorities, a later statement matters more than an earlier one.
    private void Optimise(bool negate)
    {
        bool isSet = tokens.Kind == TokenKind.OpenBrace;
        int statement = ++tree.OptimisationStatements;
        foreach (Element element in aggregates.Elements(() => tokens.Skip(TokenKind.At) ? terms.Term() : null))
        {
            if (element.Subject is not AtomLiteral subject) throw new SyntaxException(element.Subject!.Place, "expected an atom to weigh");
            Place place = subject.Place;
            Expr[] tuple = element.Tuple!;
            bool hasPriority = tuple.Length == (isSet ? 2 : 3);
            Expr weight = negate ? Expr.Operation(place, Operator.Negate, tuple[0]) : tuple[0];
            Expr level = hasPriority ? tuple[1] : Expr.Number(place, statement);
            if (isSet) subject = subject with { Atom = tree.NameBlanks(subject.Atom) };
            Expr instance = isSet ? Expr.Function(place, $"#set{statement}{subject.Sign}", subject.Atom) : tuple[^1];
            steps.Add(Rule.Normal(place, Expr.Function(place, Reserved.Weak, weight, level, instance), [subject, .. element.Condition]));
        }
    }

    // The number of answers is left to the caller, as gringo 3 leaves it.
    private void Compute()
    {
        if (!tokens.Skip(TokenKind.Number)) tokens.Skip(TokenKind.Identifier);
        if (tokens.Kind != TokenKind.OpenBrace) throw tokens.Expected("'{'");
        foreach (Element element in aggregates.Elements())
        {
            if (element.Subject is not AtomLiteral subject)
                throw new SyntaxException(element.Subject!.Place, "expected an atom to compute");
            Sign opposite = subject.Sign == Sign.Not ? Sign.Positive : Sign.Not;
            steps.Add(Rule.Constraint(subject.Place, [subject with { Sign = opposite }, .. element.Condition]));
        }
    }

    private void Weight()
    {
        Literal written = literals.Literal(mayHaveWeight: true);
        if (written is not AtomLiteral) throw new SyntaxException(written.Place, "expected a literal to weigh");
        tokens.Expect(TokenKind.Equal, "'='");
        Expr weight = terms.Term();
        if (weight is { Kind: ExprKind.Function, Arguments.Length: > 0 })
            throw new SyntaxException(weight.Place, "a weight that is another literal's is not supported; write it out", "unsupported");
        foreach (Literal literal in literals.Conjuncts(written)) tree.Weights.Declare((AtomLiteral)literal, weight);
    }
}
