using System.Diagnostics;
using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>
/// The stable models of a ground program that grows batch by batch, under assumptions and added constraints. What is added during
/// a call goes under a guard that ends with it; what is added outside any call stays. With several threads, a search that the
/// first does not finish quickly becomes a race.
/// </summary>
internal sealed class Solver : IModelSource
{
    private readonly Search main;
    private readonly Model mainModel;
    private readonly Portfolio? portfolio;
    private readonly Temporaries temporaries;
    private readonly Reformulation reformulation;
    private readonly Vec<Lit> atomLiterals = new();
    private Search winner;
    private SolverCall? call;
    private CopyChecker? copies;
    private DeferredSupports? deferred;
    private WholeProgram? closedProgram;
    private int firstNewestAtom;

    /// <summary>A solver without rules.</summary>
    public Solver(Budget budget, int threads = 1)
    {
        winner = main = new Search(budget);
        mainModel = new Model(main);
        if (threads > 1) portfolio = new Portfolio(main, threads);
        reformulation = new Reformulation(main, portfolio);
        temporaries = new Temporaries(main, portfolio);
        atomLiterals.GrowTo(GroundLit.FirstAtom, Lit.True);
    }

    public Solver(GroundRules rules, Budget budget, int threads = 1) : this(budget, threads) => Extend(rules, open: []);

    public Budget Budget => main.Budget;

    /// <summary>The atoms below this number have solver literals.</summary>
    public int AtomLimit => atomLiterals.Count;

    /// <summary>Whether there is no model under any assumptions, whatever is added.</summary>
    public bool IsRefuted => main.IsRefuted;

    /// <summary>Whether an exception has left it of no more use.</summary>
    public bool IsBroken => main.IsBroken;

    /// <summary>Whether the program gives advice on decisions.</summary>
    public bool IsSteered => main.Branching.Steering is not null;

    /// <summary>What the current call assumes throughout.</summary>
    public ReadOnlySpan<Lit> Premises => call is null ? [] : call.Premises;

    /// <summary>Whether there is a call, and nothing has been added during it.</summary>
    public bool IsUnrestricted => call is { IsGuarded: false };

    public Model Model => winner == main ? mainModel : new Model(winner);

    public int Variables => main.Trail.Variables;

    public long Conflicts => main.Conflicts;

    /// <summary>A deterministic measure of the time spent.</summary>
    public long Work => main.Clauses.Work + main.Choices;

    public long Choices => main.Choices;

    /// <summary>Whether propagation alone has left at most one model.</summary>
    public bool IsDecided => main.IsDecided && !reformulation.HasDroppedModels && copies is null;

    /// <summary>Grows whenever <see cref="Fixed"/> learns something.</summary>
    public int FixedCount => main.Trail.FixedCount;

    /// <summary>
    /// While set, each model holds a subset-maximal set of the priority literals, among the models under its assumptions.
    /// </summary>
    public bool FollowsPriorities
    {
        get;
        set
        {
            if (field == value) return;
            field = value;
            Apply(search =>
            {
                search.Backtrack(0);
                search.Branching.FollowPriorities(value);
            });
        }
    }

    /// <inheritdoc cref="Search.IsDescending"/>
    public bool IsDescending { get => main.IsDescending; set => main.IsDescending = value; }

    /// <summary>Whether other threads can work on a <see cref="Side"/> question. Their models are not tested against what
    /// is loaded on demand.</summary>
    public bool HasHelpers => portfolio is not null && copies is null && deferred is null;

    /// <summary>While it is set, races work on it too, and a search gives up once it is answered.</summary>
    public SideQuestion? Side { get; set; }

    // True outside a call.
    private Lit Guard
    {
        get
        {
            if (call is { IsGuarded: false }) call.Guard = temporaries.Take();
            return call?.Guard ?? Lit.True;
        }
    }

