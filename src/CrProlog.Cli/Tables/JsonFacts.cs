using System.Text;
using System.Text.Json;

namespace CrProlog.Cli.Tables;

/// <summary>
/// Reads facts from JSON: an array of atoms, or an object with the rows of each predicate. As a term,
/// <c>["at", ["robot"], "Room 1", 3]</c> is <c>at(robot,"Room 1",3)</c>. No value is ever read as program text.
/// </summary>
internal sealed class JsonFacts(string path, CancellationToken cancellation)
{
    private readonly List<Term> facts = [];

    // What an error is about: the predicate, if its rows are being read, and the number of the fact or row.
    private string? predicate;
    private long number;

    /// <param name="content">The file's bytes.</param>
    /// <param name="name">If it is given, the file is an array of that predicate's rows.</param>
    public List<Term> Read(ReadOnlySpan<byte> content, TableName? name)
    {
        if (content is [0xFF, 0xFE, ..]) content = Encoding.UTF8.GetBytes(Encoding.Unicode.GetString(content));
        if (content.StartsWith(Encoding.UTF8.Preamble)) content = content[Encoding.UTF8.Preamble.Length..];
        Utf8JsonReader json =
            new(content, new JsonReaderOptions { MaxDepth = int.MaxValue, AllowTrailingCommas = true });
        try
        {
            json.Read();
            if (name is not null) ReadRows(ref json, name);
            else if (json.TokenType == JsonTokenType.StartArray) ReadAtoms(ref json);
            else if (json.TokenType == JsonTokenType.StartObject) ReadPredicates(ref json);
            else throw new FormatException("the file must be an array of facts, or an object of rows by predicate");

            // This throws if anything follows.
            json.Read();
            return facts;
        }
        catch (JsonException bad)
        {
            throw new UsageException(
                $"{path}:{bad.LineNumber + 1}:{bad.BytePositionInLine + 1}: this is not valid JSON");
        }
        catch (Exception bad) when (bad is FormatException or InvalidOperationException)
        {
            string cause = bad is FormatException ? bad.Message : "a string is not valid Unicode";
            string item = predicate is null ? $"fact {number}: " : $"row {number} of {predicate}: ";
            throw new UsageException($"{path}: {(number == 0 ? "" : item)}{cause}");
        }
    }

    private void ReadAtoms(ref Utf8JsonReader json)
    {
        while (NextItem(ref json))
        {
            Term fact = ReadTerm(ref json);
            if (fact.Name.Length == 0)
                throw new FormatException("a fact is an array that starts with its predicate, such as [\"p\", 1]");
            facts.Add(fact);
        }
    }

    private void ReadPredicates(ref Utf8JsonReader json)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            number = 0;
            string key = json.GetString()!;
            json.Read();
            ReadRows(ref json, TableName.Parse(key) ?? throw NoName(key));
        }
    }

    private void ReadRows(ref Utf8JsonReader json, TableName name)
    {
        predicate = name.Predicate;
        if (json.TokenType != JsonTokenType.StartArray)
            throw new FormatException($"the rows of {predicate} must be an array, such as [[1, 2], [2, 3]]");
        int? arity = name.Arity;
        while (NextItem(ref json))
        {
            List<Term> row = [];
            if (json.TokenType != JsonTokenType.StartArray) row.Add(ReadTerm(ref json));
            else
            {
                while (json.Read() && json.TokenType != JsonTokenType.EndArray) row.Add(ReadTerm(ref json));
            }
            arity ??= row.Count;
            if (row.Count != arity)
                throw new FormatException($"the row has {row.Count} values, and should have {arity}");
            facts.Add(name.Atom([.. row]));
        }
    }

    private bool NextItem(ref Utf8JsonReader json)
    {
        cancellation.ThrowIfCancellationRequested();
        number++;
        return json.Read() && json.TokenType != JsonTokenType.EndArray;
    }

    private static FormatException NoName(string text) =>
        new($"'{text}' is not a name: it must start with a lower-case letter");

    // A term may be deeper than the stack, so the functions that are still open wait in a list.
    private static Term ReadTerm(ref Utf8JsonReader json)
    {
        Stack<(string Name, List<Term> Arguments)> open = [];
        for (; ; json.Read())
        {
            if (json.TokenType == JsonTokenType.StartArray)
            {
                json.Read();
                if (json.TokenType != JsonTokenType.String)
                    throw new FormatException("an array must start with a name");
                open.Push((json.GetString()!, []));
                continue;
            }
            Term term = json.TokenType switch
            {
                JsonTokenType.EndArray => Function(open.Pop()),
                JsonTokenType.String => Term.Text(json.GetString()!),
                JsonTokenType.Number when json.TryGetInt64(out long number) => number,
                _ => throw new FormatException("a term is an integer of 64 bits, a string or an array"),
            };
            if (open.Count == 0) return term;
            open.Peek().Arguments.Add(term);
        }
    }

    private static Term Function((string Name, List<Term> Arguments) function)
    {
        if (function is ("#inf" or "#sup", [])) return Term.Parse(function.Name);
        bool isNegated = function.Name.StartsWith('-');
        string name = isNegated ? function.Name[1..] : function.Name;
        try
        {
            Term term = name.Length == 0
                ? Term.Tuple([.. function.Arguments])
                : Term.Function(name, [.. function.Arguments]);
            return isNegated ? term.Negate() : term;
        }
        catch (ArgumentException)
        {
            throw NoName(name);
        }
    }
}
