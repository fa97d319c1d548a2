using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CrProlog.Planning;

/// <summary>
/// A growable array in pages. A flat array that doubles needs three times its size while it is copied, and a search
/// that fills the memory cannot afford that. Only the first page grows, so a small search stays small.
/// </summary>
internal sealed class PagedVec<T> where T : unmanaged
{
    private const int PageBits = 12;
    private const int PageSize = 1 << PageBits;
    private const int FirstSize = 64;

    private T[][] pages = [[]];
    private long capacity;

    public int Count { get; private set; }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert(index < Count);
            return ref pages[index >> PageBits][index & (PageSize - 1)];
        }
    }

    public void Add(T item) => this[Extend(1)] = item;

    /// <summary>Appends elements whose values the caller must set. Returns the index of the first.</summary>
    public int Extend(int length)
    {
        while ((long)Count + length > capacity) Grow();
        Count += length;
        return Count - length;
    }

    public void Clear() => Count = 0;

    private void Grow()
    {
        if (capacity < PageSize)
        {
            capacity = Math.Clamp(4 * capacity, FirstSize, PageSize);
            Array.Resize(ref pages[0], (int)capacity);
            return;
        }
        if (capacity + PageSize > int.MaxValue) throw new InsufficientMemoryException();
        int page = (int)(capacity >> PageBits);
        if (page == pages.Length) Array.Resize(ref pages, 2 * page);
        pages[page] = GC.AllocateUninitializedArray<T>(PageSize);
        capacity += PageSize;
    }
}
