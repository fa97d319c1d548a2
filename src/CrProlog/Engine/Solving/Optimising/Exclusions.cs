using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Finds disjoint groups of soft assumptions of which at most one can hold, by propagating each on its own. Cores would need one
/// search for each member of a group, and would mix the groups up.
/// </summary>
internal static class Exclusions
{
    private const int SmallestGroup = 3, MostPairs = 1 << 20, WorkPerVariable = 50;

    public static List<Lit[]> Find(Search search, ReadOnlySpan<Lit> hard, Lit[] soft)
    {
        if (soft.Length < SmallestGroup || !DisjointCores.AssumeAll(search, hard)) return [];
        Vec<Edge> pairs = ExclusivePairs(search, soft);
        search.Backtrack(0);
        if (pairs.Count == 0) return [];
        Graph excluded = new(soft.Length, pairs.Span);
        List<Lit[]> groups = [];

        // By assumption: how many members of the growing group exclude it; negative once it is in a group.
        int[] agreeing = new int[soft.Length];
        foreach (int seed in Enumerable.Range(0, soft.Length).OrderBy(index => excluded[index].Length))
        {
            if (agreeing[seed] < 0 || excluded[seed].Length < SmallestGroup - 1) continue;
            List<int> group = Grow(seed, excluded, agreeing, search.Budget);
            if (group.Count < SmallestGroup) continue;
            group.ForEach(member => agreeing[member] = -1);
            groups.Add([.. group.Select(member => soft[member])]);
        }
        return groups;
    }

    /// <summary>Pairs of indexes, each in both directions.</summary>
    private static Vec<Edge> ExclusivePairs(Search search, Lit[] soft)
    {
        Trail trail = search.Trail;
        LiteralIndex indexOf = new(soft);
        Vec<Edge> pairs = new();
        long lastWork = search.Clauses.Work + (long)WorkPerVariable * trail.Variables;
        for (int index = 0; index < soft.Length && search.Clauses.Work < lastWork && pairs.Count < MostPairs; index++)
        {
            if (!trail.IsOpen(soft[index])) continue;
            int start = trail.Count;
            trail.Decide(soft[index]);
            int end = search.Propagate() ? trail.Count : start;
            for (int position = start; position < end; position++)
            {
                int other = indexOf[Lit.Not(trail[position])];
                if (other >= 0) pairs.AddRange([new Edge(index, other), new Edge(other, index)]);
            }
            search.Propagation.Backtrack(trail.Level - 1);
        }
        return pairs;
    }

    private static List<int> Grow(int seed, Graph excluded, int[] agreeing, Budget budget)
    {
        List<int> group = [];
        Join(seed);
        foreach (int candidate in excluded[seed])
            if (agreeing[candidate] == group.Count) Join(candidate);
        foreach (int candidate in excluded[seed]) agreeing[candidate] = Math.Min(agreeing[candidate], 0);
        return group;

        // A pair may be listed twice, but counts once.
        void Join(int member)
        {
            budget.Tick(excluded[member].Length);
            foreach (int other in excluded[member])
                if (agreeing[other] == group.Count) agreeing[other]++;
            group.Add(member);
        }
    }
}
