using CrProlog.Grounding;

namespace CrProlog.Transitions;

/// <summary>An action, and the literal that says it is the one done at some step.</summary>
internal readonly record struct Move(ActionId Action, GroundLit When)
{
    /// <summary>
    /// For each choice law of the action and each of its alternatives, the literal that says it is picked.
    /// Null leaves the picks to <see cref="Dynamics.Step"/>.
    /// </summary>
    public GroundLit[][]? Picks { get; init; }

    /// <summary>The same move, with each choice law free to pick exactly one of its alternatives.</summary>
    public Move WithFreePicks(Circuit circuit, Domain domain)
    {
        List<ChoiceLaw> choices = domain[Action].Choices;
        if (choices.Count == 0) return this with { Picks = [] };
        return this with { Picks = [.. choices.Select(choice => OneOf(circuit, choice.Alternatives.Length))] };
    }

    /// <summary>The move as it is made in the circuit's last model, in constants.</summary>
    public Move AsFound(Circuit circuit) =>
        new(Action, GroundLit.True) { Picks = Array.ConvertAll(Picks!, circuit.Values) };

    // Each alternative may be taken if no earlier one was, and the last one must. So no constraint is needed.
    private static GroundLit[] OneOf(Circuit circuit, int count)
    {
        var picks = new GroundLit[count];
        GroundLit isOpen = GroundLit.True;
        for (int alternative = 0; alternative < count - 1; alternative++)
        {
            GroundLit takes = circuit.Choice();
            picks[alternative] = circuit.And(isOpen, takes);
            isOpen = circuit.And(isOpen, -takes);
        }
        picks[^1] = isOpen;
        return picks;
    }
}
