using System.CommandLine;
using CrProlog.Cli.Commands;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Protocol;

/// <summary>The server's <see cref="Reasoner"/>, and the requests that open, change and ask it.</summary>
internal sealed class KeptReasoner
{
    private static readonly ParserConfiguration NoResponseFiles = new() { ResponseFileTokenReplacer = null };

    // The flags of 'solve' that speak of reading a program or of the output, and so not of one search.
    private static readonly string[] NotForOneSearch = ["--raise", "--format"];

    private readonly Flags flags = new();
    private readonly Command opening, changing, asking;
    private readonly SolveCommand solving;
    private readonly Option[] refusedInSolve;
    private readonly HashSet<Diagnostic> reported = [];
    private Reasoner? reasoner;
    private string[] files = [];

    public KeptReasoner()
    {
        opening = new Command("open") { flags.Files };
        foreach (Option option in flags.Common) opening.Add(option);
        changing = new Command("change") { flags.TimeLimit };
        asking = new Command("ask") { flags.TimeLimit };
        foreach (Option option in flags.Search) asking.Add(option);
        solving = new SolveCommand(flags);
        refusedInSolve =
        [
            .. flags.Common.Except([flags.TimeLimit, flags.Statistics]),
            .. solving.Options.Where(option => NotForOneSearch.Contains(option.Name)),
        ];
    }

    public bool IsOpen => reasoner is not null;

    public ExitCode Execute(Request request, Terminal terminal, CancellationToken stop)
    {
        if (request.Kind != "open" && reasoner is null)
            throw new UsageException($"\"{request.Kind}\" needs a reasoner; send \"open\" first");
        ParseResult parsed = request.Kind switch
        {
            "open" => opening.Parse(request.Texts("open"), NoResponseFiles),
            "solve" => solving.Parse([.. files, .. request.Texts("solve")], NoResponseFiles),
            "ask" => asking.Parse(request.Texts("flags"), NoResponseFiles),
            _ => changing.Parse(request.Texts("flags"), NoResponseFiles),
        };
        if (parsed.Errors is [var first, ..]) throw new UsageException(first.Message);
        using Run run = new(parsed, flags, terminal, stop);
        return run.Guard(_ => Attempt(request, run));
    }

    private static SolveOptions WithInputs(SolveOptions options, Request request) =>
        options with { Assumptions = request.TruthValues("assume"), Externals = request.TruthValues("externals") };

    // The library's message ends with the name of a C# parameter, which means nothing to a client.
    private static string CauseOf(ArgumentException refusal) =>
        refusal.Message.Replace($" (Parameter '{refusal.ParamName}')", "", StringComparison.Ordinal);

    private ExitCode Attempt(Request request, Run run)
    {
        try
        {
            ExitCode code = request.Kind switch
            {
                "open" => Open(run),
                "solve" => Solve(request, run, reasoner!),
                "ask" => Ask(request, run, reasoner!),
                _ => Change(request, run, reasoner!),
            };
            ReportNewWarnings(run);
            return code;
        }
        catch (ArgumentException refusal)
        {
            throw new UsageException(CauseOf(refusal));
        }
    }

    private ExitCode Open(Run run)
    {
        LogicProgram program = run.Read();
        reasoner = new Reasoner(program);
        files = run.Files;
        reported.Clear();
        reported.UnionWith(program.Warnings);
        return ExitCode.Answered;
    }

    private static ExitCode Change(Request request, Run run, Reasoner open)
    {
        switch (request.Kind)
        {
            case "ground":
                open.GroundParts(request.Terms("ground", run.Token), run.Token);
                break;
            case "addFacts":
                open.AddFacts(request.Atoms("addFacts", run.Token), run.Token);
                break;
            case "setExternal":
                open.SetExternal(request.Term("setExternal"), request.Truth("value"), run.Token);
                break;
            default:
                bool wasExternal = open.ReleaseExternal(request.Term("releaseExternal"), run.Token);
                run.Output.WriteLine(wasExternal ? """{"Released":true}""" : """{"Released":false}""");
                break;
        }
        return ExitCode.Answered;
    }

    private ExitCode Solve(Request request, Run run, Reasoner open)
    {
        run.Refuse("a whole program, and not for one search of a reasoner", refusedInSolve);
        if (run.Files.Length > files.Length)
            throw new UsageException($"\"solve\" takes the flags of a search, and not '{run.Files[^1]}'");
        SolveOptions options = WithInputs(solving.OptionsOf(run), request);
        JsonAnswerWriter writer = new(run) { Listing = options.Listing };
        return AnswerListing.Write(run, writer, [open.Solve(options, run.Token)], NewAmong);
    }

    private static ExitCode Ask(Request request, Run run, Reasoner open)
    {
        QueryResult result = open.Ask(request.Text("ask"), WithInputs(run.SolveOptions, request), run.Token);
        AskCommand.WriteJson(run, result);
        return result.ToExitCode();
    }

    private void ReportNewWarnings(Run run) => run.Report(NewAmong(reasoner!.Warnings));

    private IEnumerable<Diagnostic> NewAmong(IEnumerable<Diagnostic> warnings) => warnings.Where(reported.Add);
}
