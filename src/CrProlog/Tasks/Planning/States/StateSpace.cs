using System.Numerics;
using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>The states of a task and the operators between them. It serves one search at a time.</summary>
internal sealed class StateSpace
{
    private readonly PlanningTask task;
    private readonly PackedAction[] operators;
    private readonly WorkMeter meter;
    private readonly int fluentWords;
    private readonly PackedDynamics dynamics;

    // Each operator is filed under a fluent that it needs, and is tested only where that holds. The last entry has the others.
    private readonly Graph watchers;

    public StateSpace(PlanningTask task, WorkMeter meter)
    {
        TransitionSystem system = task.System;
        this.task = task;
        this.meter = meter;
        operators = system.Operators;
        fluentWords = PackedState.WordsFor(system.FluentCount);
        dynamics = new PackedDynamics(system, meter);
        Start = dynamics.Pack(task.Start);
        watchers = Graph.Grouping(system.FluentCount + 1, Array.ConvertAll(operators, Watched));
    }

    /// <summary>The words in a state.</summary>
    public int Width => dynamics.Width;

    public int[] Start { get; }

    /// <summary>Reads the quantities of states; null if they have none.</summary>
    public PackedNumbers? Numbers => dynamics.Numbers;

    public bool IsGoal(ReadOnlySpan<int> state) => state.HoldAll(task.Goal);

    /// <summary>Fills a list with the operators whose needs hold, and whose obstacles do not.</summary>
    public void FindAllowed(ReadOnlySpan<int> state, Vec<int> allowed)
    {
        allowed.Clear();
        AddAllowed(state, watchers[task.System.FluentCount], allowed);
        for (int word = 0; word < fluentWords; word++)
        {
            for (int bits = state[word]; bits != 0; bits &= bits - 1)
                AddAllowed(state, watchers[word * PackedState.WordBits + BitOperations.TrailingZeroCount(bits)], allowed);
        }
    }

    public bool IsAllowed(ReadOnlySpan<int> state, int number) => PackedDynamics.IsAllowed(state, operators[number]);

    /// <inheritdoc cref="PackedDynamics.TryApply"/>
    public bool TryApply(ReadOnlySpan<int> state, int number, Span<int> next) =>
        dynamics.TryApply(state, operators[number], next);

    private void AddAllowed(ReadOnlySpan<int> state, ReadOnlySpan<int> candidates, Vec<int> allowed)
    {
        meter.Spend(1 + 3 * candidates.Length);
        foreach (int number in candidates)
        {
            if (IsAllowed(state, number)) allowed.Add(number);
        }
    }

    /// <summary>The needed fluent that the fewest rules read.</summary>
    private int Watched(PackedAction one)
    {
        (int watched, int fewest) = (task.System.FluentCount, int.MaxValue);
        foreach (FluentLiteral need in one.Needs)
        {
            int readers = task.Relaxed.Readers[task.Relaxed.NodeOf(need)].Length;
            if (need.IsPositive && readers < fewest) (watched, fewest) = (need.Fluent.Index, readers);
        }
        return watched;
    }
}
