using System.Runtime.InteropServices;
using System.Text;

namespace CrProlog.Cli.Hosting;

/// <summary>
/// Makes a Windows console read and write UTF-8, and obey escape codes. It talks to the console in UTF-16, since a
/// change of the code page would stay after the command has ended.
/// </summary>
internal static class WindowsConsole
{
    private const int OutputHandle = -11, ErrorHandle = -12;
    private const uint ObeysEscapeCodes = 4;

    public static nint StandardOutput => GetStdHandle(OutputHandle);

    public static Stream OpenInput()
    {
        Console.InputEncoding = Encoding.Unicode;
        return new TypedInput(AsUtf8(Console.OpenStandardInput()));
    }

    public static Stream OpenOutput() => OpenScreen(OutputHandle, Console.OpenStandardOutput);

    public static Stream OpenErrors() => OpenScreen(ErrorHandle, Console.OpenStandardError);

    private static Stream OpenScreen(int number, Func<Stream> open)
    {
        nint screen = GetStdHandle(number);
        if (GetConsoleMode(screen, out uint mode) != 0) _ = SetConsoleMode(screen, mode | ObeysEscapeCodes);
        Console.OutputEncoding = Encoding.Unicode;
        return AsUtf8(open());
    }

    private static Stream AsUtf8(Stream console) =>
        Encoding.CreateTranscodingStream(console, Encoding.Unicode, Encoding.UTF8);

    [DllImport("kernel32")]
    private static extern nint GetStdHandle(int number);

    [DllImport("kernel32")]
    private static extern int GetConsoleMode(nint console, out uint mode);

    [DllImport("kernel32")]
    private static extern int SetConsoleMode(nint console, uint mode);

    /// <summary>Ends at Ctrl-Z, which a console that is read in UTF-16 passes on as a character.</summary>
    internal sealed class TypedInput(Stream keys) : SequentialStream
    {
        private const byte ControlZ = 0x1A;
        private bool hasEnded;

        public override bool CanRead => true;

        public override bool CanWrite => false;

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (hasEnded) return 0;
            int length = keys.Read(buffer, offset, count);
            int end = buffer.AsSpan(offset, length).IndexOf(ControlZ);
            hasEnded = end >= 0;
            return hasEnded ? end : length;
        }

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
