using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Shortens the better learnt clauses. It makes a clause's literals false one by one; once propagation contradicts that, the
/// decisions involved are a clause too. Clauses are sorted so that neighbours share their first decisions.
/// </summary>
internal sealed unsafe class Vivification(Search search)
{
    private readonly Trail trail = search.Trail;
    private readonly ClauseArena arena = search.Clauses.Arena;
    private readonly Vec<(int Handle, int Start, int Size)> candidates = new();
    private readonly Vec<Lit> sorted = new(), needed = new();
    private readonly List<(Lit[] Literals, int Glue)> shortened = [];
    private Pinned<int> occurrences;

    /// <summary>Starts and ends at level 0. Phases and activities stay as they are.</summary>
    public void Run(long effort)
    {
        long lastWork = search.Clauses.Work + effort;
        Collect();
        try
        {
            foreach ((int handle, int start, int size) in candidates)
            {
                if (search.Clauses.Work > lastWork) break;
                Vivify(arena[handle], sorted.Slice(start, size));
            }
        }
        finally
        {
            search.Propagation.Backtrack(0);
            if (shortened.Count > 0) search.Reduction.CollectGarbage();
            foreach ((Lit[] literals, int glue) in shortened) Add(literals, glue);
            shortened.Clear();
        }
    }

    private void Collect()
    {
        candidates.Clear();
        sorted.Clear();
        occurrences.Reserve(2L * trail.Variables);
        for (int handle = search.Reduction.SettledEnd; handle < arena.End; handle = arena.Next(handle))
        {
            Clause* clause = arena[handle];
            if (clause->Flags != ClauseFlags.Learnt || clause->Glue > ClauseReduction.MiddleGlue) continue;
            candidates.Add((handle, sorted.Count, clause->Size));
            sorted.AddRange(clause->Span);
        }
        foreach (Lit literal in sorted) occurrences[literal.Code]++;
        Comparison<Lit> commonestFirst = CompareLiterals;
        foreach ((_, int start, int size) in candidates) sorted.Slice(start, size).Sort(commonestFirst);
        candidates.Span.Sort((a, b) => CompareClauses(sorted.Slice(a.Start, a.Size), sorted.Slice(b.Start, b.Size)));
        foreach (Lit literal in sorted) occurrences[literal.Code] = 0;
    }

    private int CompareLiterals(Lit first, Lit second) =>
        occurrences[second.Code] - occurrences[first.Code] is var order and not 0 ? order : first.CompareTo(second);

    private int CompareClauses(ReadOnlySpan<Lit> first, ReadOnlySpan<Lit> second)
    {
        int shared = Lit.Codes(first).CommonPrefixLength(Lit.Codes(second));
        return shared < first.Length &&
            shared < second.Length ? CompareLiterals(first[shared], second[shared]) : first.Length - second.Length;
    }

    private void Vivify(Clause* clause, ReadOnlySpan<Lit> literals)
    {
        clause->Flags |= ClauseFlags.Vivified;
        needed.Clear();
        Lit implied = Lit.None;
        bool isContradicted = false;
        int level = 0;
        foreach (Lit literal in literals)
        {
            if (level < trail.Level && trail.Decisions[level] == Lit.Not(literal))
            {
                level++;
                continue;
            }
            if (trail.IsFalse(literal) && trail.LevelOf(literal) <= level) continue;
            search.Propagation.Backtrack(level);
            if (trail.IsTrue(literal))
            {
                implied = literal;
                break;
            }
            trail.Decide(Lit.Not(literal));
            level++;
            isContradicted = !search.Propagate();
            if (isContradicted) break;
        }
        if (isContradicted) search.Analysis.TraceToDecisions(trail.Conflict.Span, needed);
        else if (implied != Lit.None) search.Analysis.TraceToDecisions([Lit.Not(implied)], needed);
        else needed.AddRange(trail.Decisions[..level]);
        if (isContradicted) search.Propagation.Backtrack(level - 1);
        if (implied != Lit.None) needed.Add(Lit.Not(implied));
        if (needed.Count == literals.Length) return;
        shortened.Add((Array.ConvertAll(needed.ToArray(), Lit.Not), Math.Min(clause->Glue, needed.Count - 1)));
        clause->Flags |= ClauseFlags.Garbage;
    }

    private void Add(Lit[] literals, int glue)
    {
        search.Port?.Export(literals, glue);
        search.AddClause(literals, ClauseFlags.Learnt | ClauseFlags.Vivified, glue);
    }
}
