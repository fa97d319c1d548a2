using CrProlog.Collections;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>Reads the statements of L, and hands the rest, which is background knowledge, to the parser of logic programs.</summary>
internal sealed class DescriptionParser(SyntaxTree tree, Diagnostics diagnostics, Budget budget)
{
    private static readonly string[] Leading = ["fluent", "action", "exogenous", "impossible", "never", "default"];
    private static readonly string[] SparcSections = ["sorts", "predicates", "rules", "display"];
    private static readonly string[] Infix = ["causes", "if", "at", "occurs_at", "precedes", "after"];

    public List<ActionStatement> Statements { get; } = [];

    /// <summary>Whether <c>#closed</c> is given.</summary>
    public bool IsClosed { get; private set; }

    /// <summary>Whether some statement is one that only a description can have.</summary>
    public static bool Recognises(SourceText source, Budget budget)
    {
        ReadOnlySpan<char> text = source.Text;
        bool mayBeOne = text.Contains("cause", StringComparison.Ordinal) || text.Contains("s0", StringComparison.Ordinal)
            || text.Contains("determines", StringComparison.Ordinal);
        if (!mayBeOne) return false;
        bool found = false;
        TokenReader tokens = new(source, new Diagnostics(), budget);
        try
        {
            tokens.ForEachStatement(() => found |= IsOnlyInDescriptions(tokens));
        }
        catch (ProgramException)
        {
            // Whichever parser gets the text will report its errors.
        }
        return found;
    }

    public void Read(SourceText source)
    {
        TokenReader tokens = new(source, diagnostics, budget);
        StatementParser background = new(tokens, tree,
            (place, _) => throw new SyntaxException(place, "a description cannot use #include; give both files instead"));
        tokens.ForEachStatement(() =>
        {
            if (tokens.SkipWord("#closed"))
            {
                tokens.ExpectFullStop();
                IsClosed = true;
            }
            else if (KindOf(tokens) is { } kind) Statements.Add(Read(kind, tokens, background.Terms));
            else ReadBackground(tokens, background);
        });
    }

    private void ReadBackground(TokenReader tokens, StatementParser background)
    {
        if (tokens.AtWord("prefer") && tokens.Peek() == TokenKind.Open)
        {
            diagnostics.Warning(tokens.Here,
                "prefer ranks nothing in a description; say how unlikely each exogenous action is, as in 'trip costs 4'");
        }
        background.Statement();
    }

    private static bool IsOnlyInDescriptions(TokenReader tokens)
    {
        if (tokens.Kind == TokenKind.Directive || Array.Exists(SparcSections, tokens.AtWord)) return false;
        return InfixWord(tokens) is "causes" or "may" or "determines" or "at" or "occurs_at" or "precedes";
    }

    /// <summary>The first word that follows an operand outside all arguments. So <c>at</c> can also name a fluent.</summary>
    private static string? InfixWord(TokenReader tokens)
    {
        Span<Token> all = tokens.Tokens;
        for (int i = 1; i < all.Length && all[i - 1].Kind is not (TokenKind.If or TokenKind.OpenBrace); i++)
        {
            bool followsOperand =
                all[i - 1].Kind is TokenKind.Identifier or TokenKind.Variable or TokenKind.Close or TokenKind.CloseBracket;
            if (followsOperand && all[i].Kind == TokenKind.Identifier) return tokens.TextOf(all[i]).ToString();
        }
        return null;
    }

    /// <summary>Null for a statement of the background.</summary>
    private static ActionStatementKind? KindOf(TokenReader tokens)
    {
        if (tokens.Kind == TokenKind.Directive) return null;
        string? word = InfixWord(tokens);
        if (LeadingKind(tokens, word) is { } kind) return kind;
        if (word == "fluent" && tokens.AtWord("defined") && tokens.Peek() == TokenKind.Identifier) return ActionStatementKind.DefinedFluent;
        if (word is "causes" or "may") return ActionStatementKind.Causes;
        if (word == "determines") return ActionStatementKind.Determines;
        if (word == "costs") return ActionStatementKind.Costs;
        if (word == "if") return ActionStatementKind.Static;
        if (Infix.Contains(word) || tokens.AtWord("currently") || tokens.Kind == TokenKind.OpenBracket) return ActionStatementKind.Fact;
        return word is null ? null : throw Misspelt(tokens, word);
    }

