using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Sequences of actions that are executable from each of some states, in one solver that grows in states and in length.</summary>
internal sealed class PlanSpace(PlanningProblem problem, Budget budget, bool mayEndEarly = false)
{
    private const int LargestProof = 40_000, ProofConflicts = 2000;

    private readonly Dynamics dynamics = problem.Dynamics;
    private readonly Circuit circuit = new(budget);
    private readonly List<Move[]> steps = [];
    private readonly List<List<GroundLit[]>> runs = [];

    // For the first runs; they are worked out once a search proves hard.
    private readonly List<List<(FluentLiteral First, FluentLiteral Second)>> invariants = [];
    private readonly ActionId[] usable = Array.ConvertAll(problem.Usable.Operators, one => one.Action);
    private (List<ActionId[]>? Landmarks, int Length, GroundLit Literal) wasteBound;

    public Circuit Circuit => circuit;

    public IEnumerable<ActionId> Usable => usable;

    public int Length => steps.Count;

    public void AddStart(bool[] state)
    {
        runs.Add([Array.ConvertAll(state, GroundLit.Constant)]);
        while (runs[^1].Count <= Length) Advance(runs[^1]);
    }

    public void Lengthen()
    {
        steps.Add(Dynamics.Choose(circuit, usable));
        if (!mayEndEarly) circuit.Require(Dynamics.Acts(circuit, steps[^1]));
        else if (Length > 1) circuit.Require(-Dynamics.Acts(circuit, steps[^1]), Dynamics.Acts(circuit, steps[^2]));
        runs.ForEach(Advance);
        for (int run = 0; run < invariants.Count; run++) Restrict(runs[run][^1], invariants[run]);
    }

    /// <summary>Looks for a sequence of the current length that reaches the goal from every start.</summary>
    public Outcome Find(List<ActionId[]> landmarks, long conflictLimit)
    {
        if (wasteBound.Landmarks != landmarks || wasteBound.Length != Length) wasteBound = (landmarks, Length, WastesLittle(landmarks));
        return circuit.Solve([wasteBound.Literal, .. ReachingGoal()], conflictLimit);
    }

    /// <summary>The sequence just found.</summary>
    public ActionId[] Read() => [.. steps.SelectMany(moves => moves).Where(move => circuit.Holds(move.When)).Select(move => move.Action)];

    public IEnumerable<GroundLit> ReachingGoal() => runs.SelectMany(run => Dynamics.Values(run[^1], problem.Goal));

    /// <summary>For each step, whether one of the actions is done there.</summary>
    public GroundLit[] Doing(ActionId[] actions) =>
        [.. Enumerable.Range(0, Length).Select(step => circuit.Or(Array.ConvertAll(actions, action => Does(step, action))))];

    public void AddInvariants()
    {
        foreach (List<GroundLit[]> run in runs[invariants.Count..])
        {
            bool[] start = Array.ConvertAll(run[0], value => value == GroundLit.True);
            invariants.Add(Invariants.Of(problem.Reduction.Whole, start, budget)?.Pairs() ?? []);
            run.ForEach(state => Restrict(state, invariants[^1]));
        }
    }

    public void Exclude(ActionId[] plan) => circuit.Require([.. plan.Select((action, step) => -Does(step, action))]);

    /// <summary>Whether every sequence of this length is shown to come back to where it has been, as no shortest plan does.</summary>
    public bool IsExhausted()
    {
        int fluents = dynamics.Domain.FluentCount;
        if (dynamics.Domain.Bans.Exists(ban => ban.Actions.Length > 1) || (long)Length * Length * fluents * runs.Count > LargestProof)
            return false;
        List<GroundLit> distinct = [];
        for (int to = 1; to <= Length; to++)
        {
            for (int from = 0; from < to; from++)
                distinct.Add(circuit.Or([.. runs.SelectMany(run => run[from].Zip(run[to], circuit.Differ))]));
        }
        return circuit.Solve([.. distinct], ProofConflicts) == Outcome.Unsatisfiable;
    }

    private GroundLit Does(int step, ActionId action)
    {
        int index = Array.BinarySearch(usable, action);
        return index >= 0 ? steps[step][index].When : GroundLit.False;
    }

    private void Restrict(GroundLit[] state, List<(FluentLiteral First, FluentLiteral Second)> exclusive)
    {
        foreach ((FluentLiteral first, FluentLiteral second) in exclusive)
            circuit.Require(-Dynamics.Value(state, first), -Dynamics.Value(state, second));
    }

    private void Advance(List<GroundLit[]> run)
    {
        run.Add(dynamics.Step(circuit, run[^1], steps[run.Count - 1], null));
        foreach (Ban ban in dynamics.Domain.Bans)
        {
            int first = run.Count - 1 - ban.Actions.Length;
            if (first < 0) continue;
            IEnumerable<GroundLit> done = ban.Actions.Select((action, offset) => Does(first + offset, action));
            circuit.Require([.. done.Concat(Dynamics.Values(run[first], ban.Condition)).Select(GroundLit.Opposite)]);
        }
    }

    /// <summary>
    /// Each landmark takes a step of its own, so few steps are left for anything else. Counting those spares the solver the
    /// pigeonhole argument, which it could only make case by case.
    /// </summary>
    private GroundLit WastesLittle(List<ActionId[]> landmarks)
    {
        GroundLit[] met = [.. landmarks.Select(_ => GroundLit.False)], wasted = new GroundLit[Length];
        GroundLit[][] meeting = [.. landmarks.Select(Doing)];
        for (int step = 0; step < Length; step++)
        {
            wasted[step] = -circuit.Or([.. meeting.Select((meets, i) => circuit.And(meets[step], -met[i]))]);
            met = [.. meeting.Select((meets, i) => circuit.Or(meets[step], met[i]))];
        }
        return circuit.And([-circuit.AtLeast(wasted, Length - landmarks.Count + 1), .. met]);
    }
}
