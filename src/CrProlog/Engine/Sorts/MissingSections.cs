using CrProlog.Syntax;

namespace CrProlog.Sorts;

/// <summary>
/// Tells when a statement was refused only because the keyword of its section was left out or mistyped.
/// </summary>
internal static class MissingSections
{
    /// <summary>The error that says so, or null if the statement does not look like one of that section.</summary>
    /// <param name="tokens">The refused statement.</param>
    /// <param name="first">
    /// The index of its first token after any keyword. It is moved past a keyword that is mistyped.
    /// </param>
    /// <param name="keyword">The section that would come next.</param>
    public static SyntaxException? Find(TokenReader tokens, ref int first, string keyword)
    {
        if (Mistyped(tokens, ref first, keyword) is { } mistyped) return mistyped;
        Token[] statement = tokens.Tokens[first..].ToArray();
        bool hasSort = Array.Exists(statement, token => token.Kind == TokenKind.Directive);
        bool hasBody = Array.Exists(statement, token => token.Kind is TokenKind.If or TokenKind.Restore);
        bool hasEquals = statement is [_, { Kind: TokenKind.Equal }, ..];
        string? what = keyword switch
        {
            "sorts" when hasEquals && statement[0].Kind == TokenKind.Directive => "the definition of a sort",
            "predicates" when !hasEquals && !hasBody && statement[0].Kind == TokenKind.Identifier => "a declaration",
            "rules" when hasBody || !hasSort => "a fact or a rule",
            _ => null,
        };
        if (what is null || OpensLater(tokens, statement[0].Start, keyword)) return null;
        Place start = tokens.PlaceOf(statement[0]);
        return new SyntaxException(start, $"this is {what}, so the line '{keyword}' is missing before it")
        {
            Fix = new Replacement(start with { Length = 0 }, keyword + "\n"),
        };
    }

    /// <summary>The error for a line that has only a word like the keyword, perhaps with a colon.</summary>
    private static SyntaxException? Mistyped(TokenReader tokens, ref int first, string keyword)
    {
        Place word = tokens.PlaceOf(tokens.Tokens[first]);
        int last = tokens.Tokens[first + 1].Kind == TokenKind.Colon ? first + 1 : first;
        bool isAlike =
            word.Text.SequenceEqual(keyword) || Spelling.Closest(word.Text.ToString(), [keyword]) is not null;
        if (!isAlike || tokens.PlaceOf(tokens.Tokens[last + 1]).Line == word.Line) return null;
        Place line = word.Through(tokens.PlaceOf(tokens.Tokens[last]));
        first = last + 1;
        return new SyntaxException(line, $"this section starts with the line '{keyword}', not '{line.Text}'")
        {
            Fix = new Replacement(line, keyword),
        };
    }

    private static bool OpensLater(TokenReader tokens, int from, string keyword)
    {
        Lexer lexer = new(tokens.Source, Diagnostics.Unheard(), Lexicon.Sparc) { Position = from };
        for (Token token = lexer.Next(); token.Kind != TokenKind.End; token = lexer.Next())
        {
            tokens.Budget.Tick();
            if (tokens.TextOf(token).SequenceEqual(keyword) && lexer.PeekCharacter() is not ('(' or '.' or ',' or '}'))
                return true;
        }
        return false;
    }
}
