using CrProlog.Cli.Diagnosing;

namespace CrProlog.Cli.Html;

/// <summary>What is known at one point of a decision tree. It has no branches where the tree ends.</summary>
internal sealed record DecisionNode(DiagnosisReport Report)
{
    /// <summary>What follows each result of the next measurement; null for a result that no diagnosis fits.</summary>
    public List<(ProbeOutcome Outcome, DecisionNode? Node)> Branches { get; } = [];

    /// <summary>At the root, the top of the fault tree that the program came from, if it did.</summary>
    public FaultTreeNode? TopEvent { get; init; }
}

/// <summary>The page of <c>diagnose</c>: the ranking, the suspects and a decision tree.</summary>
internal static class DiagnosisPage
{
    /// <summary>A stop ends the tree early, and leaves the rest of the page whole.</summary>
    public static ExitCode Write(Run run, Diagnoser diagnoser, int depth)
    {
        DecisionNode root = new(diagnoser.Diagnose(run.Token)) { TopEvent = diagnoser.TopEvent };
        ReportPage page = new(run);
        page.Announce(DiagnosisWording.Extent(root.Report), IsBadNews(root.Report));
        try
        {
            Grow(root, diagnoser, depth, run.Token);
        }
        catch (Exception stopped) when (Run.IsStop(stopped))
        {
            page.Finish(ReportOf(root, "The search stopped before the decision tree had its full depth."));
            return run.ReportStop(stopped);
        }
        page.Finish(ReportOf(root));
        return root.Report.Status == DiagnosisStatus.Inconsistent ? ExitCode.NoAnswer : ExitCode.Answered;
    }

    public static void Write(Run run, DecisionNode root) => ReportPage.Write(run, ReportOf(root));

    private static bool IsBadNews(DiagnosisReport report) =>
        report.Status is DiagnosisStatus.Inconsistent or DiagnosisStatus.Stopped;

    private static Report ReportOf(DecisionNode root, params string[] notes)
    {
        DiagnosisReport report = root.Report;
        List<string> details = [];
        if (report.Observed.Count > 0) details.Add($"Observed: {DiagnosisWording.Literals(report.Observed)}");
        if (DiagnosisWording.Evidence(report) is { } evidence) details.Add(evidence);
        if (DiagnosisWording.Advice(report) is { } advice) details.Add(advice);
        return new Report(DiagnosisWording.Extent(report))
        {
            IsNegative = IsBadNews(report),
            Details = details,
            Notes = [.. DiagnosisWording.Caveats(report), .. notes],
            Decisions = root,
        };
    }

    private static void Grow(DecisionNode node, Diagnoser diagnoser, int depth, CancellationToken token)
    {
        if (depth == 0 || node.Report.Next is not { } next) return;
        foreach (ProbeOutcome outcome in next.Outcomes)
        {
            DecisionNode? child = diagnoser.TryObserveAll(outcome.Results, token) ? new(diagnoser.Diagnose(token)) : null;
            node.Branches.Add((outcome, child));
            if (child is null) continue;
            Grow(child, diagnoser, depth - 1, token);
            diagnoser.Undo();
        }
    }
}
