using System.Numerics;
using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>
/// Tells atoms apart by the rules that they occur in. A colour is a hash of an atom's surroundings, so a symmetry that keeps the
/// colours before a refinement keeps them after it. Equal colours prove nothing.
/// </summary>
internal sealed class ColourRefinement(GroundRules rules, Budget budget)
{
    private const ulong InHead = 0x9E3779B97F4A7C15, InBody = 0xC2B2AE3D27D4EB4F, UnderNot = 0x165667B19E3779F9;

    private readonly WeightRule[][] sums = rules.BoundsBySum();
    private readonly ulong[] surroundings = new ulong[rules.AtomLimit];
    private readonly uint[] seenColours = new uint[2 * BitOperations.RoundUpToPowerOf2((uint)rules.AtomLimit)];

    /// <summary>The literals that it has read.</summary>
    public long Work { get; private set; }

    /// <summary>One colour for all atoms, but one of its own for each pinned atom.</summary>
    public static ulong[] Start(int atoms, List<int> pinned)
    {
        ulong[] colours = new ulong[atoms];
        Array.Fill(colours, Mix(0));
        foreach (int atom in pinned) colours[atom] = Mix((ulong)atom + 1);
        return colours;
    }

    /// <summary>Gives an atom a colour of its own, which depends only on the one that it had.</summary>
    public static void SingleOut(ulong[] colours, int atom) => colours[atom] = Mix(~colours[atom]);

    /// <summary>Refines until no class splits, or the caller has seen enough.</summary>
    public void Refine(ulong[] colours, Func<bool> until)
    {
        for (int classes = CountClasses(colours), before = 0; classes > before && !until();)
        {
            Array.Clear(surroundings);
            ReadRules(colours);
            foreach (WeightRule[] bounds in sums) ReadSum(bounds, colours);
            for (int atom = 0; atom < colours.Length; atom++) colours[atom] = Mix(colours[atom] + surroundings[atom]);
            (before, classes) = (classes, CountClasses(colours));
        }
    }

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 32)) * InHead + 1;
        return value ^ (value >> 29);
    }

    private static ulong RoleOf(GroundLit literal) => literal.IsPositive ? InBody : UnderNot;

    private void ReadRules(ulong[] colours)
    {
        foreach (GroundRule rule in rules)
        {
            budget.Tick();
            Work += 1 + rule.Head.Length + rule.Body.Length;
            ulong whole = rule.IsChoice ? 1UL : 0;
            foreach (GroundLit atom in rule.Head) whole += colours[atom.Atom] * InHead;
            foreach (GroundLit literal in rule.Body) whole += colours[literal.Atom] * RoleOf(literal);
            whole = Mix(whole);
            foreach (GroundLit atom in rule.Head) surroundings[atom.Atom] += whole * InHead;
            foreach (GroundLit literal in rule.Body) surroundings[literal.Atom] += whole * RoleOf(literal);
        }
    }

    private void ReadSum(WeightRule[] bounds, ulong[] colours)
    {
        (GroundLit[] literals, long[] weights) = (bounds[0].Literals, bounds[0].Weights);
        budget.Tick(literals.Length);
        Work += literals.Length + bounds.Length;
        ulong whole = 0;
        foreach (WeightRule rule in bounds) whole += colours[rule.Head.Atom] * Role(InHead, rule.Bound);
        for (int i = 0; i < literals.Length; i++) whole += colours[literals[i].Atom] * Role(RoleOf(literals[i]), weights[i]);
        whole = Mix(whole);
        foreach (WeightRule rule in bounds) surroundings[rule.Head.Atom] += whole * Role(InHead, rule.Bound);
        for (int i = 0; i < literals.Length; i++) surroundings[literals[i].Atom] += whole * Role(RoleOf(literals[i]), weights[i]);

        static ulong Role(ulong place, long number) => Mix(place + (ulong)number) | 1;
    }

    private int CountClasses(ulong[] colours)
    {
        Array.Clear(seenColours);
        Work += colours.Length;
        int classes = 0, mask = seenColours.Length - 1;
        foreach (ulong colour in colours)
        {
            uint print = (uint)(colour >> 32) | 1;
            int slot = (int)colour & mask;
            while (seenColours[slot] != 0 && seenColours[slot] != print) slot = (slot + 1) & mask;
            if (seenColours[slot] == 0) classes++;
            seenColours[slot] = print;
        }
        return classes;
    }
}
