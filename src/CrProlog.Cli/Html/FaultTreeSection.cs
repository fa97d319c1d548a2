using CrProlog.Cli.Diagnosing;

namespace CrProlog.Cli.Html;

/// <summary>
/// Draws a fault tree from left to right, with each suspect's probability. A large tree is cut down to the ways to its
/// likeliest suspects. A gate that several others read is drawn out once.
/// </summary>
internal sealed class FaultTreeSection
{
    private const int MostNodes = 80, DeepestLevel = 60;

    private readonly HtmlWriter html;
    private readonly Dictionary<Term, double> shares;
    private readonly Dictionary<Term, bool> observed = [];
    private readonly HashSet<Term> likeliest;
    private readonly HashSet<FaultTreeNode> kept = [], drawn = [];

    private FaultTreeSection(HtmlWriter html, DiagnosisReport report)
    {
        this.html = html;
        shares = report.Suspects.ToDictionary(suspect => suspect.Name, suspect => suspect.Probability);
        likeliest = [.. report.Diagnoses.Take(1).SelectMany(diagnosis => diagnosis.Applied)];
        foreach ((Term atom, bool holds) in report.Observed) observed[atom] = holds;
    }

    public static void Write(HtmlWriter html, FaultTreeNode? top, DiagnosisReport report)
    {
        if (top is not null) new FaultTreeSection(html, report).Write(top);
    }

    /// <summary>Every node, with the gate above it on a shortest way from the top.</summary>
    private static Dictionary<FaultTreeNode, FaultTreeNode?> Parents(FaultTreeNode top)
    {
        Dictionary<FaultTreeNode, FaultTreeNode?> parents = new() { [top] = null };
        Queue<FaultTreeNode> open = new([top]);
        while (open.TryDequeue(out FaultTreeNode? gate))
        {
            foreach (FaultTreeNode input in gate.Inputs)
            {
                if (parents.TryAdd(input, gate)) open.Enqueue(input);
            }
        }
        return parents;
    }

    private double ShareOf(FaultTreeNode node) => node.Fault is { } fault ? shares.GetValueOrDefault(fault) : 0;

    private bool IsInLikeliest(FaultTreeNode node) => node.Fault is { } fault && likeliest.Contains(fault);

    private void Write(FaultTreeNode top)
    {
        Dictionary<FaultTreeNode, FaultTreeNode?> parents = Parents(top);
        kept.Add(top);
        if (parents.Count <= MostNodes) kept.UnionWith(parents.Keys);
        IEnumerable<FaultTreeNode> suspects = parents.Keys.Where(node => ShareOf(node) > 0)
            .OrderByDescending(IsInLikeliest).ThenByDescending(ShareOf);
        foreach (FaultTreeNode suspect in suspects.TakeWhile(_ => kept.Count < MostNodes / 2))
        {
            FaultTreeNode? node = suspect;
            while (node is not null && kept.Add(node)) node = parents[node];
        }
        html.Write($"<section id='fault-tree'><h2>Fault tree</h2><p class='legend'>");
        if (kept.Count < parents.Count)
            html.Write($"The ways to the likeliest suspects: {kept.Count} of {parents.Count} gates and events. ");
        html.Write($"Suspects show their probability, and those of the likeliest diagnosis are bold.</p>\n");
        html.Write($"<div class='fault-tree'><ul>");
        WriteBranch(top, level: 0);
        html.Write($"</ul></div></section>\n");
    }

    private void WriteBranch(FaultTreeNode node, int level)
    {
        bool isRepeat = !drawn.Add(node) && node.Inputs.Count > 0;
        html.Write($"<li>");
        WriteNode(node, isRepeat);
        if (node.Inputs.Count > 0 && !isRepeat)
        {
            FaultTreeNode[] inputs = [.. node.Inputs.Where(input => level < DeepestLevel && kept.Contains(input))];
            html.Write($"<ul>");
            foreach (FaultTreeNode input in inputs) WriteBranch(input, level + 1);
            if (inputs.Length < node.Inputs.Count)
                html.Write($"<li><span class='node more'>{node.Inputs.Count - inputs.Length} more</span></li>");
            html.Write($"</ul>");
        }
        html.Write($"</li>\n");
    }

    private void WriteNode(FaultTreeNode node, bool isRepeat)
    {
        string kind = node.Fault is null ? "gate" : IsInLikeliest(node) ? "event suspect likeliest"
            : ShareOf(node) > 0 ? "event suspect" : "event";
        html.Write($"<span class='node {kind}' style='--share:{(long)Math.Round(100 * ShareOf(node))}%'>");
        html.Write($"<code>{node.Name}</code>");
        if (node.Fault is null) html.Write($" <span class='logic'>{node.Kind}</span>");
        if (ShareOf(node) > 0) html.Write($" {DiagnosisWording.Percent(ShareOf(node))}");
        if (node.Label.Length > 0) html.Write($"<small>{node.Label}</small>");
        if (observed.TryGetValue(node.Atom, out bool hasFailed))
            html.Write($"<small>seen {(hasFailed ? "failed" : "working")}</small>");
        if (isRepeat) html.Write($"<small>as above</small>");
        html.Write($"</span>");
    }
}
