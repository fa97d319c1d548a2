using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Best-first search in the manner of LAMA. A branch is ranked by the estimates of the state that it leaves, so a state is evaluated
/// only when the search gets to it. Several open lists take turns: the one that has had the fewest is next.
/// </summary>
internal sealed class GreedySearch : ISearch<int[]>
{
    private const int HeaviestOperator = 1000;

    private readonly PlanningTask task;
    private readonly GreedyStrategy strategy;
    private readonly long costBound;
    private readonly WorkMeter meter;
    private readonly IPathJudge? judge;
    private readonly StateSpace space;
    private readonly SearchTree tree;
    private readonly RelaxedPlan relaxedPlan;
    private readonly LandmarkCount landmarks;
    private readonly Novelty novelty;
    private readonly OpenList[] lists;
    private readonly long[] turns;
    private readonly Vec<int> allowed = new();
    private readonly int[] successor;

    // The costs are divided by this, which keeps the estimates small.
    private readonly int scale;
    private (int Plan, int Landmarks) best = (int.MaxValue, int.MaxValue);
    private int[]? plan;
    private bool isOver;

    /// <param name="task">What to solve.</param>
    /// <param name="landmarks">Those of the task.</param>
    /// <param name="strategy">The order.</param>
    /// <param name="costBound">Only cheaper plans are looked for.</param>
    /// <param name="meter">Gets the work.</param>
    /// <param name="judge">For a task in which more than the state decides what can follow a path.</param>
    public GreedySearch(PlanningTask task, Landmark[] landmarks, GreedyStrategy strategy, long costBound, WorkMeter meter,
        IPathJudge? judge = null)
    {
        this.judge = judge;
        (this.task, this.strategy, this.costBound, this.meter) = (task, strategy, costBound, meter);
        scale = 1 + task.MostCost / HeaviestOperator;

        // A free operator still takes a step, and the search has to see that as progress.
        int extra = task.System.CountsSteps ? 0 : 1;
        int[] weights = Array.ConvertAll(task.Costs, cost => strategy.UsesCosts ? cost / scale + extra : 1);
        relaxedPlan = new RelaxedPlan(task.Relaxed, weights, meter)
        {
            Numbers = NumericEffort.For(task, meter),
            Clock = judge?.Clock,
        };
        this.landmarks = new LandmarkCount(landmarks, task.Relaxed, weights, meter);
        novelty = new Novelty(task.System.FluentCount, meter);
        (lists, turns) = (Array.ConvertAll(strategy.Lanes, _ => new OpenList()), new long[strategy.Lanes.Length]);
        space = new StateSpace(task, meter);
        successor = [.. space.Start, .. new int[judge?.Words ?? 0]];
        tree = new SearchTree(successor, meter.Budget);
        if (costBound > 0) Visit(SearchTree.Root);
    }

    public int[] Result => plan!;

    /// <summary>Tries one branch. Without a bound on the cost, the search finds a plan if there is one.</summary>
    public SearchStatus Advance()
    {
        if (isOver) return SearchStatus.Exhausted;
        int? lane = NextLane();
        if (plan is null && lane is not null) TakeFrom(lane.Value);
        isOver = plan is not null || lane is null;
        return plan is null ? SearchStatus.Working : SearchStatus.Found;
    }

    private void TakeFrom(int lane)
    {
        turns[lane]++;
        lists[lane].TryTake(out _, out Branch branch);
        if (!space.TryApply(tree[branch.State], branch.Operator, successor)) return;
        if (judge?.Admits(tree, branch, successor) == false) return;
        long cost = tree.CostOf(branch.State) + task.Costs[branch.Operator];
        int known = tree.Count;
        int state = tree.Add(successor, cost, branch);
        meter.Spend(40 + successor.Length);
        if (state == known || (tree.TryImprove(state, cost, branch) && strategy.Weight is not null)) Visit(state);
    }

    private int? NextLane()
    {
        int? next = null;
        for (int lane = 0; lane < lists.Length; lane++)
        {
            if (!lists[lane].IsEmpty && (next is null || turns[lane] < turns[next.Value])) next = lane;
        }
        return next;
    }

    private void Visit(int state)
    {
        if (space.IsGoal(successor) && judge?.CanEnd() != false)
        {
            plan = tree.PathTo(state);
            return;
        }
        int planEstimate = relaxedPlan.Evaluate(successor);
        if (planEstimate == RelaxedPlan.DeadEnd) return;
        if (judge is not null) planEstimate = judge.WithUnfinished(planEstimate);
        int landmarkEstimate = landmarks.Evaluate(tree, state);
        if (planEstimate < best.Plan || landmarkEstimate < best.Landmarks)
        {
            best = (Math.Min(planEstimate, best.Plan), Math.Min(landmarkEstimate, best.Landmarks));
            for (int lane = 0; lane < turns.Length; lane++) turns[lane] -= strategy.Lanes[lane].Boost;
        }
        Expand(state, planEstimate, landmarkEstimate);
    }

    private void Expand(int state, int planEstimate, int landmarkEstimate)
    {
        space.FindAllowed(successor, allowed);
        meter.Spend(4L * lists.Length * allowed.Count);
        int? newness = null;
        Urgency ByNovelty(long kind)
        {
            newness ??= novelty.Evaluate(successor, kind);
            return new Urgency(newness.Value, kind);
        }

        for (int lane = 0; lane < lists.Length; lane++)
        {
            Open(state, lane, strategy.Lanes[lane].Ranking switch
            {
                Ranking.RelaxedPlan => new Urgency(planEstimate, 0),
                Ranking.Landmarks => new Urgency(landmarkEstimate, 0),
                Ranking.Judged => judge!.Rank(planEstimate, relaxedPlan.Finish),
                Ranking.Novelty => ByNovelty(landmarkEstimate),
                _ => ByNovelty((long)landmarkEstimate << 32 | (uint)planEstimate),
            });
        }
    }

    private bool IsPreferred(int number) => relaxedPlan.IsPreferred(number) || judge?.Prefers(number) == true;

    private void Open(int state, int lane, Urgency rank)
    {
        bool isPreferredOnly = strategy.Lanes[lane].IsPreferredOnly;
        foreach (int number in allowed)
        {
            long cost = tree.CostOf(state) + task.Costs[number];
            if (cost >= costBound || (isPreferredOnly && !IsPreferred(number))) continue;
            Urgency urgency = strategy.Weight is { } weight ? new Urgency(cost / scale + weight * rank.First, rank.First) : rank;
            lists[lane].Add(urgency, new Branch(state, number));
        }
    }
}
