using System.Text;

namespace CrProlog.Cli.Editing;

/// <summary>
/// The server's commands, which solve a program and explain a literal. Each runs the ordinary command on the editor's
/// texts, on a thread of its own. One runs at a time, and an edit stops it.
/// </summary>
internal sealed class Questions(Workspace workspace, BackgroundChecker checker, Client client, Limits limits)
{
    public const string Solve = "crprolog.solve", Why = "crprolog.why", Stop = "crprolog.stop";

    private const int MostChoices = 12;

    private readonly Lock gate = new();
    private CancellationTokenSource? running;

    /// <summary>Whether the client shows pages. If it does not, it gets each report as a message.</summary>
    public bool WantsHtml { get; set; }

    /// <summary>The literal or the name of a cr-rule that a position of a program is in.</summary>
    public static Mention? SubjectAt(Document document, Position position)
    {
        if (document.File.Language is SourceLanguage.Description or SourceLanguage.Pddl) return null;
        int offset = document.OffsetOf(position);
        return document.File.Mentions.LastOrDefault(mention =>
            mention is { Kind: NameKind.Predicate or NameKind.RuleName, Role: not MentionRole.Declaration } &&
            mention.Phrase.Touches(offset));
    }

    public static string Written(Document document, Mention subject) =>
        document.Text[subject.Phrase].ReplaceLineEndings(" ");

    /// <summary>Stops the command that is running, and takes the marks of the last one away.</summary>
    public void Discard()
    {
        lock (gate)
        {
            running?.Cancel();
            checker.ShowConflict([]);
        }
    }

    /// <summary>Null if the command was stopped, or if the user dismissed its question.</summary>
    public async Task<CommandReport?> RunAsync(
        string command, Document document, Position? position, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        lock (gate)
        {
            Discard();
            running = stop;
        }
        try
        {
            workspace.Refresh();
            Outcome? outcome = command == Why
                ? await WhyAsync(document, position, stop.Token)
                : await SolveAsync(document, stop.Token);
            if (outcome is null) return null;
            lock (gate)
            {
                stop.Token.ThrowIfCancellationRequested();
                checker.ShowConflict(ConflictMarks.Of(outcome.Explanation, workspace));
            }
            return Report(outcome);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        finally
        {
            lock (gate) running = running == stop ? null : running;
        }
    }

    private CommandReport Report(Outcome outcome)
    {
        if (outcome.Code == ExitCode.BadInput || outcome.Output == "") throw Client.Refusal(outcome.Messages.Trim());
        if (WantsHtml) return new CommandReport(outcome.Title, outcome.Output, IsHtml: true);
        string text = (outcome.Messages + outcome.Output).TrimEnd();
        client.Show(Level.Information, text);
        return new CommandReport(outcome.Title, text, IsHtml: false);
    }

    private Task<Outcome> SolveAsync(Document document, CancellationToken stop)
    {
        // A program that is solved step by step cannot be explained.
        bool isIncremental =
            workspace.ProgramOf(document.Path).Exists(path => workspace.Find(path) is { IsIncremental: true });
        string[] command =
            document.File.Language == SourceLanguage.Pddl ? ["plan", "--any"] : [isIncremental ? "solve" : "explain"];
        return ExecuteAsync(Path.GetFileName(document.Path), document, command, stop);
    }

    private async Task<Outcome?> WhyAsync(Document document, Position? position, CancellationToken stop)
    {
        Mention subject = (position is null ? null : SubjectAt(document, position)) ??
            throw Client.Refusal("Put the cursor on a literal of a logic program, or on the name of a cr-rule.");
        string? literal = Written(document, subject);
        LiteralPattern pattern = new(literal, subject);
        if (!pattern.IsGround)
        {
            Outcome solved = await SolveAsync(document, stop);
            if (solved.Explanation is not { Finding: Finding.Consistent, Answers: [var answer, ..] }) return solved;
            string[] instances =
                pattern.InstancesAmong(subject.Kind == NameKind.RuleName ? answer.Answer.Applied : answer.AllLiterals);
            if (instances is [])
                throw Client.Refusal($"No instance of {literal} is in the first answer. Write one out to ask why not.");
            string question = instances.Length > MostChoices
                ? $"Which instance of {literal}? These are {MostChoices} of the {instances.Length} in the first answer."
                : $"Which instance of {literal}?";
            literal =
                instances is [var only] ? only : await client.AskAsync(question, instances.Take(MostChoices), stop);
        }
        return literal is null
            ? null
            : await ExecuteAsync($"Why {literal}?", document, ["explain", $"--why={literal}"], stop);
    }

    private Task<Outcome> ExecuteAsync(string title, Document document, string[] command, CancellationToken stop)
    {
        Dictionary<string, string> texts = workspace.Texts();
        return Task.Factory.StartNew(Execute, stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        Outcome Execute()
        {
            using MemoryStream output = new();
            using StringWriter messages = new();
            Explanation? explanation = null;
            Terminal terminal = new(Stream.Null, output, messages)
            {
                Limits = limits,
                UnsavedFiles = texts,
                OnExplained = found => explanation = found,
            };
            string[] arguments =
                [.. command, WantsHtml ? "--format=html" : "--format=text", .. workspace.InputsFor(document.Path)];
            var code = (ExitCode)CommandLine.Run(arguments, terminal, stop);
            stop.ThrowIfCancellationRequested();

            // The commands are given full paths, which would only crowd their reports.
            string folder = Path.GetDirectoryName(document.Path) + Path.DirectorySeparatorChar;
            string Shortened(string text) => folder.Length > 4 ? text.Replace(folder, "") : text;
            string report = Encoding.UTF8.GetString(output.ToArray());
            return new Outcome(title, code, Shortened(report), Shortened($"{messages}"), explanation);
        }
    }

    private sealed record Outcome(
        string Title, ExitCode Code, string Output, string Messages, Explanation? Explanation);
}
