using System.CommandLine;
using CrProlog.Cli.Html;
using CrProlog.Cli.Output;
using CrProlog.Cli.Tables;

namespace CrProlog.Cli.Commands;

internal sealed class SolveCommand : TaskCommand
{
    private readonly Option<string> format = Flags.Format("text", "json", "sparc", "html", "csv");
    private readonly Option<string> table = new("--table")
    {
        Description = "The predicate for --format csv, as link, link/2 or link(from,to). [default: the only one shown]",
        HelpName = "PREDICATE",
    };
    private readonly Option<bool> supports = new("--supports") { Description = "Lists one answer for each set of applied cr-rules." };
    private readonly Option<bool> project =
        new("--project") { Description = "Lists one answer for each set of #project atoms, or else of shown ones." };
    private readonly Option<string> consequences =
        Flags.Word("--consequences", "Lists what holds in some answer (brave) or in all (cautious).", "brave", "cautious");
    private readonly Option<bool> ranked = new("--ranked") { Description = "Lists answers from the cheapest upward, not only the optima." };
    private readonly Option<string> subsets =
        Flags.Word("--subsets", "Lists only the answers whose shown literals are a minimal or a maximal set.", "minimal", "maximal");
    private readonly Option<long?> seed =
        Flags.Integer("--seed", 0, int.MaxValue, "Gives other answers first, the same for the same seed.");
    private readonly RaiseFlag raise = new();

    public SolveCommand(Flags flags) : base("solve", "Lists the answers of a program.", "solve PROGRAM -n 0") =>
        Accept(flags,
            [flags.Count, supports, project, consequences, subsets, ranked, seed, raise.Option, .. flags.Search, format, table]);

    /// <summary>The search that the flags ask for.</summary>
    public SolveOptions OptionsOf(Run run) => run.SolveOptions with
    {
        Listing = ListingOf(run),
        MaxAnswers = run.Count,
        Subsets = SubsetsOf(run),
        IsRanked = run.Get(ranked),
        Seed = (int?)run.Get(seed),
    };

    public override ExitCode Execute(Run run)
    {
        SolveOptions options = OptionsOf(run);
        string? heading = options.Listing switch { Listing.Brave => "In some answer", Listing.Cautious => "In every answer", _ => null };
        if (run.Get(format) != "csv") run.Refuse("--format csv", table);
        if (run.Get(format) == "html") return SolveReport.Write(run, options, heading, raise);
        IAnswerWriter writer = run.Get(format) switch
        {
            "json" => new JsonAnswerWriter(run) { Listing = options.Listing },
            "csv" => new TableWriter(run, ChosenTable(run), numbersAnswers: run.Count != 1 && heading is null),
            "sparc" => new SparcAnswerWriter(run),
            _ => new TextAnswerWriter(run, heading) { IsRanked = options.IsRanked },
        };
        return run.Get(raise.Option) is null
            ? AnswerListing.Write(run, writer, () => run.Solve(run.Read(), options))
            : WriteRaised(run, writer, options);
    }

    private TableName? ChosenTable(Run run)
    {
        if (run.Get(table) is not { } written) return null;
        return TableName.Parse(written) ??
            throw new UsageException($"--table takes a predicate, such as link, link/2 or link(from,to), not '{written}'");
    }

    private SubsetChoice SubsetsOf(Run run)
    {
        if (run.Get(subsets) is not { } wanted) return SubsetChoice.None;
        run.Refuse("other listings, and cannot be combined with --subsets", supports, consequences, ranked);
        return wanted == "minimal" ? SubsetChoice.Minimal : SubsetChoice.Maximal;
    }

    private Listing ListingOf(Run run)
    {
        bool merges = run.Get(consequences) is not null;
        if (run.Get(supports) && merges) throw new UsageException("--supports and --consequences cannot be combined");
        if (run.Get(project) && (merges || run.Get(supports)))
            throw new UsageException($"--project and {(merges ? "--consequences" : "--supports")} cannot be combined");
        if (run.Get(ranked) && merges) throw new UsageException("--ranked and --consequences cannot be combined");

        if (merges) return run.Get(consequences) == "brave" ? Listing.Brave : Listing.Cautious;
        if (run.Get(supports)) return Listing.Supports;
        if (run.Get(project)) return Listing.Projections;
        return run.Get(format) == "sparc" && run.Count != 1 ? Listing.ShownSets : Listing.Answers;
    }

    // Only the warnings of the last value that is tried are reported.
    private ExitCode WriteRaised(Run run, IAnswerWriter writer, SolveOptions options)
    {
        IEnumerable<Diagnostic> warnings = [];
        IEnumerable<AnswerSequence> attempts = raise.Programs(run).Select(program =>
        {
            GroundProgram? ground = program.IsIncremental ? null : program.Ground(run.Token);
            warnings = program.Warnings.Concat(ground?.Warnings ?? []);
            return ground?.Solve(options, run.Token) ?? program.Solve(options, run.Token);
        });
        return AnswerListing.Write(run, writer, attempts, ofSearch => warnings.Concat(ofSearch));
    }
}
