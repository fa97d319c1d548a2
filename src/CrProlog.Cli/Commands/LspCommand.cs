using System.CommandLine;
using CrProlog.Cli.Editing;

namespace CrProlog.Cli.Commands;

internal sealed class LspCommand : TaskCommand
{
    public LspCommand() : base(
        "lsp", "Serves an editor, by the Language Server Protocol on standard input and output.", "lsp")
    {
        // Many editors pass this flag to every server. There is no other transport.
        Add(new Option<bool>("--stdio") { Hidden = true });
    }

    public override ExitCode Execute(Run run)
    {
        // The test lets the trimmer leave the server out of the playground.
        if (OperatingSystem.IsBrowser()) throw new UsageException("a browser cannot run the language server");
        if (run.Terminal.Client is not null) throw new UsageException("'lsp' cannot be run within 'serve'");

        // The protocol asks for the exit code 1 if the editor did not shut the server down.
        return LanguageServer.Serve(run.Terminal, run.Token) ? ExitCode.Answered : ExitCode.NoAnswer;
    }
}
