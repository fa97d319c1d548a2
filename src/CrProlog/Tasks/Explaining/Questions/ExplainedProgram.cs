using System.Diagnostics;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Restoring;
using CrProlog.Solving;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Explaining;

/// <summary>What the parts of one explanation share: a grounding of its own, whose symbols they extend, and the caveats so far.</summary>
internal sealed class ExplainedProgram
{
    // Tracing grounds the program again, with more in each rule.
    private const int WorkPerGroundingWork = 30;

    private readonly GroundProgram ground;
    private readonly long workForSearch;

    /// <summary>Needs a deep stack, as does everything that follows.</summary>
    public ExplainedProgram(LogicProgram program, ExplainOptions options, Budget budget)
    {
        RequireText(program, budget);
        (Options, Budget) = (options, budget);
        Minimality = program.MinimalityOf(options.Solving);
        Diagnostics diagnostics = new();
        if (program.Lowered.Tree.Parts.Count > 0)
            diagnostics.Note(program.Lowered.Tree.Parts.Values.First(), "only the part 'base' is explained", "ungrounded-part");
        Budget grounding = budget.Child();

        // The order of answers depends on the ground rules, so they must be those that solving has.
        SymbolTable symbols = program.Lowered.Tree.Symbols.Clone();
        GroundTables forSearch = GroundingForSearch.Run(program.Lowered, symbols, moreFacts: [], diagnostics, grounding);
        ground = new GroundProgram(program, forSearch, diagnostics.All);
        workForSearch = grounding.Work;
    }

    public ExplainOptions Options { get; }

    public Semantics Semantics => Options.Solving.Semantics;

    public Minimality Minimality { get; }

    public GroundTables Tables => Prepared.Tables;

    public Catalog Catalog => Prepared.Catalog;

    public SymbolTable Symbols => Tables.Symbols;

    public Budget Budget { get; private set; }

    public long GroundingWork => workForSearch + Prepared.GroundingWork;

    public List<string> Caveats { get; } = [];

    // Solving needs none of this, so it is made on first use, and does not hold back the verdict.
    private Preparation Prepared => field ??= Prepare();

    public AnswerSpace Open(Minimality? minimality = null) =>
        ground.Open(Options.Solving with { Minimality = minimality ?? Minimality }, Budget);

    /// <summary>The answers that solving with these options lists, in its order, each with a value for every atom.</summary>
    public IEnumerable<(Solver Solver, Model Model)> List(SolveOptions options)
    {
        AnswerSearch search = ground.Search(SolveOptions.Checked(options), new Diagnostics(), Budget);
        Solver? completing = null;
        foreach (Model model in search.ListedModels())
        {
            if (search.KeptValues(model) is not { } values)
            {
                yield return (search.Solver, model);
                continue;
            }

            // That search has eliminated or never loaded some hidden atoms, so another one finds their values.
            completing ??= Open().Solver;
            Outcome outcome = completing.Solve([.. values.Select(completing.LiteralOf)]);
            if (outcome != Outcome.Satisfiable) throw new UnreachableException("An answer has no completion.");
            yield return (completing, completing.Model);
        }
    }

    /// <summary>Work beyond this, from now on, ends with an <see cref="OutOfWorkException"/>.</summary>
    public void LimitWork(long work) =>
        Budget = Budget.Child(long.CreateSaturating((Int128)work + WorkPerGroundingWork * workForSearch));

    /// <summary>The same program with a constraint that demands the atom.</summary>
    public ExplainedProgram Demanding(Term atom)
    {
        Dictionary<Term, bool> assumptions = new(Options.Solving.Assumptions) { [atom] = true };
        return new ExplainedProgram(ground.Source, Options with { Solving = Options.Solving with { Assumptions = assumptions } }, Budget);
    }

    public bool IsExternal(SymbolTable symbols, Symbol atom) =>
        Prepared.Externals.Count > 0 && Prepared.Externals.Contains(Tables.LiteralOf(symbols, atom));

