using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>The actions in order, their cost, and whether it is proven that no plan of any length is cheaper.</summary>
internal sealed record FoundPlan(ActionId[] Actions, long Cost, bool IsCheapest)
{
    /// <summary>That of the domain's metric, if it has one.</summary>
    public double? Value { get; init; }

    /// <summary>In a timed domain: the same actions with their times.</summary>
    public TimedAction[]? Schedule { get; init; }
}

/// <summary>An action with its times, in ticks. One that takes no time ends when it starts.</summary>
internal readonly record struct TimedAction(ActionId Action, long Start, long End);

/// <summary>A search in which each plan has a better <see cref="FoundPlan.Value"/> than the one before.</summary>
internal interface IImprovingSearch : ISearch<FoundPlan>
{
    /// <summary>Once it is exhausted without a plan: whether that proves that there is none.</summary>
    bool IsImpossible { get; }

    /// <summary>Once it has found a plan: whether it is proven that the last is the best.</summary>
    bool IsProvenBest { get; }
}