    /// <summary>
    /// Adds rules, between calls. An atom is defined in one batch, and a positive cycle lies within one. After an exception the
    /// solver is of no more use.
    /// </summary>
    /// <param name="batch">The rules, over the atoms so far and new ones.</param>
    /// <param name="open">Atoms that are free to be true or false until a later batch defines them.</param>
    public void Extend(GroundRules batch, IEnumerable<GroundLit> open)
    {
        Debug.Assert(call is null);
        firstNewestAtom = batch.AtomLimit - AtomLimit > (AtomLimit - firstNewestAtom) / 4 ? AtomLimit : firstNewestAtom;
        WholeProgram? whole = Load(batch, open);

        // Symmetries are read off the ground rules, which say nothing of an unground constraint.
        closedProgram = open.Any() || batch.Unground.Count > 0 ? null : whole;
        reformulation.Splitting.ProgramConstraints = main.Weights.Count;
    }

    /// <summary>
    /// Adds the copies of a part, each once a model violates it. No rules may follow, and models must not be told apart
    /// by their decisions, since the atoms of a copy that is not loaded have no value.
    /// </summary>
    public void AddCopies(CopyTemplate template)
    {
        copies = new CopyChecker(template, LiteralOf, Budget);
        closedProgram = null;
    }

    /// <summary>Starts a call: every search assumes the premises, and all that is added holds only until it ends.</summary>
    /// <param name="premises">What it assumes.</param>
    /// <param name="reads">If given, the promise of <see cref="KeepOnly"/> for this call.</param>
    public void BeginCall(Lit[] premises, Lit[]? reads = null)
    {
        Debug.Assert(call is null);
        call = new SolverCall(premises, main.Weights.Count);
        if (reads is null) main.Simplification.AllowElimination(needed: null);
        else KeepOnly(reads);
    }

    /// <summary>
    /// Ends the call, if there is one. What was learnt without its additions stays. After an exception the solver is of no more use.
    /// </summary>
    public void EndCall()
    {
        if (call is null) return;
        FollowsPriorities = false;
        portfolio?.DismissHelpers();
        if (call.IsGuarded) main.AddClause([Lit.Not(call.Guard)]);
        main.Weights.DropFrom(call.FirstBound);
        temporaries.RetireAll();
        (call, winner) = (null, main);
    }

    /// <summary>The solver's literal for one of the ground program's.</summary>
    public Lit LiteralOf(GroundLit programLiteral) => atomLiterals[programLiteral.Atom].NegatedIf(programLiteral.IsNegative);

    /// <summary>1 or -1 if the literal is known to be true or false in every model, else 0.</summary>
    public int Fixed(Lit literal) => main.Trail.Fixed(literal);

    /// <summary>How much its variable has taken part in recent conflicts.</summary>
    public float ActivityOf(Lit literal) => main.Branching.ActivityOf(literal.Variable);

    /// <summary>Whether the first thread has removed the variable, so that its models give it no true value.</summary>
    public bool IsEliminated(Lit literal) => main.Simplification.Eliminated.Contains(literal.Variable);

    /// <summary>A free literal. Before models are counted it must be fixed, assumed or defined, or it would double them.</summary>
    public Lit NewLiteral()
    {
        if (call is not null) return temporaries.Take();
        portfolio?.RecordLasting(search => search.NewLiteral());
        return main.NewLiteral();
    }

    public void AddClause(params ReadOnlySpan<Lit> literals) => Add(literals, Guard);

    /// <summary>Adds a clause that the solver may forget again.</summary>
    public void AddLemma(ReadOnlySpan<Lit> literals)
    {
        Lit[] clause = [Lit.Not(Guard), .. literals];
        Apply(search => search.AddLemma(clause));
    }

    /// <summary>Makes a new literal that was only ever a condition false for good, which frees all that it guarded.</summary>
    public void Retire(Lit condition) => Add([Lit.Not(condition)], Lit.True);

    /// <summary>A literal that holds exactly when the weights of the true literals reach the bound.</summary>
    public Lit AtLeast(Weighted[] sum, long bound)
    {
        Lit guard = Guard, literal = NewLiteral();
        Apply(search => search.Weights.Define(literal, sum, bound, guard));
        return literal;
    }

    /// <summary>Bounds a sum from above whenever the condition holds.</summary>
    public SharedBound AddAtMost(Lit condition, Weighted[] sum, long bound)
    {
        SharedBound added = new(condition, WeightedSums.Negated(sum, out long total), total - bound, Guard);
        Apply(added.AddTo);
        return added;
    }

