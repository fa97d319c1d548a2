namespace CrProlog.Syntax;

/// <summary>
/// Recognises forms from Prolog, from other action languages and from everyday programming, and says how each is
/// written here. It looks only at a statement that a parser has refused, so it cannot change what a valid text means.
/// </summary>
internal sealed class Habits(TokenReader tokens)
{
    // The longer of two signs that start alike comes first.
    private static readonly (string Written, string Meant)[] Signs =
    [
        ("=\\=", "!="), ("=:=", "="), ("\\==", "!="), ("\\=", "!="), ("=<", "<="), ("/=", "!="), ("&&", ","),
        ("||", "|"), ("@=<", "<="), ("@>=", ">="), ("@<", "<"), ("@>", ">"),
    ];

    private readonly Token[] all = tokens.Tokens.ToArray();

    /// <summary>
    /// The habits in the statement. None is returned unless one of them can be the cause of the failure.
    /// </summary>
    public List<SyntaxException> Explain(SyntaxException failure)
    {
        if ((Comment() ?? ForeignStatement()) is { } whole) return [whole];
        List<SyntaxException> found = [];
        for (int index = 0; index < all.Length - 1; index++)
        {
            tokens.Budget.Tick();
            if (found.Count > 0 && all[index].Start < found[^1].Place.End) continue;
            if ((Negation(index) ?? Sign(index) ?? Word(index) ?? NegatedEffect(index)) is { } habit) found.Add(habit);
        }
        return found.Count > 0 && found[0].Place.Line <= failure.Place.Line ? found : [];
    }

    private static SyntaxException Replace(Place place, string text, string message) =>
        new(place, message) { Fix = new Replacement(place, text) };

