using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Sorts;
using CrProlog.Syntax;

namespace CrProlog;

/// <summary>
/// Hands each input to the parser of its dialect, and follows <c>#include</c>. A file is read once however often it is named.
/// </summary>
/// <param name="budget">Is ticked by the parsers.</param>
/// <param name="allowIncludes">Whether a text that is no file may include files.</param>
/// <param name="dialectOf">The dialect of a text without SPARC's sections.</param>
/// <param name="followsSparc">Whether SPARC's sections are read as <see cref="Dialect.Sparc"/>.</param>
internal sealed class ProgramReader(Budget budget, bool allowIncludes, Func<SourceText, Dialect> dialectOf, bool followsSparc)
{
    private readonly HashSet<string> seenFiles = [];
    private readonly Queue<(SourceText Source, ProgramPart? Part)> unread = [];

    public SyntaxTree Tree { get; } = new();

    public Diagnostics Diagnostics { get; } = new();

    public SortSchema? Sorts { get; private set; }

    /// <summary>The program, if it came already ground.</summary>
    public GroundTables? Aspif { get; private set; }

    /// <summary>Whether an input is XML, which is no dialect's.</summary>
    public bool HasXml { get; private set; }

    public void Read(List<SourceText> sources)
    {
        if (sources.Find(AspifReader.Recognises) is { } ground)
        {
            if (sources.Count > 1)
                Diagnostics.Error(new Place(ground, 0, 3),
                    "a ground program in aspif cannot be combined with other inputs", "unsupported");
            Aspif = new AspifReader(ground, Diagnostics, budget).Read();
            return;
        }

        WarnOfEmptyXml(sources);
        sources = WithFaultTreesAsRules(sources);

        // A text without sections adds rules to the SPARC program beside it.
        bool sortAtoms = sources.Exists(IsSparc);
        sources.ForEach(Enqueue);
        while (unread.Count > 0)
        {
            (SourceText source, Tree.OpenPart) = unread.Dequeue();
            if (IsSparc(source))
            {
                Sorts ??= new SortSchema { IsStrict = followsSparc };
                new SparcParser(source, Tree, Sorts, Diagnostics, budget, Include).Read();
            }
            else ReadRules(source, sortAtoms);
        }
    }

    // An empty file is a valid program. One named as XML is more likely what a failed export has left.
    private void WarnOfEmptyXml(List<SourceText> sources)
    {
        foreach (SourceText source in sources)
        {
            if (!source.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)) continue;
            if (!string.IsNullOrWhiteSpace(source.Text)) continue;
            Diagnostics.Warning(new Place(source, 0, 0), "this file is empty, so it has no fault tree", "empty-model");
        }
    }

    private List<SourceText> WithFaultTreesAsRules(List<SourceText> sources)
    {
        List<SourceText> models = [.. sources.Where(XmlElement.Recognises).DistinctBy(source => (source.Name, source.Text))];
        HasXml = models.Count > 0;
        if (!HasXml) return sources;
        try
        {
            FaultTree tree = Tree.FaultTree = new OpenPsaReader(TextOfConstant, Diagnostics, budget).Read(models);
            return [.. models.Select(model => FaultTreeRules.Write(tree, model)), .. sources.Where(each => !XmlElement.Recognises(each))];
        }
        catch (SyntaxException bad)
        {
            Diagnostics.Error(bad);
            throw new ProgramException(Diagnostics.All);
        }
    }

    private string? TextOfConstant(string name)
    {
        if (!Tree.Constants.TryGetValue(name, out ConstantDefinition? given)) return null;
        Tree.MentionedConstants.Add(name);
        return given.Value.Place.Source.Text.Trim('"');
    }

    private bool IsSparc(SourceText source) => !Tree.IsStrictClingo && SparcParser.Recognises(source);

    private void ReadRules(SourceText source, bool sortAtoms)
    {
        Dialect dialect = dialectOf(source);
        bool isOld = !sortAtoms && dialect is Dialect.Gringo3 or Dialect.Lparse;
        Lexicon today = Lexicon.Clingo with { HasSorts = sortAtoms, HasSlashComments = !Tree.IsStrictClingo };
        TokenReader tokens = new(source, Diagnostics, budget, isOld ? Lexicon.Old(source) : today);
        tokens.ForEachStatement(isOld
            ? new OldStatementParser(tokens, Tree, Include, dialect).Statement
            : new StatementParser(tokens, Tree, Include, sortAtoms).Statement);
    }

    private void Enqueue(SourceText source)
    {
        if (source.Folder is null || seenFiles.Add(Path.GetFullPath(source.Name))) unread.Enqueue((source, Tree.OpenPart));
    }

    private void Include(Place place, string path)
    {
        if (place.Source.Folder is null && !allowIncludes)
            throw new SyntaxException(place,
                "#include is not allowed in a program given as text; set ProgramBuilder.AllowIncludes to allow it", "include-not-allowed");
        string beside = Path.Combine(place.Source.Folder ?? "", path);
        try
        {
            string found = File.Exists(beside) || !File.Exists(path) ? beside : path;
            Enqueue(SourceDecoder.ReadFile(found, place.Source.UnsavedFiles));
        }
        catch (ProgramException unreadable)
        {
            throw new SyntaxException(place, $"{unreadable.Diagnostics[0].File}: {unreadable.Diagnostics[0].Message}", "unreadable-file");
        }
    }
}
