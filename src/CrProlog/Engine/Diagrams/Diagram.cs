namespace CrProlog.Diagrams;

/// <summary>
/// A function from the values of numbered variables to costs, as an edge-valued decision diagram in a <see cref="DiagramStore"/>.
/// What is impossible has no cost at all. A set is a function whose only cost is zero, so a sum intersects sets and a minimum unites them.
/// </summary>
/// <param name="Node">The function less its least cost.</param>
/// <param name="Least">Its least cost.</param>
internal readonly record struct Diagram(int Node, long Least)
{
    public static Diagram Nothing => new(0, 0);

    public static Diagram Everything => new(1, 0);

    public bool IsNothing => Node == 0;

    public bool IsConstant => Node <= 1;

    public static Diagram Constant(bool truth) => truth ? Everything : Nothing;

    public Diagram Plus(long cost) => IsNothing ? this : new(Node, Least + cost);
}

/// <summary>A test of one variable. The cheaper side costs nothing, so equal functions have equal nodes.</summary>
/// <param name="Variable">Less than every variable below it.</param>
/// <param name="Low">The node where it is false.</param>
/// <param name="High">The node where it is true.</param>
/// <param name="Tilt">How much more the true side costs.</param>
internal readonly record struct DiagramNode(int Variable, int Low, int High, long Tilt)
{
    public Diagram IfFalse => new(Low, Math.Max(0, -Tilt));

    public Diagram IfTrue => new(High, Math.Max(0, Tilt));
}

/// <summary>Diagrams have outgrown what is worth keeping, so the work has to be done by the solver.</summary>
internal sealed class DiagramOverflowException : Exception;
