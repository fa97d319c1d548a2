namespace CrProlog.Editing;

/// <summary>Finds the comment that belongs to a statement.</summary>
internal static class Comments
{
    private const int MostLines = 30;

    /// <param name="text">The whole file.</param>
    /// <param name="statement">The statement's offsets.</param>
    /// <param name="mark">The character that starts a comment.</param>
    public static string On(string text, Range statement, char mark)
    {
        ReadOnlySpan<char> before = text.AsSpan(0, statement.Start.Value);
        List<string> lines = LinesAbove(before[..(before.LastIndexOfAny('\n', '\r') + 1)], mark);
        if (lines.Count > 0) return string.Join('\n', lines);

        ReadOnlySpan<char> after = text.AsSpan(statement.End.Value).TrimStart(" \t)");
        int lineEnd = after.IndexOfAny('\n', '\r');
        return after.StartsWith(mark) ? Wording(lineEnd < 0 ? after : after[..lineEnd], mark) : "";
    }

    /// <summary>The comment lines at the end of a text. A blank line or a line of code ends them.</summary>
    private static List<string> LinesAbove(ReadOnlySpan<char> rest, char mark)
    {
        List<string> lines = [];
        bool isInBlock = false;
        for (int count = 0; count < MostLines && !rest.IsEmpty; count++)
        {
            rest = rest[..^(rest.EndsWith("\r\n") ? 2 : 1)];
            int start = rest.LastIndexOfAny('\n', '\r') + 1;
            ReadOnlySpan<char> line = rest[start..].Trim();
            rest = rest[..start];
            if (mark == '%' && line.EndsWith("*%") && !line.Contains("%*", StringComparison.Ordinal)) isInBlock = true;
            if (!isInBlock && !line.StartsWith(mark)) break;
            if (line.Contains("%*", StringComparison.Ordinal)) isInBlock = false;

            // A ruler, such as a row of dashes, says nothing.
            string wording = Wording(line, mark);
            if (wording.Any(char.IsLetterOrDigit)) lines.Insert(0, wording);
        }
        return lines;
    }

    private static string Wording(ReadOnlySpan<char> line, char mark) => line.Trim([mark, '*', ' ', '\t']).ToString();
}
