using CrProlog.Actions;
using CrProlog.Diagrams;

namespace CrProlog.Agents;

/// <summary>Something that is done to a summary. The fluents that were certain when it was compiled do not occur in it.</summary>
internal abstract class Operation(int[] fluents)
{
    /// <summary>Those that it reads or writes.</summary>
    public int[] Fluents => fluents;
}

/// <summary>
/// A relation between the values of fluents and the next values of some, with its costs. It may also have marks: variables that say
/// what is assumed on the way. One that writes nothing is a condition.
/// </summary>
internal sealed class Transition : Operation, IEquatable<Transition>
{
    /// <param name="relation">The relation, less its least cost.</param>
    /// <param name="cost">Its least cost.</param>
    /// <param name="written">The variables of the fluents that get a next value, in order.</param>
    /// <param name="marks">The variables of the marks, in order.</param>
    /// <param name="fluents">Those that it reads or writes.</param>
    public Transition(FrozenDiagram relation, long cost, int[] written, int[] marks, int[] fluents) : base(fluents) =>
        (Relation, Cost, Written, Marks) = (relation, cost, written, marks);

    public FrozenDiagram Relation { get; }

    public long Cost { get; }

    public int[] Written { get; }

    public int[] Marks { get; }

    public bool Equals(Transition? other) =>
        other is not null && Cost == other.Cost && Relation.Equals(other.Relation) && Written.SequenceEqual(other.Written);

    public override bool Equals(object? obj) => Equals(obj as Transition);

    public override int GetHashCode() => HashCode.Combine(Relation, Cost, Written.Length);

    public Diagram Forwards(DiagramStore store) => store.Thaw(Relation).Plus(Cost);

    public Diagram Backwards(DiagramStore store) => store.Reverse(Forwards(store), store.Variables(Written));
}

/// <summary>Any number of unrecorded actions, one after another. Each has the item that marks it, and a cost above zero.</summary>
internal sealed class Interlude((int Item, Transition Transition)[] events)
    : Operation([.. events.SelectMany(one => one.Transition.Fluents).Distinct()]), IEquatable<Interlude>
{
    private readonly int hash = events.Aggregate(0, (sum, one) => HashCode.Combine(sum, one));

    public (int Item, Transition Transition)[] Events => events;

    public bool Equals(Interlude? other) => ReferenceEquals(this, other) || (other is not null && events.SequenceEqual(other.Events));

    public override bool Equals(object? obj) => Equals(obj as Interlude);

    public override int GetHashCode() => hash;
}

/// <summary>What one step does from a summary: transitions that hold together, and literals that are certain afterwards.</summary>
internal sealed record StepEffect(List<Transition> Transitions, List<FluentLiteral> Certain);

/// <summary>An operation with the part of a summary that it met, and what it made of it. Equal ones recur, and are then shared.</summary>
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
