using CrProlog.Collections;

namespace CrProlog.Syntax;

internal enum Severity : byte { Note, Warning, Error }

/// <summary>A stretch of the user's text.</summary>
internal readonly record struct Place(SourceText Source, int Start, int Length)
{
    public int End => Start + Length;

    public int Line => Source.Locate(Start).Line;

    public ReadOnlySpan<char> Text => Source.Text.AsSpan(Start, Length);

    public Place Through(Place last) => last.Source == Source && last.End > Start ? this with { Length = last.End - Start } : this;

    public Diagnostic Error(string message, string code = Diagnostics.OtherError) => Source.Describe(Severity.Error, this, message, code);

    public Diagnostic Warning(string message, string code = Diagnostics.OtherWarning) =>
        Source.Describe(Severity.Warning, this, message, code);

    /// <summary>The same limit, now blamed on this place unless it has one.</summary>
    public LimitReachedException Blame(LimitReachedException limit, string context = "") =>
        limit.Diagnostic is null ? new(limit.Kind, limit.Cause, Error(limit.Cause + context, "stopped-at-limit")) : limit;
}

/// <summary>The text of one input, with the name that messages call it by.</summary>
internal sealed class SourceText(string name, string text)
{
    private const int ExcerptWidth = 120;
    private int[]? lineStarts;

    public string Name => name;

    public string Text => text;

    /// <summary>The folder that relative <c>#include</c> paths start from, when the text came from a file.</summary>
    public string? Folder { get; init; }

    /// <summary>The texts to take in place of the files that this one includes, by full path.</summary>
    public IReadOnlyDictionary<string, string>? UnsavedFiles { get; init; }

    public (int Line, int Column) Locate(int offset)
    {
        int[] starts = lineStarts ??= FindLineStarts();
        int line = Array.BinarySearch(starts, offset);
        if (line < 0) line = ~line - 1;
        return (line + 1, offset - starts[line] + 1);
    }

    public static bool IsLineBreak(char c) => c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    public Diagnostic Describe(Severity severity, Place place, string message, string code, Replacement? fix = null)
    {
        (int line, int column) = Locate(place.Start);
        (int endLine, int endColumn) = Locate(place.End);
        return new Diagnostic(severity == Severity.Error, name, line, column, message, Excerpt(place, column))
        {
            Code = code,
            IsNote = severity == Severity.Note,
            EndLine = endLine,
            EndColumn = endColumn,
            Place = place,
            Fix = fix,
        };
    }

    private string Excerpt(Place place, int column)
    {
        int from = place.Start - Math.Min(column - 1, ExcerptWidth * 2 / 3), to = place.Start;
        while (to < text.Length && to - from < ExcerptWidth && !IsLineBreak(text[to])) to++;
        string before = place.Start - from < column - 1 ? "..." : "", after = to < text.Length && !IsLineBreak(text[to]) ? "..." : "";
        string shown = string.Concat(text[from..to].Select(c => c != '\t' && char.IsControl(c) ? '?' : c));
        string indent = string.Concat((before + text[from..place.Start]).Select(c => c == '\t' ? c : ' '));
        string underline = new('~', Math.Max(0, Math.Min(place.End, to) - place.Start - 1));
        return $"    {before}{shown}{after}\n    {indent}^{underline}";
    }

    private int[] FindLineStarts()
    {
        Vec<int> starts = new();
        starts.Add(0);
        for (int i = 0; i < text.Length; i++)
            if (IsLineBreak(text[i]) && !text.AsSpan(i).StartsWith("\r\n")) starts.Add(i + 1);
        return starts.ToArray();
    }
}
