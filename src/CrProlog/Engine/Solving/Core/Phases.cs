using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// The value to try for each variable: the one it last had, or in stable mode the one it had on the longest conflict-free
/// trail since the last reset (target phases).
/// </summary>
internal sealed unsafe class Phases(Trail trail)
{
    private const byte Unset = 0, Positive = 2;

    // A phase is 2 plus the literal's sign bit.
    private Pinned<byte> initial, saved, target, best;
    private int targetLength, bestLength;

    public bool FollowsTarget { get; set; }

    /// <summary>While set, each variable is tried with its first value, whatever it has had since.</summary>
    public bool KeepsToInitial { get; set; }

    public void Reserve(int variables)
    {
        initial.Reserve(variables);
        saved.Reserve(variables);
        target.Reserve(variables);
        best.Reserve(variables);
    }

    /// <summary>Variables start false unless told otherwise.</summary>
    public void Prefer(Lit literal) => initial[literal.Variable] = saved[literal.Variable] = PhaseOf(literal);

    /// <summary>Holds until the variable is next assigned.</summary>
    public void TryNext(Lit literal) => target[literal.Variable] = saved[literal.Variable] = PhaseOf(literal);

    public Lit Choose(int variable)
    {
        byte phase = FollowsTarget && target[variable] != Unset ? target[variable] : saved[variable];
        if (KeepsToInitial) phase = initial[variable];
        return Lit.Positive(variable).NegatedIf(phase != Positive);
    }

    /// <summary>Called before the trail is cut to this many literals.</summary>
    public void Save(int count)
    {
        for (Lit* literal = trail.Literals + count, end = trail.Literals + trail.Count; literal < end; literal++)
            saved[literal->Variable] = PhaseOf(*literal);
    }

    /// <summary>Called at a conflict, with the length of the trail that had none.</summary>
    public void NoteConsistent(int length)
    {
        if (!FollowsTarget || length <= targetLength) return;
        targetLength = length;
        for (int position = trail.FixedCount; position < length; position++) target[trail[position].Variable] = PhaseOf(trail[position]);
        if (length <= bestLength) return;
        bestLength = length;
        for (int position = trail.FixedCount; position < length; position++) best[trail[position].Variable] = PhaseOf(trail[position]);
    }

    /// <summary>Goes back to the longest conflict-free trail since the last time.</summary>
    public void ResetToBest()
    {
        for (int variable = 0; variable < trail.Variables; variable++)
            if (best[variable] != Unset) saved[variable] = best[variable];
        target.Slice(0, trail.Variables).Clear();
        (targetLength, bestLength) = (0, 0);
    }

    /// <summary>Lets a shorter trail become the target again.</summary>
    public void LowerTarget() => targetLength = 0;

    public void Reset()
    {
        initial.Slice(0, trail.Variables).CopyTo(saved.Slice(0, trail.Variables));
        target.Slice(0, trail.Variables).Clear();
        targetLength = 0;
    }

    private static byte PhaseOf(Lit literal) => (byte)(Positive + (literal.Code & 1));
}
