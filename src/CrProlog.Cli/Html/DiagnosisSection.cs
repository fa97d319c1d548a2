using CrProlog.Cli.Diagnosing;

namespace CrProlog.Cli.Html;

/// <summary>
/// The ranking, the suspects, and the decision tree as numbered steps. Each result ends in a diagnosis or names the step to go to, so
/// the tree can be followed on paper wherever the pages break.
/// </summary>
internal static class DiagnosisSection
{
    private const int MostRows = 1000, FewestSuspects = 20, MostAtLeaf = 3;

    public static void Write(HtmlWriter html, DecisionNode? root)
    {
        if (root is not { Report: var report }) return;
        html.Write($"<div class='rankings'>\n");
        WriteShares(html, "Diagnoses", DiagnosisRows(report), MostRows);
        WriteShares(html, "Suspects", SuspectRows(report), Math.Clamp(report.Diagnoses.Count, FewestSuspects, MostRows));
        html.Write($"</div>\n");
        FaultTreeSection.Write(html, root.TopEvent, report);
        if (!IsStep(root)) return;

        Dictionary<DecisionNode, int> numbers = new(ReferenceEqualityComparer.Instance);
        Number(root, numbers);
        html.Write($"<section id='decisions'><h2>Decision tree</h2>");
        html.Write($"<p class='legend'>Start at step 1. Measure, and follow the line of your result.</p>\n");
        WriteStep(html, root, numbers);
        html.Write($"</section>\n");
    }

    private static (string Text, double Probability)[] DiagnosisRows(DiagnosisReport report) =>
        [.. report.Diagnoses.Select(row => (DiagnosisWording.Faults(row), row.Probability))];

    private static (string Text, double Probability)[] SuspectRows(DiagnosisReport report) =>
        [.. report.Suspects.Select(row => ($"{row.Name}", row.Probability))];

    private static bool IsStep(DecisionNode? node) =>
        node is { Report.Next: { } probe } && node.Branches.Count == probe.Outcomes.Count;

    private static void Number(DecisionNode step, Dictionary<DecisionNode, int> numbers)
    {
        numbers[step] = numbers.Count + 1;
        foreach ((_, DecisionNode? child) in step.Branches.Where(branch => IsStep(branch.Node))) Number(child!, numbers);
    }

    private static void WriteShares(HtmlWriter html, string heading, (string Text, double Probability)[] rows, int most)
    {
        if (rows.Length == 0) return;
        html.Write($"<section id='{heading.ToLowerInvariant()}'><h2>{heading}</h2><table class='shares'>\n");
        foreach ((string text, double probability) in rows.Take(most))
        {
            html.Write($"<tr><td><code>{text}</code></td><td>{DiagnosisWording.Percent(probability)}</td>");
            html.Write($"<td><div class='bar' style='width:{(long)Math.Round(100 * probability)}%'></div></td></tr>\n");
        }
        html.Write($"</table>");
        if (rows.Length > most) html.Write($"<p class='quiet'>The {most} likeliest of {rows.Length}.</p>");
        html.Write($"</section>\n");
    }

    private static void WriteStep(HtmlWriter html, DecisionNode step, Dictionary<DecisionNode, int> numbers)
    {
        Probe probe = step.Report.Next!;
        html.Write($"<div class='step' id='step-{numbers[step]}'><div class='question'>");
        (string before, string after) = DiagnosisWording.Question(probe);
        html.Write($"<b>{numbers[step]}.</b> {before}<code>{probe.Atom.ToString()}</code>{after} ");
        html.Write($"<span class='quiet'>Cost {probe.Cost}</span><table>\n");
        foreach ((ProbeOutcome outcome, DecisionNode? child) in step.Branches)
        {
            string answer = DiagnosisWording.Answer(probe, outcome);
            html.Write($"<tr><th>{answer switch { "yes" => "Yes", "no" => "No", "none" => "None", _ => answer }}</th>");
            html.Write($"<td class='quiet'>{DiagnosisWording.Percent(outcome.Chance)}</td><td>");
            if (child is null) html.Write($"No diagnosis fits this result.");
            else if (IsStep(child)) html.Write($"<a href='#step-{numbers[child]}'>Go to step {numbers[child]}.</a>");
            else WriteLeaf(html, child.Report);
            html.Write($"</td></tr>\n");
        }
        html.Write($"</table></div>\n");
        foreach ((_, DecisionNode? child) in step.Branches.Where(branch => IsStep(branch.Node))) WriteStep(html, child!, numbers);
        html.Write($"</div>\n");
    }

    private static void WriteLeaf(HtmlWriter html, DiagnosisReport report)
    {
        if (report is { Status: DiagnosisStatus.Identified, Evidence: null })
        {
            html.Write($"<span class='found'>Diagnosis: <code>{DiagnosisWording.Faults(report.Diagnoses[0])}</code></span>");
            return;
        }
        html.Write($"{(report.Next is null ? DiagnosisWording.Advice(report) : "The tree ends here. The likeliest are:")}");
        bool isPosterior = report.Evidence is not null;
        (string Text, double Probability)[] rows = isPosterior ? SuspectRows(report) : DiagnosisRows(report);
        foreach ((string text, double probability) in rows.Take(MostAtLeaf))
            html.Write($"<div>{DiagnosisWording.Percent(probability)} <code>{text}</code></div>");
        if (rows.Length == 0) html.Write($"<div>Nothing is wrong.</div>");
        if (rows.Length > MostAtLeaf || (report.HasMore && !isPosterior)) html.Write($"<div class='quiet'>There are more.</div>");
        if (report.Next is not { } next) return;
        html.Write($"<div class='quiet'>Next, {(next.Kind == ProbeKind.Replacement ? "replace" : "measure")} ");
        html.Write($"<code>{next.Atom.ToString()}</code>. ");
        html.Write($"Observed: <code>{DiagnosisWording.Literals(report.Observed)}</code></div>");
    }
}
