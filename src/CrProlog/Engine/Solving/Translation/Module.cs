using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>
/// One batch of rules, over atoms of its own, so that translating it takes time in its size alone. The atoms that earlier batches
/// made come first, and already have solver literals. The new ones follow in their order.
/// </summary>
internal sealed class Module
{
    private readonly Dictionary<int, GroundLit> inheritedAtoms = [];
    private readonly Vec<Lit> inherited = new();
    private readonly int firstNew;
    private readonly bool[] isOpen;

    /// <param name="batch">The rules. An earlier atom may be in a head only if it was open.</param>
    /// <param name="earlier">The solver literal of each earlier atom.</param>
    /// <param name="open">Atoms that are free to be true or false for now, and that a later batch may define.</param>
    /// <param name="search">Says which solver literals are fixed, and gets back the eliminated ones that the rules mention.</param>
    /// <param name="budget">Is ticked.</param>
    public Module(GroundRules batch, Vec<Lit> earlier, IEnumerable<GroundLit> open, Search search, Budget budget)
    {
        firstNew = earlier.Count;
        Rules = IsFirst ? batch : Renumber(batch, earlier, search, budget);
        isOpen = new bool[Rules.AtomLimit];
        isOpen.AsSpan(GroundLit.FirstAtom, inherited.Count).Fill(true);
        foreach (GroundLit atom in open)
            if (atom.Atom >= firstNew) isOpen[Own(atom).Atom] = true;
        if (inherited.Count == 0) return;
        foreach (GroundRule rule in Rules.WithHeads)
            foreach (GroundLit atom in rule.Head) isOpen[atom.Atom] = false;
    }

    public GroundRules Rules { get; }

    /// <summary>Whether no atom came before it, so that the batch needs no renumbering.</summary>
    public bool IsFirst => firstNew == GroundLit.FirstAtom;

    /// <summary>The solver literals of the first atoms.</summary>
    public ReadOnlySpan<Lit> Inherited => inherited.Span;

    /// <summary>Whether these rules leave the atom's truth to others: it is inherited or open.</summary>
    public bool IsOpen(int atom) => isOpen[atom];

    /// <summary>The module's literal for one of the batch's.</summary>
    public GroundLit Own(GroundLit literal)
    {
        if (literal.IsConstant) return literal;
        GroundLit atom = literal.Atom < firstNew
            ? inheritedAtoms[literal.Atom]
            : new GroundLit(literal.Atom - firstNew + GroundLit.FirstAtom + inherited.Count);
        return atom.NegatedIf(literal.IsNegative);
    }

    private GroundRules Renumber(GroundRules batch, Vec<Lit> earlier, Search search, Budget budget)
    {
        GroundRules rules = new();

        // Heads go first: an atom that is defined here keeps its place even if its value is already known.
        foreach (GroundRule rule in batch.WithHeads) Inherit(rule.Head, isDefined: true);
        foreach (GroundRule rule in batch) Inherit(rule.Body, isDefined: false);
        GroundLit[][] sums = [.. batch.WeightRules.Select(rule => rule.Literals).Distinct()];
        foreach (GroundLit[] sum in sums) Inherit(sum, isDefined: false);
        for (int atom = firstNew; atom < batch.AtomLimit; atom++) rules.NewAtom();

        Vec<GroundLit> literals = new();
        foreach (GroundRule rule in batch)
        {
            budget.Tick();
            literals.Clear();
            foreach (GroundLit atom in rule.Head) literals.Add(Own(atom));
            foreach (GroundLit literal in rule.Body) literals.Add(Own(literal));
            rules.Add(rule.IsChoice, literals.Span[..rule.Head.Length], literals.Span[rule.Head.Length..]);
        }
        Dictionary<GroundLit[], GroundLit[]> ownSums = sums.ToDictionary(sum => sum, sum => Array.ConvertAll(sum, Own));
        foreach (WeightRule rule in batch.WeightRules) rules.Add(rule with { Head = Own(rule.Head), Literals = ownSums[rule.Literals] });
        return rules;

        void Inherit(ReadOnlySpan<GroundLit> mentioned, bool isDefined)
        {
            budget.Tick();
            foreach (GroundLit literal in mentioned)
            {
                if (literal.IsConstant || literal.Atom >= firstNew || inheritedAtoms.ContainsKey(literal.Atom)) continue;
                search.Simplification.Eliminated.Restore([earlier[literal.Atom]]);
                int value = isDefined ? 0 : search.Trail.Fixed(earlier[literal.Atom]);
                inheritedAtoms[literal.Atom] = value == 0 ? rules.NewAtom() : GroundLit.Constant(value > 0);
                if (value == 0) inherited.Add(earlier[literal.Atom]);
            }
        }
    }
}
