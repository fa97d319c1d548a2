using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using CrProlog.Cli.Agents;
using CrProlog.Cli.Html;

namespace CrProlog.Cli.Commands;

internal sealed class AgentCommand : TaskCommand
{
    public const string Supplied = "#defined obs/2. #defined obs/3. #defined hpd/2. #defined step/1. #defined time/1. #defined now/1.";

    private const string Greeting =
        "Say 'observe F, -G', 'happened A', 'failed A', 'goal F, G; priority 2', 'keep F', 'drop F, G', 'ask F' or 'learn P'; " +
        "join them with ';'. 'exit' ends.";

    private readonly Option<string> format =
        Flags.Word("--format", "The form of the replies; html shows the stored history instead. [default: text on a terminal, else json]",
            "text", "json", "html");
    private readonly Option<string> history =
        new("--history") { Description = "Stores each accepted message in this file, and resumes from it.", HelpName = "FILE" };
    private readonly Option<long?> assumed =
        Flags.Integer("--max-assumed", 0, 100_000, "For a description: the most unrecorded actions behind one surprise. [default: any]");
    private readonly Option<bool> explore =
        new("--explore") { Description = "Plans for a likely model when no plan works in every one, and says what to look at." };
    private readonly Option<bool> hope =
        new("--hope") { Description = "As --explore; where no model has a plan, counts on the likeliest further events or cr-rules." };
    private readonly Option<double?> deadline = new("--deadline")
    {
        Description = "Replies to each message within this time, if need be with what it has; 0 for no limit.",
        HelpName = "SECONDS",
        CustomParser = ParseSeconds,
    };
    private readonly Option<string[]> actions =
        new("--actions") { Description = "For a program: the sort of the agent's actions. [default: agent_action]", HelpName = "NAME" };
    private readonly Option<string[]> events = new("--events")
    {
        Description = "The sort of the exogenous actions; for PDDL, their names. [default: exogenous_action]",
        HelpName = "NAME",
    };
    private readonly ProgramFlags reading = new();
    private readonly Flags flags;

    public AgentCommand(Flags flags)
        : base("agent", "Runs the observe-think-act loop over messages on standard input.",
            "agent DESCRIPTION < MESSAGES")
    {
        this.flags = flags;
        Accept(flags, history, explore, hope, deadline, actions, events, flags.MaxSteps, assumed,
            flags.Semantics, flags.Minimality, format);
        foreach (Option option in reading.OfPrograms.Append(reading.Check)) Add(option);
    }

    public override ExitCode Execute(Run run)
    {
        if (run.Files.Contains("-"))
            throw new UsageException("standard input holds the messages, so the agent's knowledge must be in a file");
        bool showsHistory = run.Get(format) == "html";
        if (showsHistory && run.Get(history) is null)
            throw new UsageException("--format html shows a stored history, so it needs --history");
        if (Start(run, out ExitCode failure) is not { } agent) return failure;
        if (run.Get(reading.Check)) return ProgramFlags.ShowReading(run, agent, asJson: run.Get(format) == "json");
        if (!showsHistory) return Converse(run, agent);
        ReportPage.Write(run, Opening(() => AgentReport.Of(AgentHistory.Review(run.Get(history)!, agent, run.Token))));
        return ExitCode.Answered;
    }

    private ExitCode Converse(Run run, Agent agent)
    {
        using AgentHistory? stored = run.Get(history) is { } path ? Opening(() => AgentHistory.Open(path, agent, run.Token)) : null;
        foreach (string warning in stored?.Warnings ?? []) run.Say(warning);
        if (stored?.Count > 0) run.Say($"crprolog: resumed after {stored.Count} stored message(s)");

        bool isTyped = run.Terminal.InputIsTyped;
        string usual = isTyped && run.Terminal.OutputIsScreen ? "text" : "json";
        ReplyWriter replies = new(run.Output, isJson: (run.Get(format) ?? usual) == "json", run.Get(explore) || run.Get(hope),
            run.Get(hope));
        if (isTyped) run.Say(Greeting);
        using StreamReader lines = new(run.Terminal.Input, leaveOpen: true);
        ExitCode code = ExitCode.Answered;
        run.Progress.Dispose();
        for (long number = 1; run.ReadLine(lines, "> ")?.Trim().Trim('\uFEFF', '\x1A') is { } line and not ("exit" or "quit"); number++)
        {
            if (line.Length == 0) continue;
            try
            {
                if (line.Contains('\0') || line.Contains('\uFFFD')) throw new FormatException("this line is not UTF-8");
                AgentMessage message = isTyped && line[0] != '{' ? AgentMessage.FromPhrases(line) : AgentMessage.FromJson(line);
                replies.Write(stored is null ? agent.Tell(message, run.Token) : stored.Tell(message, run.Token));
            }
            catch (Exception bad) when (bad is FormatException or MessageRefusedException or ProgramException)
            {
                replies.WriteError(number, bad.Message);
                if (!isTyped) code = ExitCode.BadInput;
            }
        }
        return code;
    }

    /// <summary>A history that cannot be used is a fault of the command line.</summary>
    private static T Opening<T>(Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot open the history: {failure.Message}");
        }
        catch (InvalidDataException unfit)
        {
            throw new UsageException(unfit.Message);
        }
    }

    private static double? ParseSeconds(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds) && seconds is >= 0 and <= 4e6)
            return seconds;
        result.AddError($"--deadline takes a number of seconds, at most 4000000, not '{text}'.");
        return null;
    }

    private Agent? Start(Run run, out ExitCode failure)
    {
        failure = ExitCode.NoAnswer;
        ActionDescription? description = null;
        AgentOptions options = new()
        {
            MaxSteps = (int?)run.Get(flags.MaxSteps),
            Semantics = run.SolveOptions.Semantics,
            Minimality = run.SolveOptions.Minimality,
            Explore = run.Get(explore),
            Hope = run.Get(hope),
            Deadline = run.Get(deadline) is > 0 and var seconds ? TimeSpan.FromSeconds(Math.Max(seconds, 1e-6)) : null,
            Actions = ProgramFlags.Names(run.Get(actions)),
            Events = ProgramFlags.Names(run.Get(events)),
        };
        // The check reports the method that the start ends with, so it waits for that.
        if (run.Get(reading.Check)) options = options with { Deadline = null };
        if (run.Get(assumed) is { } most) options = options with { MaxAssumed = (int)most };
        try
        {
            if (Descriptions.AreGiven(run))
            {
                run.Refuse("logic programs, and this is an action description",
                    [flags.Semantics, flags.Minimality, actions, .. reading.OfPrograms]);
                return new Agent(description = Descriptions.Read(run), options, run.Token);
            }
            run.Refuse("action descriptions, and this is a logic program", assumed);
            ProgramBuilder inputs = run.Inputs().AddText(Supplied).AddText(ProgramFlags.AlsoSupplied, ProgramFlags.SuppliedName);
            Agent agent = new(run.Read(inputs), reading.Apply(run, options), run.Token);
            run.Report(agent.Warnings);
            return agent;
        }
        catch (MessageRefusedException unfit) when (!unfit.IsContradiction)
        {
            throw new UsageException($"the agent cannot start: {unfit.Message}");
        }
        catch (MessageRefusedException hopeless)
        {
            ActionSequence<ActionModel>? models = description?.Models(null, run.Token);
            if (models is not null && (models.Any() || !models.IsComplete)) failure = ExitCode.Stopped;
            string hint = failure == ExitCode.Stopped ? "; --max-assumed raises that" : "";
            run.Say($"crprolog: the agent cannot start: {hopeless.Message}{hint}");
            return null;
        }
    }
}
