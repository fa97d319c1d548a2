namespace CrProlog.Cli.Editing;

/// <summary>Offers the variables of the statement, the names of the program, and the words of the language.</summary>
internal sealed class Completions(Navigation navigation)
{
    private const int MostItems = 1000;

    public CompletionList At(Document document, Position position)
    {
        int cursor = document.OffsetOf(position);
        int start = StartOfWord(document, cursor);
        string typed = document.Text[start..cursor];
        TextRange replaced = document.RangeOf(start..cursor);

        // The word that is being typed is a mention too, but no candidate.
        bool IsOffered(Document other, Mention mention) => mention.Kind switch
        {
            _ when other == document && mention.Span.Touches(cursor) => false,
            NameKind.Variable => other == document && IsNear(document, mention.Statement, cursor),
            _ => mention.Kind != NameKind.File,
        };
        List<Occurrence> names = [.. navigation.ProgramOf(document)
            .SelectMany(other => other.File.Mentions.Where(mention => IsOffered(other, mention))
                .Select(mention => new Occurrence(other, mention)))
            .OrderByDescending(found => found.Mention.Role)
            .DistinctBy(found => found.Mention, SameName.Instance)];

        // The editor filters a short list itself. A long one is cut, and asked for again after the next key.
        bool isCut = names.Count > MostItems;
        if (isCut) names.RemoveAll(name => !Labels.Typed(name).StartsWith(typed, StringComparison.OrdinalIgnoreCase));
        IEnumerable<CompletionItem> items = names.OrderBy(name => name.Mention.Kind == NameKind.Term).Take(MostItems)
            .Select(name => ItemFor(name, replaced));
        IEnumerable<CompletionItem> keywords =
            document.File.Keywords.Select(word =>
                new CompletionItem(word, CompletionKind.Keyword, new TextEdit(replaced, word)));
        return new CompletionList(isCut, [.. items, .. keywords]);
    }

    private static int StartOfWord(Document document, int cursor)
    {
        string signs = document.File.Language == SourceLanguage.Pddl ? "_-?:" : "_'#";
        int start = cursor;
        bool IsInWord(char c) => char.IsLetterOrDigit(c) || signs.Contains(c);
        while (start > 0 && IsInWord(document.Text[start - 1])) start--;
        return start;
    }

    /// <summary>
    /// A statement at the end of the text has no full stop yet, so the blanks after it still belong to it.
    /// </summary>
    private static bool IsNear(Document document, Range statement, int cursor) =>
        statement.Touches(cursor) ||
        (statement.End.Value < cursor && document.Text[statement.End.Value - 1] is not ('.' or ')') &&
            document.Text.AsSpan(statement.End..cursor).IsWhiteSpace());

    private static CompletionItem ItemFor(Occurrence name, TextRange replaced)
    {
        CompletionKind kind = name.Mention.Kind switch
        {
            NameKind.Predicate or NameKind.Fluent => CompletionKind.Function,
            NameKind.Variable => CompletionKind.Variable,
            NameKind.Sort => CompletionKind.Class,
            NameKind.Constant => CompletionKind.Constant,
            NameKind.Action => CompletionKind.Event,
            NameKind.Domain => CompletionKind.Module,
            _ => CompletionKind.Value,
        };
        bool isDefined = name.Mention.Role != MentionRole.Use && kind != CompletionKind.Variable;
        return new CompletionItem(Labels.Typed(name), kind, new TextEdit(replaced, Labels.Typed(name)))
        {
            Detail = $"{Labels.KindOf(name)} {Labels.Of(name)}",
            Documentation = isDefined ? Hovers.CommentOn([name]) : null,
        };
    }
}
