using CrProlog.Actions;
using CrProlog.Diagrams;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>The values that a state's literals can have while a condition holds.</summary>
/// <param name="Circuit">Defines the literals. Sets may share one, since they only add definitions to it.</param>
/// <param name="State">A literal for each fluent.</param>
/// <param name="Condition">What the observations demand.</param>
internal sealed record StateSet(Circuit Circuit, GroundLit[] State, GroundLit Condition) : IPossibilities
{
    /// <summary>The states of a summary that has no costs, in a new circuit.</summary>
    public static StateSet Of(Summary believed, SummaryAlgebra algebra, Dynamics dynamics)
    {
        Circuit circuit = new(algebra.Store.Budget);
        var state = new GroundLit[dynamics.Domain.FluentCount];
        for (int fluent = 0; fluent < believed.Values.Length; fluent++)
            state[fluent] = believed.Values[fluent] is { } value ? GroundLit.Constant(value) : circuit.Choice();
        foreach (FrozenDiagram factor in believed.AllFactors())
        {
            List<GroundLit> gates = [GroundLit.False, GroundLit.True];
            foreach (DiagramNode node in factor.Nodes)
            {
                GroundLit test = state[algebra.Order.ItemOf(node.Variable)];
                gates.Add(circuit.Or(circuit.And(test, gates[node.High]), circuit.And(-test, gates[node.Low])));
            }
            circuit.Require(gates[factor.Root]);
        }
        dynamics.Derive(circuit, state);
        return new StateSet(circuit, state, GroundLit.True);
    }

    GroundLit? IPossibilities.Condition => Condition;

    public bool Find(params ReadOnlySpan<GroundLit> assumptions) => Circuit.CanHold([Condition, .. assumptions]);

    /// <summary>Whether the literal holds in every state. There must be one.</summary>
    public bool AllHave(GroundLit literal) => literal.IsConstant ? literal.IsPositive : !Find(-literal);

    /// <summary>The states that the news leaves if nothing else happens. There may be none.</summary>
    public StateSet After(Dynamics dynamics, ActionId[] happened, ActionId[] failed, FluentLiteral[] observed)
    {
        GroundLit[] state = [.. State];
        List<GroundLit> demands = [Condition, dynamics.Achieves(Circuit, ref state, happened, observed)];
        foreach (ActionId action in failed)
        {
            GroundLit[] tried = state;
            demands.Add(-dynamics.Achieves(Circuit, ref tried, [action], []));
        }
        foreach (FluentLiteral literal in observed)
            state[literal.Fluent.Index] = GroundLit.Constant(literal.IsPositive);
        return this with { State = state, Condition = Circuit.And([.. demands]) };
    }
}
