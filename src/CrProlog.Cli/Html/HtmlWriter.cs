using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace CrProlog.Cli.Html;

/// <summary>Gathers HTML. Only the literal parts of an interpolated string are markup; whatever is put into its holes is escaped.</summary>
internal sealed class HtmlWriter
{
    private readonly StringBuilder text = new();

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1822", Justification = "The handler writes to this instance.")]
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Style", "IDE0060", Justification = "Building the handler is what writes.")]
    public void Write([InterpolatedStringHandlerArgument("")] Handler markup)
    {
    }

    /// <summary>For the page's own style and script, and never for anything that a user wrote.</summary>
    public void WriteTrusted(string markup) => text.Append(markup);

    public override string ToString() => text.ToString();

    [InterpolatedStringHandler]
    internal readonly struct Handler
    {
        // Most text has only these, and is copied in one piece.
        private static readonly SearchValues<char> Plain =
            SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 _-+(),.:;");

        private readonly StringBuilder text;

        public Handler(int literalLength, int formattedCount, HtmlWriter writer) =>
            (text = writer.text).EnsureCapacity(literalLength + formattedCount);

        public void AppendLiteral(string markup) => text.Append(markup);

        public void AppendFormatted(long number) => text.Append(CultureInfo.InvariantCulture, $"{number}");

        public void AppendFormatted(string? value)
        {
            ReadOnlySpan<char> rest = value;
            int plain = rest.IndexOfAnyExcept(Plain) is >= 0 and var special ? special : rest.Length;
            text.Append(rest[..plain]);
            foreach (char c in rest[plain..])
            {
                _ = c switch
                {
                    '<' => text.Append("&lt;"),
                    '>' => text.Append("&gt;"),
                    '&' => text.Append("&amp;"),
                    '"' => text.Append("&quot;"),
                    '\'' => text.Append("&#39;"),
                    _ => text.Append(char.IsControl(c) && c != '\t' ? '\uFFFD' : c),
                };
            }
        }
    }
}
