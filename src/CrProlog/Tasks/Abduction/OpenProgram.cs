using CrProlog.Abduction;
using CrProlog.Collections;
using CrProlog.Lowering;
using CrProlog.Restoring;
using CrProlog.Solving;
using CrProlog.Syntax;

namespace CrProlog;

/// <summary>
/// A program over an infinite universe, for abduction and for ground queries. Its rules need not be safe, because only the part that
/// a question depends on is grounded. It is immutable, and safe to use from several threads at once.
/// </summary>
public sealed class OpenProgram
{
    private readonly OpenTheory theory;
    private readonly Domains domains;
    private readonly Recogniser recogniser;
    private readonly Limits limits;

    private OpenProgram(ProgramReader read, Budget budget)
    {
        if (read.Aspif is not null || read.Sorts is not null) throw Unsupported(read);
        read.Tree.RefuseParts(read.Diagnostics, "a program for abduction");
        LoweredProgram.Normalise(read.Tree, null, read.Diagnostics, budget);
        DataFit.CheckOnce(read.Tree, read.Diagnostics, budget);
        (theory, limits) = (new OpenTheory(read.Tree, read.Diagnostics, budget), budget.Limits);
        domains = new Domains(theory, budget);
        recogniser = new Recogniser(theory, domains, budget);
        Warnings = read.Diagnostics.All;
    }

    /// <summary>The most new individuals that one search can be given.</summary>
    public static int MaxNewIndividuals => 1000;

    /// <summary>What looked suspicious while reading.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>
    /// Whether the relevant subprogram of every ground question is proven to be finite. If not, questions are still tried, under the
    /// limits.
    /// </summary>
    public bool IsFinitary => Obstacles.Count == 0;

    /// <summary>The rules that defeat the proof that the program is finitary, each with the reason.</summary>
    public IReadOnlyList<Diagnostic> Obstacles => recogniser.Obstacles;

    /// <summary>Whether it is proven that only finitely many atoms can hold when nothing is assumed.</summary>
    public bool HasFiniteGrounding => domains.Guarded.AreAllFinite && (theory.RestoringFamilies.Length == 0 || domains.Closed.AreAllFinite);

    /// <summary>
    /// Whether it is proven that the rules mean what they do in a <see cref="LogicProgram"/>. They differ only where the T of a
    /// head's <c>T+1</c> is negative, which an open program does not allow.
    /// </summary>
    public bool HasOrdinaryMeaning => theory.CountsAsUsual;

    /// <summary>Reads a program from text.</summary>
    /// <exception cref="ProgramException">The program has errors.</exception>
    public static OpenProgram Parse(string text) => From(new ProgramBuilder().AddText(text));

    /// <summary>Reads a program from files.</summary>
    /// <exception cref="ProgramException">A file cannot be read, or the program has errors.</exception>
    public static OpenProgram Load(params IEnumerable<string> paths) => From(ProgramBuilder.OfFiles(paths));

    /// <summary>Reads everything that was added to a builder, under its limits.</summary>
    /// <exception cref="ProgramException">A file cannot be read, or the program has errors.</exception>
    /// <exception cref="LimitReachedException">One of the limits was passed.</exception>
    public static OpenProgram From(ProgramBuilder builder, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(builder);
        Budget budget = new(builder.Limits, cancellationToken);
        return budget.OnDeepStack(() => new OpenProgram(builder.Read(budget), budget));
    }

    /// <summary>Grounds the part of the program that an observation and the constraints depend on.</summary>
    /// <param name="observation">Literals joined by <c>,</c>, <c>|</c>, <c>not</c> and brackets. A variable stands for some term.</param>
    /// <param name="newIndividuals">How many constants that the program never names an open variable may take.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ProgramException">The observation has errors, or depends on a rule with infinitely many instances that all
    /// matter.</exception>
    /// <exception cref="LimitReachedException">One of the program's limits was passed.</exception>
    public RelevantProgram Ground(string observation, int newIndividuals = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(observation);
        ArgumentOutOfRangeException.ThrowIfNegative(newIndividuals);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(newIndividuals, MaxNewIndividuals);
        Budget budget = new(limits, cancellationToken);
        Relevant relevant =
            budget.OnDeepStack(() => new RelevantGrounder(theory, domains, recogniser, budget).ForObservation(observation, newIndividuals));
        return new RelevantProgram(relevant, theory);
    }

    /// <summary>
    /// Grounds for the observation now, with one new individual, and finds its minimal explanations as they are enumerated.
    /// </summary>
    public AbductionSequence Abduce(string observation, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Ground(observation, cancellationToken: cancellationToken).Abduce(options, cancellationToken);

    /// <summary>
    /// Whether a ground formula holds in every answer (yes), its opposite does (no), or neither. The opposite of a literal is its
    /// complement. No abducible is assumed.
    /// </summary>
    /// <exception cref="ProgramException">The query has errors or variables, or depends on a rule with infinitely many
    /// instances.</exception>
    /// <exception cref="LimitReachedException">One of the program's limits was passed.</exception>
    public QueryResult Ask(string query, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Ask(query, isCredulous: false, options, cancellationToken);

    /// <summary>Whether a ground formula holds in some answer (yes) or in none (no). No abducible is assumed.</summary>
    /// <exception cref="ProgramException">The query has errors or variables, or depends on a rule with infinitely many
    /// instances.</exception>
    /// <exception cref="LimitReachedException">One of the program's limits was passed.</exception>
    public QueryResult AskCredulously(string query, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Ask(query, isCredulous: true, options, cancellationToken);

    /// <summary>Options that name atoms come too late, since what is relevant has been decided without them.</summary>
    internal static SolveOptions Checked(SolveOptions? options) => options is null ? new()
        : options is { Assumptions.Count: 0, Externals.Count: 0, Listing: Listing.Answers or Listing.Supports } ? options
        : throw new ArgumentException(
            "An open program takes no assumptions, externals or other listings; put them in the program or the observation.",
                nameof(options));

    private static ProgramException Unsupported(ProgramReader read)
    {
        string what = read.Aspif is null ? "a SPARC program" : "a ground program in aspif";
        Place place = read.Tree.Sources.Find(Sorts.SparcParser.Recognises) is { } sorted ? new Place(sorted, 0, 0) : default;
        string message = $"{what} cannot be grounded from an observation or query";
        Diagnostic error = place.Source is null
            ? new Diagnostic(true, "<aspif>", 0, 0, message, "") { Code = "unsupported" }
            : place.Error(message + "; use cr-rules and 'solve'", "unsupported");
        return new ProgramException([error]);
    }

    private QueryResult Ask(string query, bool isCredulous, SolveOptions? options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(query);
        options = Checked(options);
        Budget budget = new(limits, cancellationToken);
        Relevant relevant =
            budget.OnDeepStack(() => new RelevantGrounder(theory, domains, recogniser, budget).ForQuery(query, withOpposite: !isCredulous));
        AnswerSpace space = relevant.Program.Open(options, budget);
        Lit[] literals = Array.ConvertAll(relevant.Goals, goal => space.Solver.LiteralOf(isCredulous ? goal : -goal));
        bool[] isPossible = new bool[literals.Length];
        Verdict verdict = !Consequences.MarkPossible(space, literals, isPossible) ? Verdict.Inconsistent
            : isCredulous ? (isPossible[0] ? Verdict.Yes : Verdict.No)
            : !isPossible[0] ? Verdict.Yes
            : !isPossible[1] ? Verdict.No
            : Verdict.Unknown;
        return new QueryResult(verdict, []);
    }
}