    /// <summary>The external atoms that are true or free.</summary>
    public Dictionary<Symbol, bool?> Externals()
    {
        GroundLit LiteralOf(Term atom) => Tables.LiteralOf(Symbols, atom.InternInto(Symbols));
        IEnumerable<External> externals = Premises.Externals(Tables.Externals, Options.Solving, LiteralOf);
        Dictionary<GroundLit, bool?> byLiteral = externals.ToDictionary(external => external.Atom, external => external.Value);
        Dictionary<Symbol, bool?> values = [];
        if (byLiteral.Count == 0) return values;
        foreach (Relation relation in Tables.Relations.Values)
        {
            for (int row = 0; row < relation.Count; row++)
            {
                Budget.Tick();
                bool? value = byLiteral.GetValueOrDefault(relation.LiteralAt(row), false);
                if (value != false) values[Symbols.Function(relation.Predicate.Name, relation.Rows[row])] = value;
            }
        }
        return values;
    }

    /// <summary>An answer in which one of the literals is true; null if there is none.</summary>
    public FoundAnswer? AnswerWithAny(IEnumerable<GroundLit> literals)
    {
        AnswerSpace space = Open();
        Lit any = ViewSearch.AnyOf(space.Solver, literals.Select(space.Solver.LiteralOf));
        return AnswerUnder(space, any);
    }

    /// <summary>An answer in which none of the literals is true; null if there is none.</summary>
    public FoundAnswer? AnswerWithout(IEnumerable<GroundLit> literals)
    {
        AnswerSpace space = Open();
        return AnswerUnder(space, [.. literals.Select(literal => space.Solver.LiteralOf(-literal))]);
    }

    public Explanation Conclude(Finding finding, string summary, IEnumerable<ExplanationNode> reasons, FoundAnswer[] answers,
        ConflictReport? report = null)
    {
        IEnumerable<SourceText> files =
            ground.Source.Lowered.Tree.Sources.Skip(SyntaxTree.CallerSource + 1).DistinctBy(source => source.Name);
        return new Explanation
        {
            Finding = finding,
            Summary = summary,
            Reasons = [.. reasons],
            Answers = [.. answers.Select(answer => answer.Details())],
            Conflict = report?.Conflict ?? [],
            Repairs = report?.Repairs ?? [],
            HasMoreRepairs = report?.HasMoreRepairs ?? false,
            Caveats = [.. Caveats.Distinct()],
            Sources = files.ToDictionary(source => source.Name, source => source.Text).AsReadOnly(),
            Warnings = ground.Warnings,
        };
    }

    private static void RequireText(LogicProgram program, Budget budget)
    {
        if (program.IsIncremental)
            throw new NotSupportedException("a program with '#include <incmode>' is solved step by step, which cannot be explained; " +
                "write the steps as rules over a #const, and raise that");
        SyntaxTree tree = program.Lowered.Tree;
        if (tree.Rules.Count > 0 || tree.Facts.Count > 0) return;
        if (program.Ground(budget.Cancellation).Tables is { Rules.Count: > 0 } or { Shown.Count: > 0 })
            throw new NotSupportedException("a ground program in aspif has no rules to point at; explain the text that it was made from");
    }

    private FoundAnswer? AnswerUnder(AnswerSpace space, params ReadOnlySpan<Lit> assumptions) =>
        ViewSearch.Find(space.Answers, assumptions) is { } model ? new FoundAnswer(this, space.Solver, model, number: null, Symbols) : null;

    private Preparation Prepare()
    {
        Budget grounding = Budget.Child();
        GroundTables tables = ground.AllAtoms(grounding);
        IEnumerable<Rule> assumptions = Options.Solving.Assumptions.Select(each => AsConstraint(each, tables.Symbols));
        Catalog catalog = new(ground.Source.Lowered, assumptions, tables.Symbols, Budget);
        HashSet<GroundLit> externals = [.. tables.Externals.Select(external => external.Atom)];
        return new Preparation(tables, grounding.Work, catalog, externals);
    }

    private static Rule AsConstraint(KeyValuePair<Term, bool> assumption, SymbolTable symbols)
    {
        (Term atom, bool holds) = assumption;
        TermInterning.RequireAtom(atom, "options");
        string text = holds ? $":- not {atom}." : $":- {atom}.";
        Place place = new(new SourceText("<assumptions>", text), 0, text.Length);
        Expr subject = Expr.FromSymbol(place, atom.InternInto(symbols), symbols);
        return Rule.Constraint(place, new AtomLiteral(place, holds ? Sign.Not : Sign.Positive, subject));
    }

    /// <summary>The grounding with every atom, the further work that it took, its rules, and its external atoms.</summary>
    private sealed record Preparation(
        GroundTables Tables, long GroundingWork, Catalog Catalog, HashSet<GroundLit> Externals);
}
