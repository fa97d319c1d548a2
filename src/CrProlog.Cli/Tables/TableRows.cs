using System.Text;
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

        // Sep would let a quote inside a cell, such as an inch mark, open a text. So quoted cells are joined here.
        SepReaderOptions options = new()
        {
            Sep = new Sep(separator),
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = true,
        };
        List<Row> rows = [];
        List<string> cells = [];
        StringBuilder quoted = new();
        int line = 0, firstLine = 1;
        bool isInQuotes = false;
        try
        {
            using SepReader reader = options.FromText(text);
            foreach (SepReader.Row read in reader)
            {
                cancellation.ThrowIfCancellationRequested();
                line++;
                for (int column = 0; column < read.ColCount; column++)
                {
                    ReadOnlySpan<char> piece = read[column].Span;
                    if (!isInQuotes && Trimmed(piece) is not ['"', ..])
                    {
                        cells.Add(Accents.Compose(Trimmed(piece).ToString()));
                        continue;
                    }
                    if (isInQuotes) quoted.Append(column == 0 ? '\n' : separator);
                    quoted.Append(piece);
                    isInQuotes ^= piece.Count('"') % 2 == 1;
                    if (isInQuotes) continue;
                    cells.Add(Unquote(quoted.ToString(), separator) ?? throw BadQuote(firstLine, messages));
                    quoted.Clear();
                }
                if (isInQuotes) continue;
                Row row = new(firstLine, [.. cells]);
                cells.Clear();
                firstLine = line + 1;
                if (row.Line == 1 && declared is not null) continue;
                if (row.Extent > 0 && !IsCodeFence(row)) rows.Add(row);
                else if (rows.Count > 0) rows[^1].IsBeforeGap = true;
            }
        }
        catch (Exception tooLong) when (tooLong is NotSupportedException or InvalidDataException)
        {
            throw messages.Error(firstLine, "this row is too long");
        }
        return isInQuotes ? throw BadQuote(firstLine, messages) : rows;
    }

    private static ProgramException BadQuote(int line, TableMessages messages) => messages.Error(line,
        "a quote is not closed at the end of its cell; put the cell in quotes, and double each quote in it");

    private static bool IsCodeFence(Row row) => row.Cells is [['`', '`', '`', ..]];

    private static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> raw) => raw.Trim('\0').Trim();

    /// <summary>The text of a cell that starts with a quote; null if it is unclear where it ends.</summary>
    private static string? Unquote(ReadOnlySpan<char> raw, char separator)
    {
        ReadOnlySpan<char> cell = Trimmed(raw);
        if (cell is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
            return Accents.Compose(inner.ToString().Replace("\"\"", "\""));
        return cell.ContainsAny(separator, '\n') ? null : Accents.Compose(cell.ToString());
    }
}
