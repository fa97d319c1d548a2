using System.Xml;
using CrProlog.Collections;

namespace CrProlog.Syntax;

/// <summary>
/// An element of an XML text, with its place. Reading skips a document type, and resolves no entity of its own.
/// </summary>
internal sealed class XmlElement(string tag, Place place)
{
    private const int DeepestNesting = 200;

    private readonly Dictionary<string, string> attributes = [];

    public string Tag => tag;

    public Place Place => place;

    public List<XmlElement> Children { get; } = [];

    public string Text { get; private set; } = "";

    /// <summary>The children that are not mere annotations.</summary>
    public XmlElement[] Content => [.. Children.Where(child => child.Tag is not ("label" or "attributes"))];

    /// <summary>No program starts with '&lt;'.</summary>
    public static bool Recognises(SourceText source) =>
        source.Text.AsSpan().TrimStart() is ['<', var next, ..] && (next is '?' or '!' || char.IsLetter(next));

    /// <exception cref="SyntaxException">The text is not well formed.</exception>
    public static XmlElement Parse(SourceText source, Budget budget)
    {
        List<int> lineStarts = LineStarts(source.Text);
        Place PlaceAt(int line, int column, int length)
        {
            int start = Math.Clamp(lineStarts[Math.Clamp(line, 1, lineStarts.Count) - 1] + column - 1, 0,
                source.Text.Length);
            return new Place(source, start, Math.Min(length, source.Text.Length - start));
        }

        using XmlTextReader reader = new(new StringReader(source.Text))
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            EntityHandling = EntityHandling.ExpandEntities,
            Normalization = true,
        };
        XmlElement document = new("", default);
        Stack<XmlElement> open = new([document]);
        try
        {
            while (reader.Read())
            {
                budget.Tick();
                if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA) open.Peek().Text += reader.Value;
                if (reader.NodeType == XmlNodeType.EndElement) open.Pop();
                if (reader.NodeType != XmlNodeType.Element) continue;
                XmlElement element =
                    new(reader.LocalName, PlaceAt(reader.LineNumber, reader.LinePosition, reader.Name.Length));
                if (open.Count > DeepestNesting)
                    throw element.Bad($"elements are nested more than {DeepestNesting} deep");
                open.Peek().Children.Add(element);
                if (!reader.IsEmptyElement) open.Push(element);
                while (reader.MoveToNextAttribute()) element.attributes[reader.Name] = reader.Value;
            }
        }
        catch (XmlException bad)
        {
            throw new SyntaxException(PlaceAt(bad.LineNumber, bad.LinePosition, 1),
                "this is not well-formed XML here, or it uses an entity, which is never resolved", "bad-fault-tree");
        }
        return document.Children[0];
    }

    public string? Optional(string attribute) => attributes.GetValueOrDefault(attribute)?.Trim();

    public string Required(string attribute) =>
        Optional(attribute) is { Length: > 0 } value ? value : throw Bad($"<{tag}> needs the attribute '{attribute}'");

    public XmlElement Only(string what) =>
        Content is [var only] ? only : throw Bad($"<{tag}> needs exactly one {what}");

    public SyntaxException Bad(string cause) => new(place, cause, "bad-fault-tree");

    public SyntaxException Unsupported(string instead) =>
        new(place, $"<{tag}> is not supported; {instead}", "unsupported");

    private static List<int> LineStarts(string text)
    {
        List<int> starts = [0];
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '\n' || (text[i] == '\r' && !text.AsSpan(i).StartsWith("\r\n"))) starts.Add(i + 1);
        }
        return starts;
    }
}
