using System.Text;
using System.Text.Unicode;

namespace CrProlog.Cli.Tables;

/// <summary>Turns the bytes of a table into text, and finds the separator of its cells.</summary>
internal static class TableText
{
    private const int SampledLines = 200;
    private const string SaveAsUtf8 = "save the table as CSV UTF-8";

    /// <summary>A file that is not Unicode does not say what it is, so it gets a warning or is refused.</summary>
    public static string Decode(byte[] bytes, TableMessages messages)
    {
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            throw messages.Error(0, $"this is a workbook, not text; {SaveAsUtf8}");
        Encoding unmarked = bytes switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using StreamReader reader = new(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd();
        return reader.CurrentEncoding is not UTF8Encoding || Utf8.IsValid(bytes)
            ? text
            : DecodeWestern(bytes, text, messages);
    }

    /// <summary>
    /// The separator that a first line such as <c>sep=;</c> names, as Excel reads it; null without one.
    /// </summary>
    public static char? DeclaredSeparator(string text) =>
        text.AsSpan() is ['s', 'e', 'p', '=', ',' or ';' or '\t' or '|', '\r' or '\n', ..] ? text[4] : null;

    /// <summary>The separator that divides the most lines into the same number of cells.</summary>
    public static char FindSeparator(string text, TableMessages messages)
    {
        List<string> lines = LinesWithoutQuotedText(text);
        int tabs = AgreeingLines(lines, '\t');
        int semicolons = AgreeingLines(lines, ';');
        int commas = AgreeingLines(lines, ',');
        if (tabs >= Math.Max(semicolons, commas) && 2 * tabs >= Math.Max(1, lines.Count)) return '\t';
        if (semicolons < commas || 2 * semicolons < Math.Max(1, lines.Count)) return ',';
        if (semicolons > commas || lines.TrueForAll(HasOnlyDecimalCommas)) return ';';
        throw messages.Error(1, "either ',' or ';' could separate the cells; add a first line 'sep=,' or 'sep=;'");
    }

    // Western text has its accented letters among plain ones. Other scripts show as long runs of other bytes.
    private static string DecodeWestern(byte[] bytes, string asUtf8, TableMessages messages)
    {
        const char Invalid = '\uFFFD';
        int line = 1 + asUtf8.AsSpan(0, asUtf8.IndexOf(Invalid)).Count('\n');
        int run = 0, longestRun = 0;
        foreach (byte next in bytes)
        {
            run = next < 0x80 ? 0 : run + 1;
            longestRun = Math.Max(longestRun, run);
        }
        if (longestRun > 3 || asUtf8.Any(letter => !char.IsAscii(letter) && letter != Invalid))
            throw messages.Error(line,
                $"this is not UTF-8, and the file does not say what its encoding is; {SaveAsUtf8}");
        messages.Warn(line,
            $"this is not UTF-8, so it is read as Windows-1252; if letters come out wrong, {SaveAsUtf8}");
        return (CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1).GetString(bytes);
    }

    private static List<string> LinesWithoutQuotedText(string text)
    {
        List<string> lines = [];
        StringBuilder line = new();
        bool isQuoted = false;

        // A quote opens a text only at the start of a cell, or as the second of a doubled pair.
        bool mayOpen = true;
        for (int at = 0; at <= text.Length && lines.Count < SampledLines; at++)
        {
            char next = at < text.Length ? text[at] : '\n';
            if (next == '"' && (isQuoted || mayOpen)) isQuoted = !isQuoted;
            else if (!isQuoted && next != ' ') mayOpen = next is ',' or ';' or '\t' or '\r' or '\n';
            if (isQuoted) continue;
            if (next is not ('\r' or '\n'))
            {
                line.Append(next);
                continue;
            }
            if (!string.IsNullOrWhiteSpace(line.ToString())) lines.Add(line.ToString());
            line.Clear();
        }
        return lines;
    }

    private static int AgreeingLines(List<string> lines, char separator) => lines
        .CountBy(line => line.AsSpan().Count(separator))
        .Where(group => group.Key > 0)
        .Select(group => group.Value)
        .DefaultIfEmpty()
        .Max();

    private static bool HasOnlyDecimalCommas(string line) => line.Split(';').All(cell =>
        !cell.Contains(',') || cell.Trim().All(letter => char.IsAsciiDigit(letter) || letter is ',' or '.' or '-'));
}
