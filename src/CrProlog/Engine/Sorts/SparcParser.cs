using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.Sorts;

/// <summary>Reads the sections of a SPARC program: directives, sorts, predicates, rules and display.</summary>
internal sealed class SparcParser
{
    private static readonly string[] Sections = ["", "sorts", "predicates", "rules", "display"];

    private readonly TokenReader tokens;
    private readonly SyntaxTree tree;
    private readonly SortSchema schema;
    private readonly Diagnostics diagnostics;
    private readonly StatementParser statements;
    private readonly SortParser sorts;
    private int section;

    public SparcParser(SourceText source, SyntaxTree tree, SortSchema schema, Diagnostics diagnostics, Budget budget,
        Action<Place, string> include)
    {
        (this.tree, this.schema, this.diagnostics) = (tree, schema, diagnostics);
        tokens = new TokenReader(source, diagnostics, budget, Lexicon.Sparc);
        statements = new StatementParser(tokens, tree, include, sortAtoms: true);
        sorts = new SortParser(tokens, statements.Terms, tree, schema, diagnostics);
    }

    /// <summary>Whether, after any directives, the text opens a section. No other program can start like that.</summary>
    public static bool Recognises(SourceText source)
    {
        Lexer lexer = new(source, new Diagnostics(), Lexicon.Sparc);
        try
        {
            Token token = lexer.Next();
            for (; token.Kind == TokenKind.Directive; token = lexer.Next())
                while (token.Kind is not (TokenKind.Dot or TokenKind.End)) token = lexer.Next();
            return source.Text.AsSpan(token.Start, token.Length) is "sorts" or "predicates" &&
                lexer.Next() is var next && next.Kind is TokenKind.Directive or TokenKind.Identifier or TokenKind.End &&
                !(source.Text.AsSpan(next.Start, next.Length) is "or" or "v" && lexer.Next().Kind != TokenKind.Open);
        }
        catch (ProgramException)
        {
            return false;
        }
    }

    public void Read() => tokens.ForEachStatement(Statement);

    private void Statement()
    {
        while (AtSection() is var next and > 0)
        {
            section = next;
            tokens.Index++;
            if (Sections[section] == "display") tree.Shown ??= [];
        }
        if (tokens.Kind == TokenKind.End) return;
        int first = tokens.Index;
        try
        {
            StatementOfSection();
        }
        catch (SyntaxException) when (section + 1 < Sections.Length)
        {
            if (MissingSections.Find(tokens, ref first, Sections[section + 1]) is not { } missing) throw;
            diagnostics.Error(missing);
            section++;
            tokens.Index = first;
            StatementOfSection();
        }
    }

    private void StatementOfSection()
    {
        bool isForDiagnosis = DiagnosisParser.IsAtDirective(tokens);
        if (!isForDiagnosis) NoteLargestNumber();
        if (tokens.SkipWord("#maxint")) MaxInt();
        else if (isForDiagnosis || AtConstant() || Sections[section] == "rules") statements.Statement();
        else if (Sections[section] == "sorts") Guarded(SortDefinition);
        else if (Sections[section] == "predicates") Guarded(PredicateDeclaration);
        else if (Sections[section] == "display") Display();
        else throw tokens.Expected("#const, #maxint or 'sorts'");
    }

    private bool AtConstant() => tokens.AtWord("#const") && tokens.Peek() == TokenKind.Identifier;

    // A keyword is also a legal name, so "display(a)." and "rules :- p." open no section.
    private int AtSection()
    {
        int next = Array.FindIndex(Sections, tokens.AtWord);
        if (next <= 0 || next < section) return 0;
        bool isName = tokens.Peek() is TokenKind.Open or TokenKind.Dot or TokenKind.Bar or TokenKind.Colon ||
            (next <= section || Sections[next] != "rules") && tokens.Peek() is TokenKind.If or TokenKind.Restore;
        return isName ? 0 : next;
    }

    private void NoteLargestNumber()
    {
        foreach (Token token in tokens.Tokens)
            if (token.Kind == TokenKind.Number && !schema.Naturals.IsDeclared && long.TryParse(tokens.TextOf(token), out long number))
                schema.Naturals.High = Math.Max(schema.Naturals.High, number);
    }

    private void MaxInt()
    {
        tokens.Expect(TokenKind.Equal, "'='");
        (schema.Naturals.High, schema.Naturals.IsDeclared) = (sorts.Integer(statements.Terms.Term()), true);
        tokens.ExpectFullStop();
    }

    private void Guarded(Action declare)
    {
        string name = string.Concat(tokens.Text.ToString().Split());
        bool isNew = schema.Faulty.Add(name);
        declare();
        if (isNew) schema.Faulty.Remove(name);
    }

    private void SortDefinition()
    {
        Place place = tokens.Here;
        string name = sorts.SortName();
        tokens.Expect(TokenKind.Equal, "'='");
        Sort sort = sorts.Expression();
        tokens.ExpectFullStop();
        if (schema.Sorts.TryGetValue(name, out Sort? earlier) && earlier != schema.Naturals)
            throw new SyntaxException(place, $"the sort {name} is already defined", "redefinition");
        sort.Name ??= name;
        schema.Sorts[name] = sort;
        if (!sort.Members(tree.Symbols, tokens.Budget).Any()) diagnostics.Warning(place, $"the sort {name} is empty", "empty-sort");
    }

    private void PredicateDeclaration()
    {
        Place place = tokens.Here;
        string name = tokens.TakeName(TokenKind.Identifier, "a declaration such as p(#sort), or 'rules'");
        List<string> arguments = [];
        if (tokens.Skip(TokenKind.Open) && !tokens.Skip(TokenKind.Close))
        {
            do
            {
                arguments.Add(sorts.SortName());
                schema.Find(arguments[^1], tokens.Previous);
            }
            while (tokens.Skip(TokenKind.Comma));
            tokens.Expect(TokenKind.Close, "',' or ')'");
        }
        tokens.ExpectFullStop();
        if (!schema.Predicates.TryAdd(name, [.. arguments]))
            throw new SyntaxException(place, $"the predicate {name} is already declared", "redefinition");
        if (new Signature(name, arguments.Count) == Signature.Prefer) schema.PreferDeclaration = place;
    }

    private void Display()
    {
        Place place = tokens.Here;
        Expr shown = tokens.Kind == TokenKind.Directive ? statements.Terms.Arguments(place, sorts.SortName()) : statements.Terms.Atom();
        tokens.ExpectFullStop();
        if (shown.IsConstant && shown.Name.StartsWith('#')) shown = shown.With([tree.FreshVariable(place)]);
        if (shown.IsConstant && schema.Predicates.TryGetValue(shown.Name.TrimStart('-'), out string[]? declared))
            tree.Shown!.Add(new Signature(shown.Name, declared.Length));
        else if (shown.IsConstant && shown.Name == Signature.Prefer.Name) tree.Shown!.Add(Signature.Prefer);
        else if (shown.IsConstant && !schema.Faulty.Contains(shown.Name))
            diagnostics.Warning(place, $"the predicate {shown.Name} is not declared, so there is nothing to display" +
                Spelling.Suggest(shown.Name, schema.Predicates.Keys), "undeclared-predicate");
        else
        {
            shown = tree.NameBlanks(shown);
            tree.Rules.Add(Rule.Normal(shown.Place, Expr.Function(place, Reserved.Show, shown), new AtomLiteral(shown)));
        }
    }
}
