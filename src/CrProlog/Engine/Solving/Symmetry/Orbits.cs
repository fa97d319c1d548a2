using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>
/// Finds the atoms that symmetries of a program can map a leader to, while the pinned atoms stay in place. It never backtracks, so it
/// may miss some. Each symmetry that it uses has passed an exact test.
/// </summary>
internal sealed class Orbits
{
    private readonly GroundRules rules;
    private readonly Budget budget;
    private readonly ColourRefinement refinement;
    private readonly List<int> pinned;
    private readonly ulong[] colours;
    private SymmetryTest? test;

    public Orbits(GroundRules rules, IEnumerable<int> pinned, Budget budget)
    {
        (this.rules, this.budget) = (rules, budget);
        this.pinned = [.. Enumerable.Range(0, GroundLit.FirstAtom), .. pinned];
        refinement = new ColourRefinement(rules, budget);
        colours = ColourRefinement.Start(rules.AtomLimit, this.pinned);
    }

    /// <summary>The literals that it has read.</summary>
    public long Work => refinement.Work + (test?.Work ?? 0);

    /// <summary>The work at which it gives up whatever it is doing.</summary>
    public long WorkLimit { get; set; }

    public bool IsSpent => Work > WorkLimit;

    // Most programs have no symmetry, and never need these.
    private SymmetryTest Test => test ??= new SymmetryTest(rules, budget);

    private ulong[] From => field ??= new ulong[colours.Length];

    private ulong[] To => field ??= new ulong[colours.Length];

    private int[] Images => field ??= new int[colours.Length];

    /// <summary>Call it first. False if fewer of the atoms can be moved, which mostly shows after a few rounds.</summary>
    public bool MayMove(int[] atoms, int least)
    {
        refinement.Refine(colours, until: () => IsSpent || CountWithLookAlikes(atoms) < least);
        return !IsSpent && CountWithLookAlikes(atoms) >= least;
    }

    /// <summary>The atoms that look alike, in classes of two or more that keep the given order.</summary>
    public List<int[]> Classes(IEnumerable<int> atoms) =>
        [.. atoms.GroupBy(atom => colours[atom]).Where(members => members.Count() > 1).Select(members => members.ToArray())];

    /// <summary>Lists those of the other atoms that the leader can be mapped to, and at the end pins it.</summary>
    public IEnumerable<int> Pin(int leader, int[] others)
    {
        ulong[] withLeader = [.. colours];
        SingleOut(withLeader, leader);
        Equivalences orbits = new(colours.Length);
        bool hasFailed = false;
        foreach (int target in others)
        {
            if (!hasFailed && !IsReached(target)) hasFailed = !TryReach(target);
            if (IsReached(target)) yield return target;
        }
        withLeader.CopyTo(colours, 0);
        pinned.Add(leader);

        bool IsReached(int atom) => orbits.Leader(new GroundLit(atom)) == orbits.Leader(new GroundLit(leader));

        bool TryReach(int target)
        {
            withLeader.CopyTo(From, 0);
            colours.CopyTo(To, 0);
            SingleOut(To, target);
            if (!FindSymmetry()) return false;
            for (int atom = 1; atom < Images.Length; atom++) orbits.Equate(new GroundLit(atom), new GroundLit(Images[atom]));
            return true;
        }
    }

    /// <summary>
    /// Lists generators of the symmetries that it can find, each as the moves that it makes among the given atoms.
    /// No symmetry may map one of those to any other atom. A piece of work that finds nothing gives an empty array.
    /// </summary>
    /// <remarks>
    /// Each member of a class is mapped to the next, so interchangeable objects give the swaps of neighbours. Those
    /// can sort any arrangement of the objects by steps that each improve it.
    /// </remarks>
    public IEnumerable<Edge[]> Generators(int[] atoms)
    {
        refinement.Refine(colours, until: () => IsSpent);
        List<Edge[]> fixingPinned = [];
        while (!IsSpent && Classes(atoms).MinBy(members => members.Length) is [var leader, .. var others])
        {
            Equivalences orbits = new(colours.Length);
            fixingPinned.ForEach(moves => Join(orbits, moves));
            int previous = leader;
            foreach (int target in others)
            {
                if (orbits.Leader(new GroundLit(target)) == orbits.Leader(new GroundLit(leader))) continue;
                Edge[] moves = MovesMapping(previous, target, atoms);
                yield return moves;
                if (moves is []) continue;
                Join(orbits, moves);
                fixingPinned.Add(moves);
                previous = target;
            }
            SingleOut(colours, leader);
            pinned.Add(leader);
            fixingPinned.RemoveAll(moves => Array.Exists(moves, move => move.From == leader));
            yield return [];
        }
    }

    private void Join(Equivalences orbits, Edge[] moves)
    {
        budget.Tick(moves.Length);
        foreach (Edge move in moves) orbits.Equate(new GroundLit(move.From), new GroundLit(move.To));
    }

    /// <summary>What a symmetry that maps the source to the target does to the atoms; empty if none is found.</summary>
    private Edge[] MovesMapping(int source, int target, int[] atoms)
    {
        colours.CopyTo(From, 0);
        colours.CopyTo(To, 0);
        SingleOut(From, source);
        SingleOut(To, target);
        if (!FindSymmetry()) return [];
        return [.. atoms.Where(atom => Images[atom] != atom).Select(atom => new Edge(atom, Images[atom]))];
    }

    private int CountWithLookAlikes(int[] atoms) =>
        atoms.Count(atom => colours.AsSpan().IndexOf(colours[atom]) < atom || colours.AsSpan(atom + 1).Contains(colours[atom]));

    private void SingleOut(ulong[] colouring, int atom)
    {
        ColourRefinement.SingleOut(colouring, atom);
        refinement.Refine(colouring, until: () => IsSpent);
    }

    /// <summary>
    /// Looks for a symmetry that turns <see cref="From"/> into <see cref="To"/>, and leaves it in <see cref="Images"/>. Atoms of one
    /// colour are paired in their order. Where that is no symmetry, the first pair is singled out, which splits the rest further.
    /// </summary>
    private bool FindSymmetry()
    {
        while (!IsSpent)
        {
            int[] moved = [.. Enumerable.Range(0, colours.Length).Where(atom => From[atom] != To[atom])];
            int[] sources = [.. moved.OrderBy(atom => From[atom])], targets = [.. moved.OrderBy(atom => To[atom])];
            if (!sources.Select(atom => From[atom]).SequenceEqual(targets.Select(atom => To[atom]))) return false;
            for (int atom = 0; atom < Images.Length; atom++) Images[atom] = atom;
            for (int i = 0; i < moved.Length; i++) Images[sources[i]] = targets[i];
            if (pinned.TrueForAll(atom => Images[atom] == atom) && Test.Holds(Images)) return true;

            int tied = 0;
            while (tied + 1 < moved.Length && From[sources[tied]] != From[sources[tied + 1]]) tied++;
            if (tied + 1 >= moved.Length) return false;
            SingleOut(From, sources[tied]);
            SingleOut(To, targets[tied]);
        }
        return false;
    }
}
