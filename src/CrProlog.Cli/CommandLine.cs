using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Diagnostics;
using CrProlog.Cli.Clingo;
using CrProlog.Cli.Commands;
using CrProlog.Cli.Protocol;

namespace CrProlog.Cli;

/// <summary>Parses the arguments and runs the command that they name.</summary>
internal static class CommandLine
{
    public static string Version { get; } = typeof(LogicProgram).Assembly.GetName().Version!.ToString(3);

    public static int Run(string[] arguments, Terminal terminal, CancellationToken interrupt)
    {
        if (arguments is [ClingoCommand.Name, .. var forClingo]) return ClingoCommand.Run(forClingo, terminal, interrupt);
        Flags flags = new();
        Command root = Root(flags, arguments.FirstOrDefault());
        if (arguments is [CompletionCommand.Request, var line]) return CompletionCommand.Complete(root, line, terminal);
        if (arguments is ["sparc", ..]) arguments = SparcCommand.Respell(arguments);
        if (arguments is ["popf", ..]) arguments = PopfCommand.Respell(arguments);
        ParseResult parsed =
            root.Parse(arguments is [] ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction || (parsed.Action is null && parsed.CommandResult.Command is not TaskCommand))
        {
            IEnumerable<string> errors = CommandHints.ForMissingCommand(root, arguments) is { } hint
                ? [hint]
                : parsed.Errors.Select(error => error.Message);
            foreach (string error in errors) terminal.Errors.WriteLine($"crprolog: error: {error}");
            string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            terminal.Errors.WriteLine($"Try 'crprolog {command}--help'.");
            return (int)ExitCode.BadInput;
        }
        using Run run = new(parsed, flags, terminal, interrupt);
        if (parsed.Action is null) return (int)run.Guard(((TaskCommand)parsed.CommandResult.Command).Execute);

        using StringWriter text = new();
        parsed.Invoke(new InvocationConfiguration { Output = text, Error = terminal.Errors });
        return (int)run.Guard(_ =>
        {
            run.Output.Write(text.ToString());
            return ExitCode.Answered;
        });
    }

    /// <summary>A small task takes a few milliseconds, so the commands that it does not name are not set up.</summary>
    private static Command Root(Flags flags, string? firstArgument)
    {
        (string Name, Func<Command> Make)[] commands =
        [
            ("solve", () => new SolveCommand(flags)),
            ("ground", () => new GroundCommand(flags)),
            ("ask", () => new AskCommand(flags)),
            ("diagnose", () => new DiagnoseCommand(flags)),
            ("abduce", () => new AbduceCommand(flags)),
            ("plan", () => new PlanCommand(flags)),
            ("agent", () => new AgentCommand(flags)),
            ("explain", () => new ExplainCommand(flags)),
            (ClingoCommand.Name, () => new Command(ClingoCommand.Name, ClingoCommand.Description)),
            ("sparc", () => new SparcCommand(flags)),
            ("popf", () => new PopfCommand(flags)),
            ("lsp", () => new LspCommand()),
            ("serve", () => new ServeCommand()),
            ("completion", () => new CompletionCommand()),
        ];
        bool namesOne = Array.Exists(commands, command => command.Name == firstArgument) && firstArgument != "completion";
        Command root = new("crprolog", "Diagnosis, planning and abduction with logic programs.");
        foreach ((string name, Func<Command> make) in commands)
        {
            if (namesOne && name != firstArgument) continue;
            root.Add(make());
            Debug.Assert(root.Subcommands[^1].Name == name);
        }
        HelpOption help = new() { Recursive = true };
        help.Action = new HelpWithExample((HelpAction)help.Action!);
        root.Add(help);
        root.Add(new VersionOption { Action = new ShowVersion() });
        return root;
    }

    private sealed class ShowVersion : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine($"crprolog {Version}");
            return 0;
        }
    }

    private sealed class HelpWithExample(HelpAction standard) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int result = standard.Invoke(parseResult);
            Command command = parseResult.CommandResult.Command;
            TextWriter output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Example:");
            output.WriteLine($"  crprolog {(command as TaskCommand ?? (TaskCommand)command.Subcommands[0]).Example}");
            return result;
        }
    }
}
