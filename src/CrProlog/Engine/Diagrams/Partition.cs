namespace CrProlog.Diagrams;

/// <summary>Disjoint sets of small integers, each known by its least member.</summary>
internal sealed class Partition(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    public int Find(int member)
    {
        while (parents[member] != member)
        {
            parents[member] = parents[parents[member]];
            member = parents[member];
        }
        return member;
    }

    public void Join(int first, int second)
    {
        (first, second) = (Find(first), Find(second));
        parents[Math.Max(first, second)] = Math.Min(first, second);
    }

    public void JoinAll(ReadOnlySpan<int> members)
    {
        foreach (int member in members) Join(members[0], member);
    }
}
