namespace CrProlog.Cli.Html;

/// <summary>
/// Each answer as a plain list that can be copied, and a table of their differences where that helps.
/// </summary>
internal sealed class AnswerSection(HtmlWriter html, AnswerDifferences differences)
{
    private const int MostUnfolded = 120, MostSupport = 200, LongestNarrowAnswer = 300;

    // The folded parts of all the answers share this many characters.
    private int charactersLeft = 4_000_000;

    public static void Write(HtmlWriter html, Report report)
    {
        if (report.Answers.Count == 0) return;
        AnswerDifferences differences = new(report.Answers);
        AnswerSection section = new(html, differences);
        bool isWide = report.Answers.Any(answer => answer.Items.Sum(item => (long)item.Length) > LongestNarrowAnswer);
        html.Write(
            $"<section id='answers'><h2>{report.AnswersHeading}</h2><div class='answers{(isWide ? " wide" : "")}'>\n");
        foreach (AnswerColumn answer in report.Answers) section.Write(answer);
        html.Write($"</div>");
        if (differences.AreWorthATable) differences.WriteTable(html);
        html.Write($"</section>\n");
    }

    private void Write(AnswerColumn answer)
    {
        html.Write($"<div class='answer'><span class='tools' hidden><button data-copy>Copy</button></span>");
        html.Write($"<h3>{answer.Title}</h3>");
        if (answer.Items.Count == 0)
            html.Write($"<p class='quiet'>{(answer.IsSequence ? "no action" : "nothing")}</p>");
        else if (answer.IsSequence) WriteSequence(answer.Items);
        else WriteLiterals(answer.Items);
        if (answer.Support.Count > 0) WriteSupport(answer.Support);
        if (answer.Costs.Count > 0)
            html.Write($"<p class='cost'><span class='quiet'>Cost</span> {string.Join(' ', answer.Costs)}</p>");
        html.Write($"</div>\n");
    }

    private void WriteSequence(IReadOnlyList<string> actions)
    {
        html.Write($"<ol class='items sequence'>");
        foreach (string action in actions) html.Write($"<li><code>{action}</code></li>");
        html.Write($"</ol>");
    }

    private void WriteLiterals(IReadOnlyList<string> literals)
    {
        // In a long answer, what sets it apart comes first, so that it is not folded away.
        if (literals.Count > MostUnfolded && differences.StandOut)
            literals = [.. literals.Where(differences.Has), .. literals.Where(literal => !differences.Has(literal))];
        html.Write($"<div class='items'>");
        foreach (string literal in literals.Take(MostUnfolded))
        {
            bool standsOut = differences.StandOut && differences.Has(literal);
            html.Write($"<code class='literal{(standsOut ? " has" : "")}'>{literal}</code> ");
        }
        if (literals.Count > MostUnfolded) WriteFolded([.. literals.Skip(MostUnfolded)]);
        html.Write($"</div>");
    }

    /// <summary>They are one piece of text, since an element for each would make the page slow.</summary>
    private void WriteFolded(string[] literals)
    {
        int count = 0;
        for (; count < literals.Length && literals[count].Length < charactersLeft; count++)
            charactersLeft -= literals[count].Length + 1;
        string text = string.Join(' ', literals, 0, count);
        if (count > 0) html.Write($"<details><summary>{count} more</summary><code>{text}</code></details>");
        if (count < literals.Length)
            html.Write($"<p class='note'>The page has no room for {literals.Length - count} more.</p>");
    }

    private void WriteSupport(IReadOnlyList<string> names)
    {
        html.Write($"<p class='support'><span class='quiet'>Applied</span> ");
        foreach (string name in names.Take(MostSupport)) html.Write($"<code class='chip assumed'>{name}</code> ");
        if (names.Count > MostSupport) html.Write($"<span class='quiet'>and {names.Count - MostSupport} more</span>");
        html.Write($"</p>");
    }
}