    /// <summary>Stops checking a bound of this call that a later one implies, or whose condition is false for good.</summary>
    public void Drop(SharedBound bound) => Apply(bound.DropFrom);

    /// <summary>Names the literals for <see cref="FollowsPriorities"/>.</summary>
    public void Prioritise(Lit[] inOrder, Lit[] byActivity) => Apply(search =>
    {
        search.Backtrack(0);
        search.Branching.Prioritise(inOrder, byActivity);
    });

    /// <inheritdoc cref="Search.PostponeRestart"/>
    public void PostponeRestart() => main.PostponeRestart();

    /// <summary>Speeds up the listing of many models under priorities.</summary>
    public void SinkIdlePriorities() => Apply(search =>
    {
        search.Backtrack(0);
        search.Branching.SinkIdlePriorities();
    });

    /// <summary>
    /// Promises that, of the program's literals, only these will be read, assumed or constrained, and that models will not be told
    /// apart by their decisions. The solver may then eliminate the others. Outside a call the promise is for good.
    /// </summary>
    public void KeepOnly(Lit[] literals)
    {
        bool mayReturn = call is not null;
        if (copies is not null) literals = [.. literals, .. copies.Shared];
        if (deferred is not null) literals = [.. literals, .. deferred.Read.Select(LiteralOf)];
        Lit[][] needed = mayReturn ? [literals, call!.Premises, NewestAtoms().ToArray()] : [literals];
        Apply(search =>
        {
            search.Simplification.Eliminated.MayReturn = mayReturn;
            search.Simplification.AllowElimination(needed);
        });
    }

    /// <summary>
    /// Promises, outside a call and for good, that no rules follow, that only these literals will be assumed or constrained, and that
    /// models which agree on them count as one. The solver may then drop mirror images, unless advice could prefer those.
    /// </summary>
    public void DistinguishOnly(Lit[] literals)
    {
        if (closedProgram is not null && !IsSteered) reformulation.Schedule(new SymmetryBreaking(main, closedProgram, literals));
    }

    /// <summary>Suggests values to try first.</summary>
    public void Prefer(Lit[] literals) => Apply(search => Array.ForEach(literals, search.Phases.Prefer));

    /// <summary>Follows a <c>#heuristic</c> from now on. Call it between calls.</summary>
    public void Steer(Heuristic heuristic)
    {
        (GroundLit atom, GroundLit condition, HeuristicModifier modifier, long value, long priority) = heuristic;
        Advice advice = new(LiteralOf(atom), LiteralOf(condition), modifier, value, priority) { Atom = atom };
        main.Simplification.Eliminated.Restore([advice.Literal, advice.Condition]);
        Apply(search => search.Branching.Steer(advice));
    }

    /// <summary>Makes other models come first, the same ones for the same seed.</summary>
    public void Shuffle(int seed) => Apply(search =>
    {
        search.Backtrack(0);
        search.Branching.Shuffle(new Random(seed));
    });

    public Outcome Solve(ReadOnlySpan<Lit> assumptions, long conflictLimit = long.MaxValue)
    {
        if (call is not null) assumptions = call.With(assumptions);
        while (true)
        {
            long turn = Math.Min(conflictLimit, reformulation.RunDue());
            Outcome outcome = SolveOrRace(assumptions, turn);
            if (outcome == Outcome.Satisfiable && (LoadMissingSupports() || LoadRejectingCopies())) continue;
            if (outcome != Outcome.Unknown || turn == conflictLimit || Side is { IsOpen: false }) return outcome;
            conflictLimit -= turn;
        }
    }

    /// <summary>Disjoint cores among the soft assumptions that propagation alone finds, each with the hard assumptions it needs.</summary>
    public List<Lit[]> QuickCores(ReadOnlySpan<Lit> hard, Lit[] soft) =>
        DisjointCores.Find(main, call is null ? hard : call.With(hard), soft);

    /// <summary>Disjoint groups among the soft assumptions of which at most one can hold, given the hard ones.</summary>
    public List<Lit[]> ExclusiveGroups(ReadOnlySpan<Lit> hard, Lit[] soft) =>
        Exclusions.Find(main, call is null ? hard : call.With(hard), soft);

