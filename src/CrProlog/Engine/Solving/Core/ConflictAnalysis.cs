using System.Runtime.CompilerServices;
using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>Learns the first-UIP clause of a conflict, and drops the literals that its others imply. No mark outlives a call.</summary>
internal sealed unsafe class ConflictAnalysis(Trail trail, Clauses clauses, Propagation propagation)
{
    private const byte Seen = 1, Removable = 2, Needed = 4;
    private const int DeepestProbe = 100, ShortClause = 25, LongestBumpedReason = 9, MostAssumptionsForBumping = 7;

    private readonly Vec<Lit> reasons = new(), causes = new();
    private readonly Vec<int> probed = new(), positions = new();
    private Pinned<byte> marks;
    private Pinned<(int Stamp, int Earliest)> levels;
    private Pinned<int> inBlock;
    private int stamp, blockStamp, open;

    /// <summary>The asserting literal, then one of the level to jump back to, then the rest.</summary>
    public Vec<Lit> Learnt { get; } = new();

    /// <summary>The variables that took part in the conflict, or stand just behind it.</summary>
    public Vec<int> Involved { get; } = new();

    public bool BumpsReasons { get; init; }

    public int Glue { get; private set; }

    public int JumpLevel => Learnt.Count == 1 ? 0 : trail.LevelOf(Learnt[1]);

    /// <summary>Levels up to this one hold assumptions, and count as one in a clause's glue.</summary>
    public int AssumedLevels { get; set; }

    public void Reserve(int variables)
    {
        marks.Reserve(variables);
        inBlock.Reserve(variables);
    }

    /// <summary>The conflict must have a literal of the current level.</summary>
    public void Analyse()
    {
        levels.Reserve(trail.Level + 1);
        Learnt.Clear();
        Involved.Clear();
        Learnt.Add(Lit.None);
        open = 0;
        if (clauses.Conflicting != Clauses.NoClause) NoteUse(clauses.Arena[clauses.Conflicting]);
        foreach (Lit literal in trail.Conflict) Visit(literal);

        Lit* next = trail.Literals + trail.Count;
        while (true)
        {
            do next--;
            while (marks[next->Variable] == 0);
            if (--open == 0) break;
            Resolve(*next);
        }
        Learnt[0] = Lit.Not(*next);
        Minimise();
        if (BumpsReasons && AssumedLevels <= MostAssumptionsForBumping) InvolveReasons();
        foreach (int variable in Involved) marks[variable] = 0;
        Glue = CountLevels(Learnt.Span);
        for (int i = 2; i < Learnt.Count; i++)
            if (trail.LevelOf(Learnt[i]) > trail.LevelOf(Learnt[1])) (Learnt[1], Learnt[i]) = (Learnt[i], Learnt[1]);
    }

    /// <summary>Adds the decisions that the false literals follow from.</summary>
    public void TraceToDecisions(ReadOnlySpan<Lit> falseLiterals, Vec<Lit> decisions)
    {
        probed.Clear();
        reasons.Clear();
        reasons.AddRange(falseLiterals);
        while (reasons.Count > 0)
        {
            Lit literal = Lit.Not(reasons.Pop());
            if (marks[literal.Variable] != 0 || trail.LevelOf(literal) == 0) continue;
            marks[literal.Variable] = Seen;
            probed.Add(literal.Variable);
            if (trail.ReasonOf(literal) == Reason.None) decisions.Add(literal);
            else propagation.Explain(literal, reasons);
        }
        foreach (int variable in probed) marks[variable] = 0;
    }

    /// <summary>The variables of false literals, and of the decisions that they follow from.</summary>
    public int[] DecisionsBehind(ReadOnlySpan<Lit> falseLiterals)
    {
        Vec<Lit> found = new();
        found.AddRange(falseLiterals);
        TraceToDecisions(falseLiterals, found);
        return Array.ConvertAll(found.ToArray(), literal => literal.Variable);
    }

    /// <summary>
    /// What forced the learnt literals is likely to matter next. Under many assumptions it is mostly their consequences, and does not.
    /// </summary>
    private void InvolveReasons()
    {
        foreach (Lit literal in Learnt)
        {
            int reason = trail.ReasonOf(literal);
            if (Reason.Kind(reason) == Reason.BinaryKind) Involve(Reason.OtherHalf(reason));
            if (Reason.Kind(reason) != Reason.ClauseKind) continue;
            Span<Lit> clause = clauses.Arena[Reason.Payload(reason)]->Span;
            if (clause.Length > LongestBumpedReason) continue;
            foreach (Lit other in clause) Involve(other);
        }
    }

    private void Involve(Lit literal)
    {
        if (marks[literal.Variable] != 0 || trail.LevelOf(literal) == 0) return;
        marks[literal.Variable] = Seen;
        Involved.Add(literal.Variable);
    }

