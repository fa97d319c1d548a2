using System.Collections.Concurrent;

namespace CrProlog.Cli.Editing;

/// <summary>
/// The files on the disk. What was read from one is kept until <see cref="Refresh"/> finds that it has changed.
/// </summary>
internal sealed class SavedFiles
{
    // A workspace can be a whole home folder, so the search for files is bounded.
    private const int MostEntries = 20_000;
    private const long LargestSearched = 16 << 20;

    private readonly ConcurrentDictionary<(string Folder, int Depth), string[]> listings = [];
    private readonly ConcurrentDictionary<string, Entry> entries = new(FileUris.PathComparer);

    public void Refresh()
    {
        listings.Clear();
        foreach ((string path, Entry entry) in entries)
        {
            if (entry.Stamp != StampOf(path)) entries.TryRemove(path, out _);
        }
    }

    /// <summary>Null if the file cannot be read.</summary>
    public Document? DocumentOf(string path) => EntryOf(path).Document.Value;

    public FileLinks LinksOf(string path) => EntryOf(path).Links.Value;

    /// <summary>The programs and PDDL files in a folder and in those below it, down to a depth.</summary>
    public string[] Under(string folder, int depth) => listings.GetOrAdd((folder, depth), _ => List(folder, depth));

    private static string[] List(string top, int mostDepth)
    {
        List<string> found = [];
        Queue<(DirectoryInfo Folder, int Depth)> folders = new([(new DirectoryInfo(top), 0)]);
        for (int seen = 0; seen < MostEntries && folders.TryDequeue(out (DirectoryInfo Folder, int Depth) next);)
        {
            foreach (FileSystemInfo entry in EntriesOf(next.Folder))
            {
                seen++;
                if (entry is FileInfo file && IsSource(file)) found.Add(file.FullName);
                if (entry is DirectoryInfo { LinkTarget: null, Name: not "node_modules" } folder &&
                    next.Depth < mostDepth)
                    folders.Enqueue((folder, next.Depth + 1));
            }
        }
        return [.. found.Order(StringComparer.Ordinal)];
    }

    private static bool IsSource(FileInfo file) =>
        file.Extension.ToLowerInvariant() is ".lp" or ".asp" or ".sp" or ".sparc" or ".crp" or ".pddl" &&
        file.Length is > 0 and <= LargestSearched;

    private static FileSystemInfo[] EntriesOf(DirectoryInfo folder)
    {
        try
        {
            // These options skip what is hidden or may not be read.
            return [.. folder.EnumerateFileSystemInfos("*", new EnumerationOptions()).Take(MostEntries)];
        }
        catch (IOException)
        {
            return [];
        }
    }

    private static (DateTime Written, long Length) StampOf(string path) =>
        new FileInfo(path) is { Exists: true } file ? (file.LastWriteTimeUtc, file.Length) : default;

    private static SourceFile? Load(string path)
    {
        try
        {
            return SourceFile.Load(path);
        }
        catch (ProgramException)
        {
            return null;
        }
    }

    // Links are wanted of many files and texts of few, so each is read apart.
    private Entry EntryOf(string path) => entries.GetOrAdd(path, _ => new Entry(
        StampOf(path),
        new(() => Load(path) is { } file ? FileLinks.Of(file) : FileLinks.None),
        new(() => Load(path) is { } file ? new Document(FileUris.UriOf(path), file) : null)));

    private sealed record Entry((DateTime Written, long Length) Stamp, Lazy<FileLinks> Links, Lazy<Document?> Document);
}