    private static string OnOneLine(Place place) =>
        string.Join(' ', place.Text.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private TokenKind KindAt(int index) => index >= 0 && index < all.Length ? all[index].Kind : TokenKind.End;

    private ReadOnlySpan<char> TextAt(int index) => tokens.TextOf(all[index]);

    private Place Span(int first, int last) => tokens.PlaceOf(all[first]).Through(tokens.PlaceOf(all[last]));

    private bool HasSign(int index, string sign) =>
        tokens.Source.Text.AsSpan(all[index].Start).StartsWith(sign, StringComparison.Ordinal);

    private Place SignAt(int index, string sign) => new(tokens.Source, all[index].Start, sign.Length);

    private bool EndsOperand(int index) =>
        KindAt(index) is TokenKind.Identifier or TokenKind.Variable or TokenKind.Number or TokenKind.Close;

    private bool StartsAtom(int index) => KindAt(index) is TokenKind.Identifier or TokenKind.Minus;

    private bool StartsLine(int index) => tokens.PlaceOf(all[index]).Line > tokens.PlaceOf(all[index - 1]).Line;

    private bool StartsLiteral(int index) => KindAt(index - 1) is TokenKind.If or TokenKind.Comma or TokenKind.Colon;

    /// <summary>The last token before the next ',', ';', "and" or '.' that stands outside all brackets.</summary>
    private int EndOfItem(int first)
    {
        int depth = 0;
        int next = first;
        for (; KindAt(next) is not (TokenKind.Dot or TokenKind.End); next++)
        {
            tokens.Budget.Tick();
            if (KindAt(next) is TokenKind.Open or TokenKind.OpenBrace) depth++;
            if (KindAt(next) is TokenKind.Close or TokenKind.CloseBrace) depth--;
            bool isSeparator = KindAt(next) is TokenKind.Comma or TokenKind.Semicolon || TextAt(next) is "and";
            if (depth < 0 || (depth == 0 && isSeparator)) break;
        }
        return next - 1;
    }

    private SyntaxException? Comment()
    {
        // SPARC allows blanks between '#' and a sort's name, so its lexer takes "# comment" for a sort.
        bool isHash = KindAt(0) == TokenKind.Directive && HasSign(0, "# ") &&
            KindAt(1) is not (TokenKind.Equal or TokenKind.Open or TokenKind.Dot);
        string? mark = isHash ? "#" : Array.Find(["-- ", ";"], sign => HasSign(0, sign))?.Trim();
        return mark is null ? null : Replace(SignAt(0, mark), "%", $"a comment starts with '%', not with '{mark}'");
    }

    private SyntaxException? ForeignStatement()
    {
        if (HasSign(0, "?-"))
        {
            return new SyntaxException(SignAt(0, "?-"),
                "a program has no queries; put the question to 'ask', with --query", "unsupported");
        }
        if (KindAt(0) == TokenKind.If && TextAt(1) is "dynamic" or "discontiguous" && StartsAtom(2))
            return new SyntaxException(Span(0, 1), "for a predicate that may have no rules, write '#defined p/1.'");
        if (TextAt(0) is "sorts" or "predicates" or "rules" or "display" && KindAt(1) == TokenKind.Colon &&
            StartsLine(2))
            return Replace(Span(1, 1), "", "the keyword of a SPARC section stands alone, without a ':'");
        if (KindAt(0) != TokenKind.Identifier || !(StartsAtom(1) || KindAt(1) == TokenKind.Not)) return null;
        Place word = Span(0, 0);
        return word.Text switch
        {
            "initially" => Initially(),
            "caused" => Replace(word with { Length = all[1].Start - word.Start }, "",
                "a static law has no 'caused'; write it as in 'wet if raining'"),
            "nonexecutable" => Replace(word, "impossible", "to forbid an action write 'impossible A if P'"),
            "executable" => new SyntaxException(word,
                "an action is executable unless a law forbids it, as 'impossible A if P' does"),
            "inertial" => new SyntaxException(word, "every fluent is inertial; declare one with 'fluent'"),
            "goal" => new SyntaxException(word, "a description has no goal; give it to 'plan', with --goal"),
            _ => null,
        };
    }

    private SyntaxException Initially()
    {
        List<string> facts = [];
        int last = -1;
        do
        {
            int first = last + 2;
            last = EndOfItem(first);
            bool isNegated = KindAt(first) == TokenKind.Not;
            if (isNegated) first++;
            if (last >= first) facts.Add($"{(isNegated ? "-" : "")}{OnOneLine(Span(first, last))} at s0");
        }
        while (KindAt(last + 1) is TokenKind.Comma or TokenKind.Identifier);
        string meant = string.Join(" and ", facts);
        return Replace(Span(0, last), meant, $"a description says what holds initially with 'at s0'; write '{meant}'");
    }

    private SyntaxException? Negation(int index)
    {
        if (HasSign(index, "\\+") && !EndsOperand(index - 1))
        {
            Place sign = SignAt(index, "\\+");
            bool hasBlank = tokens.Source.Text.AsSpan(sign.End) is [' ' or '\t', ..];
            return Replace(sign, hasBlank ? "not" : "not ", "'\\+' is Prolog's negation; write 'not'");
        }
        if (!StartsLiteral(index) || KindAt(index + 1) != TokenKind.Identifier) return null;
        return TextAt(index) switch
        {
            "NOT" or "Not" => Replace(Span(index, index), "not", "write 'not' in lower case"),
            "~" => Replace(Span(index, index), "not ",
                "'~' negates no atom; write 'not p' if p is not known to hold, or '-p' if it is known to be false"),
            _ => null,
        };
    }

    private SyntaxException? Sign(int index)
    {
        if (!EndsOperand(index - 1)) return null;
        foreach ((string written, string meant) in Signs)
        {
            if (HasSign(index, written))
                return Replace(SignAt(index, written), meant, $"there is no '{written}' here; write '{meant}'");
        }

        // In a body, "X<-1" is a comparison with a negative number. So an arrow counts only after the first atom.
        bool followsHead = KindAt(0) is TokenKind.Identifier or TokenKind.Minus && StartsAtom(index + 2) &&
            HasSign(index, "<- ") && !Array.Exists(all, token => token.Kind == TokenKind.If);
        return followsHead ? Replace(SignAt(index, "<-"), ":-", "there is no '<-' here; write ':-'") : null;
    }

    private SyntaxException? Word(int index)
    {
        if (KindAt(index) != TokenKind.Identifier || !EndsOperand(index - 1)) return null;
        bool followsValue = KindAt(index - 1) is TokenKind.Variable or TokenKind.Number;
        Place word = Span(index, index);
        if (word.Text is "is" && followsValue && EndOfItem(index + 1) is var last && last > index)
        {
            string equation = $"{TextAt(index - 1)} = {OnOneLine(Span(index + 1, last))}";
            return Replace(word, "=", $"'is' is Prolog's, and arithmetic here uses '='; write {equation}");
        }
        if (word.Text is "mod" or "rem" && KindAt(index + 1) != TokenKind.Dot)
            return Replace(word, "\\", $"there is no '{word.Text}' here; the remainder is written X \\ 2");
        if (word.Text is "and" && all.Take(index).Any(token => token.Kind == TokenKind.If))
            return Replace(word, ",", "the literals of a rule's body are joined with ','");
        return null;
    }

    private SyntaxException? NegatedEffect(int index)
    {
        if (KindAt(index) != TokenKind.Not || KindAt(index + 1) != TokenKind.Identifier) return null;
        int keyword = Array.FindLastIndex(all, index, token => tokens.TextOf(token) is "causes" or "cause" or "if");
        if (keyword <= 0 || TextAt(keyword) is "if") return null;
        Place word = new(tokens.Source, all[index].Start, all[index + 1].Start - all[index].Start);
        return Replace(
            word, "-", $"an effect makes a fluent false with '-', not with 'not'; write -{TextAt(index + 1)}");
    }
}
