namespace CrProlog.Actions;

internal sealed class PddlType(string name, int number)
{
    public string Name => name;

    public int Number => number;

    public List<PddlType> Parents { get; } = [];

    /// <summary>Its objects, those of its subtypes included.</summary>
    public SortedSet<int> Members { get; } = [];

    /// <summary>For <c>(either ...)</c>, the types that it joins.</summary>
    public PddlType[] Alternatives { get; set; } = [];

    /// <summary>Whether an object could be of both types: one is, or one type lies under the other.</summary>
    public bool MayShareWith(PddlType other)
    {
        if (Alternatives is not []) return Array.Exists(Alternatives, other.MayShareWith);
        if (other.Alternatives is not []) return other.MayShareWith(this);
        return IsUnder(other) || other.IsUnder(this) || Members.Overlaps(other.Members);
    }

    /// <summary>
    /// Whether it is the other type or a subtype of it. Every type is under the first, which is <c>object</c>.
    /// </summary>
    public bool IsUnder(PddlType other)
    {
        HashSet<PddlType> above = [this];
        Stack<PddlType> open = new(above);
        while (open.TryPop(out PddlType? type))
        {
            foreach (PddlType parent in type.Parents.Where(above.Add)) open.Push(parent);
        }
        return other.Number == 0 || above.Contains(other);
    }
}
