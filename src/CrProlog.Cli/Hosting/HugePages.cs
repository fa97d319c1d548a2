using System.Runtime.InteropServices;

namespace CrProlog.Cli.Hosting;

/// <summary>
/// Asks Linux to back the heap with 2 MB pages. In a virtual machine, faults on small pages take half the time of a short run.
/// It is only advice: where a call fails, the heap stays as it was.
/// </summary>
internal static class HugePages
{
    private const int ReadAndWrite = 3, UseHugePages = 14, IncludeInDumps = 17, Collapse = 25;
    private const long PageSize = 2 << 20, Window = 1 << 30;

    /// <summary>Call it first of all, while the heap uses only the start of the range that the runtime has reserved for it.</summary>
    public static void Request()
    {
        if (GC.GetConfigurationVariables().GetValueOrDefault("GCRegionRange") is not long range || range < 2 * Window) return;
        nint start = PageOf(GC.AllocateArray<byte>(1, pinned: true));
        if (Advise(start, (nint)(range / 2), UseHugePages) != 0) return;

        // A huge page must lie within one mapping. The runtime would split it, since it sets these two in steps of 64 KB.
        _ = Advise(start, (nint)Window, IncludeInDumps);
        _ = Protect(start, (nint)Window, ReadAndWrite);

        // The first pinned and the first ordinary objects are on small pages already.
        _ = Advise(start, (nint)PageSize, Collapse);
        _ = Advise(PageOf(new byte[1]), (nint)PageSize, Collapse);
    }

    private static nint PageOf(byte[] array) => (nint)(Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & -PageSize);

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint start, nint length, int advice);

    [DllImport("libc", EntryPoint = "mprotect")]
    private static extern int Protect(nint start, nint length, int access);
}
