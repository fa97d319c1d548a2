using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Editing;

/// <summary>
/// Lists the names of a program or a description, statement by statement. The parsers say which names are atoms.
/// Declarations leave no tree, and nor does a statement with an error, so those are judged by their tokens.
/// </summary>
internal sealed class StatementMentions
{
    private readonly List<Mention> mentions = [];
    private readonly Dictionary<string, List<string>> declaredSorts = [];
    private readonly SourceLanguage language;
    private readonly ParsedRoles parsed;
    private readonly TokenReader reader;
    private string section = "";

    // These describe the statement in hand.
    private Token[] tokens = [];
    private ArgumentLists lists = new([]);
    private Range statement;
    private bool wasRead;

    private StatementMentions(SourceText source, SourceLanguage language, Budget budget)
    {
        this.language = language;
        parsed = new ParsedRoles(source, language, budget);
        reader = new TokenReader(source, Diagnostics.Unheard(), budget, parsed.Lexicon);
    }

    private ReadOnlySpan<char> FirstWord => TextAt(0);

    public static List<Mention> Find(SourceText source, SourceLanguage language, Budget budget)
    {
        StatementMentions finder = new(source, language, budget);
        finder.reader.ForEachStatement(finder.AddStatement);
        return finder.mentions;
    }

    private TokenKind KindAt(int index) => index >= 0 && index < tokens.Length ? tokens[index].Kind : TokenKind.End;

    private ReadOnlySpan<char> TextAt(int index) => reader.TextOf(tokens[index]);

    private void AddStatement()
    {
        if (reader.AtWord("#script")) reader.ResumeAfter("#end.");
        SkipSectionKeywords();
        tokens = reader.Tokens[reader.Index..^1].ToArray();
        if (tokens is []) return;
        statement = tokens[0].Start..tokens[^1].End;
        lists = new ArgumentLists(tokens);
        wasRead = parsed.WasRead(statement);
        if (section == "predicates") NoteDeclaration();
        for (int index = 0; index < tokens.Length; index++)
        {
            Mention? mention = KindAt(index) switch
            {
                TokenKind.Identifier => Identifier(index),
                TokenKind.Variable when TextAt(index) is not "_" => Variable(index),
                TokenKind.Directive => Sort(index),
                TokenKind.String when index == 1 && FirstWord is "#include" => IncludedFile(tokens[index]),
                _ => null,
            };
            if (mention is not null) mentions.Add(mention);
        }
    }

    // A section's keyword has no full stop, so it arrives at the front of the next statement.
    private void SkipSectionKeywords()
    {
        while (language == SourceLanguage.Sparc && Array.Find(Languages.SparcSections, reader.AtWord) is { } keyword)
        {
            bool isName = parsed.At(reader.Here.Start) is not null || reader.Peek() is TokenKind.Open or TokenKind.Dot;
            if (isName) return;
            section = keyword;
            reader.Index++;
        }
    }

    private void NoteDeclaration()
    {
        IEnumerable<Token> sorts =
            tokens.Skip(1).Where(token => token.Kind is TokenKind.Directive or TokenKind.Identifier);
        declaredSorts.TryAdd(FirstWord.ToString(), [.. sorts.Select(sort =>
            "#" + reader.TextOf(sort).TrimStart("# \t").ToString())]);
    }

    private Mention? Identifier(int index)
    {
        // The caller supplies an external function and picks the parts, so their names are not the text's own.
        if (KindAt(index - 1) == TokenKind.At && KindAt(index + 1) == TokenKind.Open) return null;
        if (index == 1 && FirstWord is "#program") return null;
        if (parsed.At(tokens[index].Start) is { } role) return Named(index, role.Kind, role.Role);
        if (FirstWord is "#const") return InConstant(index);
        if (section == "sorts") return Named(index, NameKind.Term, MentionRole.Declaration);
        if (section == "predicates")
            return index == 0
                ? Named(index, NameKind.Predicate, MentionRole.Declaration)
                : Named(index, NameKind.Sort, MentionRole.Use);
        if (lists.IsInside(index)) return Named(index, NameKind.Term, MentionRole.Use);
        if (!wasRead && SignatureArity(index) is { } arity)
        {
            MentionRole given = FirstWord is "#defined" or "#abducible" ? MentionRole.Declaration : MentionRole.Use;
            return new Mention(NameKind.Predicate, given, TextAt(index).ToString(), arity, SpanAt(index), statement);
        }
        if (IsKeyword(index)) return null;
        bool isTerm = wasRead || FirstWord is "#program" || IsOperand(index);
        return Named(index, isTerm ? NameKind.Term : NameKind.Predicate, MentionRole.Use);
    }

