using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Any number of unrecorded actions, one after another. Each has the item that marks it, and a cost above zero.
/// </summary>
internal sealed class UnseenActions((int Item, Transition Transition)[] events)
    : Operation([.. events.SelectMany(one => one.Transition.Fluents).Distinct()]), IEquatable<UnseenActions>
{
    private readonly int hash = events.Aggregate(0, (sum, one) => HashCode.Combine(sum, one));

    public (int Item, Transition Transition)[] Events => events;

    public bool Equals(UnseenActions? other) =>
        ReferenceEquals(this, other) || (other is not null && events.SequenceEqual(other.Events));

    public override bool Equals(object? obj) => Equals(obj as UnseenActions);

    public override int GetHashCode() => hash;
}

/// <summary>
/// An operation with the part of a summary that it met, and what it made of it. Equal ones recur, and are then shared.
/// </summary>
/// <param name="Operation">What was done.</param>
/// <param name="Before">The sum of the factors and certain values that it met.</param>
/// <param name="After">What they became, less the rise.</param>
/// <param name="Rise">How much the least cost rose.</param>
internal sealed record Change(Operation Operation, FrozenDiagram Before, FrozenDiagram After, long Rise);

/// <summary>A change at its place in the history.</summary>
/// <param name="Change">The change.</param>
/// <param name="Step">The step of what it assumes.</param>
/// <param name="Fluent">One of its cluster.</param>
internal readonly record struct TimedChange(Change Change, int Step, int Fluent);

/// <summary>Something assumed at a step, by its item in the order of variables.</summary>
internal readonly record struct Mark(int Step, int Item) : IComparable<Mark>
{
    public int CompareTo(Mark other) => (Step, Item).CompareTo((other.Step, other.Item));
}
