using System.Numerics;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// How new a state is among those with the same estimate (Lipovetzky and Geffner): 1 if it is the first to have some fluent, 2 if it
/// is the first to have some pair of them, and otherwise 3. Preferring new states leads a search off a plateau.
/// </summary>
internal sealed class Novelty(int fluentCount, WorkMeter meter)
{
    // The tables of pairs take at most this many words in all. Later estimates keep track of single fluents only.
    private const int MostWords = 1 << 23, MostFluentsForPairs = 2048;

    private readonly int words = PackedState.WordsFor(fluentCount);

    // For each estimate: the fluents seen, and then for each fluent those seen with it.
    private readonly Dictionary<long, int[]> tables = [];
    private int stored;

    public int Evaluate(ReadOnlySpan<int> state, long estimate)
    {
        state = state[..words];
        int[] table = TableFor(estimate);
        bool hasNewFluent = Merge(state, table), hasNewPair = false;
        for (int word = 0; word < words && table.Length > words; word++)
        {
            for (int bits = state[word]; bits != 0; bits &= bits - 1)
            {
                int fluent = word * PackedState.WordBits + BitOperations.TrailingZeroCount(bits);
                hasNewPair |= Merge(state, table.AsSpan((fluent + 1) * words));
            }
        }
        if (hasNewFluent) return 1;
        return hasNewPair ? 2 : 3;
    }

    private int[] TableFor(long estimate)
    {
        if (tables.TryGetValue(estimate, out int[]? table)) return table;
        bool hasPairs = fluentCount <= MostFluentsForPairs && stored < MostWords;
        table = new int[hasPairs ? (fluentCount + 1) * words : words];
        stored += table.Length;
        tables.Add(estimate, table);
        return table;
    }

    /// <summary>Adds the state's fluents to a set. Returns whether that changed it.</summary>
    private bool Merge(ReadOnlySpan<int> state, Span<int> seen)
    {
        meter.Spend(words / 2);
        int fresh = 0;
        for (int word = 0; word < state.Length; word++)
        {
            fresh |= state[word] & ~seen[word];
            seen[word] |= state[word];
        }
        return fresh != 0;
    }
}
