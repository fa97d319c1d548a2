using CrProlog.Cli.Commands;
using CrProlog.Cli.Explanations;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Html;

/// <summary>The page of <c>solve</c>. It gathers the answers, and is written however the search ends.</summary>
internal sealed class SolveReport(Run run, string? heading) : IAnswerWriter
{
    private const int MostAnswers = 100, MostDetailed = 20, MostDerived = 500;

    private readonly ReportPage page = new(run);
    private readonly List<AnswerColumn> columns = [];
    private readonly List<Timeline> timelines = [];
    private readonly List<Argument> arguments = [];
    private readonly List<List<(string, string)>> preferences = [];
    private IReadOnlyDictionary<string, string> sources = new Dictionary<string, string>();

    /// <param name="run">The command's run.</param>
    /// <param name="options">What to list.</param>
    /// <param name="heading">What to call the single result of a search for consequences; null for a list of answers.</param>
    /// <param name="raise">The constant to raise first, if one is given.</param>
    public static ExitCode Write(Run run, SolveOptions options, string? heading, RaiseFlag raise)
    {
        SolveReport report = new(run, heading);
        if (options.MaxAnswers is 0 or > MostAnswers) options = options with { MaxAnswers = MostAnswers };
        LogicProgram? program = null;
        try
        {
            raise.Settle(run);
            if (run.Raised is { } raised) run.Say($"crprolog: raised {raised.Name} to {raised.Value}");
            program = run.Read();
            if (heading is null && !program.IsIncremental) return run.Phase("solving", () => report.Explain(program, options));
        }
        catch (NotSupportedException)
        {
            // A ground program in aspif has answers to show, but no text to derive them from.
        }
        catch (Exception stopped) when (Run.IsStop(stopped))
        {
            report.Finish(new Ending(report.columns.Count, IsComplete: false, WasStopped: true, []));
            return run.ReportStop(stopped);
        }
        return AnswerListing.Write(run, report, () => run.Solve(program!, options));
    }

    public void Write(Answer answer) => columns.Add(ProgramReport.Column(heading ?? $"Answer {columns.Count + 1}", answer));

    public void Finish(Ending ending)
    {
        if (ending.Unproven is { } unproven) columns.Add(ProgramReport.Column("Found, but not proven", unproven));
        string found = $"{ending.Count} {(ending.Costs.Count > 0 ? "optimal " : "")}answer{(ending.Count == 1 ? "" : "s")}";
        string headline = ending switch
        {
            { WasStopped: true } => $"Stopped after {found}; the list is incomplete.",
            { Calls: 0 } => Ending.NoStep,
            { Count: 0 } => ReportPage.NoAnswerSet,
            _ when heading is not null => $"{heading}.",
            { IsComplete: true } => $"{found}; the list is complete.",
            { Count: MostAnswers } => $"{found}; there may be more, but a page holds no more.",
            _ => $"{found}; there may be more (-n 0 lists all).",
        };
        page.Finish(new Report(headline)
        {
            IsNegative = ending.Count == 0,
            Notes = [.. Omissions()],
            Answers = columns,
            Timelines = timelines,
            Preferences = ProgramReport.Edges(preferences),
            Arguments = arguments,
            Sources = sources,
        });
    }

    private IEnumerable<string> Omissions()
    {
        if (arguments.Count == 0) yield break;
        if (columns.Count > MostDetailed) yield return $"Timelines and derivations are given for the first {MostDetailed} answers.";
        if (columns.Exists(answer => answer.Items.Count > MostDerived))
            yield return $"Derivations are given for at most {MostDerived} literals of an answer.";
    }

    private ExitCode Explain(LogicProgram program, SolveOptions options)
    {
        ExplainOptions bounded = new()
        {
            Solving = options,
            MaxWork = ProgramReport.WorkForConflict,
            MaxDerivations = MostDerived,
            OnNoAnswer = page.AnnounceNoAnswer,
        };
        foreach (Explanation explanation in Explainer.ExplainEach(program, bounded, run.Token))
        {
            if (columns.Count == 0) run.Report(explanation.Warnings);
            if (explanation.Answers is not [var details])
            {
                Report reason = ProgramReport.Of(explanation);
                string[] advice = explanation.IsComplete ? [] : ["'crprolog explain' searches longer."];
                page.Finish(reason with { Notes = [.. reason.Notes, .. advice] });
                return ExitCode.NoAnswer;
            }
            Write(details.Answer);
            sources = explanation.Sources;
            preferences.Add(ProgramReport.Preferences(details.AllLiterals));
            if (columns.Count > MostDetailed) continue;
            if (ProgramReport.TimelineOf(details) is { } timeline) timelines.Add(timeline);
            if (explanation.Reasons.Count > 0)
                arguments.Add(new Argument(details.Title(), Outline.Of(explanation.Reasons, ProgramReport.PageLines)));
        }
        Finish(new Ending(columns.Count, IsComplete: columns.Count < options.MaxAnswers, WasStopped: false, columns[^1].Costs));
        return ExitCode.Answered;
    }
}
