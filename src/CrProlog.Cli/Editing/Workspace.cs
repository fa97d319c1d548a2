using System.Collections.Concurrent;

namespace CrProlog.Cli.Editing;

/// <summary>
/// The open documents and the files around them, and which of these form one program. A file needs those that it
/// includes, and a PDDL problem needs its domain. Any thread may read it.
/// </summary>
internal sealed class Workspace
{
    private const int DeepestFolder = 8;

    private readonly ConcurrentDictionary<string, OpenFile> open = new(FileUris.PathComparer);
    private readonly SavedFiles saved = new();

    // It is replaced after each change. A thread that still has the old one can then only write to that.
    private volatile KnownLinks known = new();

    /// <summary>The folders that the editor has open.</summary>
    public string[] Roots
    {
        get;
        set
        {
            field = value;
            known = new();
        }
    } = [];

    public IEnumerable<Document> OpenDocuments => open.Values.Select(file => file.Document);

    /// <summary>The text of each open document, by its path.</summary>
    public Dictionary<string, string> Texts() =>
        OpenDocuments.ToDictionary(document => document.Path, document => document.Text, FileUris.PathComparer);

    /// <summary>
    /// A text that was never saved gets a path in the first root, with the extension of its language.
    /// </summary>
    public Document Open(DocumentId id)
    {
        string extension = id.LanguageId switch { "pddl" => ".pddl", "crprolog-action" => ".act", _ => ".lp" };
        string name = string.Concat(id.Uri.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-')) + extension;
        string path = FileUris.PathOf(id.Uri) ?? Path.GetFullPath(Path.Combine(Roots.FirstOrDefault(""), name));
        Document document = new(id.Uri, new SourceFile(path, id.Text ?? ""), id.Version);
        Update(document);
        return document;
    }

    public void Update(Document document)
    {
        open[document.Path] = new OpenFile(document, new(() => FileLinks.Of(document.File)));
        known = new();
    }

    public void Close(Document document)
    {
        open.TryRemove(document.Path, out _);
        known = new();
    }

    /// <summary>Looks at the disk again.</summary>
    public void Refresh()
    {
        saved.Refresh();
        known = new();
    }

    public Document? FindOpen(string path) => open.GetValueOrDefault(path)?.Document;

    public Document? Find(string path) => FindOpen(path) ?? saved.DocumentOf(path);

    public Document? FindByUri(string uri) =>
        OpenDocuments.FirstOrDefault(document => document.Uri == uri) ??
            (FileUris.PathOf(uri) is { } path ? Find(path) : null);

    /// <summary>
    /// The files that a command would be given to read this one. A file that others need is read as part of one of
    /// them: an open one if there is any, then the one that takes in most files, then the shortest.
    /// </summary>
    public string[] InputsFor(string path)
    {
        string main = UsersOf(path).OrderByDescending(open.ContainsKey).ThenByDescending(user => Needs(user).Count)
            .ThenBy(user => LinksOf(user).Length).FirstOrDefault(path);
        return DomainOf(main) is { } domain ? [domain, main] : [main];
    }

    /// <summary>The paths of all the files of the program that this one is read in.</summary>
    public List<string> ProgramOf(string path) =>
        [.. Needs(path).Union(InputsFor(path).SelectMany(Needs), FileUris.PathComparer)];

    /// <summary>The file, then all that it needs, directly or not.</summary>
    public IReadOnlyList<string> Needs(string path) => known.Needs.GetOrAdd(path, FollowLinks);

    /// <summary>The other files that need this one.</summary>
    public IEnumerable<string> UsersOf(string path) => known.Users.GetOrAdd(AreaOf(path), UsersIn)[path];

    public FileLinks LinksOf(string path) => open.GetValueOrDefault(path)?.Links.Value ?? saved.LinksOf(path);

    private static bool IsPddl(string path) => path.EndsWith(".pddl", StringComparison.OrdinalIgnoreCase);

    private static Area AreaOf(string path) => new(Path.GetDirectoryName(path) ?? path, IsPddl(path));

    private List<string> FollowLinks(string path)
    {
        List<string> reached = [path];
        HashSet<string> seen = new(reached, FileUris.PathComparer);
        for (int index = 0; index < reached.Count; index++)
        {
            string[] direct = DomainOf(reached[index]) is { } domain ? [domain] : LinksOf(reached[index]).Includes;
            reached.AddRange(direct.Where(seen.Add));
        }
        return reached;
    }

    private ILookup<string, string> UsersIn(Area area) =>
        FilesIn(area).SelectMany(user => Needs(user).Skip(1), (user, needed) => (user, needed))
            .ToLookup(link => link.needed, link => link.user, FileUris.PathComparer);

    private ILookup<string?, string> DomainsIn(Area area) =>
        FilesIn(area).Where(file => LinksOf(file).WantedDomain is null).ToLookup(file => LinksOf(file).DefinedDomain);

    /// <summary>
    /// Collections of PDDL tasks reuse a domain's name, so a partner is looked for only one folder up or down.
    /// </summary>
    private IEnumerable<string> FilesIn(Area area)
    {
        string folder = area.Folder;
        IEnumerable<string> files = area.IsPddl
            ? saved.Under(folder, depth: 1).Concat(saved.Under(Path.GetDirectoryName(folder) ?? folder, depth: 0))
            : saved.Under(folder, depth: 0).Concat(Roots.SelectMany(root => saved.Under(root, DeepestFolder)));
        return files.Where(file => IsPddl(file) == area.IsPddl)
            .Union(open.Keys.Order(StringComparer.Ordinal), FileUris.PathComparer);
    }

    /// <summary>
    /// The file with a problem's domain. Where each problem has its own, as p01 has p01-domain, the names decide.
    /// </summary>
    private string? DomainOf(string path)
    {
        if (LinksOf(path) is not { DefinedDomain: null, WantedDomain: { } wanted }) return null;
        string usual = Path.Combine(Path.GetDirectoryName(path)!, "domain.pddl");
        return known.Domains.GetOrAdd(AreaOf(path), DomainsIn)[wanted]
            .OrderByDescending(other => Path.GetDirectoryName(other) == Path.GetDirectoryName(path))
            .ThenByDescending(other =>
                Path.GetFileName(other).Contains(Path.GetFileNameWithoutExtension(path), StringComparison.Ordinal))
            .ThenByDescending(other => other.AsSpan().CommonPrefixLength(path))
            .FirstOrDefault() ?? (LinksOf(usual) is { DefinedDomain: not null, WantedDomain: null } ? usual : null);
    }

    private sealed record OpenFile(Document Document, Lazy<FileLinks> Links);

    /// <summary>Where the partners of the programs, or of the PDDL files, of one folder are looked for.</summary>
    private readonly record struct Area(string Folder, bool IsPddl);

    /// <summary>What has been worked out from the links since the last change.</summary>
    private sealed class KnownLinks
    {
        public ConcurrentDictionary<string, IReadOnlyList<string>> Needs { get; } = new(FileUris.PathComparer);

        /// <summary>For each file, those of an area that need it.</summary>
        public ConcurrentDictionary<Area, ILookup<string, string>> Users { get; } = [];

        /// <summary>For each name, the files of an area that define that domain and no problem.</summary>
        public ConcurrentDictionary<Area, ILookup<string?, string>> Domains { get; } = [];
    }
}
