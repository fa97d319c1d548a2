using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>Adds clauses to a search at any level, undoing only as much as it takes to watch them.</summary>
internal sealed class ClauseIntake(Search search)
{
    private readonly Trail trail = search.Trail;
    private readonly Vec<Lit> scratch = new();

    /// <summary>Lemmas of one literal that were assigned above level 0. The search adds them again when it is back there.</summary>
    public Vec<Lit> LateUnits { get; } = new();

    /// <summary>False if the clause is empty.</summary>
    public bool Add(ReadOnlySpan<Lit> literals, ClauseFlags flags, int glue) => !Normalise(literals) || AddNormalised(flags, glue);

    /// <summary>Adds a clause that the last model violates, and that may be forgotten. False if it is empty.</summary>
    public bool AddLemma(ReadOnlySpan<Lit> literals, int assumedLevels) =>
        !Normalise(literals) || TryAddAboveIdle(assumedLevels) || AddNormalised(ClauseFlags.Learnt, literals.Length);

    private bool AddNormalised(ClauseFlags flags, int glue)
    {
        Span<Lit> clause = scratch.Span;
        if (clause.Length < 2)
        {
            search.Backtrack(0);
            if (clause.IsEmpty) return false;
            trail.Assign(clause[0], Reason.None);
            return true;
        }
        MoveBestWatchesFirst(clause);
        if (trail.IsFalse(clause[1]) && !(trail.IsTrue(clause[0]) && trail.LevelOf(clause[0]) <= trail.LevelOf(clause[1])))
            search.Backtrack(trail.LevelOf(clause[1]) - (WatchRank(clause[0]) == WatchRank(clause[1]) ? 1 : 0));
        if (flags != ClauseFlags.None) search.Reduction.NoteLearnt();
        int reason = search.Clauses.Attach(clause, flags, glue);
        if (trail.IsOpen(clause[0]) && trail.IsFalse(clause[1])) trail.Assign(clause[0], reason);
        return true;
    }

    /// <summary>
    /// Adds a lemma and leaves the idle decisions on the trail, though it could force a literal below them. A later backjump then
    /// loses that inference, but no conflict. False if that would save nothing, and the lemma is not added.
    /// </summary>
    private bool TryAddAboveIdle(int assumedLevels)
    {
        if (scratch.Count == 0) return false;
        Span<Lit> clause = scratch.Span;
        MoveBestWatchesFirst(clause);
        int floor = search.Branching.LastIdleLevel(assumedLevels);
        if (floor > assumedLevels && WatchRank(clause[0]) <= floor)
        {
            // The decisions that falsify it were not idle after all.
            search.Branching.Bump(search.Analysis.DecisionsBehind(clause));
            floor = search.Branching.LastIdleLevel(assumedLevels);
        }
        bool forcesBelowFloor = clause.Length == 1 || WatchRank(clause[1]) < floor;
        if (floor == assumedLevels || WatchRank(clause[0]) <= floor || !forcesBelowFloor) return false;
        search.Backtrack(floor);
        if (clause.Length == 1) LateUnits.Add(clause[0]);
        search.Reduction.NoteLearnt();
        int reason = search.Clauses.Attach(clause.Length == 1 ? [clause[0], Lit.False] : clause, ClauseFlags.Learnt, clause.Length);
        if (trail.IsOpen(clause[0])) trail.Assign(clause[0], reason);
        return true;
    }

    private int WatchRank(Lit literal) => trail.IsFalse(literal) ? trail.LevelOf(literal) : int.MaxValue;

    private void MoveBestWatchesFirst(Span<Lit> clause)
    {
        for (int watch = 0; watch < 2; watch++)
        {
            for (int i = watch + 1; i < clause.Length; i++)
                if (WatchRank(clause[i]) > WatchRank(clause[watch])) (clause[i], clause[watch]) = (clause[watch], clause[i]);
        }
    }

    /// <summary>
    /// Leaves the distinct literals that level 0 has not decided in the scratch list. False for a clause that always holds.
    /// </summary>
    private bool Normalise(ReadOnlySpan<Lit> literals)
    {
        scratch.Clear();
        scratch.AddRange(literals);
        Lit.Sort(scratch.Span);
        int kept = 0;
        Lit previous = Lit.None;
        foreach (Lit literal in scratch.Span)
        {
            if (trail.Fixed(literal) > 0 || literal == Lit.Not(previous)) return false;
            if (literal != previous && trail.Fixed(literal) == 0) scratch[kept++] = literal;
            previous = literal;
        }
        scratch.Truncate(kept);
        return true;
    }
}
