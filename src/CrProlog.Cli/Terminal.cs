using System.Text;
using CrProlog.Cli.Hosting;
using Microsoft.Win32.SafeHandles;

namespace CrProlog.Cli;

/// <summary>The standard streams, and which of them a person is at.</summary>
internal sealed record Terminal(Stream Input, Stream Output, TextWriter Errors)
{
    public bool InputIsTyped { get; init; }

    public bool OutputIsScreen { get; init; }

    public bool ErrorsAreOnScreen { get; init; }

    /// <summary>The limits where no flag sets them. A browser needs lower ones.</summary>
    public Limits Limits { get; init; } = Limits.Default;

    /// <summary>Is told what <c>explain</c> has found, for a host that marks it in the text.</summary>
    public Action<Explanation>? OnExplained { get; init; }

    /// <summary>Ends the process with an exit code. Null where the process is not the command's own.</summary>
    public Action<int>? Exit { get; init; }

    /// <summary>Texts to read in place of files, by full path: an editor's, or those of a request.</summary>
    public IReadOnlyDictionary<string, string>? UnsavedFiles { get; init; }

    /// <summary>Who sent the command, if it runs within <c>crprolog serve</c>.</summary>
    public IClient? Client { get; init; }

    public static Terminal OfProcess() =>
        new(OpenInput(), OpenOutput(), new MessageWriter(OpenErrors()))
        {
            Exit = Environment.Exit,
            InputIsTyped = !Console.IsInputRedirected,
            OutputIsScreen = !Console.IsOutputRedirected,
            ErrorsAreOnScreen = !Console.IsErrorRedirected,
        };

    /// <summary>The text to read in place of a file; null if there is none.</summary>
    public string? UnsavedText(string file) =>
        IsPath(file) ? UnsavedFiles?.GetValueOrDefault(Path.GetFullPath(file)) : null;

    /// <summary>Whether the name has a full path.</summary>
    public static bool IsPath(string name) => !string.IsNullOrWhiteSpace(name) && !name.Contains('\0');

    /// <summary>Whether a write failed because its reader has gone, as <c>head</c> does once it has enough.</summary>
    public static bool IsClosedPipe(Exception failure)
    {
        const int UnixBrokenPipe = 32;
        const uint WindowsBrokenPipe = 0x8007006D, WindowsPipeIsClosing = 0x800700E8, WindowsPipeIsGone = 0x800700E9;
        return OperatingSystem.IsWindows()
            ? (uint)failure.HResult is WindowsBrokenPipe or WindowsPipeIsClosing or WindowsPipeIsGone
            : failure.HResult == UnixBrokenPipe;
    }

    private static Stream OpenInput() => OperatingSystem.IsWindows() && !Console.IsInputRedirected
        ? WindowsConsole.OpenInput()
        : Console.OpenStandardInput();

    private static Stream OpenErrors() => OperatingSystem.IsWindows() && !Console.IsErrorRedirected
        ? WindowsConsole.OpenErrors()
        : Console.OpenStandardError();

    private static Stream OpenOutput()
    {
        bool isWindows = OperatingSystem.IsWindows();
        if (!Console.IsOutputRedirected) return isWindows ? WindowsConsole.OpenOutput() : Console.OpenStandardOutput();

        // The console's stream hides a closed pipe, so a search would run on for nobody. A file stream reports it, but
        // keeps its own position, which suits only what cannot seek.
        SafeFileHandle handle = new(isWindows ? WindowsConsole.StandardOutput : 1, ownsHandle: false);
        if (handle.IsInvalid) return Console.OpenStandardOutput();
        FileStream pipe = new(handle, FileAccess.Write, bufferSize: 0);
        return pipe.CanSeek ? Console.OpenStandardOutput() : pipe;
    }

    /// <summary>Writes at once. A message that cannot be written must not change how the run ends.</summary>
    private sealed class MessageWriter(Stream stream) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write(value.ToString());

        public override void WriteLine(string? value) => Write(value + "\n");

        public override void Write(string? value)
        {
            try
            {
                stream.Write(Encoding.GetBytes(value ?? ""));
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
            }
        }
    }
}
