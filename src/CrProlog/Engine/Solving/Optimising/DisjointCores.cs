using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Finds many disjoint cores in one pass of propagation: an assumption that fails is left out, and the pass goes on. One search for
/// each core would take time in the product of cores and assumptions.
/// </summary>
internal static class DisjointCores
{
    // A core that overlaps an earlier one is work lost, and so ends the pass when there are too many.
    private const int FreeOverlaps = 4;

    public static List<Lit[]> Find(Search search, ReadOnlySpan<Lit> hard, Lit[] soft)
    {
        List<Lit[]> cores = [];
        Vec<Lit> core = new();
        if (!AssumeAll(search, hard)) return cores;
        HashSet<Lit> spent = [];
        int hardLevels = search.Trail.Level, overlaps = 0;
        foreach (Lit assumption in soft)
        {
            if (Assume(search, assumption, core)) continue;
            Lit[] found = core.ToArray();
            if (Array.Exists(found, spent.Contains))
            {
                if (++overlaps > FreeOverlaps + cores.Count) break;
                continue;
            }
            spent.UnionWith(found.Where(member => member == assumption || search.Trail.LevelOf(member) > hardLevels));
            cores.Add(found);
        }
        search.Backtrack(0);
        return cores;
    }

    /// <summary>Starts from level 0, and goes back there if propagation shows that they cannot hold.</summary>
    public static bool AssumeAll(Search search, ReadOnlySpan<Lit> assumptions)
    {
        if (!search.Settle()) return false;
        Vec<Lit> core = new();
        foreach (Lit assumption in assumptions)
        {
            if (Assume(search, assumption, core)) continue;
            search.Backtrack(0);
            return false;
        }
        return true;
    }

    /// <summary>If it fails, the trail is as it was, and the core has the assumptions to blame.</summary>
    private static bool Assume(Search search, Lit assumption, Vec<Lit> core)
    {
        Trail trail = search.Trail;
        if (trail.IsTrue(assumption)) return true;
        core.Clear();
        if (trail.IsFalse(assumption))
        {
            core.Add(assumption);
            search.Analysis.TraceToDecisions([assumption], core);
            return false;
        }
        trail.Decide(assumption);
        if (search.Propagate()) return true;
        search.Analysis.TraceToDecisions(trail.Conflict.Span, core);
        if (!core.Span.Contains(assumption)) core.Add(assumption);
        search.Backtrack(trail.Level - 1);
        return false;
    }
}
