namespace CrProlog.Cli.Html;

/// <summary>
/// Writes a report as one file that loads nothing else. It reads without its script, which only adds conveniences, and no text of
/// the user's ever goes into that script.
/// </summary>
internal sealed class ReportPage(Run run)
{
    public const string NoAnswerSet = "No answer set.";

    // The headline, if the page has been sent that far.
    private string? verdict;

    public static void Write(Run run, Report report) => new ReportPage(run).Finish(report);

    /// <summary>Sends the page as far as its headline at once, so that slow work on the rest does not hold it back.</summary>
    public void Announce(string headline, bool isNegative)
    {
        Begin(headline, isNegative);
        run.Output.Flush();

        // Nobody sees a page that goes to a file until it is whole.
        if (run.Terminal is { ErrorsAreOnScreen: true, OutputIsScreen: false }) run.Say($"crprolog: {headline}");
    }

    public void AnnounceNoAnswer() => Announce(NoAnswerSet, isNegative: true);

    /// <summary>After an announcement, what the report's own headline adds to it becomes the first detail.</summary>
    public void Finish(Report report)
    {
        if (verdict is null) Begin(report.Headline, report.IsNegative);
        else if (report.Headline != verdict)
            report = report with { Details = [Beyond(verdict, report.Headline), .. report.Details] };
        run.Output.Write(Rest(report));
    }

    /// <summary>Of "No answer set: the cause.", this is "The cause."</summary>
    private static string Beyond(string verdict, string headline)
    {
        string lead = $"{verdict.TrimEnd('.')}: ";
        if (!headline.StartsWith(lead, StringComparison.Ordinal)) return headline;
        return char.ToUpperInvariant(headline[lead.Length]) + headline[(lead.Length + 1)..];
    }

    private void Begin(string headline, bool isNegative)
    {
        verdict = headline;
        string title = string.Join(", ", run.Files);
        HtmlWriter html = new();
        html.Write($"<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n");
        html.Write($"<meta name='viewport' content='width=device-width, initial-scale=1'>\n");
        html.Write($"<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n");
        html.Write($"<title>{title} - crprolog</title>\n<style>\n");
        html.WriteTrusted(Resource("report.css"));
        html.Write($"</style>\n</head>\n<body>\n<header class='{(isNegative ? "negative" : "")}'>");
        html.Write($"<p>crprolog {CommandLine.Version} &middot; {title}</p>");
        html.Write($"<h1>{headline}</h1>\n");
        run.Output.Write(html.ToString());
    }

    private static string Rest(Report report)
    {
        HtmlWriter html = new();
        SourceSection source = new(html, report);
        ArgumentSection arguments = new(html, source);
        foreach (string detail in report.Details) html.Write($"<div class='detail'>{detail}</div>");
        foreach (string note in report.Notes) html.Write($"<p class='note'>{note}</p>");
        html.Write($"</header>\n<div class='columns'>\n<main>\n");
        if (report.LeadsWithArguments) arguments.Write(report, "Why");
        GanttSection.Write(html, report.Schedule);
        AnswerSection.Write(html, report);
        DiagnosisSection.Write(html, report.Decisions);
        PolicySection.Write(html, report.Policy);
        SurpriseSection.Write(html, report.Surprises);
        TimelineSection.Write(html, report.Timelines);
        PreferenceSection.Write(html, report);
        if (!report.LeadsWithArguments) arguments.Write(report, "Derivations");
        html.Write($"</main>\n");
        source.Write();
        html.Write($"</div>\n<script>\n");
        html.WriteTrusted(Resource("report.js"));
        html.Write($"</script>\n</body>\n</html>\n");
        return html.ToString();
    }

    private static string Resource(string name)
    {
        using StreamReader reader = new(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
