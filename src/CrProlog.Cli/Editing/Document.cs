namespace CrProlog.Cli.Editing;

/// <summary>
/// One version of a file's text, with the conversions between its offsets and the protocol's positions.
/// </summary>
/// <param name="uri">The client's name for it.</param>
/// <param name="file">The text, under its full path.</param>
/// <param name="version">The client's number for this text; null for a file that is not open.</param>
internal sealed class Document(string uri, SourceFile file, int? version = null)
{
    private readonly int[] lineStarts = FindLineStarts(file.Text);

    public string Uri => uri;

    public SourceFile File => file;

    public int? Version => version;

    public string Path => file.Path;

    public string Text => file.Text;

    /// <summary>Whether it asks for the incremental mode.</summary>
    public bool IsIncremental => Text.Contains("<incmode>", StringComparison.Ordinal);

    /// <summary>A position past the end of its line, or of the text, means that end.</summary>
    public int OffsetOf(Position position)
    {
        if (position.Line >= lineStarts.Length) return Text.Length;
        int start = lineStarts[Math.Max(0, position.Line)];
        int length = Text.AsSpan(start).IndexOfAny('\n', '\r');
        return start + Math.Clamp(position.Character, 0, length < 0 ? Text.Length - start : length);
    }

    public Position PositionOf(int offset)
    {
        int line = Array.BinarySearch(lineStarts, offset);
        if (line < 0) line = ~line - 1;
        return new Position(line, offset - lineStarts[line]);
    }

    public TextRange RangeOf(Range span) => new(PositionOf(span.Start.Value), PositionOf(span.End.Value));

    public Location LocationOf(Range span) => new(uri, RangeOf(span));

    /// <summary>The name that the cursor is in, or just after.</summary>
    public Mention? NameAt(Position position)
    {
        int offset = OffsetOf(position);
        return file.Mentions.LastOrDefault(mention => mention.Span.Touches(offset));
    }

    public Document Changed(ContentChange change, int? newVersion)
    {
        string text = change.Range is { } range
            ? Text[..OffsetOf(range.Start)] + change.Text + Text[OffsetOf(range.End)..]
            : change.Text;
        return new Document(uri, new SourceFile(Path, text), newVersion);
    }

    private static int[] FindLineStarts(string text)
    {
        List<int> starts = [0];
        for (int offset = 0; offset < text.Length; offset++)
        {
            if (text[offset] is '\n' or '\r' && !text.AsSpan(offset).StartsWith("\r\n")) starts.Add(offset + 1);
        }
        return [.. starts];
    }
}

internal static class Spans
{
    /// <summary>Whether the offset is inside the span, or at either of its ends.</summary>
    public static bool Touches(this Range span, int offset) => span.Start.Value <= offset && offset <= span.End.Value;
}

/// <summary>Compares mentions by what they name.</summary>
internal sealed class SameName : IEqualityComparer<Mention>
{
    public static SameName Instance { get; } = new();

    public bool Equals(Mention? x, Mention? y) => x is not null && y is not null && x.Matches(y);

    public int GetHashCode(Mention obj) => HashCode.Combine(obj.Name, obj.Arity);
}
