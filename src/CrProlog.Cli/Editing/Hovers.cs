using System.Text;

namespace CrProlog.Cli.Editing;

/// <summary>
/// Describes the name under the cursor: what it is, its sorts, the statements that define it, and their comment.
/// </summary>
internal sealed class Hovers(Navigation navigation)
{
    private const int MostStatements = 3, LongestStatement = 400;

    public Hover? At(Document document, Position position)
    {
        if (document.NameAt(position) is not { Kind: not NameKind.File } name) return null;
        List<Occurrence> origins =
            navigation.Origins(document, name).FindAll(origin => origin.Mention.Role != MentionRole.Use);
        Occurrence subject = origins.FirstOrDefault(new Occurrence(document, name));
        StringBuilder text = new($"{Labels.KindOf(subject)} `{Labels.Of(subject)}`");

        string[] sorts = [.. document.File.Mentions.Where(name.Matches).Concat(origins.Select(origin => origin.Mention))
            .Select(mention => mention.Sort).OfType<string>().Distinct()];
        if (sorts.Length > 0) text.Append(" of ").AppendJoin(" and ", sorts.Select(sort => $"`{sort}`"));
        if (name.Kind == NameKind.Variable)
            AppendCode(text, document, sorts.SelectMany(sort => SortDefinitions(document, sort)));
        else AppendOrigins(text, document, origins);
        return new Hover(new MarkupContent("markdown", text.ToString()), document.RangeOf(name.Span));
    }

    /// <summary>The first comment that any of the statements has.</summary>
    public static string? CommentOn(IEnumerable<Occurrence> origins) =>
        origins.Select(origin => origin.Document.File.CommentOn(origin.Mention))
            .FirstOrDefault(comment => comment != "");

    private static string StatementOf(Occurrence origin)
    {
        string statement = origin.Document.Text[origin.Mention.Statement];
        return statement.Length <= LongestStatement ? statement : statement[..LongestStatement] + " …";
    }

    private static void AppendCode(StringBuilder text, Document document, IEnumerable<string> statements)
    {
        string code = string.Join('\n', statements.Distinct());
        string language = document.File.Language switch
        {
            SourceLanguage.Pddl => "pddl",
            SourceLanguage.Description => "crprolog-action",
            _ => "crprolog",
        };
        if (code != "") text.Append("\n\n```").Append(language).Append('\n').Append(code).Append("\n```");
    }

    private void AppendOrigins(StringBuilder text, Document document, List<Occurrence> origins)
    {
        if (CommentOn(origins.Take(MostStatements)) is { } comment) text.Append("\n\n").Append(comment);
        Occurrence[] statements = [.. origins.DistinctBy(origin => (origin.Document, origin.Mention.Statement))];
        IEnumerable<string> sorts = statements.Take(1)
            .Where(first => first.Document.File.Language == SourceLanguage.Sparc)
            .SelectMany(first => first.Document.File.Mentions.Where(other =>
                other is { Kind: NameKind.Sort, Role: MentionRole.Use } &&
                    other.Statement.Equals(first.Mention.Statement)))
            .SelectMany(sort => SortDefinitions(document, sort.Name));
        string[] quoted = [.. statements.Take(MostStatements).Select(StatementOf)];
        AppendCode(text, document, [.. quoted.Take(1), .. sorts, .. quoted.Skip(1)]);
        if (statements.Length > MostStatements)
            text.Append("\n\nand ").Append(statements.Length - MostStatements).Append(" more");
    }

    private IEnumerable<string> SortDefinitions(Document document, string sort) =>
        navigation.ProgramOf(document).SelectMany(other => other.File.Mentions
            .Where(mention =>
                mention is { Kind: NameKind.Sort, Role: MentionRole.Definition } && mention.Name == sort.TrimStart('#'))
            .Select(mention => StatementOf(new Occurrence(other, mention))));
}
