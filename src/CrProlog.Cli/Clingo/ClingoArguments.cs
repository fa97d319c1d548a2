using CrProlog.Syntax;

namespace CrProlog.Cli.Clingo;

/// <summary>
/// A command line, split by clingo's rules: a flag may be cut to a unique prefix, an
/// optional value must be attached, and
/// a bare number is the number of models.
/// </summary>
internal sealed class ClingoArguments
{
    private readonly Dictionary<string, Flag> known = [];
    private readonly List<(string Name, string Value)> given = [];

    /// <exception cref="UsageException">A flag is unknown, incomplete or refused.</exception>
    public ClingoArguments(string[] arguments)
    {
        Declare(ClingoFlags.Honoured, Treatment.Honoured);
        Declare(ClingoFlags.Tuning, Treatment.Ignored);
        Declare(ClingoFlags.Refused, Treatment.Refused);
        Declare(ClingoFlags.Own, Treatment.Own);
        Queue<string> waiting = new(arguments);
        while (waiting.TryDequeue(out string? argument) && argument != "--")
        {
            if (argument is ['-', '-', .. var written]) ReadLong(written, waiting);
            else if (argument is ['-', _, ..]) ReadShort(argument, waiting);
            else if (argument.Length > 0 && argument.All(char.IsAsciiDigit)) Add(known["models"], argument, waiting);
            else Files.Add(argument);
        }
        Files.AddRange(waiting);
    }

    private enum Treatment { Honoured, Ignored, Refused, Own }

    public List<string> Files { get; } = [];

    /// <summary>The flags of our other commands, as those take them.</summary>
    public IEnumerable<string> OwnFlags =>
        given.Where(flag => known[flag.Name].Treatment == Treatment.Own).Select(flag => $"--{flag.Name}={flag.Value}");

    /// <summary>A flag's value: empty if it has none, and null if the flag is not given.</summary>
    public string? this[string name] => All(name).LastOrDefault();

    public IEnumerable<string> All(string name) => given.Where(flag => flag.Name == name).Select(flag => flag.Value);

    public static UsageException NotBuilt(string flag) => new($"'{flag}' is not supported by crprolog");

    public UsageException Invalid(string name) => new($"'{this[name]}' invalid value for: '{name}'");

    private void Declare(string names, Treatment treatment)
    {
        foreach (string name in names.Split(' '))
            known[name.TrimEnd('=')] = new Flag(name.TrimEnd('='), name.EndsWith('='), treatment);
    }

    private void ReadLong(string written, Queue<string> waiting)
    {
        string[] parts = written.Split('=', 2);
        if (Find(parts[0]) is { } flag) Add(flag, parts.ElementAtOrDefault(1), waiting);
        else if (parts is [['n', 'o', '-', .. var negated]] && Find(negated) is { NeedsValue: false } off)
            Add(off, "no", waiting);
        else throw new UsageException($"unknown option: '{parts[0]}'{Spelling.Suggest(parts[0], known.Keys)}");
    }

    private void ReadShort(string argument, Queue<string> waiting)
    {
        string name =
            ClingoFlags.LongName(argument[1]) ?? throw new UsageException($"unknown option: '{argument[..2]}'");
        Add(known[name], argument.Length > 2 ? argument[2..] : null, waiting);
    }

    private Flag? Find(string prefix)
    {
        if (known.TryGetValue(prefix, out Flag? exact)) return exact;
        Flag[] fitting = [.. known.Values.Where(flag =>
            flag.Treatment != Treatment.Own && flag.Name.StartsWith(prefix, StringComparison.Ordinal))];
        if (fitting.Length <= 1) return fitting.FirstOrDefault();
        throw new UsageException(
            $"ambiguous option: '{prefix}' could be {string.Join(", ", fitting.Select(flag => flag.Name))}");
    }

    private void Add(Flag flag, string? value, Queue<string> waiting)
    {
        if (flag.Treatment == Treatment.Refused && value != "no") throw NotBuilt($"--{flag.Name}");
        if (flag.NeedsValue && string.IsNullOrEmpty(value) && !waiting.TryDequeue(out value))
            throw new UsageException($"'{flag.Name}' requires a value");
        bool mayRepeat = flag.Name is "const" or "warn" or "facts" or "header";
        if (!mayRepeat && this[flag.Name] is not null) throw new UsageException($"multiple occurrences: '{flag.Name}'");
        given.Add((flag.Name, value ?? ""));
    }

    private sealed record Flag(string Name, bool NeedsValue, Treatment Treatment);
}
