namespace CrProlog.Cli.Editing;

/// <summary>Lists what a document declares or defines, each at its first statement.</summary>
internal static class DocumentOutline
{
    public static DocumentSymbol[] Of(Document document) =>
        [.. document.File.Mentions.Where(mention => IsListed(mention, document.File.Language))
            .DistinctBy(mention => mention, SameName.Instance)
            .Select(mention => SymbolOf(new Occurrence(document, mention)))];

    // The objects of a PDDL problem are all that it declares. The members of SPARC's sorts would only crowd the list.
    private static bool IsListed(Mention mention, SourceLanguage language) =>
        mention.Role != MentionRole.Use && mention.Kind != NameKind.Variable &&
        (mention.Kind != NameKind.Term || language == SourceLanguage.Pddl);

    private static DocumentSymbol SymbolOf(Occurrence name)
    {
        SymbolKind kind = name.Mention.Kind switch
        {
            NameKind.Predicate => SymbolKind.Function,
            NameKind.Fluent => SymbolKind.Property,
            NameKind.Sort => SymbolKind.Class,
            NameKind.Action => SymbolKind.Event,
            NameKind.RuleName => SymbolKind.Key,
            NameKind.Domain => SymbolKind.Module,
            _ => SymbolKind.Constant,
        };
        (Document document, Mention mention) = name;
        return new DocumentSymbol(
            Labels.Of(name), Labels.KindOf(name), kind, document.RangeOf(mention.Statement),
            document.RangeOf(mention.Span));
    }
}
