using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;

namespace CrProlog.Restoring;

/// <summary>The answers of a ground program under one semantics, as a stack of filters over one solver. It serves one task.</summary>
internal sealed class AnswerSpace
{
    // Reordering keeps idle switches on the trail, but sends the search back to supports that it has listed and forgotten.
    private const int LongestWithoutReordering = 1000;

    private readonly Optimum? optimum;

    // The same models, but right only while no assumptions restrict it, which saves testing each support for minimality.
    private readonly IModelSource unrestricted;
    private readonly bool looksBack;
    private Lit listing = Lit.True;

    /// <summary>In a solver of its own. The rules must extend the program's, and are extended further.</summary>
    public AnswerSpace(GroundTables program, GroundRules rules, Semantics semantics, Minimality minimality, int threads, Budget budget)
        : this(LoadedProgram.Once(program, rules, semantics, threads, budget), semantics, minimality)
    {
    }

    /// <param name="program">If it serves other tasks too, a call must have begun, which excludes cycles where the semantics does.</param>
    /// <param name="semantics">How preferences choose.</param>
    /// <param name="minimality">What makes a support minimal.</param>
    /// <param name="costs">Which costs an answer may have.</param>
    public AnswerSpace(LoadedProgram program, Semantics semantics, Minimality minimality, CostChoice costs = default)
    {
        (Views, Objectives) = (program.Views, program.Objectives);
        bool hasPreferences = Views.Graph.Matters, beatsLast = hasPreferences && semantics == Semantics.Abductive;
        IModelSource source = unrestricted = hasPreferences && !beatsLast ? Unbeaten(Solver, semantics) : Solver;
        looksBack = hasPreferences;
        if (HasSwitches && minimality == Minimality.Cardinality)
        {
            source = unrestricted = new Optimum(Solver, source, [Views.Size], Guard()) { Proven = program.Proven };
        }
        else if (HasSwitches)
        {
            source = new SubsetMinimal(Views, unrestricted = new MinimalFirst(Views, source));
        }
        if (beatsLast) source = unrestricted = Unbeaten(source, semantics);
        if (costs.AtMost is { Count: > 0 } highest && Objectives.Length > 0)
            source = unrestricted = CostFilter.AtMost(Solver, source, Objectives, highest);
        if (costs.DearerThan is { } dearerThan)
        {
            // Before anything is added to the call, the fewest switches follow from what is already proven.
            (source as Optimum)?.FindOne(wantsMore: true);
            source = CostFilter.Above(Solver, source, Objectives, dearerThan);
        }
        if (Objectives.Length > 0 && !costs.SkipsOptimisation)
        {
            Lit guard = hasPreferences || (HasSwitches && minimality == Minimality.Subset) ? Solver.NewLiteral() : Lit.True;
            source = unrestricted = optimum = new Optimum(Solver, source, Objectives, guard) { Proven = program.Proven };
        }
        Answers = source;
    }

    public Views Views { get; }

    public Solver Solver => Views.Solver;

    public Objective[] Objectives { get; }

    /// <summary>Every answer, to be searched under any assumptions.</summary>
    public IModelSource Answers { get; }

    /// <summary>Told of each answer that is the cheapest so far, before the optimum is proven.</summary>
    public Action<Model>? Improved { set => optimum?.Improved = value; }

    private bool HasSwitches => Views.Switches.Literals.Length > 0;

    /// <summary>Lists the answers. A model lasts until the next is asked for.</summary>
    /// <param name="onePerSupport">Whether to go on to the next support after one answer.</param>
    /// <param name="wantsOne">Whether the caller will stop after the first.</param>
    public IEnumerable<Model> List(bool onePerSupport, bool wantsOne) =>
        unrestricted is Optimum last ? ListFromOptimum(last, onePerSupport, wantsOne) : Enumerate(onePerSupport, wantsOne);

    /// <summary>Lists one answer for each way that the literals can be true and false.</summary>
    public IEnumerable<Model> ListDistinct(Lit[] literals) => Enumeration.Projections(Solver, Answers, literals);

    /// <summary>The answer that the optimisation ended with comes first, however many are wanted.</summary>
    private IEnumerable<Model> ListFromOptimum(Optimum last, bool onePerSupport, bool wantsOne)
    {
        if (last.FindOne(wantsMore: !wantsOne) is not { } best) yield break;
        yield return best;
        if (wantsOne) yield break;
        bool isPassed = false;
        foreach (Model model in Enumerate(onePerSupport, wantsOne: false))
        {
            if (!isPassed && AreListedAsOne(model, best, onePerSupport)) isPassed = true;
            else yield return model;
        }
    }

    private bool AreListedAsOne(Model first, Model second, bool onePerSupport)
    {
        IEnumerable<Lit> distinguishing = onePerSupport
            ? Views.Switches.Literals
            : Enumerable.Range(GroundLit.FirstAtom, Solver.AtomLimit - GroundLit.FirstAtom)
                .Select(atom => Solver.LiteralOf(new GroundLit(atom)));
        return distinguishing.All(literal => first.Holds(literal) == second.Holds(literal));
    }

    private IEnumerable<Model> Enumerate(bool onePerSupport, bool wantsOne)
    {
        if (!HasSwitches) return onePerSupport ? Enumeration.Models(Answers, []).Take(1) : Enumeration.Models(Answers, []);
        IEnumerable<Model> supports =
            unrestricted == Answers ? Enumeration.Antichain(Solver, Answers, Views.Switches) : MinimalSupports();
        return onePerSupport || wantsOne ? supports : supports.SelectMany(model => Enumeration.Models(unrestricted, SameSupport(model)));
    }

    /// <summary>A literal to put restrictions under; true itself unless a test needs the models that they remove.</summary>
    private Lit Guard() => looksBack ? Solver.NewLiteral() : Lit.True;

    private Filter Unbeaten(IModelSource source, Semantics semantics) =>
        semantics == Semantics.Pareto ? new ParetoUnbeaten(Views, source)
        : Views.Graph.IsStatic ? new UnbeatenByFacts(Views, source)
        : new UnbeatenByDerived(Views, source);

    private Lit[] SameSupport(Model model)
    {
        int[] support = Views.Support(model);
        return [listing, .. Views.NotAll(support).Select(Lit.Not), .. Views.OnlyWithin(support)];
    }

    /// <summary>
    /// No answer's support contains another's, so each one found is blocked with its supersets. The trie is the record; the solver
    /// gets clauses it may forget, so that it does not slow down as they pile up.
    /// </summary>
    private IEnumerable<Model> MinimalSupports()
    {
        listing = Guard();
        SupportTrie listed = new(Solver.Budget);
        long count = 0, firstReordering = Solver.Budget.Tuning.FirstReordering, reorderAt = 1;
        while (unrestricted.Solve([listing]) == Outcome.Satisfiable)
        {
            int[] support = Views.Support(unrestricted.Model);
            if (listed.FindSubsetOf(support) is { } earlier) support = earlier;
            else
            {
                listed.Add(support);
                yield return unrestricted.Model;
                if (++count >= reorderAt && Solver.FollowsPriorities)
                {
                    Solver.SinkIdlePriorities();
                    reorderAt = count + Math.Clamp(count / 10, firstReordering, LongestWithoutReordering);
                }
            }
            Solver.PostponeRestart();
            Solver.AddLemma([Lit.Not(listing), .. Views.NotAll(support)]);
            Views.Switches.Narrow();
        }
    }
}
