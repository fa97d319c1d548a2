using System.Text;

namespace CrProlog.Cli.Tables;

/// <summary>Reads what <c>--facts</c> names: a file, or <c>PREDICATE=FILE</c>. A file is JSON, CSV or TSV.</summary>
/// <param name="run">Takes the warnings, and has standard input.</param>
/// <param name="headers">The values of <c>--header</c>.</param>
internal sealed class FactFiles(Run run, string[] headers)
{
    private readonly HashSet<string> tablePredicates = [];

    /// <summary>Whether a file is named as a table, and has no line that ends as a statement does.</summary>
    public static bool IsTable(string path)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is not (".csv" or ".tsv")) return false;

        // A pipe has no length, and could not be read a second time.
        if (new FileInfo(path) is not { Exists: true, Length: > 0 }) return false;
        string[] lines = Encoding.UTF8.GetString(Load(path)).Split('\n');
        return !lines.Any(line => line.Split('%')[0].TrimEnd() is [.., '.' or ']']);
    }

    public List<Term> Read(string[] arguments)
    {
        if (Array.Find(headers, header => header.Split('=') is not (["yes" or "no"] or [_, "yes" or "no"])) is { } bad)
            throw new UsageException($"--header takes yes, no, PREDICATE=yes or PREDICATE=no, not '{bad}'");
        List<Term> facts = [.. arguments.SelectMany(Read)];
        foreach (string[] header in headers.Select(header => header.Split('=')))
        {
            if (header is [var predicate, _] && !tablePredicates.Contains(predicate))
                throw new UsageException($"--header speaks of {predicate}, but --facts gives no table for it");
        }
        return facts;
    }

    private static (TableName? Name, string Path) Split(string argument)
    {
        if (File.Exists(argument) || argument.Split('=', 2) is not [var written, var path]) return (null, argument);
        return TableName.Parse(written) is { } name
            ? (name, path)
            : throw new UsageException(
                $"--facts {argument}: there is no such file, and '{written}' is not a predicate's name");
    }

    // An array of atoms is JSON whatever its file is called.
    private static bool StartsAsAtoms(ReadOnlySpan<byte> content)
    {
        if (content.StartsWith(Encoding.UTF8.Preamble)) content = content[Encoding.UTF8.Preamble.Length..];
        ReadOnlySpan<byte> blanks = " \t\r\n"u8;
        return content.TrimStart(blanks) is [(byte)'[', .. var rest] &&
            rest.TrimStart(blanks) is [(byte)'[' or (byte)']', ..];
    }

    private static TableName NameOfFile(string path) =>
        TableName.Parse(Path.GetFileNameWithoutExtension(path)) is { Arity: null } name
        ? name
        : throw new UsageException(
            $"--facts {path}: the file's name is not a predicate's; give one, as in --facts 'link={path}'");

    private List<Term> Read(string argument)
    {
        (TableName? name, string path) = Split(argument);
        byte[] content = path == "-" ? run.StandardInput : Load(path);
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (name is null && extension is ".xlsx" or ".xls" or ".ods")
            throw new UsageException($"--facts {path}: this is a workbook, not text; save the table as CSV UTF-8");
        bool isTable = name is null ? extension is ".csv" or ".tsv" : extension != ".json";
        if (!isTable || StartsAsAtoms(content)) return new JsonFacts(path, run.Token).Read(content, name);

        name ??= NameOfFile(path);
        tablePredicates.Add(name.Predicate);
        TableMessages messages = new(path == "-" ? "<stdin>" : path, warning => run.Report([warning]));
        TableReader reader =
            new(name, messages) { HasHeader = HasHeader(name.Predicate), HasTabs = extension == ".tsv" };
        return reader.Read(content, run.Token);
    }

    private bool? HasHeader(string predicate)
    {
        string? said = headers.LastOrDefault(header => header.StartsWith(predicate + "=", StringComparison.Ordinal)) ??
            headers.LastOrDefault(header => !header.Contains('='));
        return said?.EndsWith("yes", StringComparison.Ordinal);
    }

    private static byte[] Load(string path)
    {
        try
        {
            // A spreadsheet keeps its file open for writing.
            using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using MemoryStream content = new();
            file.CopyTo(content);
            return content.ToArray();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure is FileNotFoundException or DirectoryNotFoundException
                ? "there is no such file"
                : failure.Message;
            throw new UsageException($"--facts {path}: {(Directory.Exists(path) ? "it is a folder" : cause)}");
        }
    }
}
