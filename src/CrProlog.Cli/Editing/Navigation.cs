namespace CrProlog.Cli.Editing;

/// <summary>A mention, with the document that it is in.</summary>
internal readonly record struct Occurrence(Document Document, Mention Mention)
{
    public Location Location => Document.LocationOf(Mention.Span);
}

/// <summary>Finds where a name is defined and used.</summary>
internal sealed class Navigation(Workspace workspace)
{
    public Location[] Definitions(Document document, Position position)
    {
        if (document.NameAt(position) is not { } name) return [];
        if (name.Kind == NameKind.File)
            return workspace.Find(FileLinks.Resolve(document.File, name)) is { } included
                ? [included.LocationOf(0..0)]
                : [];
        return [.. Origins(document, name).Select(origin => origin.Location)];
    }

    public Location[] References(Document document, Position position, bool withDefinitions)
    {
        if (document.NameAt(position) is not { } name) return [];
        return [.. Everywhere(document, name).Where(found => withDefinitions || found.Mention.Role == MentionRole.Use)
            .Select(found => found.Location)];
    }

    public static Highlight[] Highlights(Document document, Position position) => document.NameAt(position) is { } name
        ? [.. In([document], name).Select(found => new Highlight(document.RangeOf(found.Mention.Span)))]
        : [];

    /// <summary>
    /// The declarations of a name, then its definitions. For a name that has neither, it is the first use.
    /// </summary>
    public List<Occurrence> Origins(Document document, Mention name)
    {
        List<Occurrence> all = In(name.Kind == NameKind.Variable ? [document] : ProgramOf(document), name);
        List<Occurrence> origins =
            [.. all.Where(found => found.Mention.Role != MentionRole.Use)
                .OrderByDescending(found => found.Mention.Role)];
        bool needsNoDefinition =
            name.Kind is NameKind.Variable or NameKind.Term or NameKind.Situation or NameKind.Fluent;
        return origins.Count == 0 && needsNoDefinition ? [.. all.Take(1)] : origins;
    }

    /// <summary>The documents of the one program that this document is read in.</summary>
    public IEnumerable<Document> ProgramOf(Document document) =>
        workspace.ProgramOf(document.Path).Select(workspace.Find).OfType<Document>();

    /// <summary>
    /// Every mention of a name. Where a shared file has it, that takes in all the programs which share the file.
    /// </summary>
    public List<Occurrence> Everywhere(Document document, Mention name) => In(Scope(document, name), name);

    /// <summary>The documents in which a name can mean what it does in this one.</summary>
    public List<Document> Scope(Document document, Mention name)
    {
        if (name.Kind == NameKind.Variable) return [document];
        workspace.Refresh();
        List<Document> scope = [document];
        HashSet<string> seen = new([document.Path], FileUris.PathComparer);
        for (int index = 0; index < scope.Count; index++)
        {
            if (!scope[index].File.Mentions.Any(name.Matches)) continue;
            IEnumerable<string> related =
                workspace.UsersOf(scope[index].Path).Prepend(scope[index].Path).SelectMany(workspace.Needs);
            scope.AddRange(related.Where(seen.Add).Select(workspace.Find).OfType<Document>());
        }
        return scope;
    }

    private static List<Occurrence> In(IEnumerable<Document> documents, Mention name) =>
        [.. documents.SelectMany(document =>
            document.File.Mentions.Where(name.Matches).Select(mention => new Occurrence(document, mention)))];
}
