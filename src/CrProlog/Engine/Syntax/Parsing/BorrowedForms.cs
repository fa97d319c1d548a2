using System.Text;

namespace CrProlog.Syntax;

/// <summary>
/// Refuses the forms that the parser takes from other tools and from the papers, and that clingo does not read.
/// </summary>
internal static class BorrowedForms
{
    public static void Refuse(TokenReader tokens)
    {
        Span<Token> statement = tokens.Tokens;
        for (int index = 0; index < statement.Length; index++)
        {
            if (NameOfForm(tokens, index) is not { } form) continue;
            throw new SyntaxException(tokens.PlaceOf(statement[index]),
                $"clingo's language does not have {form}; 'crprolog solve' reads it");
        }
    }

    private static string? NameOfForm(TokenReader tokens, int index)
    {
        Span<Token> statement = tokens.Tokens;
        ReadOnlySpan<char> text = tokens.TextOf(statement[index]);
        return statement[index].Kind switch
        {
            TokenKind.String => HasCodePoint(text) ? @"the escape \u" : null,
            TokenKind.Invalid => null,
            _ when !Ascii.IsValid(text) => "characters beyond ASCII outside strings",
            TokenKind.Number when text is ['0', >= '0' and <= '9', ..] => "numbers with a leading zero",
            TokenKind.Directive when text is "#hide" or "#domain" or "#abducible" or "#prior" or "#observable" or "#repair" =>
                text.ToString(),
            TokenKind.Colon when IsInBrackets(statement[..index]) => "[weight:level], which it writes [weight@level]",
            TokenKind.Comma when FollowsSignature(statement[..index]) => "several predicates in one directive",
            _ => null,
        };
    }

    private static bool HasCodePoint(ReadOnlySpan<char> text)
    {
        for (int at = 0; at + 1 < text.Length; at++)
        {
            if (text[at] != '\\') continue;
            at++;
            if (text[at] == 'u') return true;
        }
        return false;
    }

    private static bool IsInBrackets(ReadOnlySpan<Token> before) =>
        before is [{ Kind: TokenKind.WeakIf }, ..] and
            ([.., { Kind: TokenKind.OpenBracket }] or [.., { Kind: TokenKind.OpenBracket }, _]);

    private static bool FollowsSignature(ReadOnlySpan<Token> before) => before is
        [{ Kind: TokenKind.Directive }, { Kind: TokenKind.Identifier }, { Kind: TokenKind.Slash },
        { Kind: TokenKind.Number }];
}
