using CrProlog.Grounding;

namespace CrProlog.Transitions;

/// <summary>
/// Compiles what the static laws and inertia add to direct effects. The well-founded next state lies between a lower
/// bound, the literals that surely hold, and an upper bound, those that may. Each bound gives a tighter other one.
/// </summary>
internal sealed class NextStateBounds(Domain domain, Closure closure)
{
    private readonly bool[] isDefined = [.. Fluent.Range(domain.FluentCount).Select(domain.Defined.Contains)];

    /// <summary>The upper bound after so many rounds of tightening.</summary>
    public FluentLiteralSet Upper(Circuit circuit, GroundLit[] state, FluentLiteralSet effects, int rounds)
    {
        FluentLiteralSet lower = domain.StaticLaws.Count > 0 ? closure.Close(circuit, effects.Clone()) : effects;
        FluentLiteralSet upper = Other(circuit, state, effects, lower);
        for (int round = 0; round < rounds; round++)
        {
            lower = Other(circuit, state, effects, upper);
            upper = Other(circuit, state, effects, lower);
        }
        return upper;
    }

    /// <summary>
    /// Whether each static law has one inertial condition and comes with its contrapositive, as the laws that keep a
    /// thing in one place do. Then the effects override every literal that would lead to a clash with them, so no round
    /// is needed. The solver takes seconds to prove that for a few hundred fluents.
    /// </summary>
    public bool MeetAtOnce()
    {
        if (!domain.StaticLaws.TrueForAll(law => law.Condition is [var only] && !isDefined[only.Fluent.Index]))
            return false;
        HashSet<(FluentLiteral If, FluentLiteral Then)> laws =
            [.. domain.StaticLaws.Select(law => (law.Condition[0], law.Effect))];
        return laws.All(law => laws.Contains((law.Then.Opposite, law.If.Opposite)));
    }

    /// <summary>
    /// How many rounds it takes until no state and effects that the circuit allows gain from another.
    /// </summary>
    /// <param name="circuit">Its models are the cases to cover.</param>
    /// <param name="state">The state before.</param>
    /// <param name="effects">The direct effects.</param>
    /// <param name="reportOpen">
    /// Is called, with such a case as the last model, if the bounds sometimes never meet.
    /// </param>
    public int CountRounds(Circuit circuit, GroundLit[] state, FluentLiteralSet effects, Action reportOpen)
    {
        FluentLiteralSet upper = Upper(circuit, state, effects, rounds: 0);
        for (int round = 0; ; round++)
        {
            FluentLiteralSet lower = Other(circuit, state, effects, upper);
            GroundLit isUndecided = circuit.And(upper.Clash(circuit), -lower.Clash(circuit));
            if (!circuit.CanHold(isUndecided)) return round;
            FluentLiteralSet tighter = Other(circuit, state, effects, lower);
            if (!circuit.CanHold(isUndecided, upper.Exceeds(circuit, tighter)))
            {
                reportOpen();
                return round;
            }
            upper = tighter;
        }
    }

    /// <summary>Whether a literal holds after a step unless something speaks against it.</summary>
    public GroundLit ByDefault(GroundLit[] state, FluentLiteral literal) =>
        isDefined[literal.Fluent.Index] ? GroundLit.Constant(!literal.IsPositive) : Dynamics.Value(state, literal);

    /// <summary>
    /// What follows from the effects, and from the defaults whose opposites are outside the given bound.
    /// </summary>
    private FluentLiteralSet Other(Circuit circuit, GroundLit[] state, FluentLiteralSet effects, FluentLiteralSet bound)
    {
        FluentLiteralSet set = new(state.Length);
        void Add(FluentLiteral literal)
        {
            GroundLit persists = circuit.And(ByDefault(state, literal), -bound[literal.Opposite]);
            set[literal] = circuit.Or(effects[literal], persists);
        }

        foreach (Fluent fluent in Fluent.Range(state.Length))
        {
            Add(fluent.Positive);

            // Only static laws read the negative literals.
            if (domain.StaticLaws.Count > 0) Add(fluent.Negative);
        }
        return closure.Close(circuit, set);
    }
}
