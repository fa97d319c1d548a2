using CrProlog.Diagrams;

namespace CrProlog.Agents;

/// <summary>The changes that one entry of a history made. The history ends with that entry.</summary>
internal readonly record struct Layer(History History, TimedChange[] Changes);

/// <summary>What a model assumes in one cluster, from its latest marks back. Null assumes nothing.</summary>
internal sealed class MarkChain(Mark[] marks, MarkChain? earlier)
{
    public Mark[] Marks => marks;

    public MarkChain? Earlier => earlier;

    /// <summary>A hash of all its marks, whatever their order.</summary>
    public long Signature { get; } = marks.Aggregate(earlier?.Signature ?? 0, (sum, mark) => sum + Scatter(mark));

    private static long Scatter(Mark mark)
    {
        const long Odd = unchecked((long)0x9E3779B97F4A7C15);
        long bits = (((long)mark.Step << 32) + mark.Item + 1) * Odd;
        bits = (bits ^ (bits >>> 31)) * Odd;
        return bits ^ (bits >>> 29);
    }
}

/// <summary>A cluster, by its first fluent and its size, with some of its states.</summary>
internal readonly record struct ClusterStates(int Cluster, int Size, FrozenDiagram States);

/// <summary>
/// A stretch of a history with the summary at its start. Only a surprise looks back at its changes, so those of old
/// segments are let go, and computed again if need be.
/// </summary>
internal sealed class Segment(Segment? earlier, Summary start, History end, Layer[]? layers)
{
    public Segment? Earlier => earlier;

    public Summary Start => start;

    public History End => end;

    public int Length => end.Count - (earlier?.End.Count ?? 0);

    /// <summary>Whether it keeps its layers once they are computed.</summary>
    public bool IsRecent { get; private set; } = true;

    /// <summary>
    /// Cheapest ways to some states at its end. A later search that comes back to the same states can stop there.
    /// </summary>
    public Dictionary<ClusterStates, MarkChain?[]> Explained { get; } = [];

    public void Retire() => (IsRecent, layers) = (false, null);

    /// <summary>The oldest first.</summary>
    public Layer[] Layers(Summariser summariser)
    {
        if (layers is not null) return layers;
        List<Layer> computed = [];
        Summary summary = start;
        foreach (History history in end.Since(end.Count - Length))
        {
            SummaryEditor editor = summariser.Advance(summary, history);
            computed.Add(new Layer(history, [.. editor.Changes]));
            summary = editor.Result;
        }
        if (IsRecent) layers = [.. computed];
        return [.. computed];
    }

    /// <summary>This one and those before it, the latest first.</summary>
    public IEnumerable<Segment> Backwards()
    {
        for (Segment? segment = this; segment is not null; segment = segment.Earlier) yield return segment;
    }
}
