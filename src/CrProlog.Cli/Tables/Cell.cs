using System.Globalization;
using System.Text.RegularExpressions;

namespace CrProlog.Cli.Tables;

/// <summary>What the text of one cell looks like, to us and to a spreadsheet.</summary>
internal static partial class Cell
{
    /// <summary>A spreadsheet takes what follows it as text.</summary>
    public const char TextMark = '\'';

    private const NumberStyles WithPoint =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>A whole number in plain digits. One with a leading zero, such as a postcode, is none.</summary>
    public static long? Integer(string cell)
    {
        ReadOnlySpan<char> digits = cell is ['+' or '-' or '−', ..] ? cell.AsSpan(1) : cell;
        if (digits is [] or ['0' or '０', _, ..] || !char.IsDigit(digits[0])) return null;
        return long.TryParse(Plain(cell), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long number)
            ? number
            : null;
    }

    /// <summary>The value of a number with a decimal point or a signed exponent, such as 12.0 or 1.2E+03.</summary>
    public static decimal? Decimal(string cell) => StartsAsNumber(cell) && DecimalForm().IsMatch(cell) &&
        decimal.TryParse(Plain(cell), WithPoint, CultureInfo.InvariantCulture, out decimal value) ? value : null;

    /// <summary>
    /// Whether it may be a whole number with groups of thousands, or with its sign in brackets or at the end.
    /// </summary>
    public static bool IsFormattedInteger(string cell) => StartsAsNumber(cell) && FormattedForm().IsMatch(cell);

    /// <summary>Whether it is a number, an amount, a date or a time, which a column's name seldom is.</summary>
    public static bool IsFigure(string cell) =>
        Integer(cell) is not null || (StartsAsNumber(cell) && FigureForm().IsMatch(cell));

    /// <summary>Whether it is a usual way to say that a number is missing.</summary>
    public static bool IsMissingValue(string cell) => cell.ToLowerInvariant() is
        "" or "-" or "?" or "na" or "n/a" or "#n/a" or "nan" or "null" or "none" or
        "unknown" or "missing" or "tbd" or "inf";

    public static bool IsName(string cell) =>
        cell.Length > 0 && char.IsLower(cell[0]) && cell != "not" &&
            cell.All(letter => char.IsLetterOrDigit(letter) || letter == '_');

    /// <summary>Whether a spreadsheet would take the text for a formula, a number, a date or a truth value.</summary>
    public static bool NeedsTextMark(string text)
    {
        ReadOnlySpan<char> bare = text.AsSpan().TrimStart(TextMark);
        if (bare is ['\t' or '\r' or '\n', ..]) return true;
        bare = bare.Trim();
        if (bare is ['=' or '+' or '-' or '@' or '#' or '−' or '＝' or '＋' or '－' or '＠', ..]) return true;
        if (bare.Equals("true", StringComparison.OrdinalIgnoreCase)) return true;
        if (bare.Equals("false", StringComparison.OrdinalIgnoreCase)) return true;
        return (bare.ContainsAnyInRange('0', '9') || bare.ContainsAnyInRange('０', '９')) &&
            ConvertedForm().IsMatch(bare);
    }

    /// <summary>The text without the mark that <see cref="NeedsTextMark"/> has asked for.</summary>
    public static string Unmarked(string cell) => cell is [TextMark, ..] && NeedsTextMark(cell) ? cell[1..] : cell;

    private static bool StartsAsNumber(string cell) => cell.Length > 0 && !char.IsLetter(cell[0]);

    private static string Plain(string cell) => System.Text.Ascii.IsValid(cell)
        ? cell
        : string.Concat(
            cell.Select(sign => sign switch { '−' => '-', >= '０' and <= '９' => (char)(sign - '０' + '0'), _ => sign }));

    // An exponent needs its sign, since 1E5 is more often a label.
    [GeneratedRegex(@"^[-+−]?(0|[1-9][0-9]*)(\.[0-9]+([eE][-+][0-9]{1,2})?|[eE][-+][0-9]{1,2})$")]
    private static partial Regex DecimalForm();

    [GeneratedRegex(@"^([-+−]?[1-9][0-9]{0,2}([,.'’\s][0-9]{3})+|\([0-9][0-9,.]*\)|[0-9][0-9,.]*-)$")]
    private static partial Regex FormattedForm();

    [GeneratedRegex(@"^[-+−(\p{Sc}.]*\d[-+\d\s,.'’:/%)\p{Sc}eETZ]*$")]
    private static partial Regex FigureForm();

    // Its only words are an exponent, a month or a part of a time.
    [GeneratedRegex(
        @"^(?>\P{L}+|(?:(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}|[ap]m|e|t|z)(?!\p{L}))*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex ConvertedForm();
}
