using System.Globalization;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Html;

/// <summary>Draws a timed plan as a Gantt chart: a row for each action, with a bar from its start to its end.</summary>
internal static class GanttSection
{
    private const int MostMarks = 8;

    public static void Write(HtmlWriter html, IReadOnlyList<ScheduledAction> schedule)
    {
        if (schedule.Count == 0) return;
        double span = Math.Max(0.001, schedule.Max(one => one.Start + (one.Duration ?? 0)));
        string Share(double time) => (100 * time / span).ToString("0.###", CultureInfo.InvariantCulture);

        html.Write($"<section>\n<h2>Schedule</h2>\n<table class='gantt'>\n");
        html.Write($"<thead><tr><th scope='col'>Action</th><th scope='col'>Start</th>");
        html.Write($"<th scope='col'>End</th><th class='track'><div>");
        double step = StepBetweenMarks(span);
        for (int mark = 0; mark * step <= span; mark++)
            html.Write($"<span style='left:{Share(mark * step)}%'>{PlanText.Number(mark * step)}</span>");
        html.Write($"</div></th></tr></thead>\n<tbody>\n");

        // Actions of one name share a colour.
        List<string> names = [.. schedule.Select(one => one.Action.Name).Distinct()];
        foreach (ScheduledAction one in schedule)
        {
            double duration = one.Duration ?? 0;
            html.Write($"<tr><th scope='row'>{one.Action.ToString()}</th>");
            html.Write($"<td>{PlanText.Time(one.Start)}</td><td>{PlanText.Time(one.Start + duration)}</td>");
            html.Write($"<td class='track'><div>");
            int colour = names.IndexOf(one.Action.Name);
            html.Write($"<i style='left:{Share(one.Start)}%;width:{Share(duration)}%;--turn:{colour}'></i>");
            html.Write($"</div></td></tr>\n");
        }
        html.Write($"</tbody>\n</table>\n</section>\n");
    }

    /// <summary>The least of 1, 2 or 5 times a power of ten that gives few enough marks.</summary>
    private static double StepBetweenMarks(double span)
    {
        double least = span / MostMarks, power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
    }
}
