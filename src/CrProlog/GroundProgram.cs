using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Restoring;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog;

/// <summary>A program without variables. It is immutable: any number of searches can share it, also at the same time.</summary>
public sealed class GroundProgram
{
    private GroundTables? withAllAtoms;

    internal GroundProgram(LogicProgram source, GroundTables grounded, IReadOnlyList<Diagnostic> warnings) =>
        (Source, Tables, Warnings) = (source, grounded, warnings);

    /// <summary>What looked suspicious while grounding, such as undefined arithmetic.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>
    /// The number of ground rules, not counting facts. What is left for the search to ground as it needs does not count:
    /// a constraint with millions of instances, or the many copies of a part that only checks an answer.
    /// </summary>
    public long RuleCount => Tables.Rules.Count;

    /// <summary>The number of atoms that grounding left undecided.</summary>
    public long AtomCount => Tables.Rules.AtomLimit - 2;

    /// <summary>The number of ground names of cr-rules.</summary>
    public long RestoringRuleCount => Tables.Switches.Count;

    internal LogicProgram Source { get; }

    /// <summary>They lack the copies of a template, which <see cref="AllAtoms"/> has.</summary>
    internal GroundTables Tables { get; }

    /// <summary>Finds the answers as they are enumerated.</summary>
    public AnswerSequence Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        new((given, token) => new SingleSearch(this, given, new Budget(Source.Limits, token)), options, cancellationToken);

    /// <summary>
    /// Whether a query holds in every answer (yes), its opposite does (no), or neither. A query is literals joined by <c>,</c>,
    /// <c>|</c>, <c>not</c> and brackets, and the opposite of a literal is its complement. With variables, it gives the bindings
    /// that give yes. It does not list the answers, and it sees atoms that <c>#show</c> hides.
    /// </summary>
    /// <exception cref="ProgramException">The query has errors.</exception>
    public QueryResult Ask(string query, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(query);
        Budget budget = new(Source.Limits, cancellationToken);
        GroundTables all = AllAtoms(budget);
        FormulaQuery question = budget.OnDeepStack(() => new FormulaQuery(Source.Lowered, all, all.Symbols.Clone(), query, budget));
        return question.Answer(Open(options ?? new(), budget));
    }

    /// <summary>Writes the program as UTF-8 text that has the same answers.</summary>
    public void WriteText(Stream output, CancellationToken cancellationToken = default)
    {
        ByteSink sink = new(output, cancellationToken);
        if (Source.DefaultMinimality == Minimality.Cardinality && RestoringRuleCount > 0)
            sink.EndLine("% Solve with --minimality cardinality for the answers of the SPARC program.");
        new GroundTextWriter(AllInstances(cancellationToken), sink).Write();
        sink.Flush();
    }

    /// <summary>
    /// Writes the program as UTF-8 text for clingo, whose optimal answers are those with the fewest cr-rules. A shown term that
    /// clingo cannot read, such as a SPARC sort's <c>#s(a)</c>, becomes a string.
    /// </summary>
    /// <exception cref="NotSupportedException">The program has preferences between cr-rules.</exception>
    public void WriteClingo(Stream output, CancellationToken cancellationToken = default)
    {
        ByteSink sink = new(output, cancellationToken);
        new GroundTextWriter(AllInstances(cancellationToken), sink) { IsForClingo = true }.Write();
        sink.Flush();
    }

    /// <summary>Writes the program in aspif, the format that clasp reads.</summary>
    /// <exception cref="NotSupportedException">The program has cr-rules, or weights beyond 32 bits.</exception>
    public void WriteAspif(Stream output, CancellationToken cancellationToken = default)
    {
        if (AspifWriter.Obstacle(Tables) is { } obstacle) throw new NotSupportedException(obstacle);
        ByteSink sink = new(output, cancellationToken);
        new AspifWriter(AllInstances(cancellationToken), sink).Write();
        sink.Flush();
    }

    /// <summary>Sets up a solver for one task.</summary>
    internal AnswerSpace Open(SolveOptions options, Budget budget) =>
        Search(AllAtoms(budget), options, new Diagnostics(), budget).Open();

    /// <summary>A search for what the options list.</summary>
    internal AnswerSearch Search(SolveOptions options, Diagnostics diagnostics, Budget budget)
    {
        // The atoms of a template's copies are hidden, so they are needed only to assume them or to tell answers apart.
        bool wantsOne = options is { MaxAnswers: 1, MaxOptima: null or 1 };
        bool needsAllAtoms = options.Assumptions.Count > 0 || options.Subsets.HasFlag(SubsetChoice.OfAllAtoms)
            || (options.Listing == Listing.Answers && !wantsOne);
        return Search(needsAllAtoms ? AllAtoms(budget) : Tables, options, diagnostics, budget);
    }

    /// <summary>The tables with every atom, made on first use. Two threads may each make them, which does no harm.</summary>
    internal GroundTables AllAtoms(Budget budget) => withAllAtoms ??= Tables.WithAllAtoms(budget);

    /// <summary>Nothing follows a single search, so its externals and assumptions become rules, which the solver can simplify.</summary>
    private AnswerSearch Search(GroundTables tables, SolveOptions options, Diagnostics diagnostics, Budget budget)
    {
        GroundRules rules = new(tables.Rules);
        SymbolTable? symbols = null;
        GroundLit LiteralOf(Term atom) => tables.LiteralOf(symbols ??= tables.Symbols.Clone(), atom.InternInto(symbols));

        foreach (External external in Premises.Externals(tables.Externals, options, LiteralOf).Where(external => external.Value != false))
            rules.Add(isChoice: external.Value is null, [external.Atom], []);
        foreach (GroundLit assumption in Premises.OfAssumptions(options, LiteralOf)) rules.AddConstraint(-assumption);
        Source.CallerAtoms.CheckAssumptions(options, LiteralOf, diagnostics);
        var loaded = LoadedProgram.Once(tables, rules, options.Semantics, options.Threads, budget);
        return new AnswerSearch(loaded, premises: null, options, Source.MinimalityOf(options));
    }

    private GroundTables AllInstances(CancellationToken cancellation) =>
        Tables.WithAllInstances(new Budget(Source.Limits, cancellation));

    private sealed class SingleSearch(GroundProgram program, SolveOptions options, Budget budget) : IAnswerSource
    {
        private readonly Diagnostics diagnostics = new();

        public Budget Budget => budget;

        public IReadOnlyList<Diagnostic> Warnings => diagnostics.All;

        public IEnumerable<AnswerSearch> Calls()
        {
            yield return program.Search(options, diagnostics, budget);
        }
    }
}
