namespace CrProlog.Cli.Editing;

/// <summary>How names are shown in hovers, completions and the outline.</summary>
internal static class Labels
{
    /// <summary>The name as a person refers to it, such as <c>on/2</c> or <c>#room</c>.</summary>
    public static string Of(Occurrence name) =>
        name.Mention.Arity > 0 ? $"{Typed(name)}/{name.Mention.Arity}" : Typed(name);

    /// <summary>The name as it is typed.</summary>
    public static string Typed(Occurrence name) =>
        name.Mention.Kind == NameKind.Sort && !IsPddl(name) ? "#" + name.Mention.Name : name.Mention.Name;

    public static string KindOf(Occurrence name) => name.Mention.Kind switch
    {
        NameKind.Sort when IsPddl(name) => "type",
        NameKind.Term when IsPddl(name) => "object",
        NameKind.RuleName => "cr-rule",
        var kind => kind.ToString().ToLowerInvariant(),
    };

    public static string KindWithArticle(Mention name) => name.Kind switch
    {
        NameKind.Action => "an action",
        NameKind.RuleName => "a cr-rule",
        var kind => $"a {kind.ToString().ToLowerInvariant()}",
    };

    private static bool IsPddl(Occurrence name) => name.Document.File.Language == SourceLanguage.Pddl;
}
