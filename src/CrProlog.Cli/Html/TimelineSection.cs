namespace CrProlog.Cli.Html;

/// <summary>
/// A table for each timeline: steps across, the actions on top, then the fluents. Many that never change are tucked
/// away.
/// </summary>
internal static class TimelineSection
{
    private const int MostSteps = 200, MostFluents = 200, MostSteadyShown = 8;

    public static void Write(HtmlWriter html, IReadOnlyList<Timeline> timelines)
    {
        if (timelines.Count == 0) return;
        html.Write($"<section id='timelines'><h2>Timeline</h2><p class='legend'>");
        html.Write($"<span class='key true'>true</span> <span class='key false'>false</span> ");
        html.Write($"<span class='key'>?</span> not known &nbsp; ");
        html.Write($"<span class='chip assumed'>assumed</span> not recorded, but needed</p><div class='timelines'>\n");
        foreach (Timeline timeline in timelines) Write(html, timeline);
        html.Write($"</div></section>\n");
    }

    private static void Write(HtmlWriter html, Timeline timeline)
    {
        IReadOnlyList<TimelineStep> steps =
            timeline.Steps.Count <= MostSteps
                ? timeline.Steps
                : [.. timeline.Steps.Take(MostSteps / 2), .. timeline.Steps.TakeLast(MostSteps / 2)];
        Dictionary<string, FluentValue?[]> rows = [];
        foreach ((int column, TimelineStep step) in steps.Index())
        {
            foreach (FluentValue fluent in step.Fluents)
            {
                if (!rows.TryGetValue(fluent.Name, out FluentValue?[]? row))
                    rows[fluent.Name] = row = new FluentValue?[steps.Count];
                row[column] = fluent;
            }
        }
        bool IsSteady(string name) =>
            Array.TrueForAll(rows[name], value => value?.Holds == rows[name][0]?.Holds && value?.IsAssumed != true);
        string[] names = [.. rows.Keys.OrderBy(IsSteady).Take(MostFluents).Order(NaturalOrder.Instance)];
        int steady = names.Count(IsSteady);

        html.Write($"<figure class='timeline'><figcaption>{timeline.Title}</figcaption>");
        html.Write($"<div class='scroll'><table><thead><tr><th scope='row'>Step</th>");
        foreach (TimelineStep step in steps)
        {
            string situations = string.Join(", ", step.Situations);
            html.Write($"<th scope='col'>{step.Label}<span class='situation'>{situations}</span></th>");
        }
        html.Write($"</tr></thead><tbody><tr class='actions'><th scope='row'>Actions</th>");
        foreach (TimelineStep step in steps)
        {
            html.Write($"<td>");
            foreach (TimelineAction action in step.Actions)
            {
                if (action.IsAssumed)
                    html.Write($"<code class='chip assumed'>{action.Name} <small>assumed</small></code>");
                else html.Write($"<code class='chip'>{action.Name}</code>");
            }
            html.Write($"</td>");
        }
        html.Write($"</tr>\n");
        foreach (string name in names)
            WriteFluent(html, name, rows[name], isTucked: steady > MostSteadyShown && IsSteady(name));
        html.Write($"</tbody></table></div>");
        if (steady > MostSteadyShown)
            html.Write($"<label><input type='checkbox'> Show the {steady} fluents that never change</label>");
        if (rows.Count > names.Length)
            html.Write($"<p class='note'>{rows.Count - names.Length} further fluents are left out.</p>");
        if (timeline.Steps.Count > steps.Count)
            html.Write($"<p class='note'>{timeline.Steps.Count - steps.Count} steps in the middle are left out.</p>");
        html.Write($"</figure>\n");
    }

    private static void WriteFluent(HtmlWriter html, string name, FluentValue?[] values, bool isTucked)
    {
        html.Write($"<tr class='{(isTucked ? "steady" : "")}'><th scope='row'><code>{name}</code></th>");
        foreach ((int column, FluentValue? value) in values.Index())
        {
            string word = value?.Holds switch { true => "true", false => "false", null => "?" };
            string changed = column > 0 && value?.Holds != values[column - 1]?.Holds ? " changed" : "";
            if (value?.IsAssumed == true)
                html.Write($"<td class='{word}{changed} assumed'>{word} <small>assumed</small></td>");
            else html.Write($"<td class='{(value is null ? "unknown" : word)}{changed}'>{word}</td>");
        }
        html.Write($"</tr>\n");
    }
}
