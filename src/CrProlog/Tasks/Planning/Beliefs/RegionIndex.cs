using System.Numerics;
using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Items that each hold under some literals of known fluents. An item is filed under one of its true fluents, so a
/// look-up tests only the items that have a chance.
/// </summary>
internal sealed class RegionIndex<T>(Budget budget)
{
    private const int NoFluent = -1;

    private readonly Dictionary<int, List<(FluentLiteral[] Known, T Item)>> byFluent = new() { [NoFluent] = [] };

    public void Add(FluentLiteral[] known, T item)
    {
        int fluent = known.Where(literal => literal.IsPositive).Select(literal => literal.Fluent.Index)
            .DefaultIfEmpty(NoFluent).MinBy(candidate => byFluent.GetValueOrDefault(candidate)?.Count ?? 0);
        byFluent.TryAdd(fluent, []);
        byFluent[fluent].Add((known, item));
    }

    /// <summary>The items whose literals hold in a packed state.</summary>
    public List<T> At(ReadOnlySpan<int> state)
    {
        List<T> found = [];
        Collect(NoFluent, state, found);
        for (int word = 0; word < state.Length; word++)
        {
            for (int bits = state[word]; bits != 0; bits &= bits - 1)
                Collect(word * PackedState.WordBits + BitOperations.TrailingZeroCount(bits), state, found);
        }
        return found;
    }

    private void Collect(int fluent, ReadOnlySpan<int> state, List<T> found)
    {
        if (!byFluent.TryGetValue(fluent, out List<(FluentLiteral[] Known, T Item)>? entries)) return;
        budget.Tick(1 + entries.Count);
        foreach ((FluentLiteral[] known, T item) in entries)
        {
            if (state.HoldAll(known)) found.Add(item);
        }
    }
}
