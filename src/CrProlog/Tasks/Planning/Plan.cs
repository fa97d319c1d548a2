using System.Text.Json.Serialization;

namespace CrProlog;

/// <summary>A sequence of actions that reaches a goal in every model.</summary>
public sealed class Plan
{
    private readonly Lazy<IReadOnlyList<IReadOnlyList<Term>>> states;
    private readonly double? metricValue;

    /// <summary>A plan with these values of its properties, such as one that was stored.</summary>
    [JsonConstructor]
    public Plan(IReadOnlyList<Term> actions, long cost, bool isCheapest, IReadOnlyList<IReadOnlyList<Term>> states)
        : this(actions, cost, isCheapest, () => states)
    {
    }

    internal Plan(IReadOnlyList<Term> actions, long cost, bool isCheapest,
        Func<IReadOnlyList<IReadOnlyList<Term>>> findStates) =>
        (Actions, Cost, IsCheapest, states) = (actions, cost, isCheapest, new(findStates));

    /// <summary>
    /// The actions, in order; none if the goal holds already. Those of a timed plan are in the order of their starts.
    /// </summary>
    public IReadOnlyList<Term> Actions { get; }

    /// <summary>The sum of the actions' costs. Under a PDDL metric it is <see cref="Value"/>, rounded up.</summary>
    public long Cost { get; }

    /// <summary>
    /// The value of a PDDL problem's metric, which may be a fraction, and is NaN if it has none. Without a metric it is
    /// the makespan of a timed plan, and the <see cref="Cost"/> of any other.
    /// </summary>
    public double Value
    {
        get => metricValue ?? Cost;
        init => metricValue = value;
    }

    /// <summary>
    /// The actions with their times; null unless the domain has durative actions or timed initial literals.
    /// </summary>
    public IReadOnlyList<ScheduledAction>? Schedule { get; init; }

    /// <summary>When the last action of the <see cref="Schedule"/> ends; null if there is no schedule.</summary>
    public double? Makespan =>
        Schedule is null
            ? null : Math.Round(Schedule.Select(one => one.Start + (one.Duration ?? 0)).DefaultIfEmpty().Max(), 3);

    /// <summary>
    /// Whether it was proven, by the time it was found, that no plan of any length costs less. If the proof comes
    /// later, the sequence ends with <see cref="ActionSequence{T}.IsComplete"/> set.
    /// </summary>
    public bool IsCheapest { get; }

    /// <summary>
    /// The literals, such as <c>loaded</c> or <c>-alive</c>, that hold in every model now and after each action. A
    /// fluent with neither literal is unknown. For a timed action that is the state just after its end. They are worked
    /// out on first use, under the cancellation token of the search.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Term>> States => states.Value;

    /// <summary>The actions, as a list in brackets.</summary>
    public override string ToString() => $"[{string.Join(", ", Actions)}]";
}
