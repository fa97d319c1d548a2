namespace CrProlog.Cli.Editing;

/// <summary>
/// Converts between URIs and full paths. System.Uri is not used, since it misreads VS Code's <c>c%3A</c>.
/// </summary>
internal static class FileUris
{
    private const string Scheme = "file://";

    public static StringComparer PathComparer { get; } =
        OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    /// <summary>Null for a URI that names no file, such as that of a text which was never saved.</summary>
    public static string? PathOf(string? uri)
    {
        if (uri is null || !uri.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)) return null;
        string path = Uri.UnescapeDataString(uri[Scheme.Length..]);
        if (path.Contains('\0')) return null;
        if (OperatingSystem.IsWindows() && path is ['/', _, ':', ..]) return Path.GetFullPath(path[1..]);
        return Path.GetFullPath(path.StartsWith('/') ? path : "//" + path);
    }

    public static string UriOf(string path)
    {
        IEnumerable<string> segments = path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString);
        string escaped = string.Join('/', segments).Replace("%3A", ":");
        if (escaped.StartsWith("//", StringComparison.Ordinal)) return "file:" + escaped;
        return escaped.StartsWith('/') ? Scheme + escaped : $"{Scheme}/{escaped}";
    }
}
