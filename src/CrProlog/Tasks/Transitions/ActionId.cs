namespace CrProlog.Transitions;

/// <summary>An action, by its place among those of a domain.</summary>
internal readonly record struct ActionId(int Index) : IComparable<ActionId>
{
    public static IEnumerable<ActionId> Range(int count) =>
        Enumerable.Range(0, count).Select(index => new ActionId(index));

    public int CompareTo(ActionId other) => Index.CompareTo(other.Index);
}
