using CrProlog.Collections;
using CrProlog.Lowering;
using CrProlog.Sorts;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// The lowered rules of a program while they are being rewritten. The program's ground facts stay in its tree, so a
/// pass that wants a predicate to mean something else gives it a new name.
/// </summary>
internal sealed class Draft
{
    private readonly ILookup<Signature, Fact> facts;
    private readonly TreePrinter printer;

    public Draft(LoweredProgram program, Budget budget)
    {
        Program = program;
        Budget = budget;
        printer = new TreePrinter(Symbols);
        budget.Tick(program.Tree.Facts.Count);
        facts = program.Tree.Facts.ToArray().ToLookup(fact => program.Tree.SignatureOf(fact.Atom));
        Rules = [.. program.Rules.Concat(RulesOfParts()).Where(rule => !rule.IsAdvice).SelectMany(WithoutExternal)];

        // The sorts' demands serve only for warnings, and would not survive the rewriting.
        Rewrite(rule => rule with { SortDemands = null });
    }

    public LoweredProgram Program { get; }

    public Budget Budget { get; }

    public List<Rule> Rules { get; private set; }

    public SymbolTable Symbols => Program.Tree.Symbols;

    public SortSchema? Sorts => Program.Sorts;

    /// <summary>Whether it is written for clingo's incremental mode, with a part for each step.</summary>
    public bool HasStepParts => Program.Tree.Parts.ContainsKey(new Signature("step", 1));

    public IEnumerable<Signature> PredicatesWithFacts => facts.Select(group => group.Key);

    /// <summary>The facts of a predicate, as rules.</summary>
    public IEnumerable<Rule> FactsOf(Signature predicate) => facts[predicate].Select(fact =>
    {
        Budget.Tick();
        Place place = Program.Tree.PlaceOf(fact);
        return Rule.Normal(place, Expr.FromSymbol(place, fact.Atom, Symbols));
    });

    /// <summary>The facts of a predicate and the rules that derive it.</summary>
    public List<Rule> DefinitionOf(Signature predicate)
    {
        Budget.Tick(Rules.Count);
        IEnumerable<Rule> deriving = Rules.Where(rule => rule.HeadAtoms().Exists(head => head.Signature == predicate));
        return [.. FactsOf(predicate), .. deriving];
    }

    /// <summary>The term t, if all that defines a predicate is one fact p(t) whose value is a number.</summary>
    public Expr? OnlyNumberOf(Signature predicate)
    {
        if (predicate.Arity != 1 || facts[predicate].Skip(1).Any()) return null;
        bool isOneFact = DefinitionOf(predicate) is [{ Kind: HeadKind.Disjunction, Body: [], SoleHead: not null }];
        Expr? term = isOneFact ? DefinitionOf(predicate)[0].SoleHead!.Arguments[0] : null;
        return TimeOf(term) is { Variable: null } ? term : null;
    }

    public bool IsRead(Signature predicate) => Rules.Exists(rule => rule.Reads(predicate));

    public TimeTerm? TimeOf(Expr? term) => TimeTerm.Of(term, Symbols);

    /// <summary>Whether an aggregate says that a count is zero, as <c>not 1 { p(X) }</c> does.</summary>
    public bool SaysNone(Aggregate count)
    {
        if (count is not { Function: AggregateFunction.Count, Guards: [var guard] }) return false;
        Comparator comparator = count.Sign == Sign.Not ? guard.Comparator.Negated() : guard.Comparator;
        return (comparator, TimeOf(guard.Term)) is (Comparator.Less, { Variable: null, Offset: 1 })
            or (Comparator.LessOrEqual or Comparator.Equal, { Variable: null, Offset: 0 });
    }

    /// <summary>A text that is equal for two terms exactly when they are the same.</summary>
    public string TextOf(Expr term) => printer.Show(term);

    public void Rewrite(Func<Rule, Rule> change) => Expand(rule => [change(rule)]);

    /// <summary>Replaces each rule by any number of rules.</summary>
    public void Expand(Func<Rule, IEnumerable<Rule>> change)
    {
        List<Rule> changed = new(Rules.Count);
        foreach (Rule rule in Rules)
        {
            Budget.Tick(16);
            changed.AddRange(change(rule));
        }
        Rules = changed;
    }

    // Nobody sets the externals of an agent's program, so each keeps its default.
    private static Rule[] WithoutExternal(Rule rule) => (rule.Kind, rule.ExternalValue) switch
    {
        (not HeadKind.External, _) => [rule],
        (_, true) => [rule with { Kind = HeadKind.Domain }],
        (_, null) => [rule with { Kind = HeadKind.Choice }],
        _ => [],
    };

    /// <summary>
    /// In the incremental mode, step(t) is grounded for each time but the first, and check(t) for each time. The atom
    /// query(t) holds at the last time only.
    /// </summary>
    private IEnumerable<Rule> RulesOfParts()
    {
        if (!HasStepParts) return [];
        IEnumerable<Rule> steps = Program.Parts[new Signature(Reserved.Part + "step", 1)];
        IEnumerable<Rule> checks = Program.Parts[new Signature(Reserved.Part + "check", 1)];
        return steps.Concat(checks).Select(rule => rule.MapLiterals(literal => literal switch
        {
            AtomLiteral { Atom: { Name: Reserved.Part + "step", Arguments: [var time] } } =>
                [Standard.Literal(Standard.Time, time), Standard.Literal(Standard.Time, time.Plus(-1))],
            AtomLiteral { Atom: { Name: Reserved.Part + "check", Arguments: [var time] } } =>
                [Standard.Literal(Standard.Time, time)],
            AtomLiteral { Sign: Sign.Positive, Atom: { Name: "query", Arguments: [var time] } } =>
                [Comparison.Equation(time, Expr.Variable(time.Place, Standard.Last))],
            _ => [literal],
        }));
    }
}
