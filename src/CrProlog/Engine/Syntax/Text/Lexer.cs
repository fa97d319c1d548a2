using System.Globalization;
using System.Text;
using CrProlog.Symbols;

namespace CrProlog.Syntax;

/// <summary>Splits text into tokens. It reports what no token can be, and returns it as <see cref="TokenKind.Invalid"/>.</summary>
internal sealed class Lexer(SourceText source, Diagnostics diagnostics, Lexicon lexicon)
{
    private readonly string text = source.Text;

    /// <summary>For clingo's tokens, or without block comments for SPARC's.</summary>
    public Lexer(SourceText source, Diagnostics diagnostics, bool blockComments = true)
        : this(source, diagnostics, blockComments ? Lexicon.Clingo : Lexicon.Sparc)
    {
    }

    public int Position { get; set; }

    /// <summary>Whether 0.02 and 1e-6 are numbers too, as they are in the brackets of a prior.</summary>
    public bool ReadsDecimals { get; set; }

    public Token Next()
    {
        while (true)
        {
            SkipBlanks();
            int start = Position;
            TokenKind kind = start < text.Length ? Scan(start) : TokenKind.End;
            if (kind != TokenKind.ForeignComment) return new Token(kind, start, Position - start);
        }
    }

    /// <summary>The first character of the next token, or zero at the end.</summary>
    public char PeekCharacter()
    {
        SkipBlanks();
        return At(Position);
    }

    /// <summary>Whether the text is a whole name that starts in lower case.</summary>
    public static bool IsIdentifier(string name)
    {
        Token token = new Lexer(new SourceText("", name), new Diagnostics()).Next();
        return token.Kind == TokenKind.Identifier && token.Length == name.Length;
    }

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private TokenKind Scan(int start)
    {
        char c = text[Position++];
        switch (c)
        {
            case '(': return TokenKind.Open;
            case ')': return TokenKind.Close;
            case ',': return TokenKind.Comma;
            case '.': return Skip('.') || SkipSpacedDot() ? TokenKind.DotDot : TokenKind.Dot;
            case ';': return TokenKind.Semicolon;
            case ':' when Skip('-') || Skip('−'): return TokenKind.If;
            case ':' when Skip('~'): return TokenKind.WeakIf;
            case ':': return Skip('+') ? TokenKind.Restore : TokenKind.Colon;
            case '←' or '⟵': return TokenKind.If;
            case '{': return TokenKind.OpenBrace;
            case '}': return TokenKind.CloseBrace;
            case '[': return TokenKind.OpenBracket;
            case ']': return TokenKind.CloseBracket;
            case '|' or '∨': return TokenKind.Bar;
            case '∧': return TokenKind.And;
            case '⊃': return TokenKind.Implies;
            case '@': return TokenKind.At;
            case '+': return Skip('←') ? TokenKind.Restore : TokenKind.Plus;
            case '-' or '¬' or '−' or '–': return TokenKind.Minus;
            case '*': return Skip('*') ? TokenKind.Power : TokenKind.Star;
            case '/' when At(Position) == '/':
                Position++;
                return ForeignComment(start, "a comment starts with '%', or stands between '%*' and '*%'");
            case '/': return TokenKind.Slash;
            case '\\': return TokenKind.Backslash;
            case '&': return TokenKind.Ampersand;
            case '?': return TokenKind.Question;
            case '^': return TokenKind.Caret;
            case '~': return TokenKind.Tilde;
            case '=':
                Skip('=');
                return TokenKind.Equal;
            case '!' when Skip('='):
            case '≠': return TokenKind.NotEqual;
            case '<' when Skip('>'): return TokenKind.NotEqual;
            case '<': return Skip('=') ? TokenKind.LessOrEqual : TokenKind.Less;
            case '>': return Skip('=') ? TokenKind.GreaterOrEqual : TokenKind.Greater;
            case '≤': return TokenKind.LessOrEqual;
            case '≥': return TokenKind.GreaterOrEqual;
            case '"': return ScanString(start);
            case >= '0' and <= '9': return ScanNumber(start);
            case '#' when char.IsLetter(At(Position)) || SkipToSortName():
                SkipNameRest();
                return TokenKind.Directive;
            case '#':
                return StrayHash(start);
            case '!' when char.IsLower(At(Position)):
                return Invalid(start, "'!' negates nothing here; write 'not'", meant: "not ");
            case '!':
                return Invalid(start, "there is no cut here, since the order of rules does not matter; leave out the '!'");
            default:
                Position = start;
                return ScanName(start);
        }
    }

