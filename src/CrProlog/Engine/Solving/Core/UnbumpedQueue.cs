using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// The variables that have taken part in no conflict, in a fixed order. In a large problem those are most, and a cursor passes them
/// far quicker than a heap. Every variable before the cursor is assigned.
/// </summary>
internal sealed unsafe class UnbumpedQueue(Trail trail, ListPool watches)
{
    public const int NoVariable = -1;

    // Scores count as equal within an eighth of a doubling.
    private const int IgnoredBits = 20;

    // Filling a regular problem row by row leads into a dead end. Shuffling ties avoids that, and short runs keep neighbours in the cache.
    private const int ShuffledRun = 512;
    private const int Lookahead = 4;

    private readonly Vec<int> variables = new();
    private readonly TrailCursor cursor = new(trail);

    public ReadOnlySpan<int> Variables => variables.Span;

    public void Reserve(int count) => variables.Reserve(count);

    public void Add(int variable) => variables.Add(variable);

    /// <summary>Orders the last variables by falling score, at level 0. The scores are given in the variables' present order.</summary>
    public void SortLast(ReadOnlySpan<float> scores, Random breaksTies)
    {
        if (scores.IsEmpty) return;
        Span<int> last = variables.Span[^scores.Length..];
        (int lowest, int highest) = (int.MaxValue, 0);
        foreach (float score in scores) (lowest, highest) = (Math.Min(lowest, Grade(score)), Math.Max(highest, Grade(score)));
        int[] starts = new int[highest - lowest + 2];
        foreach (float score in scores) starts[highest - Grade(score) + 1]++;
        for (int grade = 1; grade < starts.Length; grade++) starts[grade] += starts[grade - 1];
        int[] unsorted = last.ToArray();
        for (int i = 0; i < scores.Length; i++) last[starts[highest - Grade(scores[i])]++] = unsorted[i];

        // Each start has moved on to the end of its grade.
        int from = 0;
        foreach (int end in starts)
        {
            for (; from < end; from += ShuffledRun) breaksTies.Shuffle(last[from..Math.Min(end, from + ShuffledRun)]);
            from = end;
        }
        cursor.RetreatTo(variables.Count - last.Length);
    }

    public int FirstOpen()
    {
        ReadOnlySpan<int> order = variables.Span;
        sbyte* values = trail.Values;
        int next = cursor.Position;
        while (next < order.Length && values[2 * order[next]] != 0) next++;
        cursor.AdvanceTo(next);

        // The next decisions are known, so their lists can be fetched meanwhile: first where they are, then what they hold.
        if (next + 2 * Lookahead < order.Length)
        {
            Cache.Prefetch(watches.Lists + 2 * order[next + 2 * Lookahead]);
            Cache.Prefetch(watches.Lists[2 * order[next + Lookahead]].Start);
        }
        return next < order.Length ? order[next] : NoVariable;
    }

    /// <inheritdoc cref="TrailCursor.Undo"/>
    public void Undo(int count) => cursor.Undo(count);

    public void Clear()
    {
        variables.Clear();
        cursor.Reset();
    }

    private static int Grade(float score) => BitConverter.SingleToInt32Bits(score) >> IgnoredBits;
}
