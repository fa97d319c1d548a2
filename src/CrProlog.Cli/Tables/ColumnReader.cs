using static CrProlog.Cli.Tables.TableMessages;

namespace CrProlog.Cli.Tables;

/// <summary>
/// Turns the cells of one column into terms: a whole number into a number, a lower-case name into a constant, and
/// anything else into a string. It says where that may not be what the column means.
/// </summary>
internal sealed class ColumnReader
{
    // From here on, a spreadsheet writes a number with an exponent and drops its last digits.
    private const long FirstRounded = 100_000_000_000;

    private readonly Dictionary<string, Term> words = [];
    private readonly int column;
    private readonly string title;
    private readonly TableMessages messages;
    private readonly bool hasMostlyIntegers, hasIntegers, hasFractions;
    private bool hasWarned;

    public ColumnReader(List<Row> data, int column, Row? header, TableMessages messages)
    {
        (this.column, this.messages) = (column, messages);
        title = header?[column] is { Length: > 0 } name ? $"the column {Quote(name)}" : $"column {column + 1}";
        int integers = 0;
        foreach (Row row in data)
        {
            if (Cell.Integer(row[column]) is not null) integers++;
            else if (Cell.Decimal(row[column]) is { } value && !Cell.IsFormattedInteger(row[column]))
                hasFractions |= !decimal.IsInteger(value);
        }
        hasIntegers = integers > 0;
        hasMostlyIntegers = 2 * integers >= data.Count;
    }

    public Term Read(Row row)
    {
        string cell = row[column];
        if (Cell.Integer(cell) is { } integer) return integer;
        if (words.TryGetValue(cell, out Term known)) return known;
        return words[cell] = ReadOther(cell, row.Line);
    }

    private static Term Word(string text)
    {
        try
        {
            return Cell.IsName(text) ? Term.Function(text) : Term.Text(text);
        }
        catch (ArgumentException)
        {
            // It is a word of the language, or has a letter that no name may have.
            return Term.Text(text);
        }
    }

    private Term ReadOther(string cell, int line)
    {
        if (Cell.Unmarked(cell) is var text && text != cell) return Word(text);
        decimal? value = Cell.Decimal(cell);
        if (Cell.IsFormattedInteger(cell) && (value is null || !hasFractions))
        {
            string advice = "write it in plain digits if it is a whole number, or else put ' before it";
            if (hasIntegers)
                throw messages.Error(line, $"{Quote(cell)} in {title} could be a whole number or text; {advice}");
            WarnOnce(line, $"{Quote(cell)} in {title} is read as a string; {advice}");
            return Term.Text(cell);
        }

        // In a column with fractions, 2.0 stays a string as 2.5 does.
        if (!hasFractions && value is >= long.MinValue and <= long.MaxValue)
        {
            if (Math.Abs(value.Value) >= FirstRounded && cell.Contains('E', StringComparison.OrdinalIgnoreCase))
                WarnOnce(line,
                    $"{Quote(cell)} in {title} is read as {(long)value}, but a spreadsheet may have rounded it");
            return (long)value;
        }
        Term word = Word(cell);
        if (hasMostlyIntegers || (hasIntegers && Cell.IsFigure(cell)))
        {
            string kind = word.Kind == TermKind.Text ? "string" : "constant";
            string what = cell.Length == 0 ? "an empty cell" : Quote(cell);
            WarnOnce(line, $"{title} has whole numbers, but {what} is read as a {kind}");
        }
        return word;
    }

    private void WarnOnce(int line, string message)
    {
        if (!hasWarned) messages.Warn(line, message);
        hasWarned = true;
    }
}
