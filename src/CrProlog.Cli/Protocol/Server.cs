using CrProlog.Cli.Hosting;

namespace CrProlog.Cli.Protocol;

/// <summary>
/// Does the client's requests one after another, as docs/protocol.md describes. Each ends with one <c>Exit</c>.
/// </summary>
internal sealed class Server(Terminal terminal, Inbox inbox)
{
    // A task that allocated more than this leaves enough garbage to be worth returning to the system.
    private const long LargeTask = 64L << 20;

    private readonly Events events = new(terminal.Output);
    private Job? current;

    // It is made by the first request for a reasoner, which most clients never send.
    private KeptReasoner? reasoner;

    public void Serve(CancellationToken interrupt)
    {
        events.Ready();
        while ((current = inbox.Next(interrupt)) is { } job)
        {
            if (job.Request.Kind == "stop")
            {
                events.Stopped(job.Request.Value);
                continue;
            }
            long allocated = GC.GetTotalAllocatedBytes();
            events.Exit(Attempt(job, interrupt));
            bool isLarge = GC.GetTotalAllocatedBytes() - allocated > LargeTask;
            if (isLarge && job.Request.Kind == "run")
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
        interrupt.ThrowIfCancellationRequested();
    }

    private static void Enter(string folder)
    {
        try
        {
            Environment.CurrentDirectory = folder;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot work in the folder '{folder}': {failure.Message}");
        }
    }

    /// <summary>The request's texts, as files of the current folder. Null if it has none.</summary>
    private static Dictionary<string, string>? TextsOf(Request request)
    {
        Dictionary<string, string> byPath = [];
        foreach ((string name, string text) in request.NamedTexts("texts"))
        {
            if (!Terminal.IsPath(name)) throw new UsageException($"\"texts\" needs a name like a file's, not '{name}'");
            byPath[Path.GetFullPath(name)] = text.TrimStart('\uFEFF');
        }
        return byPath.Count == 0 ? null : byPath;
    }

    private int Attempt(Job job, CancellationToken interrupt)
    {
        try
        {
            if (job.Request.Fault is { } fault) throw new UsageException(fault);
            if (!job.Request.Has("folder")) return Execute(job, interrupt);

            // On Windows, a folder cannot be deleted while a process is in it.
            string home = Environment.CurrentDirectory;
            Enter(job.Request.Text("folder"));
            try
            {
                return Execute(job, interrupt);
            }
            finally
            {
                Environment.CurrentDirectory = home;
            }
        }
        catch (UsageException usage)
        {
            events.Message(JsonMessages.Line($"crprolog: error: {usage.Message}", "bad-request"));
            return (int)ExitCode.BadInput;
        }
    }

    private int Execute(Job job, CancellationToken interrupt)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(job.Stop, interrupt);
        using TaskStream stream = new(job, events);
        using TaskErrors errors = new(events);
        bool isCommand = job.Request.Kind == "run";
        Terminal ofTask = new(stream, stream, errors)
        {
            Limits = terminal.Limits,
            UnsavedFiles = TextsOf(job.Request),
            Client = new Client(job, new ClientFunctions(events, () => current!), stop),

            // A reasoner that is slow to stop is worth waiting for, since its state would go with the process.
            Exit = reasoner is { IsOpen: true } ? null : terminal.Exit,
        };
        if (!isCommand) reasoner ??= new KeptReasoner();
        int code = isCommand
            ? CommandLine.Run(job.Request.Texts("run"), ofTask, stop.Token)
            : (int)reasoner!.Execute(job.Request, ofTask, stop.Token);
        stream.Finish();
        return code;
    }
}
