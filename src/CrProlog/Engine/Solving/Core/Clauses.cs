using System.Runtime.CompilerServices;
using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Unit propagation. A literal's block lists what to do when it turns false: at the front the other halves of its binary
/// clauses, at the back (blocker, clause) pairs. A watched literal is false only if its clause is true at that level or below.
/// </summary>
internal sealed unsafe class Clauses(Trail trail)
{
    public const int NoClause = -1;

    private int head;

    public ClauseArena Arena { get; } = new();

    public ListPool Watches { get; } = new();

    /// <summary>The long clause of the last conflict, if it had one.</summary>
    public int Conflicting { get; set; } = NoClause;

    /// <summary>A deterministic measure of the time spent: literals propagated and watches visited.</summary>
    public long Work { get; private set; }

    public bool IsAtFixpoint => head == trail.Count;

    /// <summary>Counts the steps of a propagator that is as costly as the clauses that it stands for.</summary>
    public void AddWork(long steps) => Work += steps;

    /// <summary>Adds a clause of two or more literals and returns the reason it gives for the first.</summary>
    public int Attach(ReadOnlySpan<Lit> literals, ClauseFlags flags = ClauseFlags.None, int glue = 0)
    {
        if (literals.Length == 2)
        {
            Watches.PushFront(literals[0].Code, literals[1].Code);
            Watches.PushFront(literals[1].Code, literals[0].Code);
            return Reason.Binary(literals[1]);
        }
        int handle = Arena.Add(literals, flags, glue);
        Watch(handle);
        return Reason.Clause(handle);
    }

    public void Watch(int handle)
    {
        Lit* literals = Arena[handle]->Literals;
        Watches.PushBack(literals[0].Code, literals[1].Code, handle);
        Watches.PushBack(literals[1].Code, literals[0].Code, handle);
    }

    public void DropRepeatedBinaries()
    {
        int[] seenIn = new int[2 * trail.Variables];
        for (int literal = 2; literal < seenIn.Length; literal++)
        {
            ref TwoLists list = ref Watches[literal];
            int kept = 0;
            foreach (int other in list.FrontSpan)
            {
                if (seenIn[other] != literal) list.Start[kept++] = other;
                seenIn[other] = literal;
            }
            list.Front = kept;
        }
    }

    public void Undo(int count) => head = Math.Min(head, count);

    /// <summary>False on a conflict, which is left in the trail.</summary>
    public bool Propagate()
    {
        if (IsAtFixpoint) return true;
        TrailWriter writer = new(trail);
        TwoLists* lists = Watches.Lists;
        sbyte* values = trail.Values;
        int next = head, work = 0;
        bool isConsistent = true;
        while (isConsistent && next < writer.Count)
        {
            Lit falsified = Lit.Not(writer.Literals[next++]);
            TwoLists* list = lists + falsified.Code;
            if (next < writer.Count)
            {
                TwoLists* following = lists + Lit.Not(writer.Literals[next]).Code;
                Cache.Prefetch(following->Start);
                Cache.Prefetch(following->End - 2);
            }
            work += 2 + (list->Front >> 2) + (list->Back >> 1);
            for (Lit* other = (Lit*)list->Start, end = other + list->Front; other < end; other++)
            {
                sbyte value = values[other->Code];
                if (value > 0) continue;
                if (value < 0)
                {
                    isConsistent = Fail([falsified, *other], NoClause);
                    break;
                }
                writer.Assign(values, *other, Reason.Binary(falsified));
                Cache.Prefetch(lists + Lit.Not(*other).Code);
            }
            if (list->Back > 0 && isConsistent) isConsistent = VisitWatches(falsified, list, values, ref writer);
        }
        (head, trail.Count) = (next, writer.Count);
        Work += (uint)work;
        return isConsistent;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool VisitWatches(Lit falsified, TwoLists* list, sbyte* values, ref TrailWriter writer)
    {
        int* arena = Arena.Cells;
        int* read = list->End, write = read, stop = read - list->Back;
        int conflict = NoClause;
        while (read > stop)
        {
            read -= 2;
            write -= 2;
            *(long*)write = *(long*)read;
            if (values[read[0]] > 0) continue;

            var clause = (Clause*)(arena + read[1]);
            Lit* literals = (Lit*)clause + Clause.HeaderCells;
            Lit other = Lit.Other(literals[0], literals[1], falsified);
            write[0] = other.Code;
            if (values[other.Code] > 0) continue;

            Lit* middle = literals + clause->SearchFrom, end = literals + clause->Size, candidate = middle;
            while (candidate < end && values[candidate->Code] < 0) candidate++;
            if (candidate == end)
            {
                for (candidate = literals + 2; candidate < middle && values[candidate->Code] < 0;) candidate++;
                if (candidate == middle)
                {
                    if (values[other.Code] < 0)
                    {
                        conflict = read[1];
                        break;
                    }
                    writer.Assign(values, other, Reason.Clause(read[1]));
                    continue;
                }
            }
            Lit replacement = *candidate;
            clause->SearchFrom = (int)(candidate - literals);
            if (values[replacement.Code] > 0)
            {
                write[0] = replacement.Code;
                continue;
            }
            (literals[0], literals[1], *candidate) = (other, replacement, falsified);
            Watches.PushBack(replacement.Code, other.Code, read[1]);
            write += 2;
        }
        for (; read > stop; read -= 2, write -= 2) *(long*)(write - 2) = *(long*)(read - 2);
        list->Back = (int)(list->End - write);
        return conflict == NoClause || Fail(Arena[conflict]->Span, conflict);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Fail(ReadOnlySpan<Lit> literals, int handle)
    {
        trail.Conflict.Clear();
        trail.Conflict.AddRange(literals);
        Conflicting = handle;
        return false;
    }

    /// <summary>The trail's fields as locals, which a store through a pointer does not force the compiler to load again.</summary>
    private ref struct TrailWriter(Trail trail)
    {
        public readonly Lit* Literals = trail.Literals;
        public int Count = trail.Count;
        private readonly Assignment* assignments = trail.Assignments;
        private readonly int level = trail.Level;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Assign(sbyte* values, Lit literal, int reason)
        {
            values[literal.Code] = 1;
            values[literal.Code ^ 1] = -1;
            Assignment* assignment = assignments + literal.Variable;
            assignment->Level = level;
            assignment->Reason = reason;
            assignment->Position = Count;
            Literals[Count++] = literal;
        }
    }
}
