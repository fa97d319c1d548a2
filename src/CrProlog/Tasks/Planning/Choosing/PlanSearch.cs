using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// One search for the plans of a problem, to be enumerated once. No method is best everywhere, so they take turns by
/// counted work: A* with the solver for cheapest plans, and those two with the ways to improve a plan for quick ones.
/// </summary>
internal sealed class PlanSearch(PlanningProblem problem) : IPlanListing
{
    // Of A* and the solver, the one that did not raise the lower bound last gets this much less work. From an unknown
    // state the solver is mostly the better, and always has its share.
    private const int SearchHandicap = 8;
    private const int SolverHandicap = 3;
    private const long WorkBetweenReports = 1 << 22;

    private readonly WorkMeter meter = problem.Meter;
    private CheapestByStates? byStates;
    private ShortestBySolver? bySolver;
    private bool hasNoQuickPlan;
    private long nextReport = WorkBetweenReports;

    public PlanningProblem Problem => problem;

    /// <summary>Gets a report now and then, on the working thread.</summary>
    public IProgress<PlanProgress>? Progress { get; set; }

    /// <summary>Whether the search has ended with a proof that there is no plan of any length.</summary>
    public bool IsImpossible => hasNoQuickPlan || byStates?.IsImpossible == true || bySolver?.IsImpossible == true;

    /// <summary>No plan of any length is cheaper.</summary>
    public long LowerBound => Math.Max(byStates?.LowerBound ?? 0, bySolver?.LowerBound ?? 0);

    private Tuning Tuning => meter.Budget.Tuning;

    private bool SolverLeads => bySolver?.HasRaisedBoundLast == true;

    /// <summary>The cheapest of the plans that are short enough, each once.</summary>
    public IEnumerable<FoundPlan> Cheapest()
    {
        if (problem.IsSolved)
        {
            yield return Describe([]);
            yield break;
        }
        TupleTable<int> listed = new(TupleTable.AnyWidth);
        ISearch<ActionId[]> race = RaceForCheapest();
        while (race.Next(afterEachPiece: () => Report(null)) is { } plan)
        {
            int known = listed.Count;
            if (listed.Add(Array.ConvertAll(plan, action => action.Index)) == known) yield return Describe(plan);
        }
    }

    /// <summary>
    /// A plan that is quick to find, and then ever cheaper ones. It ends when the last is the cheapest that is short
    /// enough. If the search is stopped, a plan that it has not shown yet still comes before the exception.
    /// </summary>
    public IEnumerable<FoundPlan> Improving()
    {
        if (problem.IsSolved) return Cheapest();
        QuickPlans quick = new(problem);
        bool hasQuickPlan = false;
        long? bestCost = null;
        bool IsBetter(ActionId[] plan)
        {
            hasQuickPlan = true;
            if (problem.IsTooLong(plan) || problem.CostOf(plan) >= bestCost) return false;
            bestCost = problem.CostOf(plan);
            return true;
        }

        ISearch<ActionId[]> Cheaper()
        {
            hasNoQuickPlan = !hasQuickPlan;
            if (hasNoQuickPlan) return Searches.None<ActionId[]>();
            Turns<ActionId[]> turns = new(meter,
                new(() => new UpToFirst<ActionId[]>(RaceForCheapest())) { Handicap = () => 2 },
                new(quick.Improve) { EndsAll = () => false });
            return turns.While(() => bestCost is null || bestCost > LowerBound);
        }

        ISearch<ActionId[]> search = new UpToFirst<ActionId[]>(quick.FindFirst()).Then(Cheaper).Where(IsBetter);
        return new Polishing<ActionId[]>(meter, () => Report(bestCost)).Improving(search).Select(Describe);
    }

    public bool IsBest(FoundPlan last) => last.Cost <= LowerBound;

    private ISearch<ActionId[]> RaceForCheapest()
    {
        byStates = new CheapestByStates(problem);

        // The solver counts steps, and knows nothing of outcomes or quantities.
        Domain domain = problem.Dynamics.Domain;
        if (!problem.Usable.CountsSteps || domain.PlansOutcomes || domain.Numbers.Matter) return byStates;

        Contender<ActionId[]> states = new(() => byStates) { Handicap = () => SolverLeads ? SearchHandicap : 1 };
        Contender<ActionId[]> solver = new(StartSolver)
        {
            Handicap = () => SolverLeads || problem.World is not null ? 1 : SolverHandicap,
            Delay = Tuning.WorkBeforePlanSolver,
        };
        return new Turns<ActionId[]>(meter, states, solver);
    }

    private SampleLoop<ActionId[]> StartSolver()
    {
        bySolver = new ShortestBySolver(problem, () => LowerBound);
        return bySolver.Plans();
    }

    private FoundPlan Describe(ActionId[] plan)
    {
        long cost = problem.CostOf(plan);
        Progress?.Report(ProgressWith(cost));
        Domain domain = problem.Dynamics.Domain;
        double? value = domain.Metric is { } metric ? metric.After(metric.CostWeight * cost, [.. domain.Numbers.Start]) : null;
        return new FoundPlan(plan, cost, IsCheapest: cost <= LowerBound) { Value = value };
    }

    private void Report(long? bestCost)
    {
        if (Progress is null || meter.Spent < nextReport) return;
        nextReport = meter.Spent + WorkBetweenReports;
        Progress.Report(ProgressWith(bestCost));
    }

    // Under a metric with fractions, the costs of actions are in a smaller unit than the user's.
    private PlanProgress ProgressWith(long? bestCost) => problem.Dynamics.Domain.Metric is null
        ? new PlanProgress(meter.States, LowerBound, bestCost)
        : new PlanProgress(meter.States, lowerBound: 0, bestCost: null);
}
