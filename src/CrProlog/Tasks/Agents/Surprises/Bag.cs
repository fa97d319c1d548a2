namespace CrProlog.Agents;

/// <summary>An immutable multiset. Two are equal if they have the same members equally often.</summary>
internal sealed class Bag<T> : IEquatable<Bag<T>> where T : IComparable<T>, IEquatable<T>
{
    private readonly int hash;

    public Bag(IEnumerable<T> members)
    {
        Members = [.. members];
        Array.Sort(Members);
        hash = Members.Aggregate(0, (sum, member) => HashCode.Combine(sum, member));
    }

    /// <summary>In order.</summary>
    public T[] Members { get; }

    public int Count => Members.Length;

    public Bag<T> With(IEnumerable<T> more) => new(Members.Concat(more));

    public bool IsProperPartOf(Bag<T> other)
    {
        int matched = 0;
        foreach (T member in other.Members)
        {
            if (matched < Count && Members[matched].Equals(member)) matched++;
        }
        return matched == Count && Count < other.Count;
    }

    public bool Equals(Bag<T>? other) =>
        other is not null && hash == other.hash && Members.SequenceEqual(other.Members);

    public override bool Equals(object? obj) => Equals(obj as Bag<T>);

    public override int GetHashCode() => hash;
}
