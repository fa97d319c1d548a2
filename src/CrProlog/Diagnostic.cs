using System.Text.Json.Serialization;

namespace CrProlog;

/// <summary>An error, a warning or a note, at its place in the user's text.</summary>
public sealed class Diagnostic
{
    /// <summary>A message with these parts, such as one that was stored.</summary>
    [JsonConstructor]
    public Diagnostic(bool isError, string file, int line, int column, string message, string excerpt)
    {
        (IsError, File, Message, Excerpt) = (isError, file, message, excerpt);
        (Line, Column, EndLine, EndColumn) = (line, column, line, column);
    }

    /// <summary>True for an error, false for a warning or a note.</summary>
    public bool IsError { get; }

    /// <summary>Whether it only says how the input was read, and suspects nothing.</summary>
    public bool IsNote { get; init; }

    /// <summary>
    /// The kind of message, such as <c>unsafe-variable</c>. Unlike the wording it stays the same from release to release.
    /// </summary>
    public string Code { get; init; } = Syntax.Diagnostics.OtherError;

    /// <summary>The path or name that the text was given under.</summary>
    public string File { get; }

    /// <summary>The line, from 1; 0 when the message is about the whole file.</summary>
    public int Line { get; }

    /// <summary>The column, from 1; 0 when the message is about the whole file.</summary>
    public int Column { get; }

    /// <summary>The line on which the stretch of text ends.</summary>
    public int EndLine { get; init; }

    /// <summary>The column just after the stretch of text. A message about a point ends where it starts.</summary>
    public int EndColumn { get; init; }

    /// <summary>The cause.</summary>
    public string Message { get; }

    /// <summary>The user's line, and under it a caret at the place; empty when the message is about the whole file.</summary>
    public string Excerpt { get; }

    /// <summary>The stretch of text, unless the message is about a whole file or was stored.</summary>
    internal Syntax.Place? Place { get; init; }

    /// <summary>The change that mends it, where the reader knows one.</summary>
    internal Syntax.Replacement? Fix { get; init; }

    /// <summary>A warning with this code and place, for a caller that goes on in spite of an error.</summary>
    public Diagnostic AsWarning(string message) =>
        new(false, File, Line, Column, message, Excerpt) { Code = Code, EndLine = EndLine, EndColumn = EndColumn };

    /// <summary><c>FILE:LINE:COLUMN: error: cause</c>, then the user's line with a caret.</summary>
    public override string ToString()
    {
        string severity = (IsError, IsNote) switch { (true, _) => "error", (_, true) => "note", _ => "warning" };
        if (Line == 0) return $"{File}: {severity}: {Message}";
        string heading = $"{File}:{Line}:{Column}: {severity}: {Message}";
        return string.IsNullOrEmpty(Excerpt) ? heading : $"{heading}\n{Excerpt}";
    }
}
