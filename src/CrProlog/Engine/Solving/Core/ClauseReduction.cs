using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Keeps the learnt clauses few. Those of low glue stay while they are used now and then; of the rest, the longer ones go at each
/// reduction. Compacting the arena also strips what level 0 has decided.
/// </summary>
internal sealed unsafe class ClauseReduction(Trail trail, Clauses clauses, int interval)
{
    public const int CoreGlue = 2, MiddleGlue = 4;
    private const int CoreLives = 30, MidLives = 2, LowLives = 1;
    private const double Fraction = 0.75;

    private readonly Vec<long> candidates = new();
    private long additions, due = interval;
    private int reductions, fixedAtLastSweep;
    private long workAtLastSweep;

    /// <summary>Clauses before this handle are permanent and compact, so a reduction need not look at them.</summary>
    public int SettledEnd { get; set; }

    /// <summary>Whether enough was fixed, and enough searched since the last sweep, to pay for another.</summary>
    public bool SweepIsDue => Decided - fixedAtLastSweep > (trail.Variables - Decided) / 64 &&
        (fixedAtLastSweep == 0 || clauses.Work - workAtLastSweep > 4L * (clauses.Arena.End + trail.Variables));

    public int Reductions => reductions;

    public bool IsDue => additions >= due;

    private int Decided => trail.FixedCount + trail.Spare;

    public static byte LivesFor(int glue) => (byte)(glue <= CoreGlue ? CoreLives : glue <= MiddleGlue ? MidLives : LowLives);

    public void NoteLearnt() => additions++;

    public void Reduce()
    {
        ClauseArena arena = clauses.Arena;
        candidates.Clear();
        for (int handle = SettledEnd; handle < arena.End; handle = arena.Next(handle))
        {
            Clause* clause = arena[handle];
            if (!clause->IsLearnt || clause->IsGarbage) continue;
            if (clause->Lives > 0) clause->Lives--;
            else if (ForcedBy(handle) == Lit.None) candidates.Add(((long)clause->Size << 32) | (uint)~handle);
        }
        candidates.Span.Sort();
        foreach (long candidate in candidates.Span[(int)(candidates.Count * (1 - Fraction))..])
            arena[~(int)candidate]->Flags |= ClauseFlags.Garbage;
        Collect(SettledEnd, stripsFixed: false);
        due = additions + (long)(interval * Math.Sqrt(++reductions + 1));
    }

    /// <summary>At level 0, where no learnt clause is needed as a reason.</summary>
    public void CollectGarbage() => Collect(SettledEnd, stripsFixed: false);

    /// <summary>At level 0 after propagation: drops satisfied clauses and false literals.</summary>
    public void SweepFixed()
    {
        (fixedAtLastSweep, workAtLastSweep) = (Decided, clauses.Work);
        for (int literal = 0; literal < 2 * trail.Variables; literal++)
        {
            ref TwoLists list = ref clauses.Watches[literal];
            int kept = 0;
            if (trail.IsOpen(new Lit(literal)))
            {
                foreach (Lit other in Lit.In(list.FrontSpan))
                    if (trail.IsOpen(other)) list.Start[kept++] = other.Code;
            }
            list.Front = kept;
        }
        Collect(0, stripsFixed: true);
    }

    /// <summary>The literal that the clause is the reason for, if any.</summary>
    private Lit ForcedBy(int handle)
    {
        foreach (Lit literal in clauses.Arena[handle]->Span[..2])
            if (trail.IsTrue(literal) && trail.ReasonOf(literal) == Reason.Clause(handle) && trail.LevelOf(literal) > 0) return literal;
        return Lit.None;
    }

    private void Collect(int from, bool stripsFixed)
    {
        ClauseArena arena = clauses.Arena;
        Unwatch(from);
        int end = SettledEnd = from;
        for (int handle = from, next; handle < arena.End; handle = next)
        {
            next = arena.Next(handle);
            Clause* clause = arena[handle];
            int size = clause->IsGarbage ? 0 : stripsFixed ? StripFixed(clause->Span) : clause->Size;
            if (size == 2) clauses.Attach(clause->Span[..2]);
            if (size <= 2) continue;
            if (ForcedBy(handle) is var forced && forced != Lit.None) trail.Assignments[forced.Variable].Reason = Reason.Clause(end);
            if (SettledEnd == end && !clause->IsLearnt) SettledEnd += Clause.HeaderCells + size;
            arena.Move(handle, end, size);
            clauses.Watch(end);
            end += Clause.HeaderCells + size;
        }
        arena.Truncate(end);
    }

    // With few clauses among many variables, finding the lists through the clauses is quicker than walking them all.
    private void Unwatch(int from)
    {
        ClauseArena arena = clauses.Arena;
        if (from == 0)
        {
            for (int literal = 0; literal < 2 * trail.Variables; literal++) clauses.Watches[literal].Back = 0;
            return;
        }
        System.Collections.BitArray done = new(2 * trail.Variables);
        for (int handle = from; handle < arena.End; handle = arena.Next(handle))
        {
            foreach (Lit literal in arena[handle]->Span[..2])
            {
                if (done[literal.Code]) continue;
                done[literal.Code] = true;
                ref TwoLists list = ref clauses.Watches[literal.Code];
                int* write = list.End;
                for (int* read = list.End - 2; read >= list.End - list.Back; read -= 2)
                    if (read[1] < from) *(long*)(write -= 2) = *(long*)read;
                list.Back = (int)(list.End - write);
            }
        }
    }

    /// <summary>Moves the open literals to the front and counts them; 0 for a satisfied clause.</summary>
    private int StripFixed(Span<Lit> literals)
    {
        int size = 0;
        foreach (Lit literal in literals)
        {
            if (trail.IsTrue(literal)) return 0;
            if (trail.IsOpen(literal)) literals[size++] = literal;
        }
        return size;
    }
}
