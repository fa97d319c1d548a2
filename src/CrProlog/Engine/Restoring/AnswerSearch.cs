using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.Symbols;

namespace CrProlog.Restoring;

/// <summary>Lists what the options ask of a loaded program, and reads the models as answers.</summary>
/// <param name="program">The program in its solver.</param>
/// <param name="premises">What each call assumes; null if the solver serves this search alone, and already has them as rules.</param>
/// <param name="options">What to list.</param>
/// <param name="minimality">The options' minimality, or else the program's.</param>
internal sealed class AnswerSearch(LoadedProgram program, Lit[]? premises, SolveOptions options, Minimality minimality)
{
    private readonly GroundTables tables = program.Tables;
    private readonly Solver solver = program.Solver;
    private readonly (long Choices, long Conflicts) before = (program.Solver.Choices, program.Solver.Conflicts);

    public Solver Solver => solver;

    public long Choices => solver.Choices - before.Choices;

    public long Conflicts => solver.Conflicts - before.Conflicts;

    /// <summary>What has been found but not proven: the cheapest answer so far, or the consequences of those seen.</summary>
    public Answer? Unproven { get; set; }

    /// <summary>How many results are wanted; 0 for all.</summary>
    public long MaxAnswers => tables.Costs.Count > 0 && !options.SkipsOptimisation
        ? options.MaxOptima ?? options.MaxAnswers
        : options.MaxAnswers;

    public bool HasAnswered { get; private set; }

    /// <summary>After the first result: whether there can be no other.</summary>
    public bool HasOneResult => IsForConsequences || solver.IsDecided;

    private bool IsForConsequences => options.Listing is Listing.Brave or Listing.Cautious;

    private bool ListsAllApart => options.Listing == Listing.Answers && Wanted is null;

    private bool IsRanked => options.IsRanked && program.Objectives.Length > 0;

    /// <summary>The literals of which each answer should hold a maximal set; null if no sets are compared.</summary>
    private Lit[]? Wanted => options.Subsets == SubsetChoice.None ? null : field ??= ComparedLiterals.Wanted(program, options);

    /// <summary>Begins the call, if there are premises, and gives its answers. Any literal may be read.</summary>
    public AnswerSpace Open() => Open(reads: null, dearerThan: null);

    public IEnumerable<Answer> Results()
    {
        foreach (Answer result in IsForConsequences ? Gather() : Models(ReadLiterals()).Select(Read))
        {
            HasAnswered = true;
            yield return result;
            program.Shown.Narrow();
        }
    }

    /// <summary>The models behind the results, in the same order.</summary>
    public IEnumerable<Model> ListedModels() => Models(ReadLiterals());

    /// <summary>The values in a listed model of those atoms that the search has kept; null if it has kept all.</summary>
    public GroundLit[]? KeptValues(Model model)
    {
        if (ReadLiterals() is not { } reads) return null;

        // Only a single search on one thread has a single record of what it has eliminated.
        bool hasRecord = options.Threads == 1 && !IsRanked;
        HashSet<int> read = [.. reads.Select(literal => literal.Variable)];
        List<GroundLit> values = [];
        for (int number = GroundLit.FirstAtom; number < tables.Rules.AtomLimit; number++)
        {
            solver.Budget.Tick();
            GroundLit atom = new(number);
            Lit literal = solver.LiteralOf(atom);
            bool isKept = hasRecord ? !solver.IsEliminated(literal) : read.Contains(literal.Variable);
            if (isKept) values.Add(model.Holds(literal) ? atom : -atom);
        }
        bool hasAll = tables.Template is null && values.Count == tables.Rules.AtomLimit - GroundLit.FirstAtom;
        return hasAll ? null : [.. values];
    }

    private AnswerSpace Open(Lit[]? reads, long[]? dearerThan)
    {
        if (premises is not null || IsRanked)
        {
            solver.Budget.Uninterrupted(solver.EndCall);
            solver.BeginCall(premises ?? [], reads);
        }
        else if (reads is not null)
        {
            solver.KeepOnly(reads);
            solver.DistinguishOnly(program.WithThoseOfTheSemantics(ListsAllApart ? [] : Distinguishing()));
        }
        if (options.Seed is { } seed) solver.Shuffle(seed);
        CostChoice costs = new()
        {
            DearerThan = dearerThan,
            AtMost = options.MaxCosts,
            SkipsOptimisation = options.SkipsOptimisation,
        };
        return new AnswerSpace(program, options.Semantics, minimality, costs);
    }