    private TokenKind StrayHash(int start)
    {
        ReadOnlySpan<char> rest = text.AsSpan(Position).TrimStart(" \t");
        foreach (string directive in (string[])["const ", "show ", "include "])
        {
            // A sentence can start with such a word too, but it has none of these signs.
            int lineEnd = rest.IndexOfAny('\n', '\r');
            bool hasSigns = rest[..(lineEnd < 0 ? rest.Length : lineEnd)].ContainsAny("=/\"");
            if (!rest.StartsWith(directive, StringComparison.Ordinal) || !hasSigns) continue;
            Position = text.Length - rest.Length;
            return Invalid(start, $"write #{directive}without a blank after the '#'", meant: "#");
        }
        return ForeignComment(start, "a comment starts with '%', not with '#'");
    }

    // It is an error, but is skipped like a comment, so that the statement after it is still read.
    private TokenKind ForeignComment(int start, string message)
    {
        Invalid(start, message, toLineEnd: true, meant: "%");
        return TokenKind.ForeignComment;
    }

    private bool Skip(char expected)
    {
        if (At(Position) != expected) return false;
        Position++;
        return true;
    }

    // SPARC takes the '#' of a sort and each dot of a range as a token, so blanks may follow them.
    private bool SkipToSortName()
    {
        if (!lexicon.HasSorts || !char.IsLower(At(AfterSpaces())) || IsAtSentence()) return false;
        Position = AfterSpaces();
        return true;
    }

    /// <summary>Whether two words follow on this line. No sort is followed by a word, so the '#' was meant to start a comment.</summary>
    private bool IsAtSentence()
    {
        int next = AfterSpaces();
        while (char.IsLetterOrDigit(At(next))) next++;
        return At(next) == ' ' && char.IsLetter(At(next + 1));
    }

    private bool SkipSpacedDot()
    {
        if (!lexicon.HasSorts || At(AfterSpaces()) != '.') return false;
        Position = AfterSpaces() + 1;
        return true;
    }

    private int AfterSpaces() => text.Length - text.AsSpan(Position).TrimStart().Length;

    private TokenKind ScanName(int start)
    {
        while (At(Position) == '_') Position++;
        Rune.DecodeFromUtf16(text.AsSpan(Position), out Rune first, out int width);
        if (Rune.IsLetter(first))
        {
            SkipNameRest();
            if (Rune.IsUpper(first)) return TokenKind.Variable;
            return text.AsSpan(start, Position - start) is "not" ? TokenKind.Not : TokenKind.Identifier;
        }
        if (Position == start + 1) return TokenKind.Variable;
        if (Position > start) return Invalid(start, "a name needs a letter after its underscores");
        Position += width;
        return Invalid(start, first.Value switch
        {
            '“' or '”' or '„' or '‘' or '’' or '\'' or '`' =>
                $"unexpected {first}; write strings between straight double quotes, as in \"text\"",
            '$' => "constraint variables ($) are not supported",
            _ when Rune.IsControl(first) => $"unexpected control character U+{first.Value:X4}",
            _ => $"unexpected character '{first}' (U+{first.Value:X4})",
        }, toLineEnd: first.Value is '“' or '„' or '‘' or '\'');
    }

    private void SkipNameRest()
    {
        while (true)
        {
            char c = At(Position);
            if (char.IsAsciiLetterOrDigit(c) || c is '_' or '\'') Position++;
            else if (c > 127 && Rune.TryGetRuneAt(text, Position, out Rune rune) && ContinuesName(rune))
                Position += rune.Utf16SequenceLength;
            else return;
        }
    }

