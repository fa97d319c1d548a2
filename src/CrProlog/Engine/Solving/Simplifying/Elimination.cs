using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Bounded variable elimination: replaces a variable's clauses by their resolvents where those are no more. The models stay the
/// same on every other variable. An eliminated variable gets an arbitrary fixed value, so only those that nobody reads may go.
/// </summary>
internal sealed unsafe class Elimination(Search search, bool[] isNeeded, EliminatedVariables eliminated)
{
    private const int MostPairs = 600, LongestResolvent = 24, Rounds = 3, MostSubsumptionCandidates = 200;

    private readonly Trail trail = search.Trail;
    private readonly Budget budget = search.Budget;
    private readonly ListPool occurrences = new();

    // A clause is its size (negated once it is removed) followed by its literals.
    private readonly Vec<int> store = new(), resolvents = new();
    private readonly Vec<int> learnt = new(), others = new();
    private readonly int[] marks = new int[2 * search.Trail.Variables];
    private readonly bool[] isTouched = new bool[search.Trail.Variables];
    private int stamp, subsumedUpTo;

    /// <summary>Runs at level 0, after the fixed literals are swept. It must not be left half done.</summary>
    public void Run()
    {
        bool[] isGone = new bool[trail.Variables];
        Extract();
        Vec<long> order = new();
        for (int round = 0; round < Rounds; round++)
        {
            SubsumeWithNewClauses();
            order.Clear();
            for (int variable = 1; variable < isGone.Length; variable++)
                if (isTouched[variable] && !isNeeded[variable] && !isGone[variable] && Pairs(variable) <= MostPairs)
                    order.Add((Pairs(variable) << 32) | (uint)variable);
            Array.Clear(isTouched);
            order.Span.Sort();
            foreach (long entry in order) isGone[(int)entry] = TryEliminate((int)entry);
        }
        Install(isGone);
    }

    private Span<Lit> Literals(int clause) => Lit.In(store.Slice(clause + 1, store[clause]));

    private Span<int> ClausesOf(Lit literal)
    {
        ref TwoLists list = ref occurrences[literal.Code];
        int kept = 0;
        foreach (int clause in list.FrontSpan)
            if (store[clause] > 0) list.Start[kept++] = clause;
        list.Front = kept;
        return list.FrontSpan;
    }

    private long Pairs(int variable) => (long)ClausesOf(Lit.Positive(variable)).Length * ClausesOf(Lit.Not(Lit.Positive(variable))).Length;

    private void Extract()
    {
        ClauseArena arena = search.Clauses.Arena;
        MakeRoom();
        for (int literal = 0; literal < marks.Length; literal++)
        {
            ref TwoLists watches = ref search.Clauses.Watches[literal];
            foreach (int other in watches.FrontSpan)
                if (literal < other) Store([new Lit(literal), new Lit(other)]);
            watches.Front = watches.Back = 0;
        }
        for (int handle = 0; handle < arena.End; handle = arena.Next(handle))
        {
            Clause* clause = arena[handle];
            if (!clause->IsLearnt) Store(clause->Span);
            if (!clause->IsLearnt || clause->IsGarbage) continue;
            learnt.AddRange([clause->Size, clause->Glue]);
            learnt.AddRange(Lit.Codes(clause->Span));
        }
        arena.Truncate(0);
    }

    // Lists that grew step by step would leave as much garbage as they hold.
    private void MakeRoom()
    {
        ClauseArena arena = search.Clauses.Arena;
        long cells = 0;
        for (int literal = 0; literal < marks.Length; literal++) cells += 3 * (marks[literal] = search.Clauses.Watches[literal].Front);
        cells /= 2;
        for (int handle = 0; handle < arena.End; handle = arena.Next(handle))
        {
            if (arena[handle]->IsLearnt) continue;
            cells += 1 + arena[handle]->Size;
            foreach (Lit literal in arena[handle]->Span) marks[literal.Code]++;
        }
        occurrences.Reserve(marks.Length);
        occurrences.Lay(marks, budget);
        Array.Clear(marks);
        store.Reserve(2 * cells);
    }

    private void Store(ReadOnlySpan<Lit> clause)
    {
        budget.Tick();
        foreach (Lit literal in clause)
        {
            occurrences.PushFront(literal.Code, store.Count);
            isTouched[literal.Variable] = true;
        }
        store.Add(clause.Length);
        store.AddRange(Lit.Codes(clause));
    }

    /// <summary>Removes the clauses that a new one is part of, and shortens those that differ from it in the sign of one literal.</summary>
    private void SubsumeWithNewClauses()
    {
        for (; subsumedUpTo < store.Count; subsumedUpTo += 1 + Math.Abs(store[subsumedUpTo]))
        {
            if (store[subsumedUpTo] < 2) continue;
            Lit rarest = Lit.None;
            int fewest = MostSubsumptionCandidates;
            stamp++;
            foreach (Lit literal in Literals(subsumedUpTo))
            {
                marks[literal.Code] = stamp;
                int count = occurrences[literal.Code].Front + occurrences[Lit.Not(literal).Code].Front;
                if (count < fewest) (rarest, fewest) = (literal, count);
            }
            if (rarest == Lit.None) continue;
            budget.Tick(fewest);
            others.Clear();
            others.AddRange(ClausesOf(rarest));
            others.AddRange(ClausesOf(Lit.Not(rarest)));
            foreach (int other in others)
                if (other != subsumedUpTo && store[other] >= store[subsumedUpTo]) Subsume(other, store[subsumedUpTo]);
        }
    }