    /// <summary>The kind that a leading keyword gives. As in "action at s0", such a word can also be a name.</summary>
    private static ActionStatementKind? LeadingKind(TokenReader tokens, string? infixWord)
    {
        bool hasOperand = tokens.Peek() is TokenKind.Identifier or TokenKind.Variable or TokenKind.OpenBracket or TokenKind.Minus;
        bool isInfixNext = tokens.Peek() == TokenKind.Identifier && Infix.Contains(infixWord);
        bool isName = isInfixNext && tokens.Peek(2) is not (TokenKind.Open or TokenKind.Dot or TokenKind.Comma);
        if (isName || !hasOperand || IsSubjectOfLaw(tokens)) return null;
        return Array.Find(Leading, tokens.AtWord) switch
        {
            "fluent" => ActionStatementKind.Fluent,
            "action" => ActionStatementKind.Action,
            "exogenous" => ActionStatementKind.Exogenous,
            "impossible" => ActionStatementKind.Impossible,
            "never" => ActionStatementKind.Never,
            "default" => ActionStatementKind.Default,
            _ => null,
        };
    }

    /// <summary>Whether the first word is the action of a law, as in "action may cause f", and not as in "action may".</summary>
    private static bool IsSubjectOfLaw(TokenReader tokens)
    {
        if (tokens.Peek() != TokenKind.Identifier || tokens.Peek(2) != TokenKind.Identifier) return false;
        ReadOnlySpan<char> second = tokens.TextOf(tokens.Tokens[tokens.Index + 1]);
        ReadOnlySpan<char> third = tokens.TextOf(tokens.Tokens[tokens.Index + 2]);
        return (second is "may" && third is "cause") || (second is "determines" && third is not ("if" or "and"));
    }

    /// <summary>The error for a statement with a word where neither a rule nor a statement of L has one.</summary>
    private static SyntaxException Misspelt(TokenReader tokens, string word)
    {
        Place start = tokens.Here;
        if (tokens.AtWord("defined")) return new SyntaxException(start, "a defined fluent is declared with 'defined fluent'");
        if (Spelling.Closest(tokens.Text.ToString(), [.. Leading, "defined"]) is { } meant)
            return new SyntaxException(start, $"unknown keyword '{tokens.Text}'; did you mean {meant}?");
        if (tokens.AtWord("initially")) return new SyntaxException(start, "write what holds initially as in 'alive at s0'");
        do tokens.Index++;
        while (!tokens.AtWord(word));
        if (tokens.Here.Line > tokens.Previous.Line) tokens.ExpectFullStop();
        string expected =
            tokens.Expected("'causes', 'may cause', 'determines', 'costs', 'if', 'at', 'occurs_at' or 'precedes'").Message;
        return new SyntaxException(tokens.Here, expected + Spelling.Suggest(word, [.. Infix, "costs", "determines"]));
    }

    private static ActionStatement Read(ActionStatementKind kind, TokenReader tokens, TermParser terms)
    {
        ActionStatement statement = ReadHead(new(kind, tokens.Here, new ActionFormulaParser(tokens, terms, isQuery: false)), tokens, terms);
        List<Literal> condition = [];
        for (bool goesOn = tokens.SkipWord("if"); goesOn; goesOn = statement.Parts.SkipConnective(isAnd: true))
        {
            if (tokens.Kind is TokenKind.Dot or TokenKind.End) throw tokens.Expected("a condition");
            condition.AddRange(new RuleParser(tokens, terms, sortAtoms: false).Condition());
        }
        tokens.ExpectFullStop((condition.Count, kind) switch
        {
            ( > 0, _) => "',' or ",
            (_, ActionStatementKind.Fact) => "'and', 'or', 'implies' or ",
            _ => "'if' or ",
        });
        return statement with { Place = statement.Place.Through(tokens.Previous), Condition = [.. condition] };
    }