    private static bool ContinuesName(Rune rune) =>
        Rune.IsLetterOrDigit(rune) ||
            Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private TokenKind ScanNumber(int start)
    {
        bool hasBase = text[start] == '0' && At(Position) is 'x' or 'o' or 'b' && char.IsAsciiHexDigit(At(Position + 1));
        if (hasBase) Position++;
        while (hasBase ? char.IsAsciiHexDigit(At(Position)) : char.IsAsciiDigit(At(Position))) Position++;
        if (ReadsDecimals && !hasBase) return ScanRestOfDecimal();
        if (At(Position) != '.' || !char.IsAsciiDigit(At(Position + 1))) return TokenKind.Number;

        // In "X = 1.2 { a } 3." the dot ends a rule.
        int end = Position + 1;
        while (char.IsAsciiDigit(At(end))) end++;
        if (text.AsSpan(end).TrimStart(" \t<=") is ['{' or '[' or '#', ..]) return TokenKind.Number;
        Position = end;
        return Invalid(start, $"{text[start..end]} is not an integer, and there are no decimals; scale the unit, or quote it as a string");
    }

    private TokenKind ScanRestOfDecimal()
    {
        if (At(Position) == '.') SkipDigitsAfter(1);
        if (At(Position) is 'e' or 'E') SkipDigitsAfter(At(Position + 1) is '+' or '-' ? 2 : 1);
        return TokenKind.Number;

        void SkipDigitsAfter(int marks)
        {
            if (!char.IsAsciiDigit(At(Position + marks))) return;
            Position += marks;
            while (char.IsAsciiDigit(At(Position))) Position++;
        }
    }

    private TokenKind ScanString(int start)
    {
        int badEscape = -1;
        while (Position < text.Length && text[Position] is not ('\n' or '\r'))
        {
            char c = text[Position++];
            if (c == '"' && badEscape < 0) return TokenKind.String;
            if (c == '"') return Invalid(badEscape, "unknown escape; a string may hold \\\\, \\\", \\n and \\u with four hex digits");
            if (c != '\\') continue;
            int length = StringEscapes.LengthOf(text.AsSpan(Position - 1));
            if (length > 0) Position += length - 1;
            else if (badEscape < 0) badEscape = Position - 1;
        }
        return Invalid(start, "this string is not closed on its line");
    }

    private TokenKind Invalid(int start, string message, bool toLineEnd = false, string? meant = null)
    {
        Place place = new(source, start, Position - start);
        diagnostics.Error(place, message, "syntax", meant is null ? null : new Replacement(place, meant));
        if (toLineEnd) SkipLine();
        return TokenKind.Invalid;
    }

    private void SkipBlanks()
    {
        while (Position < text.Length)
        {
            char c = text[Position];
            if (c == '%' && lexicon.HasBlockComments && At(Position + 1) == '*') SkipBlockComment();
            else if (c == '%') SkipLine();
            else if (c == '/' && At(Position + 1) == '*' && lexicon.HasSlashComments) SkipSlashComment();
            else if (c is > ' ' and < '\x7f') return;
            else if (char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\x1A') Position++;
            else return;
        }
    }

    private void SkipLine()
    {
        while (Position < text.Length && !SourceText.IsLineBreak(text[Position])) Position++;
    }

    private void SkipSlashComment()
    {
        int end = text.IndexOf("*/", Position + 2, StringComparison.Ordinal);
        if (end < 0) diagnostics.Error(new Place(source, Position, 2), "'/*' opens a comment that no '*/' closes", "syntax");
        Position = end < 0 ? text.Length : end + 2;
    }

    private void SkipBlockComment()
    {
        Place opening = new(source, Position, 2);
        int depth = 0;
        do
        {
            if (Position >= text.Length)
            {
                diagnostics.Error(opening,
                    "'%*' opens a block comment that no '*%' closes; for a one-line comment or banner write '% *'", "syntax");
                return;
            }
            int change = text.AsSpan(Position) switch { ['%', '*', ..] => 1, ['*', '%', ..] => -1, _ => 0 };
            depth += change;

            // As in clingo, a line comment inside a block comment hides the rest of its line.
            if (change == 0 && text[Position] == '%') SkipLine();
            else Position += change == 0 ? 1 : 2;
        }
        while (depth > 0);
    }
}
