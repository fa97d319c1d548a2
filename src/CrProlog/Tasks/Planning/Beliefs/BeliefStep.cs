using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>A hidden fluent, or one defined by hidden ones, that an action shows.</summary>
/// <param name="Sensed">The fluent.</param>
/// <param name="Law">The number of the sensing law among those of the action, or one past the last for an outcome.</param>
/// <param name="Works">The values of the hidden fluents before the action with which the law's condition holds.</param>
/// <param name="Reading">The values of the hidden fluents after the action with which the fluent holds.</param>
internal sealed record Sensor(Fluent Sensed, int Law, Diagram Works, Diagram Reading);

/// <summary>
/// What an action does wherever some known fluents have given values. Only the fluents that bear on the step are among
/// those, so the step also says how far a policy that takes it can be generalised.
/// </summary>
internal sealed record BeliefStep
{
    /// <summary>The literals of known fluents that the step rests on.</summary>
    public FluentLiteral[] Reads { get; init; } = [];

    /// <summary>The values of the hidden fluents with which the action has an outcome, and none that breaks a kept literal.</summary>
    public Diagram Executable { get; init; } = Diagram.Nothing;

    /// <summary>The literals of known fluents that every outcome makes true.</summary>
    public FluentLiteral[] Certain { get; init; } = [];

    /// <summary>The known fluents whose values depend on the outcome, in the order of their variables. Those are seen at once.</summary>
    public Fluent[] Varying { get; init; } = [];

    /// <summary>Between the hidden fluents, and the next values of the written ones.</summary>
    public Diagram Relation { get; init; } = Diagram.Nothing;

    /// <summary>The variables of the varying fluents, and of the hidden fluents that may change.</summary>
    public Diagram Written { get; init; } = Diagram.Everything;

    public Sensor[] Sensors { get; init; } = [];

    /// <summary>The states that the step leads to from some of a set.</summary>
    public Diagram After(DiagramStore store, Diagram states) => store.Image(states, Relation, Written);

    /// <summary>The states from which some outcome of the step is in a set.</summary>
    public Diagram Before(DiagramStore store, Diagram states) => store.Image(states, store.Reverse(Relation, Written), Written);

    /// <summary>What must hold before the step for literals of known fluents to hold after it, given one outcome that has them.</summary>
    public IEnumerable<FluentLiteral> Regress(IEnumerable<FluentLiteral> after)
    {
        HashSet<Fluent> settled = [.. Certain.Select(literal => literal.Fluent), .. Varying];
        return Reads.Union(after.Where(literal => !settled.Contains(literal.Fluent)));
    }
}
