namespace CrProlog.Syntax;

/// <summary>Adds the statements of one text to a tree: facts, rules, weak constraints and directives.</summary>
internal sealed class StatementParser
{
    public static readonly string[] Directives =
    [
        "#const", "#show", "#include", "#defined", "#external", "#minimize", "#maximize", "#abducible", "#domain", "#hide", "#heuristic",
        "#program", "#project", "#edge", "#prior", "#observable", "#repair",
    ];

    private readonly TokenReader tokens;
    private readonly SyntaxTree tree;
    private readonly Action<Place, string> include;
    private readonly RuleParser rules;
    private readonly FactParser facts;
    private readonly WeakParser weak;
    private readonly DiagnosisParser diagnosis;
    private readonly int sourceNumber;

    /// <param name="tokens">The text.</param>
    /// <param name="tree">Takes its statements.</param>
    /// <param name="include">Is told each file that the text includes.</param>
    /// <param name="sortAtoms">Whether the rules are SPARC's.</param>
    /// <param name="terms">The reader of terms, if they are not clingo 5's.</param>
    public StatementParser(TokenReader tokens, SyntaxTree tree, Action<Place, string> include, bool sortAtoms = false,
        TermParser? terms = null)
    {
        (this.tokens, this.tree, this.include) = (tokens, tree, include);
        Terms = terms ?? new TermParser(tokens, tree.Symbols, tree.Functions);
        rules = new RuleParser(tokens, Terms, sortAtoms) { IsStrictClingo = tree.IsStrictClingo };
        facts = new FactParser(tokens, Terms, tree.Symbols);
        Control = new ControlParser(tokens, Terms, rules, tree);
        weak = new WeakParser(tokens, Terms, rules, tree, mayOmitWeight: sortAtoms);
        diagnosis = new DiagnosisParser(tokens, Terms, rules, tree);
        sourceNumber = tree.Sources.Count;
        tree.Sources.Add(tokens.Source);
    }

    public TermParser Terms { get; }

    public ControlParser Control { get; }

    public void Statement()
    {
        if (tree.IsStrictClingo) BorrowedForms.Refuse(tokens);
        if (TryFact()) return;
        if (tokens.Kind == TokenKind.WeakIf) weak.Constraint();
        else if (tokens.Kind != TokenKind.Directive || !Directive()) tree.Add(rules.Rule());
    }

    /// <summary>Adds the statement if it is a plain ground fact.</summary>
    public bool TryFact()
    {
        if (tree.OpenPart is not null || facts.TryRead() is not { IsDefined: true } atom) return false;
        tree.Facts.Add(new Fact(atom, sourceNumber, tokens.Here.Start));
        return true;
    }

    /// <summary>Reads a statement that starts with '#', unless that is the start of a rule.</summary>
    public bool Directive()
    {
        Place start = tokens.Here;
        string name = tokens.Text.ToString();
        if (name is "#true" or "#false" or "#count" or "#sum" or "#min" or "#max" or "#inf" or "#sup") return false;
        if (name == "#script") tokens.ResumeAfter("#end.");
        tokens.Index++;
        switch (name)
        {
            case "#const": Constant(); break;
            case "#show": Show(start); break;
            case "#hide": Hide(start); break;
            case "#include": Include(); break;
            case "#external": Control.External(start); break;
            case "#minimize" or "#minimise": weak.Optimise(negate: false); break;
            case "#maximize" or "#maximise": weak.Optimise(negate: true); break;
            case "#defined": tree.Defined.UnionWith(Signatures()); break;
            case "#abducible": Signatures().ForEach(predicate => tree.Abducibles.TryAdd(predicate, start.Through(tokens.Previous))); break;
            case "#domain": Domain(); break;
            case "#program": Control.Program(start); break;
            case "#heuristic": Control.Heuristic(start); break;
            case "#edge": Control.Edge(start); break;
            case "#project" when AtSignature(): (tree.Projected ??= []).UnionWith(Signatures()); break;
            case "#project": Control.Project(start); break;
            case "#prior" when tokens.Kind != TokenKind.Open: diagnosis.Prior(start); break;
            case "#observable" when tokens.Kind != TokenKind.Open: diagnosis.Observable(start); break;
            case "#repair" when tokens.Kind != TokenKind.Open: diagnosis.Repair(start); break;
            case "#script": throw new SyntaxException(start, "#script blocks (Python or Lua) are not supported", "unsupported");
            case "#theory": throw new SyntaxException(start, "#theory and theory atoms are not supported", "unsupported");
            default: throw new SyntaxException(start, Unknown(name));
        }
        return true;
    }

    private string Unknown(string directive) => directive switch
    {
        "#maxint" => "#maxint belongs to SPARC programs, which have a 'sorts' or 'predicates' section; integers here have 64 bits",
        _ when tokens.Kind == TokenKind.Open => $"unknown directive {directive}; a sort cannot be the head of a rule",
        _ when Spelling.Suggest(directive, Directives) is { Length: > 0 } hint => $"unknown directive {directive}{hint}",
        _ => $"unknown directive {directive}; a comment starts with '%'",
    };

