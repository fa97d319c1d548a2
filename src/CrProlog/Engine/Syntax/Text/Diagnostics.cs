using CrProlog.Symbols;

namespace CrProlog.Syntax;

/// <summary>Abandons the statement being read. Whoever reads statements records it and goes on with the next.</summary>
internal sealed class SyntaxException(Place place, string message, string code = "syntax") : Exception(message)
{
    public Place Place => place;

    public string Code => code;

    public Replacement? Fix { get; init; }
}

/// <summary>A change to the user's text that mends what a message is about.</summary>
internal sealed record Replacement(Place Place, string Text);

/// <summary>
/// Collects the messages of one phase: at most one per place, since lowering copies rules. Each has a code, which never changes
/// once it is released; docs/messages.md lists them.
/// </summary>
internal sealed class Diagnostics
{
    /// <summary>The codes of messages that have none of their own.</summary>
    public const string OtherError = "invalid", OtherWarning = "suspect";

    private const int MostErrors = 20, MostWarnings = 20;
    private readonly List<Diagnostic> found = [];
    private readonly HashSet<(SourceText, int, bool)> reported = [];
    private readonly HashSet<object> subjects = [];
    private int warnings;

    public List<Place> ErrorPlaces { get; } = [];

    /// <summary>Abduction's new individuals. That they are no numbers is nothing to warn of.</summary>
    public HashSet<Symbol> Invented { get; } = [];

    public bool IsUnheard { get; private init; }

    public bool HasErrors => ErrorPlaces.Count > 0;

    /// <summary>The messages, in the order of the text within each file.</summary>
    public IReadOnlyList<Diagnostic> All =>
        [.. found.GroupBy(message => message.File).SelectMany(file => file.OrderBy(message => (message.Line, message.Column)))];

    /// <summary>For a trial reading. It keeps only the places of errors, and never stops the reading.</summary>
    public static Diagnostics Unheard() => new() { IsUnheard = true };

    public void Error(Place place, string message, string code = OtherError, Replacement? fix = null)
    {
        if (!reported.Add((place.Source, place.Start, true))) return;
        ErrorPlaces.Add(place);
        if (IsUnheard) return;
        bool isLast = ErrorPlaces.Count >= MostErrors;
        if (isLast) message += $" (stopping after {MostErrors} errors)";
        found.Add(place.Source.Describe(Severity.Error, place, message, code, fix));
        if (isLast) ThrowIfErrors();
    }

    public void Error(SyntaxException failure) => Error(failure.Place, failure.Message, failure.Code, failure.Fix);

    /// <summary>Whether a warning here would be kept, so that a costly one need not be composed.</summary>
    public bool Wants(Place place) => warnings < MostWarnings && !reported.Contains((place.Source, place.Start, false));

    /// <summary>True once for each predicate or atom. It keeps a warning that has no place in a text from being repeated.</summary>
    public bool IsFirstAbout(object subject) => subjects.Add(subject);

    public bool IsAnyInvented(ReadOnlySpan<Symbol> terms)
    {
        foreach (Symbol term in terms)
            if (Invented.Contains(term)) return true;
        return false;
    }

    public void Warning(Place place, string message, string code = OtherWarning)
    {
        if (!Wants(place)) return;
        reported.Add((place.Source, place.Start, false));
        warnings++;
        found.Add(place.Warning(warnings < MostWarnings ? message : $"{message} (further warnings are left out)", code));
    }

    /// <summary>For a warning about an input that has no lines to point at.</summary>
    public void WarnOfWhole(SourceText source, string message, string code) =>
        found.Add(new Diagnostic(false, source.Name, 0, 0, message, "") { Code = code });

    public void Note(Place place, string message, string code) => found.Add(place.Source.Describe(Severity.Note, place, message, code));

    public void ThrowIfErrors()
    {
        if (HasErrors) throw new ProgramException(All);
    }
}
