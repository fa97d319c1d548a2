using CrProlog.Diagrams;

namespace CrProlog.Agents;

/// <summary>
/// The cheapest models of a history, kept as its summary. Each entry costs the same however long the history is, and so
/// does a surprise: the summary already has the cost of every other state.
/// </summary>
internal sealed class SummaryBelief(Summariser summariser, Segment segment, Summary beforeLast, Summary now) : IBelief
{
    public History History => segment.End;

    public Segment Segment => segment;

    public Summary Now => now;

    /// <summary>
    /// Explaining a surprise leaves notes in the segments, which spare the next one from going through them all.
    /// </summary>
    public bool IsWorthStoring { get; private set; }

    private SummaryAlgebra Algebra => summariser.Algebra;

    private Tuning Tuning => Algebra.Store.Budget.Tuning;

    /// <summary>
    /// Sums up a history from its start. Null if it has no model, or none that the summariser can judge.
    /// </summary>
    /// <exception cref="DiagramOverflowException">The diagrams grow too large.</exception>
    public static SummaryBelief? Of(Summariser summariser, History history) =>
        Resume(summariser, earlier: null, Summary.Blank(summariser.Algebra.FluentCount), history);

    /// <summary>
    /// Sums up the entries of a history that come after a segment, given the summary at the end of that.
    /// </summary>
    /// <inheritdoc cref="Of"/>
    public static SummaryBelief? Resume(Summariser summariser, Segment? earlier, Summary start, History history)
    {
        int count = earlier?.End.Count ?? 0;
        SummaryBelief empty = new(summariser, new Segment(earlier, start, earlier?.End!, []), start, start);
        return empty.Through(history.Since(count), [], start);
    }

    public Predictor CreatePredictor()
    {
        SummaryEditor believed = new(Algebra, now);
        believed.KeepCheapest();
        return summariser.PredictorOf(believed.Result, History);
    }

    public Revision? Revise(History history, bool explains)
    {
        int shared = history.SharedWith(History);
        Layer[] layers = segment.Layers(summariser);
        SummaryBelief? next = shared == History.Count
            ? Through(history.Since(shared), [.. layers], now)
            : Through(history.Since(shared), [.. layers[..^1]], beforeLast);
        if (next is null) return null;
        long rise = next.Now.Cost - now.Cost;
        if (rise > summariser.LargestRise) return null;
        return new Revision(next, rise > 0 && explains ? next.Explain(this) : null);
    }

    /// <summary>Goes on from some of the layers of this segment, and the summary after them.</summary>
    private SummaryBelief? Through(IEnumerable<History> entries, List<Layer> layers, Summary summary)
    {
        (Segment? earlier, Summary start, Summary before) = (segment.Earlier, segment.Start, summary);
        foreach (History history in entries)
        {
            if (IsFull(layers, history.Last))
            {
                earlier = layers[^1].History == segment.End
                    ? segment
                    : new Segment(earlier, start, layers[^1].History, [.. layers]);
                earlier.Backwards().ElementAtOrDefault(Tuning.RecentSegments)?.Retire();
                (start, layers) = (summary, []);
            }
            SummaryEditor editor = summariser.AdvanceWithinBounds(summary, history);
            if (editor.IsRefuted || (!summariser.CountsCosts && editor.Result.Cost > 0)) return null;
            layers.Add(new Layer(history, [.. editor.Changes]));
            (before, summary) = (summary, editor.Result);
        }
        return new SummaryBelief(summariser, new Segment(earlier, start, layers[^1].History, [.. layers]), before,
            summary);
    }

    // A segment ends before an entry that starts a new step, unless none has come for a long time.
    private bool IsFull(List<Layer> layers, HistoryEntry next) =>
        layers.Count >= Tuning.SegmentLength
            && (next.Step > layers[^1].History.Last.Step || layers.Count >= 8 * Tuning.SegmentLength);

    private Surprise Explain(SummaryBelief before)
    {
        (long[] costs, long[] oldCosts) = (now.CostsBy(now.Clusters), before.Now.CostsBy(now.Clusters));
        int[] surprised = [.. Enumerable.Range(0, costs.Length).Where(cluster => costs[cluster] > oldCosts[cluster])];
        (Retracer retracer, AssumptionNames names) = (new(Algebra), new());
        CauseSearch[] searches =
            Array.ConvertAll(surprised, cluster => new CauseSearch(summariser, retracer, before, this, cluster));
        CauseSet Causes(bool countsAll) => CauseSet.Product(searches.Select(search => search.Find(names, countsAll)));

        IsWorthStoring = true;
        CauseSet causes = Causes(countsAll: false);
        List<Mark[]> models = new ExplanationSearch(summariser, retracer, segment, now).Find(surprised);
        if (!causes.NamesAny) causes = Causes(countsAll: true);
        return Surprise.Of(models.Select(marks => marks.Select(summariser.Describe)), causes, names);
    }
}