    // The literals of the shorter clause are marked.
    private void Subsume(int clause, int shorterSize)
    {
        (int shared, int opposed, Lit opposite) = (0, 0, Lit.None);
        foreach (Lit literal in Literals(clause))
        {
            if (marks[literal.Code] == stamp) shared++;
            else if (marks[Lit.Not(literal).Code] == stamp) (opposed, opposite) = (opposed + 1, literal);
        }
        if (opposed > 1 || shared + opposed < shorterSize) return;
        resolvents.Clear();
        foreach (Lit literal in Literals(clause))
            if (literal != opposite) resolvents.Add(literal.Code);
        Remove(clause);
        if (opposed == 1) Store(Lit.In(resolvents.Span));
    }

    private bool TryEliminate(int variable)
    {
        if (Pairs(variable) > MostPairs) return false;
        Lit pivot = Lit.Positive(variable);
        (int Long, int Binaries) gate = FindGate(pivot);
        if (gate.Long == 0) gate = FindGate(pivot = Lit.Not(pivot));
        Span<int> with = ClausesOf(pivot), against = ClausesOf(Lit.Not(pivot));

        // Given a definition, only its clauses need to be resolved with the others.
        resolvents.Clear();
        for (int i = 0, room = with.Length + against.Length; i < with.Length; i++)
        {
            budget.Tick(against.Length);
            stamp++;
            foreach (Lit literal in Literals(with[i])) marks[literal.Code] = stamp;
            for (int j = 0; j < against.Length; j++)
            {
                if (gate.Long > 0 && i < gate.Long == j < gate.Binaries) continue;
                int size = Resolve(with[i], against[j], variable);
                if (size > LongestResolvent || (size >= 0 && --room < 0)) return false;
            }
        }
        eliminated.Add(variable);
        foreach (int clause in (int[])[.. with, .. against])
        {
            eliminated.Keep(variable, Literals(clause));
            Remove(clause);
        }
        for (int at = 0; at < resolvents.Count; at += 1 + resolvents[at]) Store(Lit.In(resolvents.Slice(at + 1, resolvents[at])));
        return true;
    }

    /// <summary>Looks for "output is the conjunction of some literals", and moves those clauses to the front of their lists.</summary>
    private (int Long, int Binaries) FindGate(Lit output)
    {
        Span<int> longs = ClausesOf(output), binaries = ClausesOf(Lit.Not(output));
        Lit NegatedInput(int clause) => Literals(clause) is [var one, var other] ? Lit.Not(Lit.Other(one, other, Lit.Not(output))) : output;

        marks[output.Code] = ++stamp;
        foreach (int clause in binaries) marks[NegatedInput(clause).Code] = stamp;
        for (int i = 0; i < longs.Length; i++)
        {
            if (!AllMarked(Literals(longs[i]))) continue;
            (longs[0], longs[i]) = (longs[i], longs[0]);
            stamp++;
            foreach (Lit literal in Literals(longs[0])) marks[literal.Code] = literal == output ? 0 : stamp;
            int found = 0;
            for (int j = 0; j < binaries.Length; j++)
            {
                if (marks[NegatedInput(binaries[j]).Code] != stamp) continue;
                marks[NegatedInput(binaries[j]).Code] = 0;
                (binaries[found], binaries[j]) = (binaries[j], binaries[found]);
                found++;
            }
            return (1, found);
        }
        return (0, 0);
    }

    private bool AllMarked(ReadOnlySpan<Lit> literals)
    {
        foreach (Lit literal in literals)
            if (marks[literal.Code] != stamp) return false;
        return true;
    }

    /// <summary>Appends the resolvent and returns its size; -1 for a tautology. The first clause's literals are marked.</summary>
    private int Resolve(int first, int second, int variable)
    {
        foreach (Lit literal in Literals(second))
            if (literal.Variable != variable && marks[Lit.Not(literal).Code] == stamp) return -1;
        int start = resolvents.Count;
        resolvents.Add(0);
        foreach (Lit literal in Literals(first))
            if (literal.Variable != variable) resolvents.Add(literal.Code);
        foreach (Lit literal in Literals(second))
            if (literal.Variable != variable && marks[literal.Code] != stamp) resolvents.Add(literal.Code);
        return resolvents[start] = resolvents.Count - start - 1;
    }

    private void Remove(int clause)
    {
        foreach (Lit literal in Literals(clause)) isTouched[literal.Variable] = true;
        store[clause] = -store[clause];
    }

    private void Install(bool[] isGone)
    {
        for (int clause = 0; clause < store.Count; clause += 1 + Math.Abs(store[clause]))
            if (store[clause] >= 2) search.Clauses.Attach(Literals(clause));
        search.Clauses.DropRepeatedBinaries();
        search.Reduction.SettledEnd = search.Clauses.Arena.End;
        for (int at = 0; at < learnt.Count; at += 2 + learnt[at])
        {
            Span<Lit> clause = Lit.In(learnt.Slice(at + 2, learnt[at]));
            bool survives = true;
            foreach (Lit literal in clause) survives &= !isGone[literal.Variable];
            if (survives) search.Clauses.Attach(clause, ClauseFlags.Learnt, learnt[at + 1]);
        }
        for (int clause = 0; clause < store.Count; clause += 1 + Math.Abs(store[clause]))
            if (store[clause] is 0 or 1) search.AddClause(Literals(clause));
        for (int variable = 1; variable < isGone.Length; variable++)
            if (isGone[variable]) trail.SetAsideUnused(variable);
    }
}
