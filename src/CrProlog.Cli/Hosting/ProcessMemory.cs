using System.Runtime;
using System.Runtime.InteropServices;

namespace CrProlog.Cli.Hosting;

/// <summary>
/// Makes running out of memory an orderly stop, also under <c>ulimit -v</c>. The runtime then takes half of the address space for
/// its heap, and code, stacks and the C library share the rest.
/// </summary>
internal static class ProcessMemory
{
    private const int WritableData = 2, AddressSpace = 9, MostArenas = -8, StandardError = 2, NoMemory = 12;

    /// <summary>Call it before any thread is started. It returns the default limits for this process.</summary>
    public static Limits Prepare()
    {
        GCSettings.LatencyMode = GCLatencyMode.Batch;
        Limits limits = Limits.Default with { CountsWholeProcess = true };
        if (!OperatingSystem.IsLinux()) return limits;

        // The C library is loaded already, and searching the disk for it takes a tenth of the time of a small task.
        NativeLibrary.SetDllImportResolver(typeof(ProcessMemory).Assembly,
            (name, _, _) => name == "libc" ? NativeLibrary.GetMainProgramHandle() : 0);
        AppDomain.CurrentDomain.UnhandledException += (_, failure) => StopIfOutOfMemory(failure.ExceptionObject as Exception);
        ShareOneArena();
        if (CapOn(AddressSpace) is not { } cap)
        {
            if (CapOn(WritableData) is null) HugePages.Request();
            return limits;
        }

        // A heap that is full of small objects has no room left to report that in, so the limit must come first.
        return limits with { MaxMemory = Math.Min(limits.MaxMemory, cap / 5 * 2) };
    }

    private static long? CapOn(int resource) =>
        GetLimit(resource, out ResourceLimit cap) == 0 && cap.Current <= long.MaxValue ? (long)cap.Current : null;

    // glibc would reserve 64 MB for each thread that allocates, and so leave no room for their stacks.
    private static void ShareOneArena()
    {
        try
        {
            _ = SetAllocatorOption(MostArenas, 1);
        }
        catch (EntryPointNotFoundException)
        {
            // Other C libraries have no arenas.
        }
    }

    // The runtime's own threads, such as the one for timers, start others where nobody can catch the failure.
    private static void StopIfOutOfMemory(Exception? failure)
    {
        while (failure is not (null or OutOfMemoryException or IOException { HResult: NoMemory })) failure = failure.InnerException;
        if (failure is null) return;
        ReadOnlySpan<byte> message = "crprolog: error: the process was refused more memory; the output is incomplete\n"u8;
        _ = Write(StandardError, in message[0], message.Length);
        Exit((int)ExitCode.Stopped);
    }

    [DllImport("libc", EntryPoint = "getrlimit")]
    private static extern int GetLimit(int resource, out ResourceLimit limit);

    [DllImport("libc", EntryPoint = "mallopt")]
    private static extern int SetAllocatorOption(int option, int value);

    [DllImport("libc", EntryPoint = "write")]
    private static extern nint Write(int file, in byte bytes, nint count);

    [DllImport("libc", EntryPoint = "_exit")]
    private static extern void Exit(int code);

    private readonly record struct ResourceLimit(nuint Current, nuint Most);
}
