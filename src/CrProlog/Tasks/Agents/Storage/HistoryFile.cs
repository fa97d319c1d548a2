using System.Text;
using System.Text.Json;

namespace CrProlog.Agents;

/// <summary>
/// The lines of a stored history: a header that states the format's version, then one JSON object each. A line counts
/// once its line break is written, so a kill leaves at most a torn last line, which was never answered. Nothing changes
/// the file until it is added to. Every later release must read versions 1 to 3.
/// </summary>
internal sealed class HistoryFile : IDisposable
{
    // A file gets the latest version only once a line needs it, so that earlier releases can still read the others.
    private const int Version = 2, LatestVersion = 3;
    private const string Format = "crprolog-history";

    private readonly FileStream file;
    private long end;

    // The version in the header, and where that digit is.
    private (int Version, long Position) stated = (Version, Header(Version).Length - 2);

    /// <summary>To write, it creates the file if need be, and locks it against a second agent.</summary>
    public HistoryFile(string path, FileAccess access)
    {
        Path = path;
        file = access == FileAccess.Read
            ? new FileStream(path, FileMode.Open, access, FileShare.ReadWrite, bufferSize: 0)
            : new FileStream(path, FileMode.OpenOrCreate, access, FileShare.None, bufferSize: 0);
    }

    public string Path { get; }

    /// <summary>The number of a last line that was cut off.</summary>
    public int? TornLine { get; private set; }

    /// <summary>The whole lines after the header that are not blank, each with its number.</summary>
    /// <exception cref="InvalidDataException">It is no history, or one of a later release.</exception>
    public List<(int Number, string Text)> Read()
    {
        if (!file.CanSeek) throw new InvalidDataException($"{Path}: the history must be a regular file");
        byte[] content = new byte[file.Length];
        file.ReadExactly(content);
        end = content.AsSpan().LastIndexOf((byte)'\n') + 1;
        string[] lines = Encoding.UTF8.GetString(content, 0, (int)end).Split('\n');
        if (end < content.Length) TornLine = lines.Length;

        bool StartsHeader(int version) =>
            Header(version).StartsWith(Encoding.UTF8.GetString(content).TrimEnd('\0'), StringComparison.Ordinal);
        if (end > 0) CheckHeader(content.AsSpan(0, content.AsSpan().IndexOf((byte)'\n')));
        else if (!StartsHeader(1) && !StartsHeader(Version)) throw Foreign();
        return [.. lines.Select((line, index) => (Number: index + 1, Text: line.Trim())).Skip(1)
            .Where(line => line.Text.Length > 0)];
    }

    /// <summary>Drops a torn line, and gives a new file its header.</summary>
    public void Mend()
    {
        if (TornLine is not null) file.SetLength(end);
        if (end == 0) Append([Header(Version)], Version);
    }

    /// <summary>Returns once the lines are on the disk.</summary>
    /// <param name="lines">What to add.</param>
    /// <param name="needed">
    /// The first version that can hold them. Each has all that the one before has, so only the header changes.
    /// </param>
    public void Append(IEnumerable<string> lines, int needed)
    {
        if (needed > stated.Version)
        {
            file.Position = stated.Position;
            file.WriteByte((byte)('0' + needed));
            file.Flush(flushToDisk: true);
            stated.Version = needed;
        }

        // An earlier write may have failed halfway.
        if (file.Length > end) file.SetLength(end);
        file.Position = end;
        file.Write(Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\n"))));
        file.Flush(flushToDisk: true);
        end = file.Position;
    }

    public void Dispose() => file.Dispose();

    private static string Header(int version) => $"{{\"format\":\"{Format}\",\"version\":{version}}}";

    private InvalidDataException Foreign() =>
        new($"{Path} is not a history: its first line should be {Header(Version)}");

    private void CheckHeader(ReadOnlySpan<byte> line)
    {
        int start = line.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
        (string? format, int? version, long versionAt) = (null, null, 0);
        try
        {
            Utf8JsonReader json = new(line[start..]);
            while (json.Read())
            {
                if (json.TokenType != JsonTokenType.PropertyName || json.CurrentDepth != 1) continue;
                string? key = json.GetString();
                json.Read();
                if (key == "format") format = json.GetString();
                if (key == "version") (version, versionAt) = (json.GetInt32(), start + json.TokenStartIndex);
            }
        }
        catch (Exception bad) when (bad is JsonException or InvalidOperationException or FormatException)
        {
            throw Foreign();
        }
        if (format != Format || version is null) throw Foreign();
        if (version is < 1 or > LatestVersion)
            throw new InvalidDataException(
                $"{Path} has history format {version}, and this release reads 1 to {LatestVersion}");
        stated = (version.Value, versionAt);
    }
}
