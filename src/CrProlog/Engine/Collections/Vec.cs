using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CrProlog.Collections;

/// <summary>A growable flat array of values. Unlike a list it hands out references and spans, and keeps no version.</summary>
internal sealed class Vec<T> where T : unmanaged
{
    private T[] items = [];

    public int Count { get; private set; }

    public Span<T> Span => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(items), Count);

    /// <summary>The first element, for hot loops that keep their own bounds. Growth invalidates it.</summary>
    public ref T First => ref MemoryMarshal.GetArrayDataReference(items);

    public ref T Last => ref items[Count - 1];

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert(index < Count);
            return ref items[index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        T[] array = items;
        int count = Count;
        if ((uint)count >= (uint)array.Length) array = Grow(count + 1L);
        array[count] = item;
        Count = count + 1;
    }

    public void AddRange(ReadOnlySpan<T> range)
    {
        Span<T> target = Extend(range.Length);
        if (range.Length > 8) range.CopyTo(target);
        else for (int i = 0; i < range.Length; i++) target[i] = range[i];
    }

    /// <summary>Appends elements whose values the caller must set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Extend(int length)
    {
        int start = Count;
        if (length > items.Length - start) Grow((long)start + length);
        Count = start + length;
        return items.AsSpan(start, length);
    }

    public void GrowTo(int count, T fill = default)
    {
        if (count > Count) Extend(count - Count).Fill(fill);
    }

    public void Reserve(long capacity)
    {
        if (capacity > items.Length) Grow(capacity);
    }

    public T Pop() => items[--Count];

    public void Truncate(int count)
    {
        Debug.Assert(count <= Count);
        Count = count;
    }

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Slice(int start, int length) => items.AsSpan(start, length);

    public T[] ToArray() => Span.ToArray();

    /// <summary>A copy with room to grow, since that is what copies are made for.</summary>
    public Vec<T> Clone()
    {
        Vec<T> copy = new();
        copy.Reserve(Math.Min(Count + Math.Min(7L * Count, Math.Max(Count, 1 << 20)), Array.MaxLength));
        copy.AddRange(Span);
        return copy;
    }

    public Span<T>.Enumerator GetEnumerator() => Span.GetEnumerator();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private T[] Grow(long needed)
    {
        if (needed > Array.MaxLength) throw new InsufficientMemoryException();

        // Pages of an uninitialised array cost no memory until they are written, but those of an outgrown one stay until a
        // collection. So a large array grows in few steps, up to a size at which its unused room would strain the memory limit.
        long bytes = (long)items.Length * Unsafe.SizeOf<T>(), factor = bytes is >= 1 << 15 and < 1 << 21 ? 4 : 2;
        T[] larger = GC.AllocateUninitializedArray<T>((int)Math.Clamp(Math.Max(needed, factor * items.Length), 4, Array.MaxLength));
        Span.CopyTo(larger);
        return items = larger;
    }
}
