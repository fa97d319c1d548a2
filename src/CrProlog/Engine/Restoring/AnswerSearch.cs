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

    public bool HasAnswered { get; private set; }

    /// <summary>After the first result: whether there can be no other.</summary>
    public bool HasOneResult => IsForConsequences || solver.IsDecided;

    private bool IsForConsequences => options.Listing is Listing.Brave or Listing.Cautious;

    private bool IsRanked => options.IsRanked && program.Objectives.Length > 0;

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

    /// <summary>The models behind the results, for a caller that reads atoms which are not shown.</summary>
    public IEnumerable<Model> WholeModels() => Models(reads: null);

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
            solver.DistinguishOnly(program.WithThoseOfTheSemantics(options.Listing == Listing.Answers ? [] : Distinguishing()));
        }
        if (options.Seed is { } seed) solver.Shuffle(seed);
        return new AnswerSpace(program, options.Semantics, minimality, dearerThan);
    }

    private IEnumerable<Model> Models(Lit[]? reads) => IsRanked ? Ranked(reads) : Optima(Open(reads, dearerThan: null));

    /// <summary>Null where answers that differ only in other atoms are listed apart.</summary>
    private Lit[]? ReadLiterals()
    {
        if (options.Listing == Listing.Answers && options.MaxAnswers != 1) return null;
        if (options.Listing != Listing.Projections) return program.ShownWithThoseOfTheSemantics;
        return program.WithThoseOfTheSemantics(program.Shown.Literals.Concat(Distinguishing()));
    }

    /// <summary>The literals of which each combination is listed once.</summary>
    private Lit[] Distinguishing() => options.Listing switch
    {
        Listing.Supports => program.Views.Switches.Literals,
        Listing.Projections when tables.Projected is { } projected => [.. projected.Select(solver.LiteralOf)],
        _ => program.Shown.Literals,
    };

    private IEnumerable<Model> Optima(AnswerSpace space)
    {
        void NoteImproved(Model model) => Unproven = Read(model);
        return options.Listing is Listing.ShownSets or Listing.Projections
            ? space.ListDistinct(Distinguishing(), NoteImproved)
            : space.List(onePerSupport: options.Listing == Listing.Supports, wantsOne: options.MaxAnswers == 1, NoteImproved);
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
        Lit[] shown = program.Shown.Literals;
        Lit[] literals = [.. shown.Concat(program.Views.Switches.Literals).Select(literal => literal.NegatedIf(!isBrave))];
        bool[] isPossible = new bool[literals.Length];
        int[] Kept(int from, int to) => [.. Enumerable.Range(0, to - from).Where(index => isPossible[from + index] == isBrave)];
        Consequences.MarkPossible(space, literals, isPossible,
            () => Unproven = Compose(Kept(0, shown.Length), Kept(shown.Length, literals.Length), []));
        return Unproven is null ? [] : [Unproven];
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
