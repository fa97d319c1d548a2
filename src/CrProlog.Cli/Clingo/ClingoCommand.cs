using System.CommandLine;

namespace CrProlog.Cli.Clingo;

/// <summary>Stands in for clingo, with its flags, output and exit codes.</summary>
internal sealed class ClingoCommand(ClingoArguments arguments)
{
    public const string Name = "clingo";
    public const string Description = "Stands in for clingo, with its flags, output and exit codes.";

    private const int BadUsage = 1, OutOfMemory = 33, BadInput = 65;

    private const string Help = """
        usage: clingo [number] [options] [files]

          --models,-n <n>          List at most <n> models (0 for all)
          --const,-c <id>=<term>   Set a constant
          --enum-mode,-e <mode>    auto, bt, record, brave, cautious or domRec
          --opt-mode=<mode>[,<b>]  opt, optN, enum or ignore, with bounds on the costs
          --project[=<atoms>]      List one model for each set of show or project atoms
          --heuristic=Domain       With --dom-mod=<true|false>[,show], for domRec
          --parallel-mode,-t <n>   Race <n> searches
          --time-limit=<n>         Stop after <n> seconds
          --outf=<n>               0=text, 1=competition, 2=JSON, 3=nothing
          --out-atomf=<format>     Print each atom in a format with %s
          --out-ifs=<character>    Separate atoms by this character
          --quiet[=<m>[,<c>]],-q   Print 0=all, 1=the last or 2=no models and costs
          --verbose=0,-V0          Print only the models and the result
          --stats,-s               Print the counts of the search
          --warn,-W <kind>         none, all or no-<kind>
          --text, --mode=gringo    Print the ground program, as text or as aspif

        Flags that only tune clingo's search are accepted. Any other flag is refused by name.
        """;

    private readonly ClingoSearch search = new(arguments);
    private readonly ClingoDisplay display = new(arguments);

    /// <summary>
    /// Scripts read the number after "version", so it is that of the clingo whose behaviour this has.
    /// </summary>
    public static string Title => $"clingo version 5.4.1 (crprolog {CommandLine.Version})";

    /// <summary>Whether an executable of this name is meant to be clingo.</summary>
    public static bool IsItsName(string? path) =>
        Name.Equals(Path.GetFileNameWithoutExtension(path), StringComparison.OrdinalIgnoreCase);

    public static int Run(string[] words, Terminal terminal, CancellationToken interrupt)
    {
        try
        {
            return new ClingoCommand(new ClingoArguments(words)).Start(terminal, interrupt);
        }
        catch (UsageException usage)
        {
            terminal.Errors.WriteLine($"*** ERROR: (clingo): {usage.Message}");
            terminal.Errors.WriteLine("*** Info : (clingo): Try '--help' for usage information");
            return BadUsage;
        }
    }

    private static void SayError(Run run, string cause) => run.Say($"*** ERROR: (clingo): {cause}");

    // The flags that our other commands have too are handed to the same parser, in its spelling.
    private int Start(Terminal terminal, CancellationToken interrupt)
    {
        const long LongestTimeLimit = 4_000_000;
        Flags flags = new();
        Command common = new(Name);
        foreach (Option option in flags.Common.Concat(flags.Search)) common.Add(option);
        string[] respelt =
        [
            $"--threads={search.Threads}",
            $"--time-limit={Math.Min(search.TimeLimit, LongestTimeLimit)}",
            .. arguments.All("const").Select(definition => $"--const={definition}"),
            .. arguments.OwnFlags,
        ];
        ParseResult parsed = common.Parse(respelt, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors is [var error, ..]) throw new UsageException(error.Message);
        using Run run = new(parsed, flags, terminal with { ErrorsAreOnScreen = false }, interrupt);
        return (int)run.Guard(_ => (ExitCode)Execute(run, interrupt));
    }

    private int Execute(Run run, CancellationToken interrupt)
    {
        if (arguments["help"] is not null || arguments["version"] is not null)
        {
            run.Output.WriteLine(arguments["help"] is null ? Title : $"{Title}\n{Help}");
            return 0;
        }
        IClingoWriter? writer = display switch
        {
            { GroundFormat: not null } or { Form: OutputForm.None } => null,
            { Form: OutputForm.Json } => new ClingoJsonWriter(run, display),
            _ => new ClingoTextWriter(run, display),
        };
        writer?.Start(arguments.Files is [] or ["-"] ? ["stdin"] : arguments.Files);
        ClingoListing listing = new(run, search, display, writer);
        int? failure = Attempt(run, listing, interrupt);
        Report(run, listing.Warnings);
        listing.Finish();
        return failure ?? listing.Summary.ExitCode;
    }

    /// <summary>Returns the exit code of a failure, and otherwise null.</summary>
    private int? Attempt(Run run, ClingoListing listing, CancellationToken interrupt)
    {
        try
        {
            GroundAndSolve(run, listing);
            return null;
        }
        catch (OperationCanceledException)
        {
            run.Say("*** Info : (clingo): INTERRUPTED by signal!");
            listing.Summary.Interruption = interrupt.IsCancellationRequested ? "INTERRUPTED" : "TIME LIMIT";
            return null;
        }
        catch (Exception stopped) when (Cli.Run.IsStop(stopped))
        {
            run.ReportStop(stopped);
            return stopped is LimitReachedException { Kind: LimitKind.Depth or LimitKind.Rounds }
                ? BadInput
                : OutOfMemory;
        }
        catch (ProgramException bad)
        {
            Report(run, bad.Diagnostics);
            bool isUnparsed =
                bad.Diagnostics.Any(found => found is { IsError: true, Code: "syntax" or "unreadable-file" });
            SayError(run, isUnparsed ? "parsing failed" : "grounding stopped because of errors");
            return BadInput;
        }
        catch (Exception refusal) when (refusal is UsageException or NotSupportedException)
        {
            SayError(run, refusal is UsageException || display.GroundFormat is not null
                ? refusal.Message
                : $"--enum-mode=domRec: {refusal.Message}");
            return BadInput;
        }
    }

    private void GroundAndSolve(Run run, ClingoListing listing)
    {
        if (search.IgnoresDomRec && display.SaysOtherWarnings)
            run.Say("*** Warn : (clingo): --enum-mode=domRec needs --heuristic=Domain, and is ignored.");
        ProgramBuilder inputs = run.Inputs(arguments.Files is [] ? ["-"] : [.. arguments.Files], Dialect.StrictClingo);

        // With --project=project, clingo projects a program without #project onto no atoms at all.
        // A directive for a predicate that has no atoms does that, and adds nothing to the program's own directives.
        if (search.ProjectsStrictly && arguments["mode"] != "clasp")
            inputs.AddText("#defined _no_atom/0. #project _no_atom/0.", "<--project>");
        LogicProgram program = inputs.Build(run.Token);
        Report(run, program.Warnings);
        if (program.IsIncremental && display.GroundFormat is null)
        {
            listing.List(program.Solve, hasOneCall: false);
            return;
        }
        GroundProgram ground = program.Ground(run.Token);
        Report(run, ground.Warnings);
        if (display.GroundFormat == "text") ground.WriteText(run.Terminal.Output, run.Token);
        else if (display.GroundFormat == "aspif") ground.WriteAspif(run.Terminal.Output, run.Token);
        else listing.List(ground.Solve, hasOneCall: true);
    }

    private void Report(Run run, IEnumerable<Diagnostic> messages) => run.Report(messages.Where(display.Says));
}
