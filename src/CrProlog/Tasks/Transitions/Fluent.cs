namespace CrProlog.Transitions;

/// <summary>A fluent, by its place among those of a domain.</summary>
internal readonly record struct Fluent(int Index)
{
    public FluentLiteral Positive => new(2 * Index);

    public FluentLiteral Negative => new(2 * Index + 1);

    public static IEnumerable<Fluent> Range(int count) => Enumerable.Range(0, count).Select(index => new Fluent(index));

    public FluentLiteral WithValue(bool value) => value ? Positive : Negative;
}

/// <summary>
/// A fluent or its negation. The two have neighbouring indexes, so an array over literals is twice one over fluents.
/// </summary>
internal readonly record struct FluentLiteral(int Index)
{
    public Fluent Fluent => new(Index >> 1);

    public bool IsPositive => (Index & 1) == 0;

    public FluentLiteral Opposite => new(Index ^ 1);

    /// <summary>The literal of the same sign for another fluent.</summary>
    public FluentLiteral For(Fluent other) => other.WithValue(IsPositive);
}
