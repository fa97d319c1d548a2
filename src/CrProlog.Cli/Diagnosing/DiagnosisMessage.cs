using System.Text.Json;

namespace CrProlog.Cli.Diagnosing;

/// <summary>One line of a dialogue, which does one of three things. A bad line raises a <see cref="FormatException"/>.</summary>
internal sealed record DiagnosisMessage
{
    private const string Shape = "a message is a JSON object with one of the keys observe, skip and undo";

    public KeyValuePair<Term, bool>[] Observed { get; init; } = [];

    public Term[] Skipped { get; init; } = [];

    public bool IsUndo { get; init; }

    public static DiagnosisMessage FromJson(string line)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(line, new JsonDocumentOptions { AllowTrailingCommas = true });
            if (document.RootElement.ValueKind != JsonValueKind.Object) throw new FormatException(Shape);
            return document.RootElement.EnumerateObject().ToArray() switch
            {
                [] => new DiagnosisMessage(),
                [var part] => FromPart(part.Name.Trim().ToLowerInvariant(), part.Value),
                _ => throw new FormatException(Shape),
            };
        }
        catch (Exception bad) when (bad is JsonException or InvalidOperationException or ArgumentException)
        {
            string place = bad is JsonException { BytePositionInLine: { } position } ? $" at byte {position + 1}" : "";
            throw new FormatException($"this is not valid JSON{place}; each line is one message, such as {{\"observe\": [\"not lit\"]}}");
        }
    }

    /// <summary>Reads what a person types in reply to a question, or where there is none.</summary>
    public static DiagnosisMessage FromReply(string line, Probe? asked)
    {
        if (line.Split(' ', 2) is ["observe", var results]) return new() { Observed = [.. Results(results)] };
        return (line.TrimEnd('.', '!').ToLowerInvariant(), asked?.Atom) switch
        {
            ("u" or "undo", _) => new() { IsUndo = true },
            (_, null) => throw new FormatException("there is no question; say undo, quit, or a result such as 'observe not lit'"),
            ("cannot" or "cannot measure" or "skip", { } atom) => new() { Skipped = [atom] },
            _ when asked!.Kind == ProbeKind.Gauge => FromValue(line.TrimEnd('.'), asked),
            ("y" or "yes", { } atom) => new() { Observed = [new(atom, true)] },
            ("n" or "no", { } atom) => new() { Observed = [new(atom, false)] },
            ("c", { } atom) => new() { Skipped = [atom] },
            _ => throw new FormatException("say yes, no, cannot measure, undo, quit, or another result such as 'observe not lit'"),
        };
    }

    /// <summary>Reads literals such as <c>radio, not high(z1)</c>.</summary>
    public static IEnumerable<KeyValuePair<Term, bool>> Results(string text) =>
        TermTexts.SplitAtCommas(text.Trim().TrimEnd('.')).Select(literal =>
            literal.Split([' ', '\t'], 2) is ["not", var atom]
                ? new(Atom(atom), false)
                : KeyValuePair.Create(Atom(literal), true));

    /// <summary>Takes a value's atom, or the last argument of that where no other value has it.</summary>
    private static DiagnosisMessage FromValue(string reply, Probe gauge)
    {
        string wanted = reply.Replace(" ", "", StringComparison.Ordinal);
        bool Spells(string text) => text.Replace(" ", "", StringComparison.Ordinal) == wanted;
        bool EndsInReply(ProbeOutcome outcome) => outcome.Results is [({ Arguments: [.., var last] }, true)] && Spells($"{last}");
        ProbeOutcome[] meant = [.. gauge.Outcomes.Where(each => Spells(DiagnosisWording.Answer(gauge, each)) || EndsInReply(each))];
        if (meant is [var only]) return new() { Observed = [.. only.Results] };
        if (meant.Length == 0 && reply == "c") return new() { Skipped = [gauge.Atom] };
        throw new FormatException(meant.Length == 0
            ? $"say one of the values, such as {gauge.Outcomes[0].Results[0].Key}, or none, cannot measure, undo or quit"
            : $"that could mean more than one result; say 'observe {DiagnosisWording.Literals(meant[0].Results)}' or the like");
    }

    private static DiagnosisMessage FromPart(string key, JsonElement value) => key switch
    {
        "observe" => new() { Observed = [.. Strings(key, value).SelectMany(Results)] },
        "skip" => new() { Skipped = [.. Strings(key, value).SelectMany(TermTexts.SplitAtCommas).Select(Atom)] },
        "undo" when value.ValueKind is JsonValueKind.True or JsonValueKind.False => new() { IsUndo = value.GetBoolean() },
        "undo" => throw new FormatException("undo takes true"),
        _ => throw new FormatException($"unknown key '{key}'; {Shape}"),
    };

    private static IEnumerable<string> Strings(string key, JsonElement value)
    {
        JsonElement[] items = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
        return Array.TrueForAll(items, item => item.ValueKind == JsonValueKind.String)
            ? items.Select(item => item.GetString()!)
            : throw new FormatException($"{key} takes a string or an array of strings");
    }

    private static Term Atom(string text)
    {
        string quoted = $"'{text[..Math.Min(text.Length, 80)]}'";
        try
        {
            Term atom = Term.Parse(text);
            return atom.Name.Length > 0 ? atom : throw new FormatException($"{quoted} is not an atom");
        }
        catch (Exception bad) when (bad is ProgramException or LimitReachedException)
        {
            string cause = bad is ProgramException program ? program.Diagnostics[0].Message : "it is nested too deeply";
            throw new FormatException($"cannot read {quoted}: {cause}");
        }
    }
}
