namespace CrProlog.Transitions;

/// <summary>
/// Keeps a bit in the state for each proper prefix of each ban: whether the last actions are that prefix, begun under
/// its condition.
/// </summary>
internal sealed class BanMemory
{
    private readonly ILookup<ActionId, (Ban Ban, int Position, int Bit)> placesOf;
    private readonly int firstWord;

    public BanMemory(TransitionSystem system, int firstWord)
    {
        this.firstWord = firstWord;
        List<(Ban Ban, int Position, int Bit)> places = [];
        int bits = 0;
        foreach (Ban ban in system.Bans)
        {
            for (int position = 0; position < ban.Actions.Length; position++)
                places.Add((ban, position, firstWord * PackedState.WordBits + bits + position));
            bits += ban.Actions.Length - 1;
        }
        placesOf = places.ToLookup(place => place.Ban.Actions[place.Position]);
        Words = PackedState.WordsFor(bits);
    }

    public int Words { get; }

    /// <summary>Sets the bits of the next state. False if the action completes a ban.</summary>
    public bool TryAdvance(ReadOnlySpan<int> state, ActionId action, Span<int> next)
    {
        next.Slice(firstWord, Words).Clear();
        foreach ((Ban ban, int position, int bit) in placesOf[action])
        {
            bool matches = position == 0 ? state.HoldAll(ban.Condition) : state.Has(bit - 1);
            if (!matches) continue;
            if (position == ban.Actions.Length - 1) return false;
            next.Set(bit);
        }
        return true;
    }
}
