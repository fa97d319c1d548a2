using CrProlog.Collections;
using CrProlog.Sorts;
using CrProlog.Syntax;

namespace CrProlog.Lowering;

/// <summary>
/// A checked program in the small language that the grounder takes: safe rules without pools, nested intervals, sets,
/// head aggregates or cr-rules. Immutable once made.
/// </summary>
/// <param name="Tree">The program as written, with constants, pools and intervals expanded and sorts attached.</param>
/// <param name="Rules">The rules of the base part.</param>
/// <param name="Switches">The predicates that stand for the cr-rules.</param>
/// <param name="Sorts">The declarations, if it is a SPARC program.</param>
internal sealed record LoweredProgram(SyntaxTree Tree, List<Rule> Rules, SwitchFamily[] Switches, SortSchema? Sorts)
{
    /// <summary>
    /// The safe rules before heads and cr-rules were taken apart, which is the last form that still matches the user's text.
    /// </summary>
    public List<Rule> Checked { get; init; } = [];

    /// <summary>The cr-rules among <see cref="Checked"/>.</summary>
    public List<NamedRule> Named { get; init; } = [];

    /// <summary>The rules of each other part, by the predicate of its guard.</summary>
    public ILookup<Signature, Rule> Parts { get; init; } = Array.Empty<Rule>().ToLookup(_ => default(Signature));

    /// <summary>The <c>#prior</c> and <c>#observable</c> directives of the base part, which are in no other list.</summary>
    public List<Rule> ForDiagnosis { get; init; } = [];

    /// <summary>The passes that keep a rule recognisable, and need no safety.</summary>
    public static void Normalise(SyntaxTree tree, SortSchema? sorts, Diagnostics diagnostics, Budget budget)
    {
        new ConstantExpander(tree, budget).ExpandAll(tree, diagnostics);
        if (!diagnostics.HasErrors) UnusedConstants.Check(tree, diagnostics, budget);
        HashSet<Signature> regularNames = RuleLabels.Remove(tree, always: sorts is not null);
        LegacyDirectives.Lower(tree, diagnostics);
        if (sorts is not null) tree.Rules = Apply(tree.Rules, budget, rule => [new SparcVariables(tree, diagnostics).Rescope(rule)]);

        Pools pools = new(budget);
        Intervals intervals = new(tree);
        AnonymousVariables anonymous = new(tree);
        tree.Rules = Apply(tree.Rules, budget, rule => pools.Expand(rule).Select(intervals.Extract).Select(anonymous.Distinguish));
        if (tree.HasOldDialect) NamedComparisons.Lower(tree);

        // After a syntax error, a definition may be missing only because its statement was skipped.
        if (!diagnostics.HasErrors && sorts is null) Misspellings.CheckPredicates(tree, diagnostics);
        if (!diagnostics.HasErrors && sorts is null) new LookAlikes(tree, diagnostics, budget).Check();
        if (sorts?.PreferDeclaration is not null) DeclaredPrefer.Check(tree, sorts, diagnostics);
        else if (!diagnostics.HasErrors) Misspellings.CheckPreferences(tree, regularNames, diagnostics);
        if (sorts is not null) DiagnosisDirectives.CheckNames(tree, sorts, diagnostics);
        if (sorts is not null) new SortGuards(tree.Symbols, sorts, diagnostics).Attach(tree, budget);
        Acyclicity.Lower(tree);
    }

    /// <summary>Lowers a normalised tree.</summary>
    public static LoweredProgram Lower(SyntaxTree tree, SortSchema? sorts, Diagnostics diagnostics, Budget budget)
    {
        AnonymousVariables anonymous = new(tree);
        List<Rule> rules = Apply(tree.Rules, budget, rule => [anonymous.Project(rule)]);
        rules.AddRange(anonymous.Definitions);

        Safety safety = new(diagnostics, sorts?.Naturals, budget);
        Switches switches = new(tree, sorts is not null);
        Heads heads = new(tree);
        rules = Apply(rules, budget, rule => [safety.Check(RangeOverNames(heads.CountSets(rule)))]);
        List<Rule> lowered = Apply(switches.Lower(rules), budget, heads.Lower);
        diagnostics.ThrowIfErrors();

        List<Rule> forDiagnosis = lowered.FindAll(rule => DiagnosisDirectives.Includes(rule) && IsInBase(rule));
        lowered.RemoveAll(DiagnosisDirectives.Includes);
        rules.RemoveAll(DiagnosisDirectives.Includes);
        LoweredProgram whole =
            new(tree, lowered, [.. switches.Families], sorts) { Checked = rules, Named = switches.Named, ForDiagnosis = forDiagnosis };
        if (tree.Parts.Count == 0) return whole;

        static bool IsInBase(Rule rule) => rule.PartGuard is null;
        return whole with
        {
            Rules = lowered.FindAll(IsInBase),
            Checked = rules.FindAll(IsInBase),
            Named = switches.Named.FindAll(named => IsInBase(named.Rule)),
            Parts = lowered.Where(rule => !IsInBase(rule)).ToLookup(rule => rule.PartGuard!.Atom.Signature),
        };
    }

    public override string ToString() => string.Join('\n', Rules.Select(new TreePrinter(Tree.Symbols).Show));

    private static Rule RangeOverNames(Rule rule) => DiagnosisDirectives.WithRange(Lowering.Switches.RangeOverNames(rule));

    private static List<Rule> Apply(List<Rule> rules, Budget budget, Func<Rule, IEnumerable<Rule>> pass)
    {
        List<Rule> results = new(rules.Count);
        foreach (Rule rule in rules)
        {
            try
            {
                budget.Tick(16);
                if (rule.IsPlain) results.Add(rule);
                else results.AddRange(pass(rule));
            }
            catch (LimitReachedException limit)
            {
                throw rule.Place.Blame(limit);
            }
        }
        return results;
    }
}
