using System.Numerics;
using System.Runtime.CompilerServices;

namespace CrProlog.Collections;

internal static class TupleTable
{
    public const int AnyWidth = -1;
}

/// <summary>Numbers distinct sequences from 0 in order of arrival. They share one width, or each has its own.</summary>
/// <typeparam name="T">An integer, or a type that wraps one.</typeparam>
internal sealed class TupleTable<T> where T : unmanaged
{
    private const int RowsPerBatch = 32;

    private readonly int width;
    private readonly Vec<T> cells;
    private readonly Vec<int>? ends;

    // A slot holds row + 1 in the bits of the mask and the hash in the bits above, so most misses never touch a row.
    private int[] slots;

    public TupleTable(int width) : this(width, new(), width == TupleTable.AnyWidth ? new() : null, new int[4])
    {
    }

    private TupleTable(int width, Vec<T> cells, Vec<int>? ends, int[] slots) =>
        (this.width, this.cells, this.ends, this.slots) = (width, cells, ends, slots);

    /// <summary>Lets a table of millions of rows be left in the middle of growing. It must not be used after that.</summary>
    public CancellationToken Cancellation { get; set; }

    public int Count { get; private set; }

    public ReadOnlySpan<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (ends is null) return cells.Slice(row * width, width);
            int start = row == 0 ? 0 : ends[row - 1];
            return cells.Slice(start, ends[row] - start);
        }
    }

    /// <summary>The row of the tuple, or -1.</summary>
    public int Find(ReadOnlySpan<T> tuple) => (slots[Probe(tuple, Hash(tuple))] & (slots.Length - 1)) - 1;

    /// <summary>The row of the tuple; a new tuple gets the old <see cref="Count"/>.</summary>
    public int Add(ReadOnlySpan<T> tuple)
    {
        int hash = Hash(tuple), slot = Probe(tuple, hash), mask = slots.Length - 1;
        if (slots[slot] != 0) return (slots[slot] & mask) - 1;
        cells.AddRange(tuple);
        ends?.Add(cells.Count);
        slots[slot] = (hash & ~mask) | ++Count;
        if (Count > slots.Length - (slots.Length >> 2) - 1) Rehash(slots.Length * (slots.Length < 1 << 16 ? 4L : 2L));
        return Count - 1;
    }

    /// <summary>Makes room for so many more tuples of one length, which spares the table its intermediate sizes.</summary>
    public void Expect(int tuples, int length)
    {
        long rows = (long)Count + tuples;
        cells.Reserve(cells.Count + (long)tuples * length);
        ends?.Reserve(rows);
        if (SlotsFor(rows) > slots.Length) Rehash(SlotsFor(rows));
    }

    public void ReserveCells(long count) => cells.Reserve(cells.Count + count);

    /// <summary>Adds a tuple that is known to be new. Nothing may be looked up until <see cref="FinishAppending"/>.</summary>
    public void Append(ReadOnlySpan<T> tuple)
    {
        cells.AddRange(tuple);
        ends?.Add(cells.Count);
        Count++;
    }

    public void FinishAppending() => Rehash(SlotsFor(Count));

    /// <summary>Removes the last row. No other row has probed past its slot, since they were all there before it.</summary>
    public void RemoveLast()
    {
        ReadOnlySpan<T> last = this[Count - 1];
        slots[Probe(last, Hash(last))] = 0;
        cells.Truncate(cells.Count - last.Length);
        ends?.Pop();
        Count--;
    }

    public void Clear()
    {
        if (slots.Length > 8 * Count + 64) slots = new int[4];
        else Array.Clear(slots);
        cells.Clear();
        ends?.Clear();
        Count = 0;
    }

    public TupleTable<T> Clone() => new(width, cells.Clone(), ends?.Clone(), [.. slots]) { Count = Count };

    private static long SlotsFor(long rows) => (long)BitOperations.RoundUpToPowerOf2((ulong)(rows + rows / 3 + 4));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash(ReadOnlySpan<T> tuple)
    {
        ulong hash = 0x243F6A8885A308D3;
        foreach (T cell in tuple)
        {
            hash = (hash ^ Unsafe.BitCast<T, uint>(cell)) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }
        return (int)((hash * 0x9E3779B97F4A7C15) >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Probe(ReadOnlySpan<T> tuple, int hash)
    {
        int[] table = slots;
        int mask = table.Length - 1;
        for (int slot = hash & mask; ; slot = (slot + 1) & mask)
        {
            int entry = table[slot];
            if (entry == 0 || (((entry ^ hash) & ~mask) == 0 && Same(this[(entry & mask) - 1], tuple))) return slot;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Same(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
    {
        if (left.Length != right.Length) return false;
        for (int i = 0; i < left.Length; i++)
            if (Unsafe.BitCast<T, int>(left[i]) != Unsafe.BitCast<T, int>(right[i])) return false;
        return true;
    }

    private void Rehash(long size)
    {
        if (size > 1 << 30) throw new InsufficientMemoryException();
        int[] table = new int[size];
        int mask = table.Length - 1;

        // A large table misses the cache at every row, so the slots of a whole batch are asked for before any is read.
        Span<int> hashes = stackalloc int[RowsPerBatch];
        for (int first = 0; first < Count; first += RowsPerBatch)
        {
            if ((first & 0xFFFF) == 0 && first > 0) Cancellation.ThrowIfCancellationRequested();
            int rows = Math.Min(RowsPerBatch, Count - first);
            for (int i = 0; i < rows; i++) Cache.Prefetch(ref table[(hashes[i] = Hash(this[first + i])) & mask]);
            for (int i = 0; i < rows; i++)
            {
                int slot = hashes[i] & mask;
                while (table[slot] != 0) slot = (slot + 1) & mask;
                table[slot] = (hashes[i] & ~mask) | (first + i + 1);
            }
        }
        slots = table;
    }
}