    private Mention? InConstant(int index)
    {
        if (KindAt(index - 1) == TokenKind.OpenBracket) return null;
        return index == 1
            ? Named(index, NameKind.Constant, MentionRole.Definition)
            : Named(index, NameKind.Term, MentionRole.Use);
    }

    /// <summary>The n of <c>p/n</c> in a directive.</summary>
    private int? SignatureArity(int index) =>
        KindAt(0) == TokenKind.Directive && KindAt(index + 1) == TokenKind.Slash &&
        KindAt(index + 2) == TokenKind.Number && int.TryParse(TextAt(index + 2), out int arity) ? arity : null;

    private bool IsKeyword(int index)
    {
        if (KindAt(index - 1) == TokenKind.Less && FirstWord is "#include") return true;
        if (language == SourceLanguage.Description)
            return Languages.KeywordsOf(language).Contains(TextAt(index).ToString());
        return TextAt(index) is "or" or "v" && KindAt(index - 1) is TokenKind.Identifier or TokenKind.Close;
    }

    private bool IsOperand(int index)
    {
        int next = lists.EndOf(index) + 1;
        return (index > 0 && tokens[index - 1].IsComparator) || (next < tokens.Length && tokens[next].IsComparator);
    }

    private Mention Named(int index, NameKind kind, MentionRole role)
    {
        string name = TextAt(index).ToString();
        int arity = kind == NameKind.Sort ? 0 : lists.ArityOf(index);

        // SPARC has one predicate for each name, and "display" names it without arguments.
        if (kind == NameKind.Predicate && declaredSorts.TryGetValue(name, out List<string>? sorts)) arity = sorts.Count;
        bool hasSign = kind is NameKind.Predicate or NameKind.Fluent && KindAt(index - 1) == TokenKind.Minus &&
            !(KindAt(index - 2) == TokenKind.Plus && tokens[index - 2].End == tokens[index - 1].Start);
        return new Mention(kind, role, name, arity, SpanAt(index), statement)
        {
            Phrase = tokens[hasSign ? index - 1 : index].Start..tokens[lists.EndOf(index)].End,
        };
    }

    private Mention Variable(int index)
    {
        Mention variable =
            new(NameKind.Variable, MentionRole.Use, TextAt(index).ToString(), 0, SpanAt(index), statement);
        if (lists.ArgumentAt(index) is not { } argument) return variable;
        ReadOnlySpan<char> owner = TextAt(argument.Owner);
        if (KindAt(argument.Owner) == TokenKind.Directive) variable.Sort = owner.ToString();
        else if (!lists.IsInside(argument.Owner) &&
            declaredSorts.TryGetValue(owner.ToString(), out List<string>? sorts))
            variable.Sort = sorts.ElementAtOrDefault(argument.Position);
        return variable;
    }

    private Mention? Sort(int index)
    {
        bool isDefined = section == "sorts" && index == 0 && KindAt(1) == TokenKind.Equal;
        bool isAtom = KindAt(index + 1) == TokenKind.Open && TextAt(index) is not "#edge" and not "#show";
        bool isKeyword = Languages.KeywordsOf(SourceLanguage.Sparc).Contains(TextAt(index).ToString());
        if (!isDefined && !isAtom && (section == "" || (isKeyword && (index == 0 || section == "rules")))) return null;
        ReadOnlySpan<char> name = TextAt(index)[1..].TrimStart();
        Range span = (tokens[index].End - name.Length)..tokens[index].End;
        return new Mention(
            NameKind.Sort, isDefined ? MentionRole.Definition : MentionRole.Use, name.ToString(), 0, span, statement);
    }

    private Mention IncludedFile(Token path)
    {
        string written = StringEscapes.Unescape(reader.TextOf(path)[1..^1]).ToString();
        return new Mention(NameKind.File, MentionRole.Use, written, 0, (path.Start + 1)..(path.End - 1), statement);
    }

    private Range SpanAt(int index) => tokens[index].Start..tokens[index].End;
}
