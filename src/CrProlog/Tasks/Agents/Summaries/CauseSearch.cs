using CrProlog.Diagrams;

namespace CrProlog.Agents;

/// <summary>
/// Finds what the believed models of one cluster assume that none did before the news. The old and the new models are
/// walked back side by side. A new one is done with where it meets an old one, since all that it assumes before that
/// was expected.
/// </summary>
internal sealed class CauseSearch(
    Summariser summariser, Retracer retracer, SummaryBelief before, SummaryBelief after, int cluster)
{
    private const int MostWalks = 2000;

    private readonly HashSet<Mark> expected = [];

    // The states of the old models after each number of entries, as far back as they have been followed.
    private readonly Dictionary<int, FrozenDiagram> oldStates =
        new() { [before.History.Count] = retracer.Cheapest(before.Now, after.Now.Clusters, cluster) };
    private int oldStep = int.MaxValue;

    private IEnumerator<Layer> OldLayers => field ??= Backwards(before).GetEnumerator();

    /// <param name="names">Numbers what is assumed.</param>
    /// <param name="countsAll">Whether to take nothing as expected.</param>
    public CauseSet Find(AssumptionNames names, bool countsAll)
    {
        CauseSet causes = new();
        int shared = after.History.SharedWith(before.History);
        Walks walks = [];
        walks.Widen(retracer.Cheapest(after.Now, after.Now.Clusters, cluster), new Suspects([]));
        foreach (Layer layer in Backwards(after))
        {
            FollowOld(layer.History.Last.Step - 1);
            foreach (TimedChange timed in ChangesOf(layer)) walks = StepBack(walks, timed, names, countsAll, causes);
            if (layer.History.Count - 1 <= shared) walks = Finish(walks, oldStates[layer.History.Count - 1], causes);
            if (walks.Count == 0) break;
        }
        return causes;
    }

    private IEnumerable<Layer> Backwards(SummaryBelief belief) =>
        belief.Segment.Backwards().SelectMany(segment => segment.Layers(summariser).Reverse());

    private IEnumerable<TimedChange> ChangesOf(Layer layer) =>
        layer.Changes.Reverse().Where(timed => after.Now.Clusters[timed.Fluent] == cluster);

    /// <summary>Follows the old models until all that they assume from a step on is known.</summary>
    private void FollowOld(int step)
    {
        while (oldStep >= step && OldLayers.MoveNext())
        {
            History history = OldLayers.Current.History;
            FrozenDiagram states = oldStates[history.Count];
            foreach (TimedChange timed in ChangesOf(OldLayers.Current))
            {
                bool Note(int item)
                {
                    expected.Add(new Mark(timed.Step, item));
                    return false;
                }
                states = retracer.Origins(timed.Change, states, Note, most: 1).Single().States;
            }
            (oldStates[history.Count - 1], oldStep) = (states, history.Last.Step);
        }
    }

    private Walks StepBack(Walks walks, TimedChange timed, AssumptionNames names, bool countsAll, CauseSet causes)
    {
        Assumption Describe(int item) => summariser.Describe(new Mark(timed.Step, item));
        bool IsNew(int item) => (countsAll || !expected.Contains(new Mark(timed.Step, item))) && Describe(item).IsCause;

        Walks earlier = [];
        foreach (((_, FrozenDiagram ends), Suspects later) in walks)
        {
            List<Walk<int>> origins = retracer.Origins(timed.Change, ends, IsNew, MostWalks);
            causes.IsCut |= origins.Count > MostWalks;
            foreach ((int[] items, FrozenDiagram states) in origins)
            {
                Suspects suspects =
                    items is [] ? later : later.With(items.Select(item => names.SuspectOf(Describe(item))));
                if (!causes.HasSmaller(suspects)) earlier.Widen(states, suspects);
            }
            causes.IsCut |= earlier.Count > MostWalks;
            if (earlier.Count > MostWalks) break;
        }
        return earlier;
    }

    private Walks Finish(Walks walks, FrozenDiagram old, CauseSet causes)
    {
        Walks unfinished = [];
        foreach (((_, FrozenDiagram states), Suspects suspects) in walks)
        {
            FrozenDiagram? rest = retracer.Difference(states, old);
            if (!states.Equals(rest)) causes.Add(suspects);
            if (rest is not null) unfinished.Widen(rest, suspects);
        }
        return unfinished;
    }

    /// <summary>By what they assume and by their states, the steps that the new models may assume it at.</summary>
    private sealed class Walks : OrderedDictionary<(Bag<int> Names, FrozenDiagram States), Suspects>
    {
        public void Widen(FrozenDiagram states, Suspects suspects) =>
            this[(suspects.Names, states)] = suspects.Spanning(this.GetValueOrDefault((suspects.Names, states)));
    }
}
