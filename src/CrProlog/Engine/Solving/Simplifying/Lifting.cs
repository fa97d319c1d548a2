using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Learns what an atom implies whichever of its supports holds, as binary clauses. Atoms are taken in the order of their derivation,
/// so each builds on those before it. In a plan that finds the invariants of each step, such as that a thing is in one place only,
/// which conflicts would have to learn pair by pair.
/// </summary>
internal sealed unsafe class Lifting(Search search)
{
    private const int MostCases = 64;

    private readonly Trail trail = search.Trail;
    private readonly Vec<Lit> cases = new(), common = new(), learnt = new();

    // Each entry is a count of cases, an atom and those cases.
    private readonly Vec<int> agenda = new();
    private bool[] isListed = [];
    private int atomsListed, atomsDone, next, firstUnseenVariable;

    public bool HasWork => next < agenda.Count || firstUnseenVariable < trail.Variables;

    /// <summary>All that it has done.</summary>
    public long Work { get; private set; }

    /// <summary>What the atoms that are waiting will take, going by those so far.</summary>
    public long WorkLeft => Work / Math.Max(1, atomsDone) * (atomsListed - atomsDone);

    /// <summary>Starts and ends at level 0, goes on where the last run stopped, and returns how many clauses it has learnt.</summary>
    public int Run(long effort)
    {
        long start = search.Clauses.Work;
        int found = 0;
        if (next == agenda.Count) Collect();
        while (next < agenda.Count && search.Clauses.Work - start < effort)
        {
            Span<Lit> entry = Lit.In(agenda.Slice(next + 1, agenda[next] + 1));
            next += 1 + entry.Length;
            atomsDone++;
            if (!trail.IsOpen(entry[0])) continue;
            found += Lift(entry[0], entry[1..]);
            if (!search.Settle()) break;
        }
        Work += search.Clauses.Work - start;
        return found;
    }

    /// <summary>Finds the clauses that say a new atom needs a support. All their other literals but one imply the atom.</summary>
    private void Collect()
    {
        agenda.Clear();
        ClauseArena arena = search.Clauses.Arena;
        Array.Resize(ref isListed, trail.Variables);
        for (int handle = 0; handle < arena.End; handle = arena.Next(handle))
        {
            Clause* clause = arena[handle];
            search.Budget.Tick(clause->Size);
            if (clause->IsLearnt || clause->Size > MostCases) continue;
            foreach (Lit literal in clause->Span)
            {
                if (!literal.IsNegated || literal.Variable < firstUnseenVariable || isListed[literal.Variable]) continue;
                if (!FindCases(Lit.Not(literal), clause->Span)) continue;
                isListed[literal.Variable] = true;
                atomsListed++;
                agenda.AddRange([cases.Count, Lit.Not(literal).Code, .. Lit.Codes(cases.Span)]);
            }
        }
        (next, firstUnseenVariable) = (0, trail.Variables);
    }

    private bool FindCases(Lit atom, ReadOnlySpan<Lit> clause)
    {
        Span<int> negatedCauses = search.Clauses.Watches[atom.Code].FrontSpan;
        int others = 0;
        cases.Clear();
        foreach (Lit literal in clause)
        {
            if (negatedCauses.Contains(Lit.Not(literal).Code)) cases.Add(literal);
            else if (++others > 2) return false;
        }
        return cases.Count > 0;
    }

    private int Lift(Lit atom, ReadOnlySpan<Lit> supports)
    {
        bool isPossible;
        learnt.Clear();
        try
        {
            isPossible = Assume(atom) && FindCommon(supports) && KeepUnimplied();
        }
        finally
        {
            search.Propagation.Backtrack(0);
        }
        if (!isPossible)
        {
            search.AddClause([Lit.Not(atom)]);
            return 1;
        }
        foreach (Lit implied in learnt) search.AddClause([Lit.Not(atom), implied]);
        return learnt.Count;
    }

    /// <summary>What holds under each support, and under none. False if all of those fail.</summary>
    private bool FindCommon(ReadOnlySpan<Lit> supports)
    {
        int start = trail.Count;
        bool isPossible = true;
        common.Clear();
        foreach (Lit support in supports) isPossible = isPossible && Assume(Lit.Not(support));
        if (isPossible) common.AddRange(Since(start));
        search.Propagation.Backtrack(1);
        foreach (Lit support in supports)
        {
            if (isPossible && common.Count == 0) break;
            if (Assume(support))
            {
                if (isPossible) KeepTrue();
                else common.AddRange(Since(start));
                isPossible = true;
            }
            search.Propagation.Backtrack(1);
        }
        return isPossible;
    }

    private ReadOnlySpan<Lit> Since(int position) => new(trail.Literals + position, trail.Count - position);

    private void KeepTrue()
    {
        int kept = 0;
        foreach (Lit literal in common)
            if (trail.IsTrue(literal)) common[kept++] = literal;
        common.Truncate(kept);
    }

    /// <summary>Keeps what speaks of listed atoms, unless propagation gets it from the rest. False if they cannot all hold.</summary>
    private bool KeepUnimplied()
    {
        foreach (Lit literal in common)
        {
            if (trail.IsTrue(literal) || literal.Variable >= isListed.Length || !isListed[literal.Variable]) continue;
            learnt.Add(literal);
            if (!Assume(literal)) return false;
        }
        return true;
    }

    private bool Assume(Lit literal)
    {
        if (!trail.IsOpen(literal)) return trail.IsTrue(literal);
        trail.Decide(literal);
        return search.Propagate();
    }
}
