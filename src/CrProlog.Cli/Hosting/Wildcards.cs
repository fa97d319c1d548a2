namespace CrProlog.Cli.Hosting;

/// <summary>Expands <c>*.lp</c> in a list of files. The shells of Windows leave that to each command.</summary>
internal static class Wildcards
{
    /// <summary>A pattern that matches nothing stays as it is, to be reported as a missing file.</summary>
    public static string[] Expand(string[] files) =>
        [.. files.SelectMany(file => Matches(file) is { Length: > 0 } matches ? matches : [file])];

    private static string[] Matches(string file)
    {
        string pattern = Path.GetFileName(file);
        if (pattern.AsSpan().IndexOfAny('*', '?') < 0) return [];
        string folder = file[..^pattern.Length];
        string searched = folder.Length == 0 ? "." : folder;
        if (!Directory.Exists(searched)) return [];
        IEnumerable<string> found = Directory.EnumerateFiles(searched, pattern, new EnumerationOptions());
        return [.. found.Select(path => folder + Path.GetFileName(path)).Order(StringComparer.Ordinal)];
    }
}
