using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>The states that the world may be in now.</summary>
internal interface IPossibilities
{
    Circuit Circuit { get; }

    GroundLit[] State { get; }

    /// <summary>
    /// The literal that makes a model of the circuit a possibility; null if that takes a search of its own.
    /// </summary>
    GroundLit? Condition { get; }

    /// <summary>Whether some possibility has these literals. If so, the circuit holds it.</summary>
    bool Find(params ReadOnlySpan<GroundLit> assumptions);
}

internal static class Possibilities
{
    /// <summary>
    /// The literals, with a constant for each that is the same in every possibility. There must be one.
    /// </summary>
    public static GroundLit[] Settle(this IPossibilities world, GroundLit[] literals)
    {
        if (Array.TrueForAll(literals, literal => literal.IsConstant) || !world.Find()) return literals;
        GroundLit[] settled = world.Circuit.Values(literals);
        for (int i = 0; i < literals.Length; i++)
        {
            if (settled[i] == literals[i] || !world.Find(literals[i].NegatedIf(settled[i] == GroundLit.True))) continue;
            for (int j = i; j < literals.Length; j++)
                if (settled[j] != GroundLit.Constant(world.Circuit.Holds(literals[j]))) settled[j] = literals[j];
        }
        return settled;
    }
}
