using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Restoring;
using CrProlog.Sorts;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog;

/// <summary>A checked program: plain ASP, CR-Prolog or SPARC. It is immutable, and safe to use from several threads at once.</summary>
public sealed class LogicProgram
{
    private readonly GroundTables? aspif;
    private readonly IncrementalMode? incrementalMode;

    internal LogicProgram(ProgramReader read, Budget budget)
    {
        (aspif, Limits) = (read.Aspif, budget.Limits);
        read.Tree.Symbols.MaxMemory = Limits.MaxMemory;
        if (aspif is not null && read.Tree.Facts.Count > 0)
        {
            Place facts = new(read.Tree.Sources[SyntaxTree.CallerSource], 0, 0);
            ProgramException cause = new(facts.Error("facts cannot be added to a ground program in aspif", "unsupported"));
            throw new InvalidOperationException("Facts cannot be added to a ground program in aspif.", cause);
        }
        LoweredProgram.Normalise(read.Tree, read.Sorts, read.Diagnostics, budget);
        foreach (Place declaration in read.Tree.Abducibles.Values.Take(1))
            read.Diagnostics.Warning(declaration,
                "no abducible is assumed here, and rules must be safe; to find explanations use 'abduce' with an observation",
                "unused-abducible");
        if (read.Tree.IncrementalMode is not null) incrementalMode = new IncrementalMode(read.Tree, read.Diagnostics, budget);
        Lowered = LoweredProgram.Lower(read.Tree, read.Sorts, read.Diagnostics, budget);
        CallerAtoms = new CallerAtoms(read.Tree);
        DataFit.CheckConstants(read.Tree, read.Diagnostics, budget);
        CallerAtoms.CheckFacts(DataFit.FactsOfCaller(read.Tree), read.Diagnostics, budget);
        Warnings = read.Diagnostics.All;
    }

    internal LogicProgram(LoweredProgram lowered, Limits limits) =>
        (Lowered, Limits, CallerAtoms, Warnings) = (lowered, limits, new CallerAtoms(lowered.Tree), []);

    /// <summary>What looked suspicious while reading.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>What "minimal" means unless the options say: cardinality for SPARC, else subset.</summary>
    public Minimality DefaultMinimality => Lowered.Sorts is null ? Minimality.Subset : Minimality.Cardinality;

    /// <summary>Whether it has <c>#include &lt;incmode&gt;</c>, and so is grounded and solved step by step.</summary>
    public bool IsIncremental => incrementalMode is not null;

    /// <summary>The constants that its text defines with <c>#const</c>, or uses and was given a value for.</summary>
    public IReadOnlyCollection<string> Constants => [.. Lowered.Tree.MentionedConstants];

    internal LoweredProgram Lowered { get; }

    internal Limits Limits { get; }

    internal CallerAtoms CallerAtoms { get; }

    /// <summary>Reads a program from text. Use a <see cref="ProgramBuilder"/> to add facts, constants or limits.</summary>
    /// <exception cref="ProgramException">The program has errors.</exception>
    public static LogicProgram Parse(string text) => new ProgramBuilder().AddText(text).Build();

    /// <summary>Reads a program from files.</summary>
    /// <exception cref="ProgramException">A file cannot be read, or the program has errors.</exception>
    public static LogicProgram Load(params IEnumerable<string> paths) => ProgramBuilder.OfFiles(paths).Build();

    /// <summary>
    /// Replaces the variables by their values. The result can be solved many times. Of the <c>#program</c> parts it has the base, or
    /// with <c>#include &lt;incmode&gt;</c> those up to the step at which that mode stops.
    /// </summary>
    /// <exception cref="ProgramException">Arithmetic overflows.</exception>
    /// <exception cref="LimitReachedException">One of the program's limits was passed.</exception>
    public GroundProgram Ground(CancellationToken cancellationToken = default) => GroundWith([], cancellationToken);

    /// <summary>
    /// Grounds the program with further facts, without reading it again. To change facts without grounding again either, declare
    /// them <c>#external</c> and set <see cref="SolveOptions.Externals"/>.
    /// </summary>
    /// <exception cref="ArgumentException">A term is not an atom, or the program came in aspif.</exception>
    /// <exception cref="ProgramException">A fact does not fit a SPARC program's declarations, or arithmetic overflows.</exception>
    /// <exception cref="LimitReachedException">One of the program's limits was passed.</exception>
    public GroundProgram GroundWith(IEnumerable<Term> facts, CancellationToken cancellationToken = default) =>
        GroundWith(facts, new Budget(Limits, cancellationToken));

