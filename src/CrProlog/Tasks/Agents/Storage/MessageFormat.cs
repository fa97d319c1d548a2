using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace CrProlog.Agents;

/// <summary>
/// Messages as lines: JSON, or the short phrases that a person types. A bad line raises a
/// <see cref="FormatException"/>.
/// </summary>
internal static class MessageFormat
{
    private const string Keys = "learn, happened, failed, observe, drop, keep, goal, priority and ask";
    private const string BadPriority = "priority takes a whole number";

    public static AgentMessage FromJson(string line) => Read(line, root => FromJson(root));

    /// <summary>Reads the JSON of a line in some way.</summary>
    public static T Read<T>(string line, Func<JsonElement, T> read)
    {
        try
        {
            using JsonDocument document =
                JsonDocument.Parse(line, new JsonDocumentOptions { AllowTrailingCommas = true });
            return document.RootElement.ValueKind == JsonValueKind.Object
                ? read(document.RootElement)
                : throw new FormatException($"a message is a JSON object with the keys {Keys}");
        }
        catch (Exception bad) when (bad is JsonException or InvalidOperationException or ArgumentException or KeyNotFoundException)
        {
            string place = bad is JsonException { BytePositionInLine: { } position } ? $" at byte {position + 1}" : "";
            throw new FormatException(
                $"this is not valid JSON{place}; each line is one message, such as {{\"observe\": [\"-on(b)\"]}}");
        }
    }

    /// <param name="root">An object.</param>
    /// <param name="others">Keys that are no part of the message.</param>
    public static AgentMessage FromJson(JsonElement root, params string[] others)
    {
        AgentMessage message = new();
        HashSet<string> seen = [];
        foreach (JsonProperty part in root.EnumerateObject().Where(part => !others.Contains(part.Name)))
        {
            string key = part.Name.Trim().ToLowerInvariant();
            if (!seen.Add(key)) throw new FormatException($"the key '{key}' is given twice");
            message = key == "priority"
                ? message with { Priority = PriorityOf(part.Value) }
                : With(message, key, ItemsOf(key, part.Value));
        }
        bool lacksGoal = message.Priority != 0 && message.Goal.Count == 0;
        return lacksGoal ? throw new FormatException("priority needs a goal in the same message") : message;
    }

    public static AgentMessage FromPhrases(string line)
    {
        AgentMessage message = new();
        string[] phrases =
            line.Trim().TrimEnd('.').Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        foreach (string phrase in phrases)
        {
            string[] words = phrase.Split(' ', 2);
            (string key, string rest) = (words[0], words.ElementAtOrDefault(1) ?? "");
            if (key != "priority") message = With(message, key, TermList.Split(rest));
            else if (int.TryParse(rest, out int priority)) message = message with { Priority = priority };
            else throw new FormatException(BadPriority);
        }
        return message;
    }

    /// <summary>A JSON object on one line.</summary>
    public static string Line(Action<Utf8JsonWriter> writeFields)
    {
        ArrayBufferWriter<byte> bytes = new();
        using (Utf8JsonWriter json = new(bytes,
            new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    public static void WriteFields(Utf8JsonWriter json, AgentMessage message)
    {
        WriteTerms(json, "learn", message.Learn);
        WriteTerms(json, "happened", message.Happened);
        WriteTerms(json, "failed", message.Failed);
        WriteTerms(json, "observe", message.Observed);
        WriteTerms(json, "drop", message.Drop);
        WriteTerms(json, "keep", message.Keep);
        WriteTerms(json, "goal", message.Goal);
        if (message.Priority != 0 && message.Goal.Count > 0) json.WriteNumber("priority", message.Priority);
        WriteTerms<string>(json, "ask", [.. message.Ask.Select(literal => literal.ToString()), .. message.Queries]);
    }

    /// <summary>Writes nothing for an empty list.</summary>
    public static void WriteTerms<T>(Utf8JsonWriter json, string key, IReadOnlyList<T> terms) where T : notnull
    {
        if (terms.Count == 0) return;
        json.WriteStartArray(key);
        foreach (T term in terms) json.WriteStringValue(term.ToString());
        json.WriteEndArray();
    }

    public static Term[] TermsOf(string key, JsonElement value) => TermList.Parse(key, ItemsOf(key, value));

    private static IEnumerable<string> ItemsOf(string key, JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Null) yield break;
        JsonElement[] texts = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
        foreach (JsonElement text in texts)
        {
            if (text.ValueKind != JsonValueKind.String)
                throw new FormatException($"{key} takes a string or an array of strings");
            foreach (string item in TermList.Split(text.GetString()!)) yield return item;
        }
    }

    private static int PriorityOf(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Null) return 0;
        if (value.ValueKind != JsonValueKind.Number || !value.TryGetDecimal(out decimal number))
            throw new FormatException(BadPriority);
        return decimal.IsInteger(number) && number is >= int.MinValue and <= int.MaxValue
            ? (int)number
            : throw new FormatException(BadPriority);
    }

    private static AgentMessage With(AgentMessage message, string key, IEnumerable<string> items)
    {
        // The order of actions counts, and so does how often they happen. The other lists are sets.
        Term[] Sequence() => TermList.Parse(key, items);
        Term[] Set() => TermList.Parse(key, items.Distinct());
        return key switch
        {
            "learn" => message with { Learn = [.. message.Learn, .. Set()] },
            "happened" => message with { Happened = [.. message.Happened, .. Sequence()] },
            "failed" => message with { Failed = [.. message.Failed, .. Sequence()] },
            "observe" => message with { Observed = [.. message.Observed, .. Set()] },
            "drop" => message with { Drop = [.. message.Drop, .. Set()] },
            "keep" => message with { Keep = [.. message.Keep, .. Set()] },
            "goal" => message with { Goal = [.. message.Goal, .. Set()] },
            "ask" => Asking(message, items.Distinct()),
            _ => throw new FormatException($"unknown key '{key}'; a message has {Keys}"),
        };
    }

    private static AgentMessage Asking(AgentMessage message, IEnumerable<string> items)
    {
        (List<Term> literals, List<string> queries) = TermList.Sort(items);
        return message with { Ask = [.. message.Ask, .. literals], Queries = [.. message.Queries, .. queries] };
    }
}
