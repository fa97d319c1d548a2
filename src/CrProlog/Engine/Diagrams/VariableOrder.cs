using CrProlog.Collections;

namespace CrProlog.Diagrams;

/// <summary>A law, as far as the order goes: what it says something about, if anything, and what it reads.</summary>
internal readonly record struct Influence(int? Target, int[] Sources);

/// <summary>
/// Gives each fluent, and each further item after them, an even variable. The odd one after a fluent's is for its next value.
/// Diagrams stay small if few items are tied across any point of the order, so several orders are tried and the narrowest is kept.
/// Items that are always certain never enter a diagram, and tie nothing.
/// </summary>
internal sealed class VariableOrder
{
    private const int SmoothingRounds = 12;

    // How much a diagram is taken to grow with each item that is tied across a point.
    private const double Growth = 1.5, WidestCounted = 200;

    private readonly int[] ranks, items;
    private readonly int[][] ties;
    private readonly Graph tiesOf;
    private readonly Budget budget;

    /// <param name="count">The number of items.</param>
    /// <param name="uncertain">Those that are uncertain by themselves. Whatever they influence is too.</param>
    /// <param name="influences">The laws.</param>
    /// <param name="budget">Bounds the work.</param>
    public VariableOrder(int count, IEnumerable<int> uncertain, List<Influence> influences, Budget budget)
    {
        (this.budget, ranks) = (budget, new int[count]);
        bool[] isUncertain = Spread(count, uncertain, influences, budget);
        int[] Tie(Influence law) =>
            [.. (law.Target is { } target ? law.Sources.Prepend(target) : law.Sources).Where(item => isUncertain[item]).Distinct()];
        ties = [.. influences.Select(Tie).Where(tie => tie.Length > 1)];
        tiesOf = new Graph(count, [.. ties.SelectMany((tie, number) => tie.Select(item => new Edge(item, number)))]);

        Partition groups = new(count);
        foreach (int[] tie in ties) groups.JoinAll(tie);
        items = [.. Enumerable.Range(0, count).GroupBy(groups.Find).SelectMany(group => Arrange([.. group]))];
        Place(items);
    }

    public int Count => items.Length;

    public int VariableOf(int item) => 2 * ranks[item];

    public int ItemOf(int variable) => items[variable / 2];

    /// <summary>For each item, whether it is one of the seeds or is influenced by one, directly or not.</summary>
    public static bool[] Spread(int count, IEnumerable<int> seeds, List<Influence> influences, Budget budget)
    {
        IEnumerable<Influence> directed = influences.Where(law => law.Target is not null);
        Graph targets = new(count, [.. directed.SelectMany(law => law.Sources.Select(source => new Edge(source, law.Target!.Value)))]);
        bool[] isReached = new bool[count];
        Stack<int> open = new(seeds);
        while (open.TryPop(out int item))
        {
            budget.Tick();
            if (isReached[item]) continue;
            isReached[item] = true;
            foreach (int target in targets[item]) open.Push(target);
        }
        return isReached;
    }

    private int[] Arrange(int[] group)
    {
        if (group.Length <= 2) return group;
        int[] spreading = Visit(group[0], isDepthFirst: false);
        int[][] starts = [Visit(group[0], isDepthFirst: true), Visit(spreading[^1], isDepthFirst: true),
            Visit(spreading[^1], isDepthFirst: false), group];
        return starts.Concat(starts.Select(Smooth)).MinBy(Width)!;
    }

    private int[] Visit(int first, bool isDepthFirst)
    {
        List<int> visited = [];
        (HashSet<int> seenItems, HashSet<int> seenTies) = ([], []);
        LinkedList<int> open = new([first]);
        while (open.First is { Value: var item })
        {
            open.RemoveFirst();
            if (!seenItems.Add(item)) continue;
            visited.Add(item);

            // The items with the fewest ties come out first: they are leaves, and done with at once.
            int[] neighbours = [.. tiesOf[item].ToArray().Where(seenTies.Add).SelectMany(tie => ties[tie]).Distinct()];
            budget.Tick(1 + neighbours.Length);
            foreach (int neighbour in neighbours.OrderBy(other => isDepthFirst ? -tiesOf[other].Length : tiesOf[other].Length))
            {
                if (isDepthFirst) open.AddFirst(neighbour);
                else open.AddLast(neighbour);
            }
        }
        return [.. visited];
    }

    /// <summary>Moves each item to the mean centre of its ties, again and again (FORCE, by Aloul, Markov and Sakallah).</summary>
    private int[] Smooth(int[] order)
    {
        int[] own = OwnTies(order);
        Dictionary<int, double> centres = [];
        for (int round = 0; round < SmoothingRounds; round++)
        {
            Place(order);
            budget.Tick(own.Length);
            foreach (int tie in own) centres[tie] = ties[tie].Average(item => (double)ranks[item]);
            order = [.. order.OrderBy(item => tiesOf[item].ToArray().Average(tie => centres[tie]))];
        }
        return order;
    }

    private double Width(int[] order)
    {
        Place(order);
        int[] lastTied = [.. Enumerable.Range(0, order.Length)], endingAt = new int[order.Length];
        foreach (int tie in OwnTies(order))
        {
            budget.Tick();
            int last = ties[tie].Max(item => ranks[item]);
            foreach (int item in ties[tie]) lastTied[ranks[item]] = Math.Max(lastTied[ranks[item]], last);
        }
        foreach (int last in lastTied) endingAt[last]++;
        double total = 0;
        for (int rank = 0, across = 0; rank < order.Length; rank++)
        {
            across += 1 - endingAt[rank];
            total += Math.Pow(Growth, Math.Min(across, WidestCounted));
        }
        return total;
    }

    private int[] OwnTies(int[] group) => [.. group.SelectMany(item => tiesOf[item].ToArray()).Distinct()];

    private void Place(int[] order)
    {
        foreach ((int rank, int item) in order.Index()) ranks[item] = rank;
    }
}
