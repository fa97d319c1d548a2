using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Tells which kind of statement lies ahead. L reserves no word, so a word is a keyword only by its position: after an
/// operand, as in "a causes f", or before one, as in "impossible a".
/// </summary>
internal static class StatementKinds
{
    private const string InfixWords =
        "'causes', 'may cause', 'determines', 'costs', 'if', 'at', 'occurs_at' or 'precedes'";

    private static readonly string[] Leading = ["fluent", "action", "exogenous", "impossible", "never", "default"];
    private static readonly string[] SparcSections = ["sorts", "predicates", "rules", "display"];
    private static readonly string[] Infix = ["causes", "if", "at", "occurs_at", "precedes", "after"];

    public static bool IsOnlyInDescriptions(TokenReader tokens)
    {
        if (tokens.Kind == TokenKind.Directive || Array.Exists(SparcSections, tokens.AtWord)) return false;
        return InfixWord(tokens) is "causes" or "may" or "determines" or "at" or "occurs_at" or "precedes";
    }

    /// <summary>
    /// The first word that follows an operand outside all arguments. So <c>at</c> can also name a fluent.
    /// </summary>
    private static string? InfixWord(TokenReader tokens)
    {
        Span<Token> all = tokens.Tokens;
        for (int i = 1; i < all.Length && all[i - 1].Kind is not (TokenKind.If or TokenKind.OpenBrace); i++)
        {
            bool followsOperand = all[i - 1].Kind
                is TokenKind.Identifier or TokenKind.Variable or TokenKind.Close or TokenKind.CloseBracket;
            if (followsOperand && all[i].Kind == TokenKind.Identifier) return tokens.TextOf(all[i]).ToString();
        }
        return null;
    }

    /// <summary>Null for a statement of the background.</summary>
    public static ActionStatementKind? KindOf(TokenReader tokens)
    {
        if (tokens.Kind == TokenKind.Directive) return null;
        string? word = InfixWord(tokens);
        if (LeadingKind(tokens, word) is { } kind) return kind;
        if (word == "fluent" && tokens.AtWord("defined") && tokens.Peek() == TokenKind.Identifier)
            return ActionStatementKind.DefinedFluent;
        if (word is "causes" or "may") return ActionStatementKind.Causes;
        if (word == "determines") return ActionStatementKind.Determines;
        if (word == "costs") return ActionStatementKind.Costs;
        if (word == "if") return ActionStatementKind.Static;
        if (Infix.Contains(word) || tokens.AtWord("currently") || tokens.Kind == TokenKind.OpenBracket)
            return ActionStatementKind.Fact;
        return word is null ? null : throw Misspelt(tokens, word);
    }

    /// <summary>The kind that a leading keyword gives. As in "action at s0", such a word can also be a name.</summary>
    private static ActionStatementKind? LeadingKind(TokenReader tokens, string? infixWord)
    {
        bool hasOperand =
            tokens.Peek() is TokenKind.Identifier or TokenKind.Variable or TokenKind.OpenBracket or TokenKind.Minus;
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

    /// <summary>
    /// Whether the first word is the action of a law, as in "action may cause f", and not as in "action may".
    /// </summary>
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
        if (tokens.AtWord("defined"))
            return new SyntaxException(start, "a defined fluent is declared with 'defined fluent'");
        if (Spelling.Closest(tokens.Text.ToString(), [.. Leading, "defined"]) is { } meant)
            return new SyntaxException(start, $"unknown keyword '{tokens.Text}'; did you mean {meant}?");
        if (tokens.AtWord("initially"))
            return new SyntaxException(start, "write what holds initially as in 'alive at s0'");
        do tokens.Index++;
        while (!tokens.AtWord(word));
        if (tokens.Here.Line > tokens.Previous.Line) tokens.ExpectFullStop();
        string expected = tokens.Expected(InfixWords).Message;
        return new SyntaxException(tokens.Here, expected + Spelling.Suggest(word, [.. Infix, "costs", "determines"]));
    }
}
