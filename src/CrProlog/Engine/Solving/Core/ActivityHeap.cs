using System.Numerics;
using System.Runtime.CompilerServices;
using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>A binary heap of variables, most active on top. Entries carry their keys, so sifting stays within one array.</summary>
internal sealed unsafe class ActivityHeap
{
    private const int Absent = 0, Withheld = -1;

    // Both count from 1.
    private Pinned<(float Activity, int Variable)> entries;
    private Pinned<int> positions;

    public int Count { get; private set; }

    public int Top => entries[1].Variable;

    public void Reserve(int variables)
    {
        entries.Reserve(variables + 2);
        positions.Reserve(variables);
    }

    /// <summary>Whether it is in the heap, or withheld from it.</summary>
    public bool Knows(int variable) => positions[variable] != Absent;

    /// <summary>Marks a variable that is kept elsewhere until it is first raised.</summary>
    public void Withhold(int variable) => positions[variable] = Withheld;

    public void Insert(int variable, float activity) => SiftUp(++Count, variable, activity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Raise(int variable, float activity)
    {
        int position = positions[variable];
        if (position != Absent) SiftUp(position == Withheld ? ++Count : position, variable, activity);
    }

    public void Pop()
    {
        (float Activity, int Variable)* heap = entries.Pointer;
        positions[heap[1].Variable] = Absent;
        (float Activity, int Variable) last = heap[Count--];
        int at = 1, count = Count;
        if (count == 0) return;
        for (int child = 2; child <= count; at = child, child *= 2)
        {
            // The entry after the last is the one being placed, so reading it is harmless.
            child += heap[child + 1].Activity > heap[child].Activity ? 1 : 0;
            if (heap[child].Activity <= last.Activity) break;
            heap[at] = heap[child];
            positions[heap[at].Variable] = at;
        }
        heap[at] = last;
        positions[last.Variable] = at;
    }

    /// <summary>The most active variable that is open, or 0 if there is none. The heap stays as it is.</summary>
    public int MostActiveOpen(Trail trail)
    {
        sbyte* values = trail.Values;
        (float Activity, int Variable)* heap = entries.Pointer;
        (float Activity, int Variable) best = (-1, 0);
        int count = Count;

        // A walk in preorder, which leaves out all below an open variable or a less active one.
        for (int at = 1; at <= count;)
        {
            bool mayHideBetter = heap[at].Activity > best.Activity;
            if (mayHideBetter && values[2 * heap[at].Variable] == 0) best = heap[at];
            else if (mayHideBetter && 2 * at <= count)
            {
                at *= 2;
                continue;
            }

            // The next entry is the right sibling of this one, or of its nearest ancestor that has one.
            if (at == count) at |= 1;
            at = (at + 1) >> BitOperations.TrailingZeroCount(at + 1);
            if (at == 1) break;
        }
        return best.Variable;
    }

    public void Scale(float factor)
    {
        for (int at = 1; at <= Count; at++) entries[at].Activity *= factor;
    }

    public void Clear()
    {
        for (; Count > 0; Count--) positions[entries[Count].Variable] = Absent;
    }

    private void SiftUp(int at, int variable, float activity)
    {
        (float Activity, int Variable)* heap = entries.Pointer;
        for (; at > 1 && heap[at >> 1].Activity < activity; at >>= 1)
        {
            heap[at] = heap[at >> 1];
            positions[heap[at].Variable] = at;
        }
        heap[at] = (activity, variable);
        positions[variable] = at;
    }
}