    private void Resolve(Lit literal)
    {
        int reason = trail.ReasonOf(literal);
        if (Reason.Kind(reason) == Reason.BinaryKind) Visit(Reason.OtherHalf(reason));
        else if (Reason.Kind(reason) == Reason.ClauseKind)
        {
            Clause* clause = clauses.Arena[Reason.Payload(reason)];
            NoteUse(clause);
            foreach (Lit other in clause->Span) Visit(other);
        }
        else
        {
            reasons.Clear();
            propagation.Explain(literal, reasons);
            foreach (Lit other in reasons) Visit(other);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(Lit literal)
    {
        int variable = literal.Variable;
        if (marks[variable] != 0) return;
        int level = trail.Assignments[variable].Level;
        if (level == 0) return;
        marks[variable] = Seen;
        Involved.Add(variable);
        if (level == trail.Level) open++;
        else Learnt.Add(literal);
    }

    private void NoteUse(Clause* clause)
    {
        if (!clause->IsLearnt) return;
        if (clause->Lives < ClauseReduction.LivesFor(clause->Glue) && clause->Glue > ClauseReduction.CoreGlue)
            clause->Glue = (ushort)Math.Min(clause->Glue, CountLevels(clause->Span));
        clause->Lives = ClauseReduction.LivesFor(clause->Glue);
    }

    private int CountLevels(ReadOnlySpan<Lit> literals)
    {
        int count = 0, mark = ++stamp, floor = AssumedLevels;
        foreach (Lit literal in literals)
        {
            int level = trail.LevelOf(literal);
            ref int seenAt = ref levels[level <= floor ? 0 : level].Stamp;
            if (seenAt != mark) count++;
            seenAt = mark;
        }
        return count;
    }

    private void Minimise()
    {
        stamp++;
        foreach (Lit literal in Learnt.Span[1..])
        {
            Assignment assignment = trail.Assignments[literal.Variable];
            ref (int Stamp, int Earliest) level = ref levels[assignment.Level];
            if (level.Stamp != stamp || assignment.Position < level.Earliest) level = (stamp, assignment.Position);
        }
        probed.Clear();
        reasons.Clear();
        int kept = 1;
        for (int i = 1; i < Learnt.Count; i++)
            if (!IsImplied(Learnt[i], 0)) Learnt[kept++] = Learnt[i];
        Learnt.Truncate(kept);
        ShrinkLevels();
        foreach (int variable in probed) marks[variable] = 0;
    }

    /// <summary>Replaces the literals of each level by one that implies them all, where that needs no other literal.</summary>
    private void ShrinkLevels()
    {
        positions.Clear();
        foreach (Lit literal in Learnt.Span[1..]) positions.Add(trail.PositionOf(literal));
        Sorting.Sort(positions.Span);
        Learnt.Truncate(1);
        for (int end = positions.Count, start; end > 0; end = start)
        {
            int level = trail.LevelOf(trail[positions[end - 1]]);
            for (start = end - 1; start > 0 && trail.LevelOf(trail[positions[start - 1]]) == level;) start--;
            Lit sole = end - start == 1 ? Lit.None : Dominator(positions.Span[start..end], level);
            if (sole != Lit.None) Learnt.Add(Lit.Not(sole));
            else for (int i = end - 1; i >= start; i--) Learnt.Add(Lit.Not(trail[positions[i]]));
        }
    }

    /// <summary>The last literal of a level that the ones at these rising positions follow from, given the rest of the clause.</summary>
    private Lit Dominator(ReadOnlySpan<int> block, int level)
    {
        int mark = ++blockStamp, unresolved = block.Length;
        foreach (int position in block) inBlock[trail[position].Variable] = mark;
        for (Lit* next = trail.Literals + block[^1]; ; next--)
        {
            if (inBlock[next->Variable] != mark) continue;
            if (--unresolved == 0) return *next;

            // Many literals can exhaust a count. Naming the one that did is too narrow, unless it shortens a long clause.
            if (positions.Count <= ShortClause && Reason.Kind(trail.ReasonOf(*next)) == Reason.PropagatorKind) return Lit.None;
            causes.Clear();
            propagation.Explain(*next, causes);
            foreach (Lit cause in causes)
            {
                if (trail.LevelOf(cause) < level)
                {
                    if (!IsCovered(cause, 0)) return Lit.None;
                }
                else if (inBlock[cause.Variable] != mark)
                {
                    inBlock[cause.Variable] = mark;
                    unresolved++;
                }
            }
        }
    }

    /// <summary>Whether the clause's other literals make this false literal false. It must follow one of them on its own level.</summary>
    private bool IsImplied(Lit literal, int depth)
    {
        Assignment assignment = trail.Assignments[literal.Variable];
        (int Stamp, int Earliest) level = levels[assignment.Level];
        if (level.Stamp != stamp || assignment.Position <= level.Earliest || depth > DeepestProbe) return false;

        bool isImplied = true;
        if (Reason.Kind(assignment.Reason) == Reason.BinaryKind) isImplied = IsCovered(Reason.OtherHalf(assignment.Reason), depth);
        else if (Reason.Kind(assignment.Reason) == Reason.ClauseKind)
        {
            Clause* clause = clauses.Arena[Reason.Payload(assignment.Reason)];
            for (Lit* other = clause->Literals, end = other + clause->Size; isImplied && other < end; other++)
                isImplied = *other == Lit.Not(literal) || IsCovered(*other, depth);
        }
        else
        {
            int start = reasons.Count;
            propagation.Explain(Lit.Not(literal), reasons);
            for (int i = start, end = reasons.Count; isImplied && i < end; i++) isImplied = IsCovered(reasons[i], depth);
            reasons.Truncate(start);
        }
        if (depth > 0)
        {
            marks[literal.Variable] = isImplied ? Removable : Needed;
            probed.Add(literal.Variable);
        }
        return isImplied;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCovered(Lit literal, int depth)
    {
        byte mark = marks[literal.Variable];
        return mark != 0 ? mark != Needed : trail.LevelOf(literal) == 0 || IsImplied(literal, depth + 1);
    }
}
