using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>
/// The atoms that forward reasoning decides: true when a normal rule's body is, false when every body is. Grounding cannot see
/// these where negation is recursive, and knowing them shortens bodies so that more atoms merge.
/// </summary>
internal sealed class ForcedAtoms
{
    private readonly sbyte[] values;

    public ForcedAtoms(Module module, Budget budget)
    {
        GroundRules rules = module.Rules;
        values = new sbyte[rules.AtomLimit];
        int[] liveRules = new int[rules.AtomLimit];
        Vec<GroundLit> holding = new();
        Force(GroundLit.True);
        foreach (WeightRule rule in rules.WeightRules) liveRules[rule.Head.Atom]++;
        foreach (GroundRule rule in rules.WithHeads)
        {
            budget.Tick();
            foreach (GroundLit atom in rule.Head) liveRules[atom.Atom]++;
            if (rule is { IsChoice: false, Head.Length: 1, Body.Length: 0 }) Force(rule.Head[0]);
        }
        for (int atom = GroundLit.FirstAtom; atom < rules.AtomLimit; atom++)
            if (liveRules[atom] == 0 && !module.IsOpen(atom)) Force(-new GroundLit(atom));
        if (holding.Count == 1 && module.IsFirst) return;

        // A rule's record is its number of undecided literals (negative once one is false), its kind and count of heads, and the heads.
        Vec<int> records = new();
        Vec<Edge> uses = new();
        records.Reserve(3 * rules.HeadCells);
        uses.Reserve(rules.BodyCells);
        foreach (GroundRule rule in rules.WithHeads)
        {
            budget.Tick();
            if (rule.Head.IsEmpty || rule.Body.IsEmpty) continue;
            foreach (GroundLit literal in rule.Body) uses.Add(new Edge(Index(literal), records.Count));
            records.AddRange([rule.Body.Length, rule.IsChoice ? -rule.Head.Length : rule.Head.Length]);
            records.AddRange(GroundLit.Codes(rule.Head));
        }
        Graph users = new(2 * rules.AtomLimit, uses.Span);
        while (holding.Count > 0)
        {
            budget.Tick();
            GroundLit literal = holding.Pop();
            foreach (int record in users[Index(literal)])
                if (--records[record] == 0 && records[record + 1] == 1) Force(new GroundLit(records[record + 2]));
            foreach (int record in users[Index(-literal)])
            {
                if (records[record] < 0) continue;
                records[record] = -1;
                foreach (int atom in records.Slice(record + 2, Math.Abs(records[record + 1])))
                    if (--liveRules[atom] == 0) Force(-new GroundLit(atom));
            }
        }

        void Force(GroundLit literal)
        {
            if (values[literal.Atom] != 0) return;
            values[literal.Atom] = (sbyte)Math.Sign(literal.Code);
            holding.Add(literal);
        }
    }

    /// <summary>1 if the literal is true, -1 if false, 0 if undecided.</summary>
    public int this[GroundLit literal] => literal.IsPositive ? values[literal.Code] : -values[-literal.Code];

    /// <summary>Whether the rule can still derive an atom.</summary>
    public bool IsLive(GroundRule rule)
    {
        foreach (GroundLit literal in rule.Body)
            if (this[literal] < 0) return false;
        if (rule.IsChoice) return !rule.Head.IsEmpty;
        foreach (GroundLit atom in rule.Head)
            if (values[atom.Code] > 0) return false;
        return !rule.Head.IsEmpty;
    }

    private static int Index(GroundLit literal) => literal.IsPositive ? 2 * literal.Code : 1 - 2 * literal.Code;
}
