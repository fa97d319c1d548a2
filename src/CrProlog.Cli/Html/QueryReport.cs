using CrProlog.Cli.Output;

namespace CrProlog.Cli.Html;

/// <summary>The page of <c>ask</c> for a logic program: the verdict, and an answer or two that bear it out.</summary>
internal static class QueryReport
{
    /// <summary>A program without a whole grounding is null here, and gets the verdict alone.</summary>
    public static void Write(Run run, LogicProgram? program, string query, QueryResult result)
    {
        query = query.Trim().TrimEnd('.', '?');
        string headline = $"{query}: {result.Verdict.Word()}";
        ReportPage page = new(run);
        page.Announce(headline, isNegative: result.Verdict == Verdict.Inconsistent);

        List<string> details = [.. result.BindingLines()];
        if (run.Raised is { } raised) details.Insert(0, $"{raised}");
        Report report = new(headline) { Details = details };
        try
        {
            if (program is not null && Explain(run, program, query, result.Verdict) is { } explanation)
                report = ProgramReport.Of(explanation) with { Headline = headline, Details = [.. details, explanation.Summary] };
        }
        catch (Exception stopped) when (Run.IsStop(stopped))
        {
            // A limit that is reached now takes nothing from the verdict.
            report = report with { Notes = ["Incomplete. The search for the reason was stopped."] };
        }
        page.Finish(report);
    }

    private static Explanation? Explain(Run run, LogicProgram program, string query, Verdict verdict)
    {
        ExplainOptions options = new() { Solving = run.SolveOptions, MaxWork = ProgramReport.WorkForConflict };
        try
        {
            return verdict switch
            {
                Verdict.Yes => Explainer.Why(program, query, options, run.Token),
                Verdict.No => Explainer.Why(program, query.StartsWith('-') ? query[1..] : "-" + query, options, run.Token),
                _ => Explainer.WhyNot(program, query, options, run.Token),
            };
        }
        catch (ProgramException)
        {
            // The query has variables or connectives, so there is no one literal to explain.
            return Explainer.Explain(program, options, run.Token);
        }
        catch (NotSupportedException)
        {
            // A ground program in aspif has no text to explain it by, and an incremental one is not explained.
            return null;
        }
    }
}
