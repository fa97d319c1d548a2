using CrProlog.Diagrams;

namespace CrProlog.Agents;

/// <summary>
/// Lists a few believed models by what they assume, cluster by cluster. It walks back from the present, and stops at
/// the first segment whose end it reaches in states that an earlier search explained. So it mostly goes back only as
/// far as the news has changed the past.
/// </summary>
internal sealed class ExplanationSearch(Summariser summariser, Retracer retracer, Segment last, Summary now)
{
    private const int Enough = Surprise.MostExplanations + 1;

    // Within a step, walks that differ so far may still come to assume the same.
    private const int MostWithinStep = 64;

    /// <summary>Up to one more than a reply lists. The clusters that are named vary first.</summary>
    public List<Mark[]> Find(int[] surprised)
    {
        long[] costs = now.CostsBy(now.Clusters);
        IEnumerable<int> others =
            Enumerable.Range(0, costs.Length).Where(cluster => costs[cluster] > 0).Except(surprised);
        List<List<MarkChain?>> models = [[]];
        foreach (int cluster in surprised.Concat(others))
        {
            MarkChain?[] ways = Explain(cluster);
            models = [.. ways.SelectMany(way => models.Select(model => (List<MarkChain?>)[.. model, way]))
                .Take(Enough)];
        }
        return models.ConvertAll(model => model.SelectMany(Marks).ToArray());
    }

    private static IEnumerable<Mark> Marks(MarkChain? chain)
    {
        Stack<Mark[]> links = [];
        for (; chain is not null; chain = chain.Earlier) links.Push(chain.Marks);
        return links.SelectMany(marks => marks);
    }

    private MarkChain?[] Explain(int cluster)
    {
        ClusterStates present =
            new(cluster, now.Clusters.AsSpan().Count(cluster), retracer.Cheapest(now, now.Clusters, cluster));
        Stack<(Segment Segment, ClusterStates End, List<Walk<Mark>> Walks)> open = [];
        void Enter(Segment segment, ClusterStates end) => open.Push((segment, end, WalkThrough(segment, end)));

        Enter(last, present);
        while (open.TryPeek(out (Segment Segment, ClusterStates End, List<Walk<Mark>> Walks) top))
        {
            List<MarkChain?> ways = [];
            if (Complete(top.Segment, top.End, top.Walks, ways) is { } unexplained)
                Enter(top.Segment.Earlier!, unexplained);
            else open.Pop().Segment.Explained[top.End] = [.. ways.Take(Enough)];
        }
        return last.Explained[present];
    }

    /// <summary>
    /// Joins the walks through a segment to the ways that lead to its start. Returns states there that have none yet.
    /// </summary>
    private ClusterStates? Complete(Segment segment, ClusterStates end, List<Walk<Mark>> walks, List<MarkChain?> ways)
    {
        bool hasCost = segment.Start.CostsBy(now.Clusters)[end.Cluster] > 0;
        bool NeedsNothing(FrozenDiagram states) =>
            !hasCost && retracer.Difference(states,
                retracer.Cheapest(segment.Start, now.Clusters, end.Cluster)) is null;
        HashSet<long> seen = [];
        foreach ((Mark[] marks, FrozenDiagram states) in walks.TakeWhile(_ => ways.Count < Enough))
        {
            MarkChain?[]? before = [null];
            ClusterStates start = end with { States = states };
            if (!NeedsNothing(states) && !segment.Earlier!.Explained.TryGetValue(start, out before)) return start;
            IEnumerable<MarkChain?> joined = before.Select(chain => marks is [] ? chain : new MarkChain(marks, chain));
            ways.AddRange(joined.Where(chain => seen.Add(chain?.Signature ?? 0)));
        }
        return null;
    }

    private List<Walk<Mark>> WalkThrough(Segment segment, ClusterStates end)
    {
        List<Walk<Mark>> walks = [new([], end.States)];
        int step = int.MaxValue;
        foreach (TimedChange timed in segment.Layers(summariser).Reverse().SelectMany(layer => layer.Changes.Reverse()))
        {
            if (now.Clusters[timed.Fluent] != end.Cluster) continue;
            if (timed.Step < step && walks.Count > Enough) walks = retracer.Merge(walks, Enough);
            List<Walk<Mark>> earlier = [];
            bool hasAssumed = false;
            foreach ((Mark[] later, FrozenDiagram ends) in walks)
            {
                foreach ((int[] items, FrozenDiagram states) in retracer.Origins(timed.Change, ends, _ => true,
                    MostWithinStep))
                {
                    Mark[] marks =
                        items is [] ? later : [.. items.Select(item => new Mark(timed.Step, item)), .. later];
                    earlier.Add(new Walk<Mark>(marks, states));
                    hasAssumed |= items is not [];
                }
            }
            (walks, step) = (hasAssumed ? retracer.Merge(earlier, MostWithinStep) : earlier, timed.Step);
        }
        return walks;
    }
}
