using CrProlog.Collections;
using CrProlog.Solving;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Lists the shortest plans of a problem whose actions all cost the same. It asks the solver for a plan of the least length that is
/// not ruled out. A hard length takes turns with counting actions, since each of the two loses badly somewhere.
/// </summary>
/// <param name="problem">What to solve.</param>
/// <param name="knownBound">What others have proven about the cost.</param>
internal sealed class ShortestBySolver(PlanningProblem problem, Func<long> knownBound) : ISearch<ActionId[]>
{
    // On a hard length, all but one in so many pieces of work go to counting actions.
    private const int CountingShare = 30;

    private readonly Tuning tuning = problem.Meter.Budget.Tuning;
    private readonly PlanSpace space = new(problem, problem.Meter.ForSolver());
    private readonly Samples samples = new(problem);
    private readonly int stepCost = problem.Usable.Operators is [var first, ..] ? first.Cost : 1;
    private List<ActionId[]> landmarks = [];
    private ActionCounts? counts;
    private bool hasPlan;

    // The pieces of work since the solver last gave an answer.
    private int unanswered;

    // No plan is shorter.
    private int least;

    // The best such bound that it has taken from others, or from the landmarks, which they know too.
    private int borrowed;

    public ActionId[] Result { get; private set; } = [];

    /// <summary>No plan is cheaper.</summary>
    public long LowerBound => (long)least * stepCost;

    public bool HasRaisedBoundLast => least > borrowed && LowerBound >= knownBound();

    /// <summary>Whether it has ended with a proof that there is no plan of any length.</summary>
    public bool IsImpossible { get; private set; }

    /// <summary>Disjoint sets of actions such that every plan has an action from each.</summary>
    public static List<ActionId[]> Landmarks(PlanningTask task, WorkMeter meter)
    {
        LandmarkCut heuristic = new(task.Relaxed, [.. task.Costs.Select(_ => 1)], meter);
        Vec<int> cuts = new();
        heuristic.Evaluate(new StateSpace(task, meter).Start, cuts);
        return [.. cuts.ToArray().Select(cut => task.ActionsOf(heuristic.OperatorsOf(cut).ToArray()))];
    }

    /// <summary>The plans that work from every state. The solver keeps what it has learnt when a sample is added.</summary>
    public SampleLoop<ActionId[]> Plans() => new(TakeSample, plan =>
    {
        bool works = samples.Confirm(plan);
        hasPlan |= works;
        if (works) space.Exclude(plan);
        return works;
    });

    /// <summary>One piece of work towards a plan for the samples.</summary>
    public SearchStatus Advance()
    {
        if (IsImpossible) return SearchStatus.Exhausted;
        Borrow((int)Math.Min(knownBound() / stepCost, int.MaxValue));
        if (least > problem.MostSteps) return SearchStatus.Exhausted;
        if (space.Length < least)
        {
            space.Lengthen();
            return SearchStatus.Working;
        }

        (ActionId[]? plan, bool hasNoMoreOfLength) = Attempt();
        if (hasNoMoreOfLength && hasPlan) return SearchStatus.Exhausted;
        if (hasNoMoreOfLength) RuleOutLength();
        if (plan is null) return SearchStatus.Working;
        Result = plan;
        return SearchStatus.Found;
    }

    private ShortestBySolver? TakeSample()
    {
        IsImpossible = samples.Task is null;
        if (samples.Task is null) return null;
        space.AddStart(samples.States[^1]);
        List<ActionId[]> found = Landmarks(samples.Task, problem.Meter);
        if (found.Count > landmarks.Count) landmarks = found;
        Borrow(landmarks.Count);
        return this;
    }

    private void Borrow(int bound)
    {
        if (bound <= least) return;
        least = bound;
        borrowed = bound;
    }

    /// <summary>
    /// One piece of work. It may find a plan of the least length, show that there is no further one, or raise that length.
    /// </summary>
    private (ActionId[]? Plan, bool HasNoMoreOfLength) Attempt()
    {
        bool mayCount = !hasPlan && samples.States.Count == 1;
        unanswered++;
        if (unanswered > tuning.PiecesBeforeCounting && mayCount && unanswered % CountingShare != 0)
        {
            counts ??= new ActionCounts(problem, landmarks, space.Circuit.Budget);
            ActionId[]? plan = counts.Advance(tuning.ConflictsPerPlanPiece);
            least = Math.Max(least, counts.Least);
            return (plan, false);
        }
        if (unanswered > tuning.PiecesBeforeCounting) space.AddInvariants();
        Outcome outcome = space.Find(landmarks, tuning.ConflictsPerPlanPiece);
        if (outcome != Outcome.Unknown) unanswered = 0;
        return (outcome == Outcome.Satisfiable ? space.Read() : null, outcome == Outcome.Unsatisfiable);
    }

    private void RuleOutLength()
    {
        IsImpossible = (int.IsPow2(least) || least == problem.MostSteps) && space.IsExhausted();
        least++;
    }
}
