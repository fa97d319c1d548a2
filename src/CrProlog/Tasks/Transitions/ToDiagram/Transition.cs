using CrProlog.Diagrams;

namespace CrProlog.Transitions;

/// <summary>
/// Something that is done to a set of states with costs. The fluents that were certain when it was compiled do not
/// occur in it.
/// </summary>
internal abstract class Operation(int[] fluents)
{
    /// <summary>The fluents that it reads or writes.</summary>
    public int[] Fluents => fluents;
}

/// <summary>
/// A relation between the values of fluents and the next values of some, with its costs. It may also have marks:
/// variables that say what is assumed on the way. One that writes nothing is a condition.
/// </summary>
internal sealed class Transition : Operation, IEquatable<Transition>
{
    /// <param name="relation">The relation, less its least cost.</param>
    /// <param name="cost">Its least cost.</param>
    /// <param name="written">The variables of the fluents that get a next value, in order.</param>
    /// <param name="marks">The variables of the marks, in order.</param>
    /// <param name="fluents">The fluents that it reads or writes.</param>
    public Transition(FrozenDiagram relation, long cost, int[] written, int[] marks, int[] fluents) : base(fluents)
    {
        Relation = relation;
        Cost = cost;
        Written = written;
        Marks = marks;
    }

    public FrozenDiagram Relation { get; }

    public long Cost { get; }

    public int[] Written { get; }

    public int[] Marks { get; }

    public bool Equals(Transition? other) =>
        other is not null && Cost == other.Cost && Relation.Equals(other.Relation)
            && Written.SequenceEqual(other.Written);

    public override bool Equals(object? obj) => Equals(obj as Transition);

    public override int GetHashCode() => HashCode.Combine(Relation, Cost, Written.Length);

    public Diagram Forwards(DiagramStore store) => store.Thaw(Relation).Plus(Cost);

    public Diagram Backwards(DiagramStore store) => store.Reverse(Forwards(store), store.Variables(Written));
}

/// <summary>What one step does: transitions that hold together, and literals that are certain afterwards.</summary>
internal sealed record StepEffect(List<Transition> Transitions, List<FluentLiteral> Certain);