    private void Domain()
    {
        do tree.Domains.AddRange(new PoolAlternatives(tokens.Budget).Of(Terms.Atom()));
        while (tokens.Skip(TokenKind.Comma));
        tokens.ExpectFullStop();
    }

    /// <summary>Reads what follows <c>#const</c>.</summary>
    public void Constant()
    {
        Place place = tokens.Here;
        string name = tokens.TakeName(TokenKind.Identifier, "the constant's name, in lower case");
        tokens.Expect(TokenKind.Equal, "'='");
        Expr value = Terms.Term();
        tokens.ExpectFullStop();
        ConstantRank rank = Rank();
        if (!value.IsGround || value.Has(ExprKind.Pool) || value.Has(ExprKind.Interval))
            throw new SyntaxException(value.Place, "a constant's value cannot have variables, pools or intervals");
        tree.MentionedConstants.Add(name);
        if (!tree.Constants.TryGetValue(name, out ConstantDefinition? earlier) || earlier.Rank < rank)
            tree.Constants[name] = new(value, rank);
        else if (earlier.Rank == rank && !earlier.Value.Place.Text.SequenceEqual(value.Place.Text))
            throw new SyntaxException(place,
                $"the constant {name} is already defined, on line {earlier.Value.Place.Line} of {earlier.Value.Place.Source.Name}",
                "redefinition");
    }

    private ConstantRank Rank()
    {
        if (!tokens.Skip(TokenKind.OpenBracket)) return ConstantRank.Default;
        bool overrides = tokens.SkipWord("override");
        if (!overrides && !tokens.SkipWord("default")) throw tokens.Expected("default or override");
        tokens.Expect(TokenKind.CloseBracket, "']'");
        return overrides ? ConstantRank.Override : ConstantRank.Default;
    }

    public bool AtSignature()
    {
        int name = tokens.Kind == TokenKind.Minus ? 1 : 0;
        (TokenKind, TokenKind, TokenKind) ahead = (tokens.Peek(name), tokens.Peek(name + 1), tokens.Peek(name + 2));
        return ahead is (TokenKind.Identifier, TokenKind.Slash, TokenKind.Number) &&
            tokens.Peek(name + 3) is not (TokenKind.Colon or (>= TokenKind.Plus and <= TokenKind.Caret));
    }

    public Signature Signature()
    {
        if (!AtSignature()) throw tokens.Expected("a predicate and its number of arguments, such as p/2");
        string name = (tokens.Skip(TokenKind.Minus) ? "-" : "") + tokens.TakeName(TokenKind.Identifier, "a name");
        tokens.Index++;
        if (!int.TryParse(tokens.Text, out int arity)) throw tokens.Expected("a number of arguments");
        tokens.Index++;
        return new Signature(name, arity);
    }

    private List<Signature> Signatures()
    {
        List<Signature> signatures = [Signature()];
        while (tokens.Skip(TokenKind.Comma)) signatures.Add(Signature());
        tokens.ExpectFullStop();
        return signatures;
    }

    private void Show(Place start)
    {
        if (tokens.Skip(TokenKind.Dot)) tree.Shown ??= [];
        else if (AtSignature())
        {
            foreach (Signature predicate in Signatures())
                if ((tree.Shown ??= []).Add(predicate)) tree.ShowPlaces[predicate] = start.Through(tokens.Previous);
        }
        else
        {
            // Ground text shows a SPARC program's sort atoms as terms.
            bool isSortAtom = (tokens.Kind, tokens.Peek()) is (TokenKind.Directive, TokenKind.Open);
            Expr term = isSortAtom ? Terms.Arguments(tokens.Here, tokens.TakeName(TokenKind.Directive, "a sort")) : Terms.Term();
            Literal[] body = rules.OptionalBody();
            tree.Add(Rule.Normal(start.Through(tokens.Previous), Expr.Function(term.Place, Reserved.Show, term), body));
        }
    }

    private void Hide(Place start)
    {
        tree.FirstHide ??= start;
        if (tokens.Skip(TokenKind.Dot)) (tree.HidesAll, tree.Shown) = (true, tree.Shown ?? []);
        else if (AtSignature()) tree.Hidden.UnionWith(Signatures());
        else
        {
            Expr atom = Terms.Atom();
            if (atom.Kind == ExprKind.Pool || !atom.Arguments.All(argument => argument.IsVariable) || tokens.Kind == TokenKind.Colon)
                throw new SyntaxException(atom.Place,
                    "#hide takes a whole predicate, such as p/2 or p(X,Y); use #show to pick single atoms");
            tokens.ExpectFullStop();
            tree.Hidden.Add(atom.Signature);
        }
    }

    private void Include()
    {
        if (tokens.Kind == TokenKind.Less)
        {
            Control.IncrementalMode();
            return;
        }
        Token path = tokens.Tokens[tokens.Index];
        tokens.Expect(TokenKind.String, "a file name in double quotes");
        tokens.ExpectFullStop();
        include(tokens.PlaceOf(path), tree.Symbols.StringValue(Terms.ValueOf(path)));

        // As in clingo, the included file continues the open part, and what follows it belongs to the base.
        tree.OpenPart = null;
    }
}
