using System.CommandLine;
using CrProlog.Cli.Explanations;
using CrProlog.Cli.Html;

namespace CrProlog.Cli.Commands;

internal sealed class ExplainCommand : TaskCommand
{
    private const int TextLines = 100, JsonLines = 1000;
    private const string NothingFound = "Stopped before anything was explained.";
    private const string NoReasonFound = "No answer set: stopped before the reason was found.";

    private readonly Option<string> why =
        new("--why") { Description = "Derives a literal, or says what a cr-rule is applied for.", HelpName = "LITERAL" };
    private readonly Option<string> whyNot =
        new("--why-not") { Description = "Says why a literal is missing, or a cr-rule is unused.", HelpName = "LITERAL" };
    private readonly Option<string> goal = new("--goal", "-g")
    {
        Description = "Says why a description has no plan for these literals. A PDDL problem has its own goal.",
        HelpName = "GOAL",
    };

    private readonly Option<long?> answer =
        Flags.Integer("--answer", 1, long.MaxValue, "The answer to speak of: the last that 'solve -n N' lists.");
    private readonly Option<long?> repairs = Flags.Integer("--repairs", 0, 1_000_000, "The most repairs to list. [default: 5]");
    private readonly Option<bool> full = new("--full") { Description = "Folds nothing, however large the explanation is." };
    private readonly Option<bool> exhaustive =
        new("--exhaustive") { Description = "Never gives up on a minimal conflict or the smallest repairs." };
    private readonly RaiseFlag raise = new();
    private readonly Option<string> format = Flags.Format("text", "json", "html");
    private readonly Flags flags;

    public ExplainCommand(Flags flags)
        : base("explain", "Says why there is no answer or no plan, or why a literal or a cr-rule is in one.", "explain PROGRAM")
    {
        this.flags = flags;
        Accept(flags, [why, whyNot, goal, answer, repairs, full, exhaustive, raise.Option, flags.Horizon, .. flags.Search, format]);
    }

    public override ExitCode Execute(Run run)
    {
        if (run.Get(why) is not null && run.Get(whyNot) is not null) throw new UsageException("--why and --why-not cannot be combined");
        ReportPage page = new(run);
        string ifStopped = NothingFound;
        void NoteNoAnswer()
        {
            ifStopped = NoReasonFound;
            if (run.Get(format) == "html") page.AnnounceNoAnswer();
        }

        Explanation explanation;
        try
        {
            explanation = Descriptions.AreGiven(run) ? ExplainDescription(run) : ExplainProgram(run, NoteNoAnswer);
        }
        catch (NotSupportedException refused)
        {
            throw new UsageException(refused.Message);
        }
        catch (Exception stopped) when (Run.IsStop(stopped))
        {
            if (run.Get(format) == "json") new JsonExplanation(run).WriteStopped(ifStopped);
            else if (run.Get(format) == "html") page.Finish(new Report(ifStopped));
            else run.Output.WriteLine(ifStopped);
            return run.ReportStop(stopped);
        }
        run.Report(explanation.Warnings);
        run.Terminal.OnExplained?.Invoke(explanation);

        bool isFull = run.Get(full), wasStopped = !explanation.IsComplete && run.Token.IsCancellationRequested;
        Outline Fold(int lines) => Outline.Of(explanation.Reasons, isFull ? null : lines);
        if (run.Get(format) == "json") new JsonExplanation(run).Write(explanation, Fold(JsonLines));
        else if (run.Get(format) == "html") page.Finish(Page(explanation, run.Raised, isFull));
        else new TextExplanation(run).Write(explanation, Fold(TextLines), isFull);
        if (wasStopped) return run.ReportStop(new OperationCanceledException());
        return explanation.Finding switch
        {
            Finding.Conflict or Finding.PreferencesCollide or Finding.NoPlan => ExitCode.NoAnswer,
            Finding.NoPlanFound => ExitCode.Stopped,
            _ => ExitCode.Answered,
        };
    }

    private static Report Page(Explanation explanation, RaisedConstant? raised, bool isFull) =>
        ProgramReport.Of(explanation, isFull) with { Details = raised is null ? [] : [$"{raised}"] };

    private ExplainOptions OptionsOf(Run run)
    {
        ExplainOptions options = new()
        {
            Solving = run.SolveOptions,
            Answer = run.Get(answer),
            Goal = run.Get(goal),
            IsExhaustive = run.Get(exhaustive),
            Horizon = (int?)run.Get(flags.Horizon),
        };
        return run.Get(repairs) is { } most ? options with { MaxRepairs = (int)most } : options;
    }

    private Explanation ExplainDescription(Run run)
    {
        run.Refuse("logic programs, and this is an action description; 'ask' shows the models for and against a query", why, whyNot);
        run.Refuse("logic programs, and this is an action description", answer, raise.Option, flags.Semantics, flags.Minimality);
        ActionDescription description = Descriptions.Read(run);
        return run.Phase("explaining", () => Explainer.ExplainDescription(description, OptionsOf(run), run.Token));
    }

    private Explanation ExplainProgram(Run run, Action onNoAnswer)
    {
        run.Refuse("action descriptions, and this is a logic program", flags.Horizon, goal);
        raise.Settle(run);
        LogicProgram program = run.Read();
        ExplainOptions options = OptionsOf(run) with { OnNoAnswer = onNoAnswer };
        try
        {
            return run.Phase("explaining", () => (run.Get(why), run.Get(whyNot)) switch
            {
                ({ } present, _) => Explainer.Why(program, present, options, run.Token),
                (_, { } absent) => Explainer.WhyNot(program, absent, options, run.Token),
                _ => Explainer.Explain(program, options, run.Token),
            });
        }
        catch (ArgumentOutOfRangeException tooFew) when (options.Answer is not null)
        {
            throw new UsageException(tooFew.Message);
        }
    }
}
