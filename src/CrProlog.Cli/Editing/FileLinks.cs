using System.Text.RegularExpressions;

namespace CrProlog.Cli.Editing;

/// <summary>What a file says about the other files that it belongs with.</summary>
/// <param name="Includes">The full paths of the files that it includes.</param>
/// <param name="DefinedDomain">The name of the PDDL domain that it defines.</param>
/// <param name="WantedDomain">The name of the domain that its PDDL problem is for.</param>
/// <param name="Length">Its number of characters.</param>
internal sealed partial record FileLinks(string[] Includes, string? DefinedDomain, string? WantedDomain, int Length)
{
    public static FileLinks None { get; } = new([], null, null, 0);

    /// <summary>It is asked of every file nearby, so it parses only those that can have an <c>#include</c>.</summary>
    public static FileLinks Of(SourceFile file)
    {
        if (file.Language == SourceLanguage.Pddl)
        {
            string code = PddlComment().Replace(file.Text, "");
            return new FileLinks(
                [], NameIn(DomainTitle().Match(code)), NameIn(DomainSection().Match(code)), file.Text.Length);
        }
        if (!file.Text.Contains("#include", StringComparison.Ordinal)) return None;
        IEnumerable<Mention> included = file.Mentions.Where(mention => mention.Kind == NameKind.File);
        return new FileLinks([.. included.Select(mention => Resolve(file, mention))], null, null, file.Text.Length);
    }

    /// <summary>
    /// The full path of an included file. As for the commands, it is beside the includer, or else in the current
    /// folder.
    /// </summary>
    public static string Resolve(SourceFile includer, Mention included)
    {
        string written = included.Name.Replace('\0', ' ');
        string beside = Path.Combine(Path.GetDirectoryName(includer.Path)!, written);
        return Path.GetFullPath(File.Exists(beside) || !File.Exists(written) ? beside : written);
    }

    private static string? NameIn(Match match) => match.Success ? match.Groups[1].Value.ToLowerInvariant() : null;

    [GeneratedRegex(@";[^\r\n]*")]
    private static partial Regex PddlComment();

    [GeneratedRegex(@"\(\s*define\s*\(\s*domain\s+([^\s()]+)", RegexOptions.IgnoreCase)]
    private static partial Regex DomainTitle();

    [GeneratedRegex(@"\(\s*:domain\s+([^\s()]+)", RegexOptions.IgnoreCase)]
    private static partial Regex DomainSection();
}
