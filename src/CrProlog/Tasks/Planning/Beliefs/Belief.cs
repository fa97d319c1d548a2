using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// The states that can reach one place in a policy. Each fluent is either known or hidden throughout a search. A known
/// fluent has the same value in all the states of a belief.
/// </summary>
/// <param name="Known">The values of the known fluents, as a row of the <see cref="BeliefSpace"/>.</param>
/// <param name="Hidden">The set of the values of the hidden fluents.</param>
internal readonly record struct Belief(int Known, Diagram Hidden);

/// <summary>The states that have some literals of known fluents, and whose hidden fluents are in a set.</summary>
internal sealed record Region(FluentLiteral[] Known, Diagram Hidden)
{
    public static Region Everywhere { get; } = new([], Diagram.Everything);
}

/// <summary>What can be seen after an action, and what is believed then.</summary>
/// <param name="Seen">Literals that tell this sequel from the others of the action.</param>
/// <param name="Fits">The values of the hidden fluents with which those literals hold.</param>
/// <param name="Belief">The states after the action that have those literals.</param>
internal sealed record Sequel(FluentLiteral[] Seen, Diagram Fits, Belief Belief);

/// <summary>An action that is executable in every state of a belief.</summary>
/// <param name="Action">The action.</param>
/// <param name="Step">What it does there.</param>
/// <param name="Sequels">At least one.</param>
/// <param name="Sensors">Those of the step that tell the sequels apart.</param>
internal sealed record BeliefMove(ActionId Action, BeliefStep Step, Sequel[] Sequels, Sensor[] Sensors);
