using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>A move in a belief, and the sequel that a plan hopes for.</summary>
internal sealed record HopedStep(Belief Before, BeliefMove Move, int Sequel)
{
    public Belief After => Move.Sequels[Sequel].Belief;
}

/// <summary>What a <see cref="BeliefSearch"/> looks for.</summary>
/// <param name="Start">Where it starts.</param>
/// <param name="IsTarget">Whether a belief will do as an end.</param>
internal sealed record BeliefQuest(Belief Start, Func<Belief, bool> IsTarget)
{
    /// <summary>The plan must be possible from one of these states of the start. Null stands for all of them.</summary>
    public Diagram? Focus { get; init; }

    /// <summary>How much more the estimate counts than the cost so far. With zero, the nearest target is found.</summary>
    public int Weight { get; init; }

    /// <summary>The value that hidden fluents take, where they can, in the state that an estimate is made for.</summary>
    public bool SampleValue { get; init; } = true;
}

/// <summary>
/// Best-first search for a plan that hopes for the best sequel of each move, and takes no move that risks a known dead
/// end. It is complete: if it is exhausted, its start has no policy.
/// </summary>
internal sealed class BeliefSearch : ISearch<List<HopedStep>>
{
    private readonly BeliefSpace space;
    private readonly HopefulTask task;
    private readonly DeadEnds deadEnds;
    private readonly BeliefQuest quest;
    private readonly HashSet<(Belief Belief, Diagram Focus)> closed = [];
    private readonly PriorityQueue<Visit, (long Rank, long Estimate, int Order)> open = new();

    // Many beliefs share the state that stands for them.
    private readonly TupleTable<int> samples = new(TupleTable.AnyWidth);
    private readonly List<int> estimates = [];
    private int opened;

    public BeliefSearch(BeliefSpace space, HopefulTask task, DeadEnds deadEnds, BeliefQuest quest)
    {
        this.space = space;
        this.task = task;
        this.deadEnds = deadEnds;
        this.quest = quest;
        Open(new Visit(quest.Start, quest.Focus ?? quest.Start.Hidden, Cost: 0, Parent: null, By: null));
    }

    public List<HopedStep> Result { get; private set; } = [];

    /// <summary>The beliefs that have been expanded.</summary>
    public IEnumerable<Belief> Expanded => closed.Select(entry => entry.Belief);

    /// <summary>Expands one belief.</summary>
    public SearchStatus Advance()
    {
        if (!open.TryDequeue(out Visit? visit, out _)) return SearchStatus.Exhausted;
        if (!closed.Add((visit.Belief, visit.Focus))) return SearchStatus.Working;
        if (visit.Parent is not null && quest.IsTarget(visit.Belief))
        {
            Result = [];
            for (Visit step = visit; step.Parent is not null; step = step.Parent) Result.Add(step.By!);
            Result.Reverse();
            return SearchStatus.Found;
        }
        foreach (ActionId action in task.ActionsIn(task.StateOf(visit.Belief, visit.Focus)))
        {
            if (space.MoveOf(visit.Belief, action) is { } move && deadEnds.IsSafe(move)) Follow(visit, move);
        }
        return SearchStatus.Working;
    }

    private void Follow(Visit visit, BeliefMove move)
    {
        Diagram? focus = quest.Focus is null ? null : move.Step.After(space.Store, visit.Focus);
        foreach ((int index, Sequel sequel) in move.Sequels.Index())
        {
            Diagram reached = focus is null ? sequel.Belief.Hidden : space.Store.Sum(focus.Value, sequel.Fits);
            if (reached.IsNothing || closed.Contains((sequel.Belief, reached))) continue;
            long cost = visit.Cost + task.WeightOf(move.Action);
            Open(new Visit(sequel.Belief, reached, cost, visit, new HopedStep(visit.Belief, move, index)));
        }
    }

    private void Open(Visit visit)
    {
        int estimate = quest.Weight == 0 ? 0 : EstimateOf(visit);
        if (estimate != RelaxedPlan.DeadEnd) open.Enqueue(visit, (visit.Cost + (long)quest.Weight * estimate, estimate, opened++));
    }

    private int EstimateOf(Visit visit)
    {
        int[] state = task.StateOf(visit.Belief, visit.Focus, quest.SampleValue);
        int row = samples.Add(state);
        if (row == estimates.Count) estimates.Add(task.Estimate(state));
        return estimates[row];
    }

    /// <summary>A belief, the part of it that the focus leads to, and the way there.</summary>
    private sealed record Visit(Belief Belief, Diagram Focus, long Cost, Visit? Parent, HopedStep? By);
}
