namespace CrProlog.Cli.Html;

/// <summary>The literals that are in some of the answers, but not in all.</summary>
internal sealed class AnswerDifferences
{
    private const int MostColumns = 8, MostRows = 40;

    private readonly IReadOnlyList<AnswerColumn> answers;
    private readonly HashSet<string> differing = [];
    private readonly int sharedCount;

    // The number of pairs of a differing literal and an answer that has it.
    private readonly int filledCells;

    public AnswerDifferences(IReadOnlyList<AnswerColumn> answers)
    {
        this.answers = answers;
        if (answers.Count < 2 || answers.Any(answer => answer.IsSequence)) return;
        IEnumerable<string> literals = answers.SelectMany(answer => answer.Items.Distinct());
        foreach ((string literal, int count) in literals.CountBy(literal => literal))
        {
            if (count == answers.Count)
            {
                sharedCount++;
                continue;
            }
            differing.Add(literal);
            filledCells += count;
        }
    }

    /// <summary>
    /// Whether to mark them in the lists. If the answers share nothing, every literal would be marked.
    /// </summary>
    public bool StandOut => sharedCount > 0 && differing.Count > 0;

    /// <summary>
    /// A table helps where the answers look alike: at least half of an average answer is shared. It must also be small,
    /// and at least a third of its cells must be filled.
    /// </summary>
    public bool AreWorthATable => StandOut && answers.Count <= MostColumns && differing.Count <= MostRows &&
        (long)sharedCount * answers.Count >= filledCells && 3 * filledCells >= differing.Count * answers.Count;

    public bool Has(string literal) => differing.Contains(literal);

    public void WriteTable(HtmlWriter html)
    {
        HashSet<string>[] own = [.. answers.Select(answer => answer.Items.Where(Has).ToHashSet())];
        html.Write($"<div class='scroll'><table class='differences'><caption>Where they differ</caption><thead><tr>");
        foreach (AnswerColumn answer in answers) html.Write($"<th scope='col'>{answer.Title}</th>");
        html.Write($"</tr></thead><tbody>\n");
        foreach (string literal in differing.Order(NaturalOrder.Instance))
        {
            html.Write($"<tr>");
            foreach (HashSet<string> literals in own)
            {
                if (literals.Contains(literal)) html.Write($"<td class='has'><code>{literal}</code></td>");
                else html.Write($"<td class='lacks'>&ndash;</td>");
            }
            html.Write($"</tr>\n");
        }
        html.Write($"</tbody></table></div>");
    }
}