    /// <summary>Fills in what stands before the condition.</summary>
    private static ActionStatement ReadHead(ActionStatement statement, TokenReader tokens, TermParser terms)
    {
        ActionFormulaParser parts = statement.Parts;
        switch (statement.Kind)
        {
            case ActionStatementKind.Fact:
                return statement with { Fact = parts.Formula() };
            case ActionStatementKind.Static:
                return statement with { Effects = tokens.SkipWord("false") ? [] : parts.Literals() };
            case ActionStatementKind.Default:
                tokens.Index++;
                return statement with { Effects = parts.Literals() };
            case ActionStatementKind.Causes:
                return ReadCausalLaw(statement with { Actions = [parts.Action()] }, tokens);
            case ActionStatementKind.Determines:
                ActionId sensor = parts.Action();
                if (!tokens.SkipWord("determines")) throw tokens.Expected("'determines' after one action");
                FluentLiteral[] sensed = Array.ConvertAll(parts.Names(Role.Fluent), slot => new Fluent(slot).Positive);
                return statement with { Actions = [sensor], Effects = sensed };
            case ActionStatementKind.Costs:
                ActionId[] actions = SingleActions(parts, "a joint action costs the sum of its parts; give each part its cost");
                if (!tokens.SkipWord("costs")) throw tokens.Expected("'costs'");
                return statement with { Actions = actions, Cost = terms.Term() };
            case ActionStatementKind.Fluent or ActionStatementKind.DefinedFluent:
                tokens.SkipWord("defined");
                tokens.SkipWord("fluent");
                parts.Names(Role.Fluent);
                return statement;
            case ActionStatementKind.Never:
                tokens.Index++;
                ActionId[] sequence = parts.Actions();
                if (sequence is []) throw new SyntaxException(tokens.Previous, "'never' needs at least one action");
                return statement with { Actions = sequence };
            case ActionStatementKind.Impossible:
                tokens.Index++;
                return statement with { Actions = parts.ActionList() };
            default:
                tokens.Index++;
                const string Advice = "a joint action is not declared; declare its parts, and name it in a causal law";
                return statement with { Actions = SingleActions(parts, Advice) };
        }
    }

    /// <summary>Reads what follows the action of a causal law, up to the condition.</summary>
    private static ActionStatement ReadCausalLaw(ActionStatement law, TokenReader tokens)
    {
        bool mayFail = tokens.SkipWord("may");
        if (!tokens.SkipWord(mayFail ? "cause" : "causes"))
            throw tokens.Expected(mayFail ? "'cause' after 'may'" : "'causes' after one action");
        if (tokens.AtWord("false")) throw new SyntaxException(tokens.Here, "to forbid an action write 'impossible A if P'");
        Place start = tokens.Here;
        FluentLiteral[][] alternatives = law.Parts.Alternatives();
        if (mayFail && alternatives.Length > 1)
        {
            throw new SyntaxException(start.Through(tokens.Previous), "'may cause' takes one list of effects, without 'or'; " +
                "write a law for each effect that may come, or 'causes F or G' if exactly one does");
        }
        law = law with { Effects = [.. alternatives.SelectMany(effects => effects)] };
        if (mayFail) return law with { Alternatives = [alternatives[0], []] };
        return alternatives.Length > 1 ? law with { Alternatives = alternatives } : law;
    }

    /// <summary>A list of actions where no joint action may stand.</summary>
    private static ActionId[] SingleActions(ActionFormulaParser parts, string advice)
    {
        ActionId[] actions = parts.ActionList();
        if (parts.Joints is [.., var joint]) throw new SyntaxException(parts.Slots[joint[0]].Term.Place, advice);
        return actions;
    }
}
