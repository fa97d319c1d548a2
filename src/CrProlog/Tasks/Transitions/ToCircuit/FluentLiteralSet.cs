using CrProlog.Grounding;

namespace CrProlog.Transitions;

/// <summary>
/// A set of fluent literals in a circuit: it gives each literal the condition under which it is a member. It starts
/// empty.
/// </summary>
internal sealed class FluentLiteralSet(int fluentCount)
{
    private readonly GroundLit[] conditions = [.. Enumerable.Repeat(GroundLit.False, 2 * fluentCount)];

    public GroundLit this[FluentLiteral literal]
    {
        get => conditions[literal.Index];
        set => conditions[literal.Index] = value;
    }

    public GroundLit[] Of(FluentLiteral[] literals) => Array.ConvertAll(literals, literal => this[literal]);

    public FluentLiteralSet Clone()
    {
        FluentLiteralSet copy = new(fluentCount);
        conditions.CopyTo(copy.conditions, 0);
        return copy;
    }

    /// <summary>The literal that says it has both literals of some fluent.</summary>
    public GroundLit Clash(Circuit circuit) =>
        circuit.Or([.. Fluent.Range(fluentCount).Select(one => circuit.And(this[one.Positive], this[one.Negative]))]);

    /// <summary>The literal that says it has a member that the other lacks.</summary>
    public GroundLit Exceeds(Circuit circuit, FluentLiteralSet other) =>
        circuit.Or([.. conditions.Zip(other.conditions, (mine, theirs) => circuit.And(mine, -theirs))]);
}
