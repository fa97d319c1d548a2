using static CrProlog.Cli.Tables.TableMessages;

namespace CrProlog.Cli.Tables;

/// <summary>
/// Tells a table's data from its title, header and totals. A header shows by having words above a column of figures.
/// Where nothing shows it, the table is refused.
/// </summary>
internal sealed class TableLayout
{
    // The rows that say what the columns hold.
    private const int SampledRows = 1000;

    private readonly List<Row> rows;
    private readonly TableMessages messages;
    private readonly int[] figureColumns;

    // The rows before the first that has a figure in a column of figures; all, if there is no such column.
    private readonly int wordRows;

    public TableLayout(List<Row> rows, TableMessages messages)
    {
        (this.rows, this.messages) = (rows, messages);
        int usualLength = rows.CountBy(row => row.Cells.Length).MaxBy(group => (group.Value, group.Key)).Key;
        Width = rows.Where(row => row.Cells.Length == usualLength).Max(row => row.Extent);
        figureColumns = [.. Enumerable.Range(0, Width).Where(HasMostlyFigures)];
        int firstWithFigure =
            rows.FindIndex(row => FitsWidth(row) && figureColumns.Any(column => Cell.IsFigure(row[column])));
        wordRows = firstWithFigure < 0 ? rows.Count : firstWithFigure;
    }

    public int Width { get; }

    /// <summary>The header, if the first rows show it or the user says that there is one; otherwise null.</summary>
    public Row? FindHeader(bool? hasHeader)
    {
        if (hasHeader == false) return null;
        if (hasHeader == true) return PromisedHeader();
        if (FirstFullRow(wordRows) is not { } header) return WithoutHeader();
        if (figureColumns.Length > 0 ? MayBeData(header) : !TableWriter.IsUsualHeader(header.Cells))
            throw Undecided(rows.Find(row => !IsTitle(row)) ?? header);
        ReportRowsAbove(header);
        if (!TableWriter.IsUsualHeader(header.Cells))
            messages.Note(header.Line, $"the row {Quote(Text(header))} is taken for the header; " +
                "confirm that with '--header yes', or read it as data with '--header no'");
        return header;
    }

    /// <summary>The first row that has all the names, and the column of each.</summary>
    public (Row Header, int[] Columns) FindColumns(IReadOnlyList<string> names)
    {
        static bool Fits(string cell, string name) => cell.Trim().Equals(name, StringComparison.OrdinalIgnoreCase);
        int CountFound(Row row) => names.Count(name => row.Cells.Any(cell => Fits(cell, name)));
        Row header = rows.Take(SampledRows).MaxBy(row => (CountFound(row), FitsWidth(row)))!;
        int ColumnOf(string name) => header.Cells.Count(cell => Fits(cell, name)) switch
        {
            1 => Array.FindIndex(header.Cells, cell => Fits(cell, name)),
            0 => throw messages.Error(header.Line,
                $"no column is named {Quote(name)}; this row has {Quote(Text(header))}"),
            _ => throw messages.Error(header.Line, $"two columns are named {Quote(name)}"),
        };
        return (header, [.. names.Select(ColumnOf)]);
    }

    /// <summary>The rows of data. With <paramref name="takesAll"/>, no row is taken for anything else.</summary>
    public List<Row> Data(Row? header, bool takesAll)
    {
        List<Row> data = rows.FindAll(row => row.Line > (header?.Line ?? 0));
        if (!takesAll && header is null) data = [.. data.SkipWhile(IsTitle)];
        if (header is not null && data is [var first, _, ..] && IsRowOfUnits(first))
        {
            messages.Warn(first.Line, "this row has no data, and is left out as a row of units");
            data.RemoveAt(0);
        }
        if (!takesAll && data is [_, _, .., var last] && IsLabelledAsTotal(last))
        {
            bool addsUp = figureColumns.Any(column => IsSumOfOthers(data, column));
            messages.Warn(last.Line, addsUp
                ? "this row has the sum of the others, and is left out as a row of totals"
                : "this looks like a row of totals, but is read as data; if it is none, delete it");
            if (addsUp) data.RemoveAt(data.Count - 1);
        }
        return data.Find(row => !FitsWidth(row)) is { } ragged ? throw Ragged(ragged) : data;
    }

    private static string Text(Row row) => string.Join(", ", row.Cells.Take(row.Extent));

    private static bool HasFigure(Row row) => row.Cells.Any(Cell.IsFigure);

    private static bool IsComment(Row row) => row[0].StartsWith("# ", StringComparison.Ordinal);

    private static bool IsLabelledAsTotal(Row row)
    {
        string label = row.Cells.First(cell => cell.Length > 0);
        return label.TrimEnd(':').ToLowerInvariant() is "total" or "totals" or "grand total" or "sum";
    }

    private static bool IsSumOfOthers(List<Row> data, int column)
    {
        decimal? ValueIn(Row row) => Cell.Integer(row[column]) ?? Cell.Decimal(row[column]);
        double others = data.SkipLast(1).Sum(row => (double)(ValueIn(row) ?? 0));
        return ValueIn(data[^1]) is { } total && Math.Abs((double)total - others) <= 1e-9 * Math.Abs(others);
    }

    private bool FitsWidth(Row row) => row.Cells.Length >= Width && row.Extent <= Width;

