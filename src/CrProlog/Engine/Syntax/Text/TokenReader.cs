using CrProlog.Collections;
using CrProlog.Symbols;

namespace CrProlog.Syntax;

/// <summary>A cursor over the tokens of one statement at a time, so that parsers can look ahead freely and recover from errors.</summary>
internal sealed class TokenReader(SourceText source, Diagnostics diagnostics, Budget budget, Lexicon? lexicon = null)
{
    private readonly Lexer lexer = new(source, diagnostics, lexicon ?? Lexicon.Clingo);
    private readonly Vec<Token> tokens = new();
    private readonly HashSet<string> names = [];

    public SourceText Source => source;

    public Budget Budget => budget;

    /// <summary>The statement's tokens. The last is always <see cref="TokenKind.End"/>.</summary>
    public Span<Token> Tokens => tokens.Span;

    public int Index { get; set; }

    public TokenKind Kind => tokens[Index].Kind;

    public Place Here => PlaceOf(tokens[Index]);

    public Place Previous => PlaceOf(tokens[Math.Max(0, Index - 1)]);

    public ReadOnlySpan<char> Text => TextOf(tokens[Index]);

    /// <summary>Reads each statement in turn. One with an error is reported and skipped.</summary>
    public void ForEachStatement(Action read)
    {
        if (source.Text.IndexOf('\0') is var zero and >= 0)
        {
            diagnostics.Error(new Place(source, zero, 1),
                "this is not a text file, or its encoding is not UTF-8, UTF-16 or Windows-1252", "unreadable-file");
            return;
        }
        while (Load(untilEnd: false))
        {
            try
            {
                read();
            }
            catch (SyntaxException failure)
            {
                Report(failure);
            }
        }
    }

    /// <summary>Reads the whole text as one phrase, such as a query, with an optional full stop.</summary>
    public T ReadAll<T>(Func<T> read)
    {
        Load(untilEnd: true);
        diagnostics.ThrowIfErrors();
        try
        {
            T phrase = read();
            _ = Skip(TokenKind.Dot) || Skip(TokenKind.Question);
            Expect(TokenKind.End, "the end");
            return phrase;
        }
        catch (SyntaxException failure)
        {
            SyntaxException cause = new Habits(this).Explain(failure).FirstOrDefault(failure);
            throw new ProgramException([cause.Place.Error(cause.Message, cause.Code)]);
        }
    }

    /// <summary>Continues reading statements after the next occurrence of a marker, or at the end.</summary>
    public void ResumeAfter(string marker)
    {
        int found = source.Text.IndexOf(marker, Here.Start, StringComparison.Ordinal);
        lexer.Position = found < 0 ? source.Text.Length : found + marker.Length;
    }

    public TokenKind Peek(int ahead = 1) => tokens[Math.Min(Index + ahead, tokens.Count - 1)].Kind;

    public ReadOnlySpan<char> TextOf(Token token) => source.Text.AsSpan(token.Start, token.Length);

    public Place PlaceOf(Token token) => new(source, token.Start, token.Length);

    public bool Skip(TokenKind kind)
    {
        if (Kind != kind) return false;
        if (kind != TokenKind.End) Index++;
        return true;
    }

    /// <summary>Whether the word stands here. The papers' ∧, ∨ and ⊃ spell "and", "or" and "implies".</summary>
    public bool AtWord(string word) => Kind switch
    {
        TokenKind.Identifier or TokenKind.Directive => Text.SequenceEqual(word),
        TokenKind.And => word == "and",
        TokenKind.Implies => word == "implies",
        TokenKind.Bar => word == "or" && Text is "∨",
        _ => false,
    };

    public bool SkipWord(string word) => AtWord(word) && Skip(Kind);

    public void Expect(TokenKind kind, string what)
    {
        if (!Skip(kind)) throw Expected(what);
    }

    /// <summary>Takes the current token as a name. Equal names share one string.</summary>
    public string TakeName(TokenKind kind, string what)
    {
        Expect(kind, what);
        ReadOnlySpan<char> text = Previous.Text;
        if (names.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out string? name)) return name;
        name = kind == TokenKind.Directive ? $"#{text[1..].TrimStart()}" : text.ToString();
        names.Add(name);
        return name;
    }

    public Comparator? TakeComparator() => tokens[Index].IsComparator ? (Comparator)(tokens[Index++].Kind - TokenKind.Equal) : null;

    public void ExpectFullStop(string alternatives = "")
    {
        if (Skip(TokenKind.Dot)) return;
        bool onNewLine = Index > 0 && source.Text.AsSpan(Previous.End, Here.Start - Previous.End).ContainsAny('\n', '\r');
        if (Kind == TokenKind.End || (onNewLine && Kind is not (TokenKind.Close or TokenKind.CloseBrace)))
        {
            string orComma = Kind == TokenKind.End || !alternatives.Contains("','") ? "" : ", or ',' if the rule goes on";
            Place end = new(source, Previous.End, 0);
            throw new SyntaxException(end, $"missing full stop: expected '.' at the end of the statement{orComma}")
            {
                Fix = new Replacement(end, "."),
            };
        }
        throw Expected($"{alternatives}'.'");
    }

    public SyntaxException Expected(string what) =>
        new(Here, Kind == TokenKind.End
            ? $"expected {what}, but the text ends here" : $"expected {what}, but found '{Text[..Math.Min(40, Text.Length)]}'");

    private void Report(SyntaxException failure)
    {
        // The lexer has already said what is wrong with an invalid token.
        if (Array.Exists(tokens.ToArray(), token => token.Kind == TokenKind.Invalid)) return;

        // A trial reading compares dialects by their numbers of errors, so it counts one for each statement.
        List<SyntaxException> habits = diagnostics.IsUnheard ? [] : new Habits(this).Explain(failure);
        if (habits.Count == 0) diagnostics.Error(failure);
        habits.ForEach(diagnostics.Error);
    }

    private bool Load(bool untilEnd)
    {
        tokens.Clear();
        Index = 0;
        for (TokenKind last = TokenKind.Dot; ;)
        {
            budget.Tick();
            Token token = lexer.Next();
            if (token.Kind == TokenKind.End) break;
            tokens.Add(token);
            if (untilEnd) continue;
            if (tokens.Count == 1 && token.Kind == TokenKind.Directive && OpensScript(token)) break;
            if (token.Kind != last) continue;
            if (last == TokenKind.CloseBracket || !TakesBrackets() || lexer.PeekCharacter() != '[') break;
            last = TokenKind.CloseBracket;
            lexer.ReadsDecimals = TextOf(FirstOfStatement()) is "#prior" or "#observable" or "#repair";
        }
        lexer.ReadsDecimals = false;
        tokens.Add(new Token(TokenKind.End, tokens.Count == 0 ? 0 : tokens.Last.End, 0));
        return tokens.Count > 1;
    }

    // What follows is not made of these tokens. SPARC may define and display a sort #script.
    private bool OpensScript(Token token) => TextOf(token) is "#script" or "#begin_lua" && lexer.PeekCharacter() is not ('=' or '.');

    private bool TakesBrackets()
    {
        if (lexicon is { HasSuffixes: false }) return false;
        Token first = FirstOfStatement();
        return first.Kind == TokenKind.WeakIf ||
            (first.Kind == TokenKind.Directive &&
                TextOf(first) is "#external" or "#heuristic" or "#const" or "#prior" or "#observable" or "#repair");
    }

    // A SPARC section's keyword has no full stop, so it arrives at the front of the next statement.
    private Token FirstOfStatement() => tokens[TextOf(tokens[0]) is "rules" or "display" ? 1 : 0];
}
