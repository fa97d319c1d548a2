using CrProlog.Collections;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Reads the statements of L, and hands the rest, which is background knowledge, to the parser of logic programs.
/// </summary>
internal sealed class DescriptionParser(SyntaxTree tree, Diagnostics diagnostics, Budget budget)
{
    public List<ActionStatement> Statements { get; } = [];

    /// <summary>Whether <c>#closed</c> is given.</summary>
    public bool IsClosed { get; private set; }

    /// <summary>Whether some statement is one that only a description can have.</summary>
    public static bool Recognises(SourceText source, Budget budget)
    {
        ReadOnlySpan<char> text = source.Text;
        bool mayBeOne = text.Contains("cause", StringComparison.Ordinal)
            || text.Contains("s0", StringComparison.Ordinal)
            || text.Contains("determines", StringComparison.Ordinal);
        if (!mayBeOne) return false;
        bool found = false;
        TokenReader tokens = new(source, new Diagnostics(), budget);
        try
        {
            tokens.ForEachStatement(() => found |= StatementKinds.IsOnlyInDescriptions(tokens));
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
            (place, _) =>
                throw new SyntaxException(place, "a description cannot use #include; give both files instead"));
        tokens.ForEachStatement(() =>
        {
            if (tokens.SkipWord("#closed"))
            {
                tokens.ExpectFullStop();
                IsClosed = true;
            }
            else if (StatementKinds.KindOf(tokens) is { } kind) Statements.Add(Read(kind, tokens, background.Terms));
            else ReadBackground(tokens, background);
        });
    }

    private void ReadBackground(TokenReader tokens, StatementParser background)
    {
        if (tokens.AtWord("prefer") && tokens.Peek() == TokenKind.Open)
        {
            diagnostics.Warning(tokens.Here,
                "prefer ranks nothing in a description; " +
                "say how unlikely each exogenous action is, as in 'trip costs 4'");
        }
        background.Statement();
    }

    private static ActionStatement Read(ActionStatementKind kind, TokenReader tokens, TermParser terms)
    {
        ActionStatement statement = new(kind, tokens.Here, new ActionFormulaParser(tokens, terms, isQuery: false));
        statement = ReadHead(statement, tokens, terms);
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
                ActionId[] actions =
                    SingleActions(parts, "a joint action costs the sum of its parts; give each part its cost");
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
        if (tokens.AtWord("false"))
            throw new SyntaxException(tokens.Here, "to forbid an action write 'impossible A if P'");
        Place start = tokens.Here;
        FluentLiteral[][] alternatives = law.Parts.Alternatives();
        if (mayFail && alternatives.Length > 1)
        {
            throw new SyntaxException(start.Through(tokens.Previous),
                "'may cause' takes one list of effects, without 'or'; " +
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