    private bool HasMostlyFigures(int column)
    {
        string[] cells = [.. rows.Take(SampledRows).Where(FitsWidth).Select(row => row[column])];

        // The words above the first figure may be a title or a header, so they do not count.
        string[] below = [.. cells.SkipWhile(cell => !Cell.IsFigure(cell)).Where(cell => !Cell.IsMissingValue(cell))];
        int figures = below.Count(Cell.IsFigure);
        int wordsAbove = cells.TakeWhile(cell => !Cell.IsFigure(cell)).Count(cell => !Cell.IsMissingValue(cell));
        return 2 * figures > below.Length && wordsAbove <= 1 + figures;
    }

    /// <summary>
    /// Among the first rows, the first with a name for each column. pandas gives its first column none.
    /// </summary>
    private Row? FirstFullRow(int count)
    {
        List<Row> full = [.. rows.Take(count).Where(row => FitsWidth(row) && !IsComment(row) &&
            row.Cells.Take(Width).Skip(Width > 1 ? 1 : 0).All(cell => cell.Length > 0))];

        // A title can fill a narrow table's row too. It is then set apart from the header.
        bool hasFullTitle = count < rows.Count && full is [{ IsBeforeGap: true }, { IsBeforeGap: false }, ..];
        return hasFullTitle ? full[1] : full.FirstOrDefault();
    }

    /// <summary>The first row below the title, even if it is short or leaves a column without a name.</summary>
    private Row PromisedHeader()
    {
        Row? shown = figureColumns.Length > 0 && FirstFullRow(wordRows) is { } full && !MayBeData(full) ? full : null;

        // A spreadsheet fills a title's row with empty cells. A header with one name looks the same.
        bool IsTitleOfShown(Row row) => row.Line < shown?.Line && (row.Extent == 1 || row.IsBeforeGap);
        Row header = rows.Find(row => !IsTitle(row) && !IsTitleOfShown(row)) ?? rows[0];
        ReportRowsAbove(header);
        if (header != rows[0] || (header.Extent == 1 && Width > 1))
            messages.Note(header.Line, $"'--header yes' takes the row {Quote(Text(header))} for the header; " +
                "if another row is the header, make it the first");
        return header;
    }

    /// <summary>Names each row that is left out above the first row of the table itself.</summary>
    private void ReportRowsAbove(Row first)
    {
        foreach (Row row in rows.TakeWhile(row => row.Line < first.Line))
        {
            string message =
                $"the row {Quote(Text(row))} is left out as a title; '--header no' reads every row as data";
            bool looksLikeTitle = IsComment(row) || (!HasFigure(row) && (row.Extent == 1 || row.IsBeforeGap));
            if (looksLikeTitle) messages.Note(row.Line, message);
            else messages.Warn(row.Line, message);
        }
    }

    /// <summary>Whether a row of words could be data whose figures are missing.</summary>
    private bool MayBeData(Row header)
    {
        IEnumerable<Row> below = rows.Where(row => row.Line > header.Line);

        // pandas numbers the rows from 0, in a column without a name.
        if (header[0].Length == 0 && below.FirstOrDefault()?[0] == "0") return false;
        bool Recurs(int column) => below.Any(row => row[column] == header[column]);
        return figureColumns.All(column => Cell.IsMissingValue(header[column]) || Recurs(column));
    }

    private Row? WithoutHeader()
    {
        Row first = rows.Find(row => !IsTitle(row)) ?? rows[0];
        if (HasFigure(first) && !FitsWidth(first)) throw Ragged(first);
        bool hasOnlyWords = rows.IndexOf(first) < wordRows;
        if (hasOnlyWords || HasYears(first)) throw Undecided(first);
        ReportRowsAbove(first);
        return null;
    }

    // As in "country,2020,2021".
    private bool HasYears(Row row)
    {
        long?[] years = Array.ConvertAll(figureColumns, column => Cell.Integer(row[column]));
        if (years is not [>= 1900 and <= 2100, _, ..]) return false;
        return years.Index().All(year => year.Item == years[0] + year.Index);
    }

    // A title has no figure. It shows by two of these signs: it is one cell, it lacks separators, a gap follows it.
    private bool IsTitle(Row row)
    {
        bool isAboveFigures = wordRows == rows.Count || row.Line < rows[wordRows].Line;
        if (!isAboveFigures) return false;
        bool isShort = row.Cells.Length < Width;
        if (IsComment(row) && (isShort || row.Extent == 1)) return true;
        if (HasFigure(row)) return false;
        return row.Extent == 1 && Width > 1 ? isShort || row.IsBeforeGap : isShort && row.IsBeforeGap;
    }

    // It has words in the columns of figures, and nothing in the others.
    private bool IsRowOfUnits(Row row)
    {
        int[] otherColumns = [.. Enumerable.Range(0, Width).Except(figureColumns)];
        if (figureColumns.Length == 0 || otherColumns.Length == 0) return false;
        if (figureColumns.Any(column => Cell.IsFigure(row[column]))) return false;
        return otherColumns.All(column => row[column].Length == 0);
    }

    private ProgramException Ragged(Row row) => messages.Error(row.Line,
        $"the table has {Width} column{(Width == 1 ? "" : "s")}, but this row has {row.Cells.Length}; " +
        "a cell that contains the separator needs quotes, and an empty cell its separator");

    private ProgramException Undecided(Row row) => messages.Error(row.Line,
        $"the row {Quote(Text(row))} could be a header or data; say which, with '--header yes' or '--header no'");
}
