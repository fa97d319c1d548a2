using System.Collections;
using System.Runtime.InteropServices;
using CrProlog.Collections;
using CrProlog.Lowering;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>
/// Grounds a program step by step, each one dependency component after another. A step adds only new ground rules. It needs a deep
/// stack, and after an exception it is of no more use.
/// </summary>
internal sealed class Grounder
{
    // Resuming visits every ground rule of a recursive predicate in each round, where a fresh grounding lets them sleep.
    private const int MostPlainRulesResumed = 256;

    private readonly LoweredProgram source;
    private readonly GroundingContext context;
    private readonly RelationReader reader;
    private readonly RuleReaders grounded = new();
    private List<Rule> standing = [];

    /// <summary>The symbols must be the program's or extend them, and grow as terms are derived.</summary>
    public Grounder(LoweredProgram source, SymbolTable symbols, Diagnostics diagnostics, Budget budget, bool hasLaterSteps = true)
    {
        (this.source, Tables) = (source, new GroundTables(symbols) { HasLaterSteps = hasLaterSteps });
        context = new GroundingContext(Tables, diagnostics, budget);
        reader = new RelationReader(source, context);
    }

    public GroundTables Tables { get; }

    private Budget Budget => context.Budget;

    /// <summary>Grounds the base part, with the promise that nothing follows.</summary>
    public static GroundTables Ground(LoweredProgram source, SymbolTable symbols, Diagnostics diagnostics, Budget budget,
        ReadOnlySpan<Symbol> moreFacts = default, bool splitsRules = false)
    {
        Grounder grounder = new(source, symbols, diagnostics, budget, hasLaterSteps: false);
        grounder.context.SplitsRules = splitsRules;
        grounder.Start(moreFacts, guards: []);
        foreach (Relation relation in grounder.Tables.Relations.Values) relation.DropIndexes();
        return grounder.Tables;
    }

    /// <summary>Whether it is a base rule over the edges or the cr-rules' names of all steps, and so is grounded in each.</summary>
    public static bool IsStanding(Rule rule)
    {
        bool spansSteps = false;
        rule.VisitAtoms((literal, isDerived) =>
            spansSteps |= literal.Atom.Name == Reserved.Node || (literal.Atom.Name == Reserved.RuleName && !isDerived));
        return spansSteps && rule.PartGuard is null;
    }

    /// <summary>
    /// The first step: the base part, with further facts, and with the instances of other parts that the guard atoms name.
    /// </summary>
    public void Start(ReadOnlySpan<Symbol> facts, Symbol[] guards)
    {
        Tables.Cancellation = Budget.Cancellation;
        LoadTextFacts();
        LoadFacts([.. facts, .. guards]);
        foreach ((string name, Symbol text) in DataFit.StringsOfCaller(source.Tree))
            context.CallerValues.AddConstant(name, text);
        foreach (Symbol fact in facts) context.CallerValues.AddFact(fact);
        if (Tables.HasLaterSteps)
        {
            standing = source.Rules.FindAll(IsStanding);
            grounded.Add(source.Rules, Budget);
        }
        Run(guards.Length == 0 ? source.Rules : [.. source.Rules, .. RulesOfParts(guards)]);
    }

    /// <summary>A step of new instances of parts. As in clingo, the rules of earlier steps do not see its atoms.</summary>
    public void AddParts(Symbol[] guards)
    {
        StartLaterStep(addsFacts: false);
        LoadFacts(guards);
        Run([.. RulesOfParts(guards), .. standing]);
    }

    /// <summary>A step of facts, which all rules so far are joined with.</summary>
    /// <exception cref="CannotResumeException">The facts change what an earlier step decided.</exception>
    public void AddFacts(Symbol[] facts)
    {
        StartLaterStep(addsFacts: true);
        LoadFacts(facts);
        foreach (Symbol fact in facts) context.CallerValues.AddFact(fact);
        List<Rule> affected = grounded.AffectedBy(facts.Select(Tables.Symbols.SignatureOf), Budget);
        if (affected.Count(rule => rule.IsPlain) > MostPlainRulesResumed) throw new CannotResumeException();
        Run(affected);
    }

    private List<Rule> RulesOfParts(Symbol[] guards)
    {
        List<Rule> rules = [];
        foreach (Signature part in guards.Select(Tables.Symbols.SignatureOf).Distinct())
        {
            rules.AddRange(source.Parts[part]);
            if (Tables.Relations[part].SettledCount == 0) grounded.Add(source.Parts[part], Budget);
        }
        return rules;
    }

    private void StartLaterStep(bool addsFacts)
    {
        Tables.Cancellation = Budget.Cancellation;
        reader.ForgetDirectives();
        if (!addsFacts) Tables.Relations.Remove(new Signature(Reserved.Clear, 1));
        foreach (Relation relation in Tables.Relations.Values) relation.StartStep();
        context.Start(new LaterStep(Tables, context.Diagnostics, Budget, addsFacts));
        Tables.StartStep();
    }

    private void Run(List<Rule> rules)
    {
        new Fixpoint(context).GroundAll(rules);
        context.LaterStep?.CheckCycles();
        reader.ReadStep();
    }

    // Facts are interned, so repeats show without hashing their rows.
    private void LoadTextFacts()
    {
        Dictionary<long, Relation> relations = [];
        Dictionary<long, int> counts = [];
        SymbolTable symbols = Tables.Symbols;
        BitArray isLoaded = new(symbols.Count);
        foreach (Fact fact in source.Tree.Facts) CollectionsMarshal.GetValueRefOrAddDefault(counts, Key(fact.Atom), out _)++;
        foreach (Fact fact in source.Tree.Facts)
        {
            Budget.Tick();
            if (isLoaded[fact.Atom.Payload]) continue;
            isLoaded[fact.Atom.Payload] = true;
            if (fact.Source == SyntaxTree.CallerSource) context.CallerValues.AddFact(fact.Atom);
            if (!relations.TryGetValue(Key(fact.Atom), out Relation? relation))
            {
                relations[Key(fact.Atom)] = relation = Tables.RelationOf(symbols.SignatureOf(fact.Atom));
                relation.Rows.ReserveCells((long)counts[Key(fact.Atom)] * relation.Predicate.Arity);
            }
            relation.Rows.Append(symbols.Arguments(fact.Atom));
        }
        foreach (Relation relation in relations.Values) relation.AcceptAppendedFacts();

        long Key(Symbol atom) => symbols.Row(atom)[0] + ((long)symbols.Row(atom).Length << 32);
    }

    private void LoadFacts(ReadOnlySpan<Symbol> atoms)
    {
        foreach (Symbol atom in atoms)
        {
            Budget.Tick();
            Relation relation = Tables.RelationOf(Tables.Symbols.SignatureOf(atom));
            context.LaterStep?.Admit(relation, Tables.Symbols.Arguments(atom));
            relation.DeriveFact(Tables.Symbols.Arguments(atom), Tables.Rules);
        }
    }
}
