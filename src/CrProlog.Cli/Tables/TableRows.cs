using nietras.SeparatedValues;

namespace CrProlog.Cli.Tables;

/// <summary>A row that is not empty, with the number of its first line. Its cells have lost their quotes.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    /// <summary>Whether an empty row comes next.</summary>
    public bool IsBeforeGap { get; set; }

    /// <summary>How many cells there are up to the last that is not empty.</summary>
    public int Extent => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>Empty past the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Splits the text of a table into rows and cells.</summary>
internal static class TableRows
{
    public static List<Row> Read(string text, bool hasTabs, TableMessages messages, CancellationToken cancellation)
    {
        char? declared = TableText.DeclaredSeparator(text);
        char separator = declared ?? (hasTabs ? '\t' : TableText.FindSeparator(text, messages));
        SepReaderOptions options = new() { Sep = new Sep(separator), HasHeader = false, DisableColCountCheck = true };
        List<Row> rows = [];
        int line = 1;
        try
        {
            using SepReader reader = options.FromText(text);
            foreach (SepReader.Row read in reader)
            {
                cancellation.ThrowIfCancellationRequested();
                Row row = new(line, new string[read.ColCount]);
                line += 1 + read.Span.Count('\n');
                if (row.Line == 1 && declared is not null) continue;
                for (int column = 0; column < read.ColCount; column++)
                    row.Cells[column] = Unquote(read[column].Span, separator) ?? throw BadQuote(row.Line, messages);
                if (row.Extent > 0 && !IsCodeFence(row)) rows.Add(row);
                else if (rows.Count > 0) rows[^1].IsBeforeGap = true;
            }
        }
        catch (Exception tooLong) when (tooLong is NotSupportedException or InvalidDataException)
        {
            throw messages.Error(line, "this row is too long; is a closing quote missing?");
        }
        return rows;
    }

    private static ProgramException BadQuote(int line, TableMessages messages) => messages.Error(line,
        "a quote is not closed, or stands inside a cell; put the cell in quotes, and double each quote in it");

    private static bool IsCodeFence(Row row) => row.Cells is [['`', '`', '`', ..]];

    /// <summary>Null if the cell's quotes leave it unclear where it ends.</summary>
    private static string? Unquote(ReadOnlySpan<char> raw, char separator)
    {
        ReadOnlySpan<char> cell = raw.Trim('\0').Trim();
        if (!cell.Contains('"')) return Accents.Compose(cell.ToString());
        if (cell.Count('"') % 2 == 1) return null;
        if (cell is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
            return Accents.Compose(inner.ToString().Replace("\"\"", "\"").Replace("\r\n", "\n"));
        return cell.ContainsAny(separator, '\r', '\n') ? null : Accents.Compose(cell.ToString());
    }
}
