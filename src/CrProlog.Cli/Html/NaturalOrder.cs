namespace CrProlog.Cli.Html;

/// <summary>Puts <c>p(2)</c> before <c>p(10)</c>, and <c>-p</c> beside <c>p</c>.</summary>
internal sealed class NaturalOrder : IComparer<string>
{
    public static NaturalOrder Instance { get; } = new();

    public int Compare(string? x, string? y)
    {
        ReadOnlySpan<char> left = x.AsSpan().TrimStart('-'), right = y.AsSpan().TrimStart('-');
        int same = left[..left.CommonPrefixLength(right)].TrimEnd("0123456789").Length;
        int leftDigits = Digits(left[same..]), rightDigits = Digits(right[same..]);
        int order =
            leftDigits > 0 && rightDigits > 0 && leftDigits != rightDigits ? leftDigits - rightDigits : left.SequenceCompareTo(right);
        return order != 0 ? order : string.CompareOrdinal(y, x);
    }

    private static int Digits(ReadOnlySpan<char> text) => text.Length - text.TrimStart("0123456789").Length;
}
