using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>What some cheapest models assume from a point on, in order, and their states at that point.</summary>
internal sealed record Walk<T>(T[] Assumed, FrozenDiagram States) where T : IComparable<T>, IEquatable<T>;

/// <summary>
/// Follows cheapest models back through one change. A step lies on one if the cost before it and its own add up to the
/// cost after it. A set of states covers one cluster, and leaves out the fluents that are certain at its time.
/// </summary>
internal sealed class Retracer(SummaryAlgebra algebra)
{
    private const int MostRemembered = 1 << 14;

    // If more events of a batch may fit, the batch is first tried as a whole.
    private const int MostTriedAlone = 4;

    private readonly DiagramStore store = algebra.Store;
    private readonly Dictionary<(Change, FrozenDiagram), (int Item, FrozenDiagram States)[]> lastEvents = [];
    private readonly Dictionary<(Change, FrozenDiagram), FrozenDiagram> starts = [];

    /// <summary>The believed states of a cluster.</summary>
    public FrozenDiagram Cheapest(Summary summary, int[] clusters, int cluster)
    {
        IEnumerable<int> fluents =
            Enumerable.Range(0, algebra.FluentCount).Where(fluent => clusters[fluent] == cluster);
        return store.Freeze(store.Sum(summary.FactorsOf(fluents).Select(factor => store.Cheapest(store.Thaw(factor)))));
    }

    /// <summary>
    /// Unites the walks that assume the same in the same order, and drops those that differ from another only by that
    /// order. Only so many ways to assume are kept.
    /// </summary>
    public List<Walk<T>> Merge<T>(List<Walk<T>> walks, int most) where T : IComparable<T>, IEquatable<T>
    {
        if (walks.Count <= 1) return walks;
        List<Walk<T>> merged = [];
        foreach (IGrouping<Bag<T>, Walk<T>> alike in walks.GroupBy(walk => new Bag<T>(walk.Assumed)).Take(most))
        {
            int first = merged.Count;
            foreach (Walk<T> walk in alike.DistinctBy(walk => walk.States))
            {
                int same = merged.FindIndex(first, other => other.Assumed.SequenceEqual(walk.Assumed));
                if (same < 0) merged.Add(walk);
                else merged[same] = walk with { States = Union(merged[same].States, walk.States) };
            }
        }
        return merged;
    }

    /// <summary>Null if it is empty.</summary>
    public FrozenDiagram? Difference(FrozenDiagram first, FrozenDiagram second) =>
        NullIfEmpty(store.Sum(store.Thaw(first), store.Not(store.Thaw(second))));

    /// <summary>The walks through a change, by the items that they assume. Those that assume more come first.</summary>
    /// <param name="change">The change.</param>
    /// <param name="ends">Some of the states after it.</param>
    /// <param name="isAsked">
    /// Whether an item is to be listed. It is called only for items that some walk assumes.
    /// </param>
    /// <param name="most">With more than this many, some may be left out.</param>
    public List<Walk<int>> Origins(Change change, FrozenDiagram ends, Func<int, bool> isAsked, int most)
    {
        store.Sweep();
        store.Budget.Tick();
        if (lastEvents.Count + starts.Count > MostRemembered)
        {
            lastEvents.Clear();
            starts.Clear();
        }
        return change.Operation switch
        {
            Transition { Marks: [] } => [new Walk<int>([], Starts(change, ends))],
            Transition transition => ByMarks(store.Thaw(Starts(change, ends)), transition.Marks, isAsked, most),
            _ => BySequences(change, ends, isAsked, most),
        };
    }

    private FrozenDiagram Union(FrozenDiagram one, FrozenDiagram other) =>
        store.Freeze(store.Min(store.Thaw(one), store.Thaw(other)));

    private FrozenDiagram? NullIfEmpty(Diagram states) => states.IsNothing ? null : store.Freeze(states);

    /// <summary>Those of the states that the function gives no cost.</summary>
    private Diagram Free(Diagram excess) => excess.Least == 0 ? store.Cheapest(excess) : Diagram.Nothing;

    private Diagram Owed(Change change, FrozenDiagram ends) =>
        store.Negative(store.Sum(store.Thaw(ends), store.Thaw(change.After))).Plus(-change.Rise);

    private Diagram Back(Diagram owed, Transition transition) =>
        store.Image(owed, transition.Backwards(store), store.Variables(transition.Written));

