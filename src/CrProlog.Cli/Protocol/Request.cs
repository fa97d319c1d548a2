using System.Text.Json;
using System.Text.Unicode;

namespace CrProlog.Cli.Protocol;

/// <summary>
/// One line from the client. One of its keys says what kind it is, and that decides which other keys it may have.
/// A value of the wrong form is a <see cref="UsageException"/> when it is asked for.
/// </summary>
internal sealed class Request
{
    /// <summary>The kind of a line that is no request. <see cref="Fault"/> says why.</summary>
    public const string Unreadable = "";

    private static readonly (string Kind, string[] OtherKeys)[] Forms =
    [
        ("run", ["texts", "facts", "functions", "folder", "answers"]),
        ("open", ["texts", "facts", "functions", "folder"]),
        ("ground", ["flags"]),
        ("addFacts", ["flags"]),
        ("setExternal", ["value", "flags"]),
        ("releaseExternal", ["flags"]),
        ("solve", ["assume", "externals", "answers"]),
        ("ask", ["assume", "externals", "flags"]),
        ("input", []),
        ("more", []),
        ("return", []),
        ("error", []),
        ("stop", []),
    ];

    private readonly JsonElement root;

    private Request(string kind, JsonElement root)
    {
        Kind = kind;
        this.root = root;
    }

    public string Kind { get; }

    public string? Fault { get; private init; }

    /// <summary>The value of the key that names the kind.</summary>
    public JsonElement Value => root.GetProperty(Kind);

    public static Request Read(ReadOnlySpan<byte> line)
    {
        try
        {
            if (!Utf8.IsValid(line)) throw new UsageException("this line is not UTF-8");
            JsonElement root = JsonElement.Parse(line, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return new Request(KindOf(root), root);
        }
        catch (Exception bad) when (bad is JsonException or InvalidOperationException or UsageException)
        {
            string cause = bad is UsageException ? bad.Message : $"this line is not valid JSON: {bad.Message}";
            return new Request(Unreadable, default) { Fault = cause };
        }
    }

    public bool Has(string key) => root.TryGetProperty(key, out _);

    public string Text(string key) => TextOf(root.GetProperty(key), key, "a string");

    public string[] Texts(string key)
    {
        const string Form = "an array of strings";
        if (!root.TryGetProperty(key, out JsonElement array)) return [];
        if (array.ValueKind != JsonValueKind.Array) throw Misshapen(key, Form);
        return [.. array.EnumerateArray().Select(item => TextOf(item, key, Form))];
    }

    public Dictionary<string, string> NamedTexts(string key)
    {
        const string Form = "an object whose values are strings";
        return Entries(key, Form).ToDictionary(entry => entry.Name, entry => TextOf(entry.Value, key, Form));
    }

    public Term Term(string key) => TermOf(Text(key), key);

    public Term[] Terms(string key, CancellationToken cancellation) => Array.ConvertAll(Texts(key), text =>
    {
        cancellation.ThrowIfCancellationRequested();
        return TermOf(text, key);
    });

    public Term[] Atoms(string key, CancellationToken cancellation)
    {
        Term[] atoms = Terms(key, cancellation);
        int other = Array.FindIndex(atoms, atom => atom.Name.Length == 0);
        return other < 0 ? atoms : throw new UsageException($"\"{key}\": {atoms[other]} is not an atom");
    }

    public Dictionary<Term, bool> TruthValues(string key)
    {
        const string Form = "an object that gives each atom true or false";
        Dictionary<Term, bool> values = [];
        foreach (JsonProperty entry in Entries(key, Form))
        {
            if (entry.Value.ValueKind is not (JsonValueKind.True or JsonValueKind.False)) throw Misshapen(key, Form);
            Term atom = TermOf(entry.Name, key);
            if (!values.TryAdd(atom, entry.Value.GetBoolean())) throw new UsageException($"\"{key}\" has {atom} twice");
        }
        return values;
    }

    /// <summary>True, false or null, which must be given.</summary>
    public bool? Truth(string key) => (Has(key) ? root.GetProperty(key).ValueKind : JsonValueKind.Undefined) switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        JsonValueKind.Null => null,
        _ => throw Misshapen(key, "true, false or null"),
    };

    /// <summary>A number of answers. Zero, like a missing key, stands for all of them.</summary>
    public long Count(string key)
    {
        if (!root.TryGetProperty(key, out JsonElement value)) return long.MaxValue;
        if (value.ValueKind != JsonValueKind.Number || !value.TryGetInt64(out long count) || count < 0)
            throw Misshapen(key, "a whole number, or 0 for all");
        return count == 0 ? long.MaxValue : count;
    }

    private static string KindOf(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object) throw new UsageException("a request is a JSON object");
        foreach ((string kind, string[] otherKeys) in Forms)
        {
            if (!root.TryGetProperty(kind, out _)) continue;
            foreach (JsonProperty entry in root.EnumerateObject())
            {
                if (entry.Name != kind && !otherKeys.Contains(entry.Name))
                    throw new UsageException($"\"{entry.Name}\" does not go with \"{kind}\"");
            }
            return kind;
        }
        string kinds = string.Join(", ", Forms.Select(form => form.Kind));
        throw new UsageException($"a request has one of these keys: {kinds}");
    }

    private static string TextOf(JsonElement value, string key, string form)
    {
        if (value.ValueKind != JsonValueKind.String) throw Misshapen(key, form);
        try
        {
            return value.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw new UsageException($"a string in \"{key}\" is not valid Unicode");
        }
    }

    private static Term TermOf(string text, string key)
    {
        const int MostShown = 80;
        try
        {
            return CrProlog.Term.Parse(text);
        }
        catch (ProgramException bad)
        {
            string start = text[..Math.Min(text.Length, MostShown)];
            throw new UsageException($"\"{key}\": '{start}' is not one ground term: {bad.Diagnostics[0].Message}");
        }
    }

    private static UsageException Misshapen(string key, string form) => new($"\"{key}\" takes {form}");

    private JsonProperty[] Entries(string key, string form)
    {
        if (!root.TryGetProperty(key, out JsonElement value)) return [];
        return value.ValueKind == JsonValueKind.Object ? [.. value.EnumerateObject()] : throw Misshapen(key, form);
    }
}