    /// <summary>Adds rules for good, even during a call. Returns them as a whole program if they are the first.</summary>
    private WholeProgram? Load(GroundRules batch, IEnumerable<GroundLit> open)
    {
        if (batch.IsContradictory) ApplyForGood(search => search.AddClause([]));
        if (!main.Settle())
        {
            atomLiterals.GrowTo(batch.AtomLimit, Lit.False);
            return null;
        }
        Module module = new(batch, atomLiterals, open, main, Budget);
        Completion problem = new(module, main.Trail.Variables, Budget);
        atomLiterals.Reserve(batch.AtomLimit);
        while (AtomLimit < batch.AtomLimit) atomLiterals.Add(problem.LiteralOf(module.Own(new GroundLit(AtomLimit))));
        deferred ??= problem.Deferred;
        WholeProgram? whole = module.IsFirst ? new WholeProgram(batch, atomLiterals) : null;
        Lit[] literals = batch.Unground.Count > 0 ? atomLiterals.ToArray() : [];
        ApplyForGood(search =>
        {
            SearchLoader.Load(search, problem);
            if (batch.Unground.Count > 0) search.AddUnground(batch.Unground, literals);
            search.Modes.NoteProgram(whole);
        });
        return whole;
    }

    /// <summary>Loads rules whose own atoms nobody else will mention, so that their numbers stay free for the next batch.</summary>
    private void LoadOnDemand(GroundRules rules)
    {
        int atomLimit = AtomLimit;
        Load(rules, open: []);
        atomLiterals.Truncate(atomLimit);
    }

    /// <summary>False if every atom of the model has a support.</summary>
    private bool LoadMissingSupports()
    {
        if (deferred is null) return false;
        Model model = Model;
        int[] needed = deferred.Needed(literal => model.Holds(LiteralOf(literal)), Budget);
        foreach (int atom in needed)
        {
            // A cancelled call must leave the solver ready for the next, so it stops only between two atoms.
            Budget.Check();
            Budget.Uninterrupted(() => LoadOnDemand(deferred.Take(atom, AtomLimit)));
        }
        if (deferred.IsEmpty) deferred = null;
        return needed.Length > 0;
    }

    /// <summary>False if every copy accepts the model.</summary>
    private bool LoadRejectingCopies()
    {
        if (copies?.TakeRejecting(Model) is not { Count: > 0 } rejecting) return false;
        foreach (int copy in rejecting) LoadOnDemand(copies.Template.RulesOf(copy, AtomLimit, Budget));
        return true;
    }

    private Outcome SolveOrRace(ReadOnlySpan<Lit> assumptions, long conflictLimit)
    {
        winner = main;
        int alone = Budget.Tuning.ConflictsBeforeRace;
        if (portfolio is null || conflictLimit <= alone) return main.Solve(assumptions, conflictLimit);
        Outcome outcome = main.Solve(assumptions, alone);
        if (outcome != Outcome.Unknown) return outcome;
        (outcome, winner) = portfolio.Race(assumptions.ToArray(), conflictLimit - alone, Side is { IsOpen: true } ? Side : null, call);
        return outcome;
    }

    /// <summary>Straight after a failed search: assumptions that cannot hold together. The call's own may be among them.</summary>
    public Lit[] Core()
    {
        Vec<Lit> core = new();
        winner.AddCoreTo(core);
        return core.ToArray();
    }

    // The next batch most likely builds on the last large one, and bringing its atoms back would bring back many others.
    private ReadOnlySpan<Lit> NewestAtoms() => firstNewestAtom > GroundLit.FirstAtom ? atomLiterals.Span[firstNewestAtom..] : [];

    private void Add(ReadOnlySpan<Lit> literals, Lit guard)
    {
        if (guard != Lit.True) literals = (Lit[])[Lit.Not(guard), .. literals];
        if (portfolio is not null)
        {
            Lit[] copy = [.. literals];
            Record(search => search.AddClause(copy));
        }
        main.AddClause(literals);
    }

    private void Apply(Action<Search> change)
    {
        Record(change);
        change(main);
    }

    private void ApplyForGood(Action<Search> change)
    {
        portfolio?.RecordLasting(change);
        change(main);
    }

    private void Record(Action<Search> change)
    {
        if (call is null) portfolio?.RecordLasting(change);
        else portfolio?.Record(change);
    }
}
