using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Permutations of the fluents that turn the task into itself, such as a swap of two balls that must go to one room. A
/// state and its image are equally far from the goal. It has scratch space, so it serves one search at a time.
/// </summary>
internal sealed class TaskSymmetries
{
    // The moves of each generator, in the order of the fluents that they lead to.
    private readonly Edge[][] generators;

    // For each generator, the generators that move one of its fluents, and whether it may improve the state at hand.
    private readonly int[][] neighbours;
    private readonly bool[] isUntried;
    private readonly Vec<int> untried = new();
    private readonly int[] before;
    private readonly WorkMeter meter;

    public TaskSymmetries(List<Edge[]> found, int fluentCount, WorkMeter meter)
    {
        this.meter = meter;
        generators = [.. found.Select(moves => moves.OrderBy(move => move.To).ToArray())];
        Graph movers = new(fluentCount,
            [.. generators.SelectMany((moves, number) => moves.Select(move => new Edge(move.To, number)))]);
        neighbours = Array.ConvertAll(generators, moves =>
        {
            meter.Spend(moves.Sum(move => 8L * movers[move.To].Length));
            return moves.SelectMany(move => movers[move.To].ToArray()).Distinct().ToArray();
        });
        isUntried = new bool[generators.Length];
        before = new int[PackedState.WordsFor(fluentCount)];
    }

    /// <summary>
    /// Replaces a state by its canonical image: generators are applied for as long as one makes it lexicographically
    /// greater (Pochter, Zohar and Rosenschein). Two images of one state may end at different ones, which only costs
    /// time.
    /// </summary>
    /// <param name="state">A packed state. The words after those of the fluents stay as they are.</param>
    /// <param name="labels">
    /// If given, it has a label for each fluent, and each label moves with its fluent's value.
    /// </param>
    public void Canonicalise(Span<int> state, int[]? labels = null)
    {
        long work = 0;
        for (int number = generators.Length - 1; number >= 0; number--) MarkUntried(number);
        while (untried.Count > 0)
        {
            int number = untried.Pop();
            isUntried[number] = false;
            Edge[] moves = generators[number];
            int first = FirstChange(state, moves);
            work += 2 + first;
            if (first == moves.Length || state.Has(moves[first].To)) continue;

            Apply(moves.AsSpan(first), state);
            if (labels is not null) MoveLabels(moves, labels);
            foreach (int neighbour in neighbours[number]) MarkUntried(neighbour);
            work += 2 * moves.Length + neighbours[number].Length;
        }
        meter.Spend(work);
    }

    private static int FirstChange(ReadOnlySpan<int> state, Edge[] moves)
    {
        int place = 0;
        while (place < moves.Length && state.Has(moves[place].From) == state.Has(moves[place].To)) place++;
        return place;
    }

    private static void MoveLabels(Edge[] moves, int[] labels)
    {
        int[] moved = Array.ConvertAll(moves, move => labels[move.From]);
        for (int place = 0; place < moves.Length; place++) labels[moves[place].To] = moved[place];
    }

    private void Apply(ReadOnlySpan<Edge> moves, Span<int> state)
    {
        state[..before.Length].CopyTo(before);
        foreach (Edge move in moves) state.Make(new Fluent(move.To).WithValue(before.Has(move.From)));
    }

    private void MarkUntried(int number)
    {
        if (!isUntried[number]) untried.Add(number);
        isUntried[number] = true;
    }
}