    /// <summary>
    /// Returns the states from which a transition leads to the ends at least cost, together with its marks.
    /// For unseen actions, it returns the ends that are reached without any event.
    /// </summary>
    private FrozenDiagram Starts(Change change, FrozenDiagram ends)
    {
        if (starts.TryGetValue((change, ends), out FrozenDiagram? known)) return known;
        Diagram owed =
            change.Operation is Transition transition ? Back(Owed(change, ends), transition) : Owed(change, ends);
        Diagram states = Free(store.Sum(owed, store.Thaw(change.Before)));
        Diagram certain = store.Variables(algebra.Factor(change.Before).Certain.Select(one =>
            algebra.Order.VariableOf(one.Fluent.Index)));
        return starts[(change, ends)] = store.Freeze(store.Project(states, Diagram.Everything, certain));
    }

    /// <summary>The unseen actions that can be the last, each with the states before it.</summary>
    private (int Item, FrozenDiagram States)[] LastEvents(Change change, FrozenDiagram ends)
    {
        if (lastEvents.TryGetValue((change, ends), out (int, FrozenDiagram)[]? known)) return known;
        Diagram owed = Owed(change, ends);
        Diagram Before(Transition transition) => Free(store.Sum(Back(owed, transition), store.Thaw(change.After)));
        // An event cannot be the last if it surely gives a fluent a value that none of the ends has.
        HashSet<(int, bool)> absent = [.. ends.Constants().Select(one => (one.Variable + 1, !one.Value))];
        List<(int Item, FrozenDiagram States)> found = [];
        foreach (EventBatch batch in algebra.Batches.Of((UnseenActions)change.Operation))
        {
            (int Item, Transition Transition)[] fitting =
                Array.FindAll(batch.Events, one => !absent.Overlaps(one.Transition.Relation.Constants()));
            if (fitting.Length > MostTriedAlone && Before(batch.Any).IsNothing) continue;
            foreach ((int item, Transition transition) in fitting)
            {
                if (NullIfEmpty(Before(transition)) is { } states) found.Add((item, states));
            }
        }
        return lastEvents[(change, ends)] = [.. found.OrderBy(one => one.Item)];
    }

    /// <summary>Goes back one event at a time. Each costs something, so that comes to an end.</summary>
    private List<Walk<int>> BySequences(Change change, FrozenDiagram ends, Func<int, bool> isAsked, int most)
    {
        List<Walk<int>> found = [], frontier = [new([], ends)];
        while (frontier.Count > 0)
        {
            List<Walk<int>> earlier = [];
            foreach ((int[] later, FrozenDiagram states) in frontier)
            {
                FrozenDiagram start = Starts(change, states);
                if (!store.Thaw(start).IsNothing) found.Add(new Walk<int>(later, start));
                foreach ((int item, FrozenDiagram before) in LastEvents(change, states))
                    earlier.Add(new Walk<int>(isAsked(item) ? [item, .. later] : later, before));
            }
            frontier = Merge(earlier, most + 1);
        }
        return Merge([.. found.OrderBy(walk => -walk.Assumed.Length)], most + 1);
    }

    private List<Walk<int>> ByMarks(Diagram steps, int[] marks, Func<int, bool> isAsked, int most)
    {
        Diagram Where(Diagram set, int mark, bool value) => store.Sum(set, store.Literal(mark, value));
        bool assumesNothing = store.Sum(steps, store.Cube(marks.Select(mark => (mark, false)))) == steps;
        int[] possible = assumesNothing ? [] : Array.FindAll(marks, mark => !Where(steps, mark, true).IsNothing);

        List<(int[] Items, Diagram Steps)> cases = [([], steps)];
        foreach (int mark in Array.FindAll(possible, mark => isAsked(algebra.Order.ItemOf(mark))))
        {
            IEnumerable<(int[] Items, Diagram Steps)> Split((int[] Items, Diagram Steps) one) =>
                [([.. one.Items, algebra.Order.ItemOf(mark)], Where(one.Steps, mark, true)),
                    (one.Items, Where(one.Steps, mark, false))];
            cases = [.. cases.SelectMany(Split).Where(one => !one.Steps.IsNothing).Take(most + 1)];
        }
        FrozenDiagram StatesOf(Diagram set) =>
            store.Freeze(store.Project(set, Diagram.Everything, store.Variables(marks)));
        return [.. cases.OrderBy(one => -one.Items.Length)
            .Select(one => new Walk<int>(one.Items, StatesOf(one.Steps)))];
    }
}
