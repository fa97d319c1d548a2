using System.Text;

namespace CrProlog.Cli.Editing;

/// <summary>Renames a name wherever it means the same. It refuses a new name that would change what the program says.</summary>
internal sealed class Renaming(Navigation navigation)
{
    /// <summary>The range of the name at a position, if it can be renamed.</summary>
    public static TextRange Prepare(Document document, Position position) => document.RangeOf(Renameable(document, position).Span);

    public WorkspaceEdit Rename(Document document, Position position, string typed)
    {
        Mention name = Renameable(document, position);
        string newName = name switch
        {
            { Kind: NameKind.Sort } => typed.Trim().TrimStart('#'),
            { Name: ['?', ..] } => "?" + typed.Trim().TrimStart('?'),
            _ => typed.Trim(),
        };
        Mention renamed = Tried(document, name, newName) ??
            throw Client.Refusal($"'{newName}' cannot be the name of {Labels.KindWithArticle(name)}.");
        if (IsPrefer(renamed)) throw Client.Refusal("prefer/2 has a meaning of its own, so nothing else can take that name.");

        Dictionary<string, TextEdit[]> changes = [];
        foreach (Document other in navigation.Scope(document, name))
        {
            IReadOnlyList<Mention> mentions = other.File.Mentions;
            if (!renamed.Matches(name) && mentions.FirstOrDefault(renamed.Matches) is { } taken)
            {
                int line = other.PositionOf(taken.Span.Start.Value).Line + 1;
                throw Client.Refusal($"{newName} is already used, on line {line} of {Path.GetFileName(other.Path)}.");
            }
            TextEdit[] edits = [.. mentions.Where(name.Matches).Select(mention => new TextEdit(other.RangeOf(mention.Span), newName))];
            if (edits.Length > 0) changes[other.Uri] = edits;
        }
        return new WorkspaceEdit(changes);
    }

    private static bool IsPrefer(Mention name) => name is { Kind: NameKind.Predicate, Name: "prefer", Arity: 2 };

    private static Mention Renameable(Document document, Position position) => document.NameAt(position) switch
    {
        null or { Kind: NameKind.File } => throw Client.Refusal("There is no name here to rename."),
        var name when IsPrefer(name) => throw Client.Refusal("prefer/2 has a meaning of its own, so it cannot be renamed."),
        var name => name,
    };

    /// <summary>
    /// Makes the change in a copy of the text, and reads that. It returns the mention under its new name, or null unless every
    /// name is still of its old kind. So the readers decide what a valid name is, and which words are reserved.
    /// </summary>
    private static Mention? Tried(Document document, Mention name, string newName)
    {
        IReadOnlyList<Mention> before = document.File.Mentions;
        StringBuilder text = new();
        Index copied = 0;
        foreach (Mention mention in before.Where(name.Matches))
        {
            text.Append(document.Text.AsSpan(copied..mention.Span.Start)).Append(newName);
            copied = mention.Span.End;
        }
        text.Append(document.Text.AsSpan(copied..));

        IReadOnlyList<Mention> after = new SourceFile(document.Path, text.ToString()).Mentions;
        if (!before.Select(mention => mention.Kind).SequenceEqual(after.Select(mention => mention.Kind))) return null;
        Mention renamed = before.Zip(after).First(pair => pair.First == name).Second;
        return renamed.Name.Equals(newName, StringComparison.OrdinalIgnoreCase) ? renamed : null;
    }
}