    /// <summary>Grounds the program unless that takes too much work, which is counted and so the same on every machine.</summary>
    /// <param name="maxWork">The most steps, each about one atom matched or derived.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>Null if the work did not suffice.</returns>
    /// <exception cref="ProgramException">Arithmetic overflows.</exception>
    /// <exception cref="LimitReachedException">One of the program's limits was passed.</exception>
    public GroundProgram? TryGround(long maxWork, CancellationToken cancellationToken = default)
    {
        Budget budget = new(Limits with { OnRunaway = null }, cancellationToken);
        return budget.TryWithin(maxWork, bounded => GroundWith([], bounded), out GroundProgram? ground) ? ground : null;
    }

    private GroundProgram GroundWith(IEnumerable<Term> facts, Budget budget)
    {
        Term[] atoms = CheckFacts(facts, budget);
        if (aspif is not null) return new GroundProgram(this, aspif, []);
        if (IsIncremental) return GroundAllSteps(atoms, budget);
        Diagnostics diagnostics = new();
        if (Lowered.Tree.Parts.Count > 0)
            diagnostics.Note(Lowered.Tree.Parts.Values.First(),
                "only the part 'base' is grounded; '#include <incmode>.' grounds 'step' and 'check' too", "ungrounded-part");
        CallerAtoms.CheckFacts(atoms, diagnostics, budget);
        GroundTables grounded = budget.OnDeepStack(() =>
        {
            SymbolTable symbols = Lowered.Tree.Symbols.Clone();
            Symbol[] added = Array.ConvertAll(atoms, atom => TermInterning.Intern(atom, symbols, budget));
            return GroundingForSearch.Run(Lowered, symbols, added, diagnostics, budget);
        });
        return new GroundProgram(this, grounded, diagnostics.All);
    }

    /// <summary>
    /// Grounds the program now, and finds its answers as they are enumerated. With <c>#include &lt;incmode&gt;</c> the enumeration
    /// grounds each step, and lists the answers of each.
    /// </summary>
    public AnswerSequence Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) => IsIncremental
        ? new((given, token) => new StepByStep(this, given, StartSteps(new Budget(Limits, token))), options, cancellationToken)
        : Ground(cancellationToken).Solve(options, cancellationToken);

    internal Minimality MinimalityOf(SolveOptions options) => options.Minimality ?? DefaultMinimality;

    internal IncrementalProgram StartSteps(Budget budget) => new(Lowered, aspif, CallerAtoms, budget);

    /// <summary>The facts, if they are atoms that the program can take.</summary>
    internal Term[] CheckFacts(IEnumerable<Term> facts, Budget budget)
    {
        Term[] atoms = [.. facts.Select(fact => TermInterning.RequireAtom(fact, nameof(facts)))];
        if (atoms.Length == 0) return atoms;
        if (aspif is not null) throw new ArgumentException("A ground program in aspif takes no facts.", nameof(facts));
        if (Lowered.Sorts is not { } sorts) return atoms;
        return budget.OnDeepStack(() =>
        {
            SymbolTable symbols = Lowered.Tree.Symbols.Clone();
            Place caller = new(Lowered.Tree.Sources[SyntaxTree.CallerSource], 0, 0);
            foreach (Term atom in atoms)
                SortGuards.CheckQuery(Expr.FromSymbol(caller, TermInterning.Intern(atom, symbols, budget), symbols), sorts, symbols);
            return atoms;
        });
    }

    private GroundProgram GroundAllSteps(Term[] facts, Budget budget)
    {
        IncrementalProgram steps = StartSteps(budget);
        steps.AddFacts(facts);
        foreach (AnswerSearch step in incrementalMode!.Steps(steps, new SolveOptions { MaxAnswers = 1 }, DefaultMinimality))
            _ = step.Results().Any();
        External[] externals = [.. steps.Externals];
        steps.Tables.Externals.Clear();
        steps.Tables.Externals.AddRange(externals);
        return new GroundProgram(this, steps.Tables, steps.Warnings);
    }

    private sealed class StepByStep(LogicProgram program, SolveOptions options, IncrementalProgram steps) : IAnswerSource
    {
        public Budget Budget => steps.Budget;

        public bool HasOneCall => false;

        public IReadOnlyList<Diagnostic> Warnings => steps.Warnings;

        public IEnumerable<AnswerSearch> Calls() => program.incrementalMode!.Steps(steps, options, program.MinimalityOf(options));
    }
}
