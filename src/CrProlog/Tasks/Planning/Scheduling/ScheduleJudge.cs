using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>When a search follows a second path to a state.</summary>
internal enum Revisits
{
    Never,

    /// <summary>
    /// If it is better than all before it, in its value or in the sum of its actions' ends. Plans may be missed.
    /// </summary>
    IfSooner,

    /// <summary>
    /// Unless it has the very schedule of an earlier one, or just returns to where it was. No plan is missed.
    /// </summary>
    IfDifferent,
}

/// <summary>Lets a greedy search follow only the paths that have a schedule, and tells it how long they take.</summary>
internal sealed class ScheduleJudge : IPathJudge
{
    private readonly TimedTask task;
    private readonly TimedProblem problem;
    private readonly Revisits revisits;
    private readonly StateSpace space;
    private readonly Timeline timeline;
    private readonly ScheduleClock? clock;

    // What it knows of each node of the search's tree, and the nodes after the root whose steps the timeline has.
    private readonly Vec<Node> nodes = new();
    private readonly Vec<int> path = new(), climbed = new();

    private readonly TupleTable<int> states;
    private readonly Vec<(double Badness, long Lateness)> records = new();
    private readonly HashSet<(int State, ulong Schedule)> schedules = [];
    private double badness;
    private bool onlyEndsAreLeft;

    /// <param name="task">What is searched.</param>
    /// <param name="revisits">Which paths to a known state to follow.</param>
    /// <param name="workWeight">
    /// If given, states are ranked by their finish plus so many times the work that is left.
    /// </param>
    public ScheduleJudge(TimedTask task, Revisits revisits, double? workWeight = null)
    {
        this.task = task;
        this.revisits = revisits;
        WorkWeight = workWeight ?? 0;
        problem = task.Problem;
        space = new StateSpace(task.Task, problem.Meter);
        timeline = new Timeline(problem.Domain, problem.Deadlines, guardGap: 0);
        if (workWeight is not null && problem.Metric.TimeWeight > 0) clock = new ScheduleClock(task, timeline);
        states = new TupleTable<int>(space.Width) { Cancellation = problem.Meter.Budget.Cancellation };
        nodes.Add(new Node(states.Add(space.Start), Depth: 0, Operator: -1, default, Cost: 0));
        records.Add((0, 0));
    }

    /// <summary>Only paths that are less bad than this are followed.</summary>
    public Func<double> Bound { get; init; } = () => double.MaxValue;

    /// <summary>
    /// Whether a path was turned down for its times or its length. If none was, only the states have mattered.
    /// </summary>
    public bool HasRefused { get; private set; }

    public int Words => 1;

    public IRelaxedClock? Clock => clock;

    private double WorkWeight { get; }

    private Node Last => nodes[path.Count == 0 ? SearchTree.Root : path.Last];

    public bool Admits(SearchTree tree, Branch branch, Span<int> successor)
    {
        int state = states.Find(successor[..space.Width]);
        if (state >= 0 && revisits == Revisits.Never) return false;

        long workBefore = timeline.Work;
        MoveTo(tree, branch.State);
        TimedStep step = task.Steps[branch.Operator];
        DurationRange duration = task.DurationOf(branch.Operator, space, tree[branch.State]);
        long cost = Last.Cost + (step.BeginsAction ? problem.Domain[step.Action].Cost : 0);
        bool isTooLong = step.BeginsAction && timeline.ActionCount == problem.MostSteps;
        bool fits = !isTooLong && timeline.TryPush(step, duration);
        problem.Meter.Spend(300 + 12 * (timeline.Work - workBefore) + 4 * timeline.ActionCount);
        HasRefused |= !fits;
        if (!fits) return false;

        badness = problem.BadnessOf(timeline.Makespan, cost);
        if (state < 0) state = states.Add(successor[..space.Width]);
        if (badness >= Bound() || !IsWorthVisiting(state))
        {
            timeline.Pop();
            return false;
        }
        successor[^1] = nodes.Count;
        path.Add(nodes.Count);
        nodes.Add(new Node(state, path.Count, branch.Operator, duration, cost));
        clock?.Update();
        return true;
    }

    public bool CanEnd()
    {
        if (timeline.RunningCount > 0) return false;
        bool canEnd = timeline.TryFinish(problem.GoalVariables);
        HasRefused |= !canEnd;
        return canEnd;
    }

    // Starting an action that the relaxed plan has must count as progress, and so must ending one.
    public int WithUnfinished(int estimate)
    {
        onlyEndsAreLeft = estimate == 0;
        return 2 * estimate + timeline.RunningCount;
    }

    public bool Prefers(int number) => onlyEndsAreLeft && !task.Steps[number].BeginsAction;

    public Urgency Rank(int estimate, int finish)
    {
        double soFar = problem.WeightOf(badness);
        if (clock is not null)
            soFar = Math.Max(soFar, (double)finish + problem.WeightOf(problem.BadnessOf(0, Last.Cost)));
        return new Urgency((long)(2 * soFar + WorkWeight * estimate), estimate);
    }

    private static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 31)) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 29)) * 0xBF58476D1CE4E5B9;
        return bits ^ (bits >> 32);
    }

    /// <summary>Gives the timeline the steps of the path to a node.</summary>
    private void MoveTo(SearchTree tree, int node)
    {
        climbed.Clear();
        for (; node != SearchTree.Root && !IsOnPath(node); node = tree.ParentOf(node)) climbed.Add(node);
        for (; path.Count > nodes[node].Depth; path.Pop()) timeline.Pop();
        while (climbed.Count > 0)
        {
            path.Add(climbed.Pop());
            bool fits = timeline.TryPush(task.Steps[Last.Operator], Last.Duration);
            System.Diagnostics.Debug.Assert(fits, "A path that was admitted has a schedule.");
        }
    }

    private bool IsOnPath(int node) => nodes[node].Depth <= path.Count && path[nodes[node].Depth - 1] == node;

    private bool IsWorthVisiting(int state)
    {
        if (revisits == Revisits.Never) return true;
        if (revisits == Revisits.IfDifferent) return !ClosesIdleCycle(state) && schedules.Add((state, Fingerprint()));

        long lateness = timeline.Actions.Sum(action => action.End);
        records.GrowTo(state + 1, (double.MaxValue, long.MaxValue));
        (double leastBadness, long leastLateness) = records[state];
        records[state] = (Math.Min(badness, leastBadness), Math.Min(lateness, leastLateness));
        return badness < leastBadness || lateness < leastLateness;
    }

    /// <summary>
    /// Whether the path was in this state before, and no running action has started since. It then fits without the
    /// cycle.
    /// </summary>
    private bool ClosesIdleCycle(int state)
    {
        for (int depth = timeline.DepthOfLastStart; depth <= path.Count; depth++)
        {
            if (nodes[depth == 0 ? SearchTree.Root : path[depth - 1]].State == state) return true;
        }
        return false;
    }

    /// <summary>A hash of the actions and their times, whatever their order in the sequence.</summary>
    private ulong Fingerprint()
    {
        ulong sum = 0;
        foreach ((ActionId action, long start, long end) in timeline.Actions)
            sum += Scramble(Scramble(Scramble((ulong)action.Index + 1) + (ulong)start) + (ulong)end);
        return sum;
    }

    /// <summary>
    /// A node of the search's tree: its state without the judge's word, its last step, and the cost so far.
    /// </summary>
    private readonly record struct Node(int State, int Depth, int Operator, DurationRange Duration, long Cost);
}
