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

    /// <summary>Lets the name in a prior or a repair range over the names of cr-rules, if its body leaves a variable unbound.</summary>
    public static Rule RangeOverNames(Rule rule)
    {
        if (rule.SoleHead is not { Name: Reserved.Prior or Reserved.Repair, Arguments: [var name, ..] }) return rule;
        if (name.IsBoundBy(Binding.Close(rule.Body, [], rule.GlobalNames()))) return rule;
        return rule with { Body = [.. rule.Body, new AtomLiteral(Expr.Function(name.Place, Reserved.RuleName, name))] };
    }
}
