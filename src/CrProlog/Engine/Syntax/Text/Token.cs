namespace CrProlog.Syntax;

internal enum TokenKind : byte
{
    End, Invalid, ForeignComment, Identifier, Variable, Number, String, Directive, Not,
    Dot, DotDot, Comma, Semicolon, Colon, If, WeakIf, Restore, Bar, At, And, Implies,
    Open, Close, OpenBrace, CloseBrace, OpenBracket, CloseBracket,
    Plus, Minus, Star, Power, Slash, Backslash, Ampersand, Question, Caret, Tilde,
    Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual,
}

internal readonly record struct Token(TokenKind Kind, int Start, int Length)
{
    public int End => Start + Length;

    public bool IsComparator => Kind >= TokenKind.Equal;
}
