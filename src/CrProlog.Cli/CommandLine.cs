using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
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
        Command root = new("crprolog", "Diagnosis, planning and abduction with logic programs.")
        {
            new SolveCommand(flags),
            new GroundCommand(flags),
            new AskCommand(flags),
            new DiagnoseCommand(flags),
            new AbduceCommand(flags),
            new PlanCommand(flags),
            new AgentCommand(flags),
            new ExplainCommand(flags),
            new Command(ClingoCommand.Name, ClingoCommand.Description),
            new SparcCommand(flags),
            new PopfCommand(flags),
            new LspCommand(),
            new ServeCommand(),
            new CompletionCommand(),
        };
        HelpOption help = new() { Recursive = true };
        help.Action = new HelpWithExample((HelpAction)help.Action!);
        root.Add(help);
        root.Add(new VersionOption { Action = new ShowVersion() });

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