    private IEnumerable<Model> Models(Lit[]? reads) => IsRanked ? Ranked(reads) : Optima(Open(reads, dearerThan: null));

    /// <summary>Null where answers that differ only in other atoms are listed apart.</summary>
    private Lit[]? ReadLiterals()
    {
        if (ListsAllApart && MaxAnswers != 1) return null;
        if (options.Listing != Listing.Projections && Wanted is null) return program.ShownWithThoseOfTheSemantics;
        return program.WithThoseOfTheSemantics(program.Shown.Literals.Concat(Distinguishing()));
    }

    /// <summary>The literals of which each combination is listed once.</summary>
    private Lit[] Distinguishing() => Wanted ?? options.Listing switch
    {
        Listing.Supports => program.Views.Switches.Literals,
        Listing.Projections when tables.Projected is { } projected => [.. projected.Select(solver.LiteralOf)],
        _ => program.Shown.Literals,
    };

    private IEnumerable<Model> Optima(AnswerSpace space)
    {
        space.Improved = model =>
        {
            Unproven = Read(model);
            options.OnImproved?.Invoke(Unproven);
        };
        if (Wanted is { } wanted) return new SubsetListing(space, wanted).Models();
        return options.Listing is Listing.ShownSets or Listing.Projections
            ? space.ListDistinct(Distinguishing())
            : space.List(onePerSupport: options.Listing == Listing.Supports, wantsOne: MaxAnswers == 1);
    }

    /// <summary>The optima, then the optima of the rest, and so on. What is listed once is listed at its lowest cost.</summary>
    private IEnumerable<Model> Ranked(Lit[]? reads)
    {
        LiteralSet? distinguishing = options.Listing == Listing.Answers ? null : new(solver, Distinguishing());
        TupleTable<int> listed = new(TupleTable.AnyWidth);
        long[]? excesses = null;
        do
        {
            AnswerSpace space = Open(reads, dearerThan: excesses);
            excesses = null;
            foreach (Model model in Optima(space))
            {
                excesses ??= Array.ConvertAll(program.Objectives, objective => objective.Excess(model));
                int known = listed.Count;
                if (distinguishing is null || listed.Add(distinguishing.TrueIn(model)) == known) yield return model;
            }
        }
        while (excesses is not null);
    }

    /// <summary>What is in every answer is what cannot be missing from any.</summary>
    private Answer[] Gather()
    {
        AnswerSpace space = Open(ReadLiterals(), dearerThan: null);
        bool isBrave = options.Listing == Listing.Brave;
        if (options.OnImproved is { } improved) space.Improved = model => improved(Read(model));
        Lit[] shown = options.ProjectsConsequences ? ProjectedShown() : program.Shown.Literals;
        Lit[] literals = [.. shown.Concat(program.Views.Switches.Literals).Select(literal => literal.NegatedIf(!isBrave))];
        bool[] isPossible = new bool[literals.Length];
        int[] Kept(int from, int to) => [.. Enumerable.Range(0, to - from).Where(index => isPossible[from + index] == isBrave)];
        Consequences.MarkPossible(space, literals, isPossible,
            () => Unproven = Compose(Kept(0, shown.Length), Kept(shown.Length, literals.Length), []));
        return Unproven is null ? [] : [Unproven];
    }

    /// <summary>The shown literals, with false in place of each that is neither certain nor named by <c>#project</c>.</summary>
    private Lit[] ProjectedShown()
    {
        if (tables.Projected is null) return program.Shown.Literals;
        HashSet<GroundLit> kept = [GroundLit.True, .. tables.Projected];
        return [.. tables.Shown.ToArray().Select(shown => kept.Contains(shown.Literal) ? solver.LiteralOf(shown.Literal) : Lit.False)];
    }

    private Answer Read(Model model)
    {
        solver.Budget.Tick(program.Shown.Literals.Length >> 4);
        long[] costs = Array.ConvertAll(program.Objectives, cost => cost.Constant + cost.Excess(model));
        return Compose(program.Shown.TrueIn(model), program.Views.Switches.TrueIn(model), costs);
    }

    private Answer Compose(ReadOnlySpan<int> shown, ReadOnlySpan<int> switches, long[] costs)
    {
        Symbol[] literals = new Symbol[shown.Length], applied = new Symbol[switches.Length];
        for (int i = 0; i < literals.Length; i++) literals[i] = tables.Shown[shown[i]].Symbol;
        for (int i = 0; i < applied.Length; i++) applied[i] = tables.Switches[switches[i]].Name;
        return new Answer(new TermList(tables.Symbols, literals), new TermList(tables.Symbols, applied), costs);
    }
}
