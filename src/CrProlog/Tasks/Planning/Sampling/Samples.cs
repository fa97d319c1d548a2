using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// The few states that stand for all those that a plan must work from. A state in which a plan for them fails becomes the next.
/// Every true plan works for the samples, so what bounds their plans, or rules them out, does so for all.
/// </summary>
internal sealed class Samples(PlanningProblem problem)
{
    // Work on the circuit and on building a task takes about this many units for each fluent or entry.
    private const int SlowWork = 32;

    public List<bool[]> States { get; } = [problem.FirstStart];

    /// <summary>The task of reaching the goal from all the samples at once; null if it plainly has no plan.</summary>
    public PlanningTask? Task { get; private set; } = problem.FirstTask;

    /// <summary>The plans of a search in <see cref="Task"/> that work from every state.</summary>
    public SampleLoop<ActionId[]> Search(Func<PlanningTask, ISearch<int[]>> start) =>
        new(() => Task is { } task ? start(task).Select(task.ActionsOf) : null, Confirm);

    /// <summary>Whether actions that work for the samples work everywhere. If not, there is one more sample.</summary>
    public bool Confirm(ActionId[] actions)
    {
        if (problem.World is null) return true;
        TransitionSystem system = problem.Reduction.Whole;
        Budget budget = problem.Meter.Budget;
        problem.Meter.Spend((long)SlowWork * actions.Length * system.FluentCount);
        if (PlanCheck.FindCounterexample(problem.Dynamics, problem.World, actions, problem.Goal) is not { } state) return true;

        States.Add(state);
        IEnumerable<FluentLiteral> GoalIn(int copy) => problem.Goal.Select(literal => system.InCopy(literal, copy));
        FluentLiteral[] goal = [.. Enumerable.Range(0, States.Count).SelectMany(GoalIn)];
        Task = new Reduction(system.Copies(States.Count, budget), budget).Reduce([.. States.SelectMany(values => values)], goal, budget);
        problem.Meter.Spend((long)SlowWork * States.Count * problem.Reduction.Size);
        return false;
    }
}
