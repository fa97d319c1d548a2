namespace CrProlog.Cli.Html;

/// <summary>
/// Writes a report as one file that loads nothing else. It reads without its script, which only adds conveniences, and no text of
/// the user's ever goes into that script.
/// </summary>
internal static class ReportPage
{
    public static void Write(Run run, Report report) => run.Output.Write(Render(report, string.Join(", ", run.Files)));

    private static string Render(Report report, string title)
    {
        HtmlWriter html = new();
        SourceSection source = new(html, report);
        ArgumentSection arguments = new(html, source);
        html.Write($"<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n");
        html.Write($"<meta name='viewport' content='width=device-width, initial-scale=1'>\n");
        html.Write($"<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n");
        html.Write($"<title>{title} - crprolog</title>\n<style>\n");
        html.WriteTrusted(Resource("report.css"));
        html.Write($"</style>\n</head>\n<body>\n<header class='{(report.IsNegative ? "negative" : "")}'>");
        html.Write($"<p>crprolog {CommandLine.Version} &middot; {title}</p>");
        html.Write($"<h1>{report.Headline}</h1>");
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
