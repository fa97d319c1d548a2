using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Sorts;
using CrProlog.Syntax;

namespace CrProlog.Editing;

/// <summary>Tells the languages apart, and lists the words that an editor offers in each.</summary>
internal static class Languages
{
    public static readonly string[] SparcSections = ["sorts", "predicates", "rules", "display"];

    /// <summary>The words of PDDL that can start a list and name nothing of the user's.</summary>
    public static readonly string[] PddlOperators =
    [
        "define", "and", "or", "not", "imply", "exists", "forall", "when", "either", "oneof", "unknown",
        "increase", "decrease", "assign", "scale-up", "scale-down", "total-time",
    ];

    private static readonly string[] Aggregates = ["#count", "#sum", "#min", "#max", "#inf", "#sup", "#true", "#false"];

    private static readonly string[] Program = ["not", "prefer", .. StatementParser.Directives, .. Aggregates];

    private static readonly string[] Sparc = [.. SparcSections, "#maxint", "#nat", .. Program];

    private static readonly string[] Description =
    [
        "causes", "may", "cause", "determines", "if", "at", "occurs_at", "precedes", "costs", "not", "and", "or",
        "implies", "false", "fluent", "defined", "action", "exogenous", "impossible", "never", "default",
        "#closed", "#const", "#defined",
    ];

    private static readonly string[] Pddl =
    [
        .. PddlOperators, "domain", "problem", "minimize", "maximize", "at start", "at end", "over all", "?duration",
        ":requirements", ":types", ":constants", ":predicates", ":functions", ":derived", ":action", ":durative-action",
        ":parameters", ":precondition", ":effect", ":duration", ":condition", ":observe",
        ":domain", ":objects", ":init", ":goal", ":metric",
        ":strips", ":typing", ":adl", ":equality", ":negative-preconditions", ":conditional-effects",
        ":derived-predicates", ":action-costs", ":numeric-fluents", ":durative-actions", ":timed-initial-literals",
        ":non-deterministic",
    ];

    public static SourceLanguage Of(SourceText source, Budget budget)
    {
        if (PddlFiles.Recognises(source)) return SourceLanguage.Pddl;
        if (source.Name.EndsWith(".act", StringComparison.OrdinalIgnoreCase)) return SourceLanguage.Description;
        if (SparcParser.Recognises(source)) return SourceLanguage.Sparc;
        return DescriptionParser.Recognises(source, budget) ? SourceLanguage.Description : SourceLanguage.Program;
    }

    public static string[] KeywordsOf(SourceLanguage language) => language switch
    {
        SourceLanguage.Program => Program,
        SourceLanguage.Sparc => Sparc,
        SourceLanguage.Description => Description,
        _ => Pddl,
    };
}
