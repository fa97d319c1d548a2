namespace CrProlog.Cli.Editing;

/// <summary>A mark in a document, with the corrections that the editor may offer for it.</summary>
internal sealed record MarkedProblem(Mark Mark, IReadOnlyList<Correction> Corrections);

/// <summary>Reads the program that a document belongs to, and picks out the problems to show in that document.</summary>
internal sealed class Findings(Workspace workspace, Limits limits)
{
    public MarkedProblem[] In(Document document, CancellationToken cancellation)
    {
        Dictionary<string, string> texts = workspace.Texts();
        texts[document.Path] = document.Text;
        ProgramBuilder inputs = new() { Limits = limits, UnsavedFiles = texts };
        string[] files = workspace.InputsFor(document.Path);
        foreach (string file in files) inputs.AddFile(file);

        // The reader of PDDL wants a whole task, so a domain that has no problem yet gets an empty one.
        string? loneDomain = files is [var only] && workspace.LinksOf(only) is { WantedDomain: null } links ? links.DefinedDomain : null;
        if (loneDomain is not null) inputs.AddText($"(define (problem none) (:domain {loneDomain}) (:init) (:goal (and)))");

        List<MarkedProblem> marked = [];
        foreach (SourceProblem problem in SourceProblem.FindAll(inputs, cancellationToken: cancellation))
        {
            Diagnostic message = problem.Diagnostic;
            if (loneDomain is not null && message.Code is "pddl-no-metric" or "pddl-no-value") continue;
            if (FileUris.PathComparer.Equals(Path.GetFullPath(message.File), document.Path))
                marked.Add(new MarkedProblem(MarkOf(message, document.RangeOf(problem.Span)), problem.Corrections));
            else if (message.IsError && LinkTo(Path.GetFullPath(message.File), document) is { } link)
                marked.Add(new MarkedProblem(Forwarded(message, document.RangeOf(link.Span)), []));
        }
        return [.. marked];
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

    /// <summary>An error in a file that this one needs stops it from running too, so it is shown where that file is named.</summary>
    private static Mark Forwarded(Diagnostic message, TextRange link)
    {
        Position start = new(Math.Max(0, message.Line - 1), Math.Max(0, message.Column - 1));
        Location place = new(FileUris.UriOf(Path.GetFullPath(message.File)), new TextRange(start, start));
        return new Mark(link, Level.Error, message.Code, $"{Path.GetFileName(message.File)}:{message.Line}: {message.Message}")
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
