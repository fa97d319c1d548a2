using System.CommandLine;
using CrProlog.Cli.Diagnosing;
using CrProlog.Cli.Html;

namespace CrProlog.Cli.Commands;

internal sealed class DiagnoseCommand : TaskCommand
{
    private const int UsualDepth = 4;

    private readonly Option<string> format = Flags.Format("text", "json", "html");
    private readonly Option<long?> count =
        Flags.Integer("--models", 0, int.MaxValue, "How many of the likeliest diagnoses to list; 0 for all. [default: 10]", "-n");
    private readonly Option<string[]> observe =
        new("--observe") { Description = "Results that are already known, such as \"radio, not socket\".", HelpName = "LITERALS" };
    private readonly Option<bool> interactive =
        new("--interactive") { Description = "Asks for each measurement, reads its result from standard input, and goes on." };
    private readonly Option<long?> sample =
        Flags.Integer("--weigh", 2, int.MaxValue,
            "Where exact figures are out of reach: how many diagnoses to weigh at least. [default: up to a few hundred]");
    private readonly Option<bool> posterior =
        new("--posterior") { Description = "Gives Bayesian probabilities over all sets of faults, not shares among the diagnoses." };
    private readonly Option<long?> depth =
        Flags.Integer("--depth", 1, 10, $"For a page: how many measurements its decision tree looks ahead. [default: {UsualDepth}]");

    public DiagnoseCommand(Flags flags)
        : base("diagnose", "Ranks the diagnoses of a program, and says what to measure next.", "diagnose PROGRAM") =>
        Accept(flags, [count, observe, interactive, posterior, sample, depth, .. flags.Search, format]);

    public override ExitCode Execute(Run run)
    {
        bool isPage = run.Get(format) == "html";
        if (isPage) run.Refuse("text and JSON; a page has a decision tree instead", interactive);
        else run.Refuse("--format html", depth);
        if (run.Get(interactive) && run.Files.Contains("-"))
            throw new UsageException("standard input holds the results, so the program must be in a file");

        IDiagnosisWriter writer = run.Get(format) == "json"
            ? new JsonDiagnosis(run.Output, isOneLine: run.Get(interactive))
            : new TextDiagnosis(run.Output);
        KeyValuePair<Term, bool>[] known = Known(run);
        Diagnoser diagnoser = Start(run);
        try
        {
            DiagnosisReport report = run.Phase("solving", () => FirstReport(diagnoser, known, run.Token));
            run.ReportNew(diagnoser.Warnings);
            run.Note("diagnoses weighed", report.Weighed);
            if (report.Status != DiagnosisStatus.Inconsistent && run.Get(interactive))
                return new Dialogue(run, diagnoser, writer).Hold();
            if (isPage) return DiagnosisPage.Write(run, diagnoser, (int)(run.Get(depth) ?? UsualDepth));
            writer.Write(report);
            return report.Status == DiagnosisStatus.Inconsistent ? ExitCode.NoAnswer : ExitCode.Answered;
        }
        catch (Exception stopped) when (Run.IsStop(stopped) && diagnoser.Unfinished is { } found)
        {
            if (isPage) DiagnosisPage.Write(run, new DecisionNode(found) { TopEvent = diagnoser.TopEvent });
            else writer.Write(found);
            return run.ReportStop(stopped);
        }
    }

    private static DiagnosisReport FirstReport(Diagnoser diagnoser, KeyValuePair<Term, bool>[] known, CancellationToken token)
    {
        bool isAccepted;
        try
        {
            isAccepted = known.Length == 0 || diagnoser.TryObserveAll(known, token);
        }
        catch (ArgumentException unknown)
        {
            throw new UsageException($"--observe: {unknown.Message}");
        }
        DiagnosisReport report = diagnoser.Diagnose(token);
        return isAccepted || report.Status == DiagnosisStatus.Inconsistent
            ? report
            : throw new UsageException($"--observe: {DiagnosisWording.Contradiction(known)}");
    }

    private KeyValuePair<Term, bool>[] Known(Run run)
    {
        try
        {
            return [.. (run.Get(observe) ?? []).SelectMany(DiagnosisMessage.Results)];
        }
        catch (FormatException bad)
        {
            throw new UsageException($"--observe: {bad.Message}");
        }
    }

    private Diagnoser Start(Run run)
    {
        if (run.Get(posterior) && run.SolveOptions.Minimality == Minimality.Cardinality)
            throw new UsageException("--posterior counts every set of faults, so it cannot follow --minimality cardinality");
        LogicProgram program = run.Read();
        DiagnosisOptions options = new()
        {
            Semantics = run.SolveOptions.Semantics,
            Minimality = run.SolveOptions.Minimality,
            Threads = run.SolveOptions.Threads,
            MaxDiagnoses = (int?)run.Get(count) ?? new DiagnosisOptions().MaxDiagnoses,
            Posterior = run.Get(posterior),
            SampleSize = (int?)run.Get(sample),
        };
        return run.Phase("grounding", () => new Diagnoser(program, options, run.Token));
    }
}
