using CrProlog.Sorts;
using CrProlog.Syntax;

namespace CrProlog.Lowering;

/// <summary>
/// The rules that stand for <c>#prior</c>, <c>#observable</c> and <c>#repair</c>. They are checked with the rest, and
/// then set aside, so that no task but diagnosis grounds them.
/// </summary>
internal static class DiagnosisDirectives
{
    public static bool Includes(Rule rule) => rule.SoleHead?.Name is Reserved.Prior or Reserved.Observable or Reserved.Repair;

    /// <summary>In a SPARC program a sort keeps its name, so there is no directive of that name.</summary>
    public static void CheckNames(SyntaxTree tree, SortSchema sorts, Diagnostics diagnostics)
    {
        foreach (Rule rule in tree.Rules.Where(Includes))
        {
            string word = rule.SoleHead!.Name.TrimEnd(':');
            if (sorts.Sorts.ContainsKey(word))
                diagnostics.Error(rule.Place, $"{word} is a sort of this program; rename it to use the directive", "sort-in-head");
        }
    }

    /// <summary>Settles what the subject of a directive ranges over.</summary>
    public static Rule WithRange(Rule rule) => KeepFalseAlarms(RangeOverNames(rule));

    /// <summary>
    /// An observable stands only for atoms that can be derived. But a test that can be wrong may read yes for an atom
    /// that cannot, so it stands for every atom that its body names.
    /// </summary>
    private static Rule KeepFalseAlarms(Rule rule)
    {
        if (rule.SoleHead is not { Name: Reserved.Observable, Arguments: [var atom, _, var error, ..] }) return rule;
        bool statesError = error.Place.Start > atom.Place.Start;
        Literal[] written = Array.FindAll(rule.Body, literal => literal is not AtomLiteral { OnlyBinds: true });
        bool isNamed = statesError && atom.IsBoundBy(Binding.Close(written, [], rule.GlobalNames()));
        return isNamed ? rule with { Body = written } : rule;
    }

    /// <summary>Lets the name in a prior or a repair range over the names of cr-rules, if its body leaves a variable unbound.</summary>
    private static Rule RangeOverNames(Rule rule)
    {
        if (rule.SoleHead is not { Name: Reserved.Prior or Reserved.Repair, Arguments: [var name, ..] }) return rule;
        if (name.IsBoundBy(Binding.Close(rule.Body, [], rule.GlobalNames()))) return rule;
        return rule with { Body = [.. rule.Body, new AtomLiteral(Expr.Function(name.Place, Reserved.RuleName, name))] };
    }
}
