using System.Collections.ObjectModel;

namespace CrProlog;

/// <summary>How preferences choose among the ways to restore consistency.</summary>
public enum Semantics
{
    /// <summary>Keep the views that no view beats, then those with minimal support (Balduccini 2007).</summary>
    Views,

    /// <summary>Keep the views with minimal support, then those that none of them beats (Balduccini and Gelfond 2003).</summary>
    Abductive,

    /// <summary>Keep the views that no view Pareto-beats, then those with minimal support.</summary>
    Pareto,
}

/// <summary>What makes a set of cr-rules, or of hypotheses, minimal.</summary>
public enum Minimality
{
    /// <summary>No proper subset will do.</summary>
    Subset,

    /// <summary>No smaller set will do.</summary>
    Cardinality,
}

/// <summary>What a search lists.</summary>
public enum Listing
{
    /// <summary>Every answer set, with each of its supports.</summary>
    Answers,

    /// <summary>One answer for each support.</summary>
    Supports,

    /// <summary>Each distinct set of shown literals once.</summary>
    ShownSets,

    /// <summary>A single result: the shown literals and the cr-rules that are in some answer.</summary>
    Brave,

    /// <summary>A single result: the shown literals and the cr-rules that are in every answer.</summary>
    Cautious,

    /// <summary>
    /// One answer for each set of true <c>#project</c> atoms. Without that directive, the same as <see cref="ShownSets"/>.
    /// </summary>
    Projections,
}

/// <summary>
/// Compares the answers as sets, and keeps one answer for each best set. The sets are those of the shown literals, or
/// with <see cref="Listing.Projections"/> of the <c>#project</c> atoms. Cr-rules and weak constraints choose first.
/// </summary>
[Flags]
public enum SubsetChoice
{
    /// <summary>Sets are not compared.</summary>
    None = 0,

    /// <summary>No answer has a proper subset.</summary>
    Minimal = 1,

    /// <summary>No answer has a proper superset.</summary>
    Maximal = 2,

    /// <summary>
    /// As few as possible of the atoms with <c>#heuristic a. [1,false]</c>, and as many of those with <c>[1,true]</c>. Beside
    /// one of the others, the advice counts where an atom has any. Alone, it compares nothing in a program without advice.
    /// Advice with an open condition, or a level without a sign, ends the search with <see cref="NotSupportedException"/>.
    /// </summary>
    Advised = 4,

    /// <summary>Beside <see cref="Minimal"/> or <see cref="Maximal"/>: the sets have all atoms, also those that are not shown.</summary>
    OfAllAtoms = 8,
}

/// <summary>Settings for one search.</summary>
public sealed record SolveOptions
{
    /// <summary>The default is <see cref="Semantics.Views"/>.</summary>
    public Semantics Semantics { get; init; }

    /// <summary>Null, the default, takes the program's <see cref="LogicProgram.DefaultMinimality"/>.</summary>
    public Minimality? Minimality { get; init; }

    /// <summary>The default is <see cref="Listing.Answers"/>.</summary>
    public Listing Listing { get; init; }

    /// <summary>Whether answers are listed from the cheapest upward, and not only the optima. It does not go with consequences.</summary>
    public bool IsRanked { get; init; }

    /// <summary>Keeps only subset-minimal or maximal answers. It does not go with ranking, supports or consequences.</summary>
    public SubsetChoice Subsets { get; init; }

    /// <summary>Whether answers count whatever they cost. They still report their costs.</summary>
    public bool SkipsOptimisation { get; init; }

    /// <summary>Leaves out the answers that cost more than this, compared level by level from the most important.</summary>
    public IReadOnlyList<long>? MaxCosts { get; init; }

    /// <summary>Whether consequences leave out the undecided atoms that a program's <c>#project</c> does not name.</summary>
    public bool ProjectsConsequences { get; init; }

    /// <summary>Is told each answer that is the cheapest so far, before the optimum is proven, on a thread that searches.</summary>
    public Action<Answer>? OnImproved { get; init; }

    /// <summary>Makes other answers come first, the same ones for the same seed. Null, the default, keeps the solver's own order.</summary>
    public int? Seed { get; init; }

    /// <summary>Stops after this many results, in each step of <c>#include &lt;incmode&gt;</c>. The default, 0, lists all.</summary>
    public long MaxAnswers
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>If given, takes the place of <see cref="MaxAnswers"/> where there are costs to optimise.</summary>
    public long? MaxOptima
    {
        get;
        init => field = value is null or >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>
    /// How many searches race each other, from 1 to 256. With one, the default, results come in the same order every time.
    /// </summary>
    public int Threads
    {
        get;
        init => field = value is >= 1 and <= 256 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = 1;

    /// <summary>Values for <c>#external</c> atoms: facts that can change from one search to the next without grounding again.</summary>
    public IReadOnlyDictionary<Term, bool> Externals { get; init; } = ReadOnlyDictionary<Term, bool>.Empty;

    /// <summary>
    /// Literals that must be in an answer (true) or not (false). They act as constraints, so cr-rules may be applied to meet them.
    /// </summary>
    public IReadOnlyDictionary<Term, bool> Assumptions { get; init; } = ReadOnlyDictionary<Term, bool>.Empty;

    /// <summary>Is told the search's statistics about ten times a second, on the thread that searches.</summary>
    public IProgress<SearchStatistics>? Progress { get; init; }

    /// <summary>The options as they are now, whatever becomes of the caller's dictionaries.</summary>
    internal static SolveOptions Checked(SolveOptions? options)
    {
        if (options is null) return new();
        if (options is { IsRanked: true, Listing: Listing.Brave or Listing.Cautious })
            throw new ArgumentException("Consequences are a single result, and cannot be ranked.", nameof(options));
        if (options is { IsRanked: true, SkipsOptimisation: true })
            throw new ArgumentException("Ranking needs optimisation.", nameof(options));
        if (options.Subsets.HasFlag(SubsetChoice.Minimal | SubsetChoice.Maximal))
            throw new ArgumentException("Sets are either minimal or maximal.", nameof(options));
        if ((options.Subsets & ~SubsetChoice.Advised) == SubsetChoice.OfAllAtoms)
            throw new ArgumentException("Sets of all atoms must be minimal or maximal.", nameof(options));
        bool listsOtherwise = options.IsRanked || options.Listing is Listing.Supports or Listing.Brave or Listing.Cautious;
        if (options.Subsets != SubsetChoice.None && listsOtherwise)
            throw new ArgumentException("Subsets do not go with ranking, supports or consequences.", nameof(options));
        options = options with { MaxCosts = options.MaxCosts?.ToArray() };
        return options with { Externals = options.Externals.ToDictionary(), Assumptions = options.Assumptions.ToDictionary() };
    }
}
