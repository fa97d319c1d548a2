namespace CrProlog.Cli.Editing;

/// <summary>A mark in a document, with the corrections that the editor may offer for it.</summary>
internal sealed record MarkedProblem(Mark Mark, IReadOnlyList<Correction> Corrections);

/// <summary>
/// Reads the program that a document belongs to, and picks out the problems to show in that document.
/// </summary>
internal sealed class Findings(Workspace workspace, Limits limits)
{
    public MarkedProblem[] In(Document document, CancellationToken cancellation)
    {
        List<MarkedProblem> marked = [];
        foreach (SourceProblem problem in OfProgram(document.Path, [document], cancellation))
        {
            Diagnostic message = problem.Diagnostic;
            if (FileUris.PathComparer.Equals(Path.GetFullPath(message.File), document.Path))
                marked.Add(new MarkedProblem(MarkOf(message, document.RangeOf(problem.Span)), problem.Corrections));
            else if (message.IsError && LinkTo(Path.GetFullPath(message.File), document) is { } link)
                marked.Add(new MarkedProblem(Forwarded(message, document.RangeOf(link.Span)), []));
        }
        return [.. marked];
    }

    /// <summary>The problems in all the files of the program that a file is read in.</summary>
    /// <param name="path">The file.</param>
    /// <param name="versions">Documents to read in place of the workspace's.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public IEnumerable<SourceProblem> OfProgram(
        string path, IEnumerable<Document> versions, CancellationToken cancellation)
    {
        Dictionary<string, string> texts = workspace.Texts();
        foreach (Document version in versions) texts[version.Path] = version.Text;
        ProgramBuilder inputs = new() { Limits = limits, UnsavedFiles = texts };
        string[] files = workspace.InputsFor(path);
        foreach (string file in files) inputs.AddFile(file);

        // The reader of PDDL wants a whole task, so a domain that has no problem yet gets an empty one.
        bool isLoneDomain =
            files is [var only] && workspace.LinksOf(only) is { DefinedDomain: not null, WantedDomain: null };
        if (isLoneDomain) inputs.AddText("(define (problem none) (:init) (:goal (and)))");
        return SourceProblem.FindAll(inputs, cancellationToken: cancellation)
            .Where(problem => !(isLoneDomain && problem.Diagnostic.Code is "pddl-no-metric" or "pddl-no-value"));
    }

    private static Mark MarkOf(Diagnostic message, TextRange range)
    {
        Level level = message switch
        {
            { IsError: true } => Level.Error,
            { IsNote: true } => Level.Information,
            _ => Level.Warning,
        };
        return new Mark(range, level, message.Code, message.Message);
    }

    /// <summary>
    /// An error in a file that this one needs stops it from running too, so it is shown where that file is named.
    /// </summary>
    private static Mark Forwarded(Diagnostic message, TextRange link)
    {
        Position start = new(Math.Max(0, message.Line - 1), Math.Max(0, message.Column - 1));
        Location place = new(FileUris.UriOf(Path.GetFullPath(message.File)), new TextRange(start, start));
        return new Mark(
            link, Level.Error, message.Code, $"{Path.GetFileName(message.File)}:{message.Line}: {message.Message}")
        {
            RelatedInformation = [new RelatedPlace(place, message.Message)],
        };
    }

    private Mention? LinkTo(string path, Document document)
    {
        bool Reaches(string from) => workspace.Needs(from).Contains(path, FileUris.PathComparer);
        if (!Reaches(document.Path)) return null;
        return document.File.Mentions.FirstOrDefault(mention => mention.Kind == NameKind.Domain ||
            (mention.Kind == NameKind.File && Reaches(FileLinks.Resolve(document.File, mention))));
    }
}
