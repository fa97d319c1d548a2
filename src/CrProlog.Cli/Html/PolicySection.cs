using System.Text;
using CrProlog.Cli.Policies;

namespace CrProlog.Cli.Html;

/// <summary>Draws a policy as a graph, and lists its steps below.</summary>
internal static class PolicySection
{
    private const int RowHeight = 40, BoxHeight = 26, LabelHeight = 16, LoopWidth = 14;

    public static void Write(HtmlWriter html, Policy? policy)
    {
        if (policy is null) return;
        PolicyGraph graph = new(policy);
        html.Write($"<section id='policy'><h2>Policy</h2><p class='legend'>Start at the top. ");
        html.Write($"After each action, follow the arrow whose condition holds. ");
        html.Write($"The solid one is hoped for, and is tested first.</p>");
        html.Write($"<div class='scroll'><svg role='img' aria-label='Policy graph' ");
        html.Write($"width='{graph.Width + LoopWidth}' height='{graph.Rows * RowHeight}'>");
        html.Write($"<marker id='next' viewBox='0 0 8 8' refX='8' refY='4' ");
        html.Write($"markerWidth='7' markerHeight='7' orient='auto'>");
        html.Write($"<path d='M0 0L8 4L0 8z'/></marker>\n");
        foreach (GraphArrow arrow in graph.Arrows)
        {
            html.Write($"<path class='edge{(arrow.IsHoped ? "" : " sometimes")}' ");
            html.Write($"d='{Curve(arrow.Points)}' marker-end='url(#next)'/>\n");
        }
        foreach (GraphItem label in graph.Arrows.Select(arrow => arrow.Points[1]).Where(label => label.Text != ""))
            WriteItem(html, label, "condition", LabelHeight);
        foreach ((int node, GraphItem box) in graph.Boxes)
            WriteItem(html, box, policy.Nodes[node].Action is null ? "end" : "step", BoxHeight);
        html.Write($"</svg></div>");
        if (policy.Nodes.Count > graph.Boxes.Count)
        {
            html.Write($"<p class='note'>The graph shows {graph.Boxes.Count} of the {policy.Nodes.Count} nodes. ");
            html.Write($"The list has all.</p>");
        }
        html.Write($"<div class='scroll'><pre>");
        foreach (string line in PolicyListing.Lines(policy)) html.Write($"{line}\n");
        html.Write($"</pre></div></section>\n");
    }

    private static int MiddleOf(GraphItem item) => item.Row * RowHeight + RowHeight / 2;

    private static void WriteItem(HtmlWriter html, GraphItem item, string kind, int height)
    {
        html.Write($"<g class='{kind}'><title>{item.Text}</title>");
        html.Write($"<rect x='{item.X - item.Width / 2}' y='{MiddleOf(item) - height / 2}' ");
        html.Write($"width='{item.Width}' height='{height}' rx='6'/>");
        html.Write($"<text x='{item.X}' y='{MiddleOf(item) + 4}'>{item.ShortText}</text></g>\n");
    }

    /// <summary>A smooth line through the points, which starts and ends at the edges of their boxes.</summary>
    private static string Curve(List<GraphItem> points)
    {
        GraphItem source = points[0];
        int direction = Math.Sign(points[1].Row - source.Row);
        bool isLoop = points[^1] == source;

        // Each end lies on the side of its box that the line comes from, so that the arrows of one box stay apart.
        static int Towards(GraphItem box, GraphItem other) =>
            box.X + Math.Clamp((other.X - box.X) / 2, -box.Width / 3, box.Width / 3);
        List<(int X, int Y)> path = [(Towards(source, points[1]), MiddleOf(source) + direction * BoxHeight / 2)];
        path.AddRange(points[1..^1].Select(point => (point.X, MiddleOf(point))));
        int lastHeight = points.Count == 2 ? LabelHeight : BoxHeight;
        if (isLoop) path.Add((path[0].X + LoopWidth, path[0].Y));
        else path.Add((Towards(points[^1], points[^2]), MiddleOf(points[^1]) - direction * lastHeight / 2));

        StringBuilder curve = new($"M{path[0].X} {path[0].Y}");
        foreach (((int X, int Y) from, (int X, int Y) to) in path.Zip(path.Skip(1)))
        {
            int halfway = (from.Y + to.Y) / 2;
            curve.Append(System.Globalization.CultureInfo.InvariantCulture,
                $"C{from.X} {halfway} {to.X} {halfway} {to.X} {to.Y}");
        }
        return curve.ToString();
    }
}
