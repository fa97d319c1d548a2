using System.Numerics;
using System.Runtime.InteropServices;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Shortens packed states for storage. Most fluents are false, since a thing is in one of many places. So a code has
/// one byte for each bit that is set, which gives the distance from the one before. A state for which that is no
/// shorter is its own code. Equal states have equal codes. It has scratch space, so it serves one search at a time.
/// </summary>
internal sealed class StateCodec
{
    // This byte moves on by the longest distance and sets no bit. A zero byte fills up the last word.
    private const byte Skip = byte.MaxValue;
    private const int LongestDistance = Skip - 1;

    private readonly int[] code;

    /// <param name="typical">A state like those to come.</param>
    public StateCodec(ReadOnlySpan<int> typical)
    {
        code = new int[typical.Length];

        // Codes of different lengths each take one more word to store.
        Shortens = Shorten(typical).Length + 1 < typical.Length;
    }

    /// <summary>If false, every state is its own code.</summary>
    public bool Shortens { get; }

    public static void Decode(ReadOnlySpan<int> code, Span<int> state)
    {
        if (code.Length == state.Length)
        {
            code.CopyTo(state);
            return;
        }
        state.Clear();
        int bit = -1;
        foreach (byte distance in MemoryMarshal.AsBytes(code))
        {
            bit += Math.Min((int)distance, LongestDistance);
            if (distance is not (0 or Skip)) state.Set(bit);
        }
    }

    /// <summary>The code of a state. The next call overwrites it.</summary>
    public ReadOnlySpan<int> Encode(ReadOnlySpan<int> state) => Shortens ? Shorten(state) : state;

    private ReadOnlySpan<int> Shorten(ReadOnlySpan<int> state)
    {
        Array.Clear(code);
        Span<byte> bytes = MemoryMarshal.AsBytes(code.AsSpan());
        int room = bytes.Length - sizeof(int);
        int length = 0;
        int previous = -1;
        for (int word = 0; word < state.Length; word++)
        {
            for (int bits = state[word]; bits != 0; bits &= bits - 1)
            {
                int bit = word * PackedState.WordBits + BitOperations.TrailingZeroCount(bits);
                int distance = bit - previous;
                for (; distance > LongestDistance && length < room; distance -= LongestDistance) bytes[length++] = Skip;
                if (length == room) return state;
                bytes[length++] = (byte)distance;
                previous = bit;
            }
        }
        return code.AsSpan(0, (length + sizeof(int) - 1) / sizeof(int));
    }
}
