using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace CrProlog.Collections;

/// <summary>Asks the processor for memory a while before it is read. It is only a hint, so the address need not be valid.</summary>
internal static unsafe class Cache
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported) Sse.Prefetch0(address);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(ref T item) => Prefetch(Unsafe.AsPointer(ref item));
}
