using System.Runtime.InteropServices;

namespace CrProlog.Cli.Hosting;

/// <summary>
/// Ends the process once the one that <c>CRPROLOG_PARENT</c> names is gone. A killed parent cannot do that.
/// </summary>
internal static class ParentWatch
{
    private const int Milliseconds = 200, NoSuchProcess = 3, InvalidParameter = 87;
    private const uint Synchronize = 0x100000, Forever = uint.MaxValue;

    public static void Start()
    {
        if (!int.TryParse(Environment.GetEnvironmentVariable("CRPROLOG_PARENT"), out int parent) || parent <= 0) return;
        new Thread(Watch) { IsBackground = true }.Start();

        void Watch()
        {
            bool hasEnded = OperatingSystem.IsWindows() ? AwaitEndOnWindows(parent) : AwaitEndOnUnix(parent);
            if (hasEnded) Environment.Exit((int)ExitCode.Stopped);
        }
    }

    private static bool AwaitEndOnUnix(int parent)
    {
        // An orphan gets another parent at once, even while nobody has collected the old one's exit code.
        // Where a launcher script stands between the two, only signal 0 can tell.
        int firstParent = GetParentId();
        while (firstParent == parent ? GetParentId() == parent : Exists(parent)) Thread.Sleep(Milliseconds);
        return true;
    }

    private static bool Exists(int process) =>
        Signal(process, 0) == 0 || Marshal.GetLastPInvokeError() != NoSuchProcess;

    // It is false if the parent is there but may not be watched.
    private static bool AwaitEndOnWindows(int parent)
    {
        nint process = OpenProcess(Synchronize, inherit: 0, parent);
        if (process == 0) return Marshal.GetLastPInvokeError() == InvalidParameter;
        return WaitForSingleObject(process, Forever) == 0;
    }

    [DllImport("libc", EntryPoint = "getppid")]
    private static extern int GetParentId();

    [DllImport("libc", EntryPoint = "kill", SetLastError = true)]
    private static extern int Signal(int process, int signal);

    [DllImport("kernel32", SetLastError = true)]
    private static extern nint OpenProcess(uint access, int inherit, int process);

    [DllImport("kernel32")]
    private static extern uint WaitForSingleObject(nint handle, uint milliseconds);
}
