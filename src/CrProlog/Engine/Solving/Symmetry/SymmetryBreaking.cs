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
    private const long FirstEffort = 2_000_000;

    private readonly Trail trail = main.Trail;
    private readonly Vec<Lit> atomLiterals = program.AtomLiterals;
    private readonly List<Lit> leaders = [];
    private IEnumerator<Lit[]?>? cuts;
    private long workAtLastRun;

    public bool IsFinished { get; private set; }

    /// <summary>Whether the search has done enough since the last run to pay for another.</summary>
    public bool IsAffordable => main.Clauses.Work >= workAtLastRun * 1.5;

    // A fixed amount settles a small program at once. A large one gets as much as the search has had.
    private long Allowance => FirstEffort + main.Clauses.Work;

    private HashSet<int> Read => field ??= [.. distinguishing.Where(literal => !literal.IsConstant).Select(literal => literal.Variable)];

    private IEnumerable<int> Atoms => Enumerable.Range(GroundLit.FirstAtom, atomLiterals.Count - GroundLit.FirstAtom);

    private Orbits Orbits => field ??= new Orbits(program.Rules, Atoms.Where(IsRead), main.Budget);

    /// <summary>Goes on where the last run stopped, and returns clauses of two literals.</summary>
    public List<Lit[]> Run()
    {
        List<Lit[]> found = [];
        cuts ??= Cuts().GetEnumerator();
        IsFinished = !main.Settle();
        while (!IsFinished && Orbits.Work < Allowance)
        {
            Orbits.WorkLimit = Orbits.Work + Allowance;
            IsFinished = !cuts.MoveNext();
            if (IsFinished || cuts.Current is null) break;
            found.Add(cuts.Current);
        }
        workAtLastRun = main.Clauses.Work;
        return found;
    }

    /// <summary>Null stands for a pause, while the atoms that can still be moved take part in no conflict.</summary>
    private IEnumerable<Lit[]?> Cuts()
    {
        IEnumerable<int> free = Atoms.Where(atom => trail.IsOpen(atomLiterals[atom]) && !IsRead(atom));

        // Most programs have a few symmetric atoms on their fringe, and cuts on those only cost time.
        // An atom such as "the node has some colour" can be busier than the colours, so the chosen atoms get a look of their own.
        if (!BusiestMayMove(free) && !BusiestMayMove(free.Intersect(ChosenAtoms()))) yield break;
        List<int[]> families = Orbits.Classes(free);
        while (!Orbits.IsSpent && families.Exists(family => Orbits.Classes(family).Count > 0))
        {
            if (NextClass(families) is not [var first, .. var others])
            {
                yield return null;
                continue;
            }
            leaders.Add(atomLiterals[first]);
            foreach (int atom in Orbits.Pin(first, others)) yield return [Lit.Not(atomLiterals[atom]), atomLiterals[first]];
        }
    }

    private bool BusiestMayMove(IEnumerable<int> atoms)
    {
        int[] busiest = [.. atoms.Where(IsBusy).OrderByDescending(Activity).Take(BusiestAtoms)];
        return Orbits.MayMove(busiest, least: 1 + busiest.Length / 4);
    }

    private List<int> ChosenAtoms()
    {
        List<int> chosen = [];
        foreach (GroundRule rule in program.Rules.WithHeads)
        {
            main.Budget.Tick();
            if (!rule.IsChoice && rule.Head.Length < 2) continue;
            foreach (GroundLit atom in rule.Head) chosen.Add(atom.Atom);
        }
        return chosen;
    }

    /// <summary>
    /// A family is a class from before any leader was pinned. A cut is strongest where the leaders rule out the rest of the family:
    /// a node beside those with the first colours must take a new one. Activity breaks ties.
    /// </summary>
    private int[]? NextClass(List<int[]> families)
    {
        try
        {
            bool hasLeaders = DisjointCores.AssumeAll(main, [.. leaders]);
            return families
                .SelectMany(family => ClassesOf(family, hasLeaders))
                .Where(entry => IsBusy(entry.Members[0]) && !(hasLeaders && trail.IsFalse(atomLiterals[entry.Members[0]])))
                .OrderBy(entry => entry.PossibleRelatives)
                .ThenByDescending(entry => entry.Members.Sum(Activity))
                .Select(entry => entry.Members)
                .FirstOrDefault();
        }
        finally
        {
            main.Backtrack(0);
        }
    }

    private IEnumerable<(int[] Members, int PossibleRelatives)> ClassesOf(int[] family, bool hasLeaders)
    {
        main.Budget.Tick(family.Length);
        int inFamily = Possible(family);
        return Orbits.Classes(family.OrderByDescending(Activity)).Select(members => (members, inFamily - Possible(members)));

        int Possible(int[] atoms) => hasLeaders ? atoms.Count(atom => !trail.IsFalse(atomLiterals[atom])) : 0;
    }

    private bool IsRead(int atom) => Read.Contains(atomLiterals[atom].Variable);

    /// <summary>Whether it has taken part in a conflict, or nothing is known yet.</summary>
    private bool IsBusy(int atom) => Activity(atom) >= 1 || main.Conflicts == 0;

    private float Activity(int atom) => main.Branching.ActivityOf(atomLiterals[atom].Variable);
}
