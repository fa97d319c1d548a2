using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CrProlog.Collections;

/// <summary>
/// A list of integers for each small key, in one flat array that grows by batches. A list that outgrows its place moves to the
/// end, and gets room to double.
/// </summary>
internal sealed class GrowingLists
{
    private readonly Vec<(int Start, int Count, int Capacity)> lists = new();
    private readonly Vec<int> items = new();

    /// <summary>One more than the highest key that has had a list.</summary>
    public int Keys => lists.Count;

    public ReadOnlySpan<int> this[int key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (key >= lists.Count) return [];
            (int start, int count, _) = lists[key];
            Debug.Assert(start + count <= items.Count);
            return MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref items.First, start), count);
        }
    }

    public IEnumerable<int> UsedKeys() => Enumerable.Range(0, Keys).Where(key => lists[key].Count > 0);

    /// <summary>Appends each edge's target to the list of its source.</summary>
    public void Add(ReadOnlySpan<Edge> edges)
    {
        int keys = Keys;
        foreach (Edge edge in edges) keys = Math.Max(keys, edge.From + 1);
        lists.GrowTo(keys);
        items.Reserve((long)items.Count + edges.Length);

        // A new list gets exactly the room that this batch needs.
        foreach (Edge edge in edges)
            if (lists[edge.From].Count == 0) lists[edge.From].Capacity++;
        foreach (Edge edge in edges)
        {
            ref (int Start, int Count, int Capacity) list = ref lists[edge.From];
            if (list.Count == 0) Move(ref list, list.Capacity);
            else if (list.Count == list.Capacity) Move(ref list, 2 * list.Capacity);
            items[list.Start + list.Count++] = edge.To;
        }
    }

    private void Move(ref (int Start, int Count, int Capacity) list, int capacity)
    {
        int start = items.Count;
        items.Extend(capacity);
        items.Slice(list.Start, list.Count).CopyTo(items.Slice(start, list.Count));
        list = (start, list.Count, capacity);
    }
}
