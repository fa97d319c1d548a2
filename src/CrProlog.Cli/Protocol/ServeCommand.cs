using CrProlog.Cli.Commands;

namespace CrProlog.Cli.Protocol;

internal sealed class ServeCommand() : TaskCommand(
    "serve",
    "Stays running, and does the tasks that another program sends as lines of JSON.",
    "serve < REQUESTS")
{
    public override ExitCode Execute(Run run)
    {
        if (run.Terminal.Client is not null) throw new UsageException("'serve' cannot be run within 'serve'");
        run.Progress.Dispose();
        using Inbox inbox = new(run.Terminal.Input);
        new Server(run.Terminal, inbox).Serve(run.Token);
        return ExitCode.Answered;
    }
}
