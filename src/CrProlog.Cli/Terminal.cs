using System.Text;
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

    /// <summary>Texts to read in place of files, by full path, for a host that is an editor.</summary>
    public IReadOnlyDictionary<string, string>? UnsavedFiles { get; init; }

    public static Terminal OfProcess() =>
        new(Console.OpenStandardInput(), OpenOutput(), new MessageWriter(Console.OpenStandardError()))
        {
            Exit = Environment.Exit,
            InputIsTyped = !Console.IsInputRedirected,
            OutputIsScreen = !Console.IsOutputRedirected,
            ErrorsAreOnScreen = !Console.IsErrorRedirected,
        };

    // The console's stream hides a closed pipe, so a search would run on for nobody. A file stream reports it, but keeps its own
    // position, which suits only what cannot seek.
    private static Stream OpenOutput()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected) return Console.OpenStandardOutput();
        FileStream pipe = new(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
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
