using System.Text;

namespace CrProlog.Cli.Editing;

/// <summary>
/// Renames a name wherever it means the same. It first makes the change in copies of the texts and reads those, so the
/// readers decide what a valid name is, and which names belong to the language.
/// </summary>
internal sealed class Renaming(Navigation navigation, Findings findings)
{
    /// <summary>The range of the name at a position, if it can be renamed.</summary>
    public static TextRange Prepare(Document document, Position position) =>
        document.RangeOf(Renameable(document, position).Span);

    public WorkspaceEdit Rename(Document document, Position position, string typed, CancellationToken cancellation)
    {
        Mention name = Renameable(document, position);
        string newName = name switch
        {
            { Kind: NameKind.Sort } => typed.Trim().TrimStart('#'),
            { Name: ['?', ..] } => "?" + typed.Trim().TrimStart('?'),
            _ => typed.Trim(),
        };
        Mention renamed = Counterpart(name, document, Copy(document, name, newName), newName) ??
            throw Client.Refusal($"'{newName}' cannot be the name of {Labels.KindWithArticle(name)}.");

        List<Document> scope = navigation.Scope(document, name);
        RefuseReserved(name, scope);
        RefuseReserved(renamed, scope);
        if (!renamed.Matches(name)) RefuseTaken(renamed, scope);
        List<Document> changed = scope.FindAll(other => other.File.Mentions.Any(name.Matches));
        RefuseNewProblems(document, changed.ConvertAll(other => Copy(other, name, newName)), cancellation);

        TextEdit[] EditsOf(Document other) =>
            [.. other.File.Mentions.Where(name.Matches)
                .Select(mention => new TextEdit(other.RangeOf(mention.Span), newName))];
        return new WorkspaceEdit(changed.ToDictionary(other => other.Uri, EditsOf));
    }

    private static Mention Renameable(Document document, Position position) =>
        document.NameAt(position) is { Kind: not NameKind.File } name
            ? name
            : throw Client.Refusal("There is no name here to rename.");

    private static Document Copy(Document document, Mention name, string newName)
    {
        StringBuilder text = new();
        Index copied = 0;
        foreach (Mention mention in document.File.Mentions.Where(name.Matches))
        {
            text.Append(document.Text.AsSpan(copied..mention.Span.Start)).Append(newName);
            copied = mention.Span.End;
        }
        text.Append(document.Text.AsSpan(copied..));
        return document.Changed(new ContentChange(text.ToString()), document.Version);
    }

    /// <summary>
    /// The mention in the copy. It is null unless that has the new name, and every name is still of its old kind.
    /// </summary>
    private static Mention? Counterpart(Mention name, Document original, Document copy, string newName)
    {
        IReadOnlyList<Mention> before = original.File.Mentions;
        IReadOnlyList<Mention> after = copy.File.Mentions;
        if (!before.Select(mention => mention.Kind).SequenceEqual(after.Select(mention => mention.Kind))) return null;
        Mention renamed = before.Zip(after).First(pair => pair.First == name).Second;
        return renamed.Name.Equals(newName, StringComparison.OrdinalIgnoreCase) ? renamed : null;
    }

    /// <summary>A program would still be valid without these names, so no reader would notice the loss.</summary>
    private static void RefuseReserved(Mention name, List<Document> scope)
    {
        bool isReserved = name is { Kind: NameKind.Predicate, Name: "prefer", Arity: 2 } ||
            (name is { Kind: NameKind.Predicate, Name: "query", Arity: 1 } &&
                scope.Exists(document => document.IsIncremental));
        if (isReserved) throw Client.Refusal($"The predicate {name.Name}/{name.Arity} has a meaning of its own.");
    }

    private static void RefuseTaken(Mention renamed, List<Document> scope)
    {
        foreach (Document document in scope)
        {
            if (document.File.Mentions.FirstOrDefault(renamed.Matches) is not { } taken) continue;
            int line = document.PositionOf(taken.Span.Start.Value).Line + 1;
            throw Client.Refusal(
                $"{renamed.Name} is already used, on line {line} of {Path.GetFileName(document.Path)}.");
        }
    }

    /// <summary>
    /// This catches a name that the text does not spell out, such as <c>b1</c> of SPARC's <c>[b][1..3]</c>.
    /// </summary>
    private void RefuseNewProblems(Document document, List<Document> copies, CancellationToken cancellation)
    {
        // That a name now looks like another one does not change the meaning.
        Diagnostic[] Read(List<Document> versions) => [.. findings.OfProgram(document.Path, versions, cancellation)
            .Select(problem => problem.Diagnostic).Where(message => message.Code != "suspect-name")];
        Diagnostic[] after = Read(copies);
        if (after is []) return;
        HashSet<(string, string, int)> known =
            [.. Read([]).Select(message => (message.Code, message.File, message.Line))];
        if (Array.Find(after, message => !known.Contains((message.Code, message.File, message.Line))) is { } added)
            throw Client.Refusal($"Renaming would cause a new problem, on line {added.Line}: {added.Message}");
    }
}
