using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>
/// Removes models that are mirror images of others, such as colourings with the colours swapped. If symmetries map a leader to some
/// atoms and one of those is true, then an image of the model has the leader true, so each may be made to imply it. The next leader
/// is chosen under the symmetries that leave this one in place (Schreier-Sims cuts).
/// </summary>
/// <param name="main">The search, whose activities choose the leaders.</param>
/// <param name="program">It must have no open atoms.</param>
/// <param name="distinguishing">Every combination of these literals that has a model keeps one.</param>
internal sealed class SymmetryBreaking(Search main, WholeProgram program, Lit[] distinguishing)
{
    private const int BusiestAtoms = 32;
    private const long LeastEffort = 1_000_000;

    private readonly Trail trail = main.Trail;
    private readonly Vec<Lit> atomLiterals = program.AtomLiterals;
    private readonly List<Lit> leaders = [];

    /// <summary>Clauses of two literals. It may take as long as the search so far.</summary>
    public List<Lit[]> Cuts()
    {
        if (!main.Settle()) return [];
        HashSet<int> read = [.. distinguishing.Where(literal => !literal.IsConstant).Select(literal => literal.Variable)];
        IEnumerable<int> atoms = Enumerable.Range(GroundLit.FirstAtom, atomLiterals.Count - GroundLit.FirstAtom);
        IEnumerable<int> pinned = atoms.Where(atom => read.Contains(atomLiterals[atom].Variable));
        IEnumerable<int> free = atoms.Where(atom => trail.IsOpen(atomLiterals[atom]) && !read.Contains(atomLiterals[atom].Variable));
        int[] busiest = [.. free.Where(IsBusy).OrderByDescending(Activity).Take(BusiestAtoms)];
        if (busiest.Length == 0) return [];
        Orbits orbits = new(program.Rules, pinned, Math.Max(LeastEffort, main.Clauses.Work), main.Budget);
        return orbits.MayMoveAny(busiest) ? Cuts(orbits, orbits.Classes(free.OrderByDescending(Activity))) : [];
    }

    private List<Lit[]> Cuts(Orbits orbits, List<int[]> families)
    {
        List<Lit[]> cuts = [];
        while (!orbits.IsSpent && NextClass(orbits, families) is [var first, .. var others])
        {
            Lit leader = atomLiterals[first];
            leaders.Add(leader);
            foreach (int atom in orbits.Pin(first, others)) cuts.Add([Lit.Not(atomLiterals[atom]), leader]);
        }
        return cuts;
    }

    /// <summary>
    /// A family is a class from before any leader was pinned. A cut is strongest where the leaders rule out the rest of the family:
    /// a node beside those with the first colours must take a new one. Activity breaks ties.
    /// </summary>
    private int[]? NextClass(Orbits orbits, List<int[]> families)
    {
        try
        {
            bool hasLeaders = DisjointCores.AssumeAll(main, [.. leaders]);
            return families
                .SelectMany(family => orbits.Classes(family).Select(members => (Members: members, Relatives: family.Except(members))))
                .Where(entry => IsBusy(entry.Members[0]) && !(hasLeaders && trail.IsFalse(atomLiterals[entry.Members[0]])))
                .OrderBy(entry => hasLeaders ? entry.Relatives.Count(atom => !trail.IsFalse(atomLiterals[atom])) : 0)
                .ThenByDescending(entry => entry.Members.Sum(Activity))
                .Select(entry => entry.Members)
                .FirstOrDefault();
        }
        finally
        {
            main.Backtrack(0);
        }
    }

    private bool IsBusy(int atom) => Activity(atom) >= 1;

    private float Activity(int atom) => main.Branching.ActivityOf(atomLiterals[atom].Variable);
}
