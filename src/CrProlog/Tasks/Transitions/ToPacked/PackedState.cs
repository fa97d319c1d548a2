using System.Runtime.CompilerServices;

namespace CrProlog.Transitions;

/// <summary>A state is a run of words with one bit for each fluent.</summary>
internal static class PackedState
{
    public const int WordBits = 32;

    public static int WordsFor(int bits) => (bits + WordBits - 1) / WordBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Has(this ReadOnlySpan<int> words, int bit) => (words[bit >> 5] >> bit & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(this Span<int> words, int bit) => words[bit >> 5] |= 1 << bit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Holds(this ReadOnlySpan<int> state, FluentLiteral literal) =>
        state.Has(literal.Fluent.Index) == literal.IsPositive;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HoldAll(this ReadOnlySpan<int> state, FluentLiteral[] literals)
    {
        foreach (FluentLiteral literal in literals)
        {
            if (!state.Holds(literal)) return false;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Make(this Span<int> state, FluentLiteral literal)
    {
        int bit = literal.Fluent.Index;
        if (literal.IsPositive) state.Set(bit);
        else state[bit >> 5] &= ~(1 << bit);
    }

    public static int[] Pack(ReadOnlySpan<bool> values, int words)
    {
        int[] state = new int[words];
        for (int bit = 0; bit < values.Length; bit++)
        {
            if (values[bit]) state.Set(bit);
        }
        return state;
    }
}
