using CrProlog.Actions;
using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>A function as the literals that it makes certain, and factors over the other fluents.</summary>
internal sealed record Factoring(FluentLiteral[] Certain, FrozenDiagram[] Factors);

/// <summary>
/// Computes changes and factorings. A robot meets the same few again and again, so they are remembered, up to a bound on their size.
/// Every result is a function of the arguments alone.
/// </summary>
internal sealed class SummaryAlgebra(DiagramStore store, VariableOrder order, int fluentCount)
    : FluentDiagrams(store, order, fluentCount)
{
    private const int MostRememberedNodes = 1 << 19, NodesPerEntry = 8;

    private readonly Dictionary<(Operation, FrozenDiagram), Change> changes = [];
    private readonly Dictionary<FrozenDiagram, Factoring> factorings = [];
    private long rememberedNodes;

    public Change Apply(Operation operation, FrozenDiagram before)
    {
        if (changes.TryGetValue((operation, before), out Change? known)) return known;
        Diagram costs = Store.Thaw(before);
        Diagram after = operation is UnseenActions interlude ? Close(costs, interlude) : Image(costs, (Transition)operation);
        Change change = new(operation, before, Store.Freeze(after), after.Least);
        MakeRoom(before.Nodes.Length + change.After.Nodes.Length);

        // A second interlude adds nothing to the first.
        if (operation is UnseenActions) changes[(operation, change.After)] = change with { Before = change.After };
        return changes[(operation, before)] = change;
    }

    public Factoring Factor(FrozenDiagram costs)
    {
        if (factorings.TryGetValue(costs, out Factoring? known)) return known;
        List<(int Variable, bool Value)> constants = costs.Constants();
        Diagram rest = Store.Project(Store.Thaw(costs), Diagram.Everything, Store.Variables(constants.Select(one => one.Variable)));
        FluentLiteral[] certain = [.. constants.Select(one => new Fluent(Order.ItemOf(one.Variable)).WithValue(one.Value))];
        Factoring factoring = new(certain, Store.Freeze(rest).Parts(Store));
        MakeRoom(costs.Nodes.Length);
        return factorings[costs] = factoring;
    }

    private Diagram Image(Diagram costs, Transition transition) =>
        Store.Image(costs, transition.Forwards(Store), Store.Variables(transition.Written.Concat(transition.Marks)));

    /// <summary>Takes the events in turn, until a whole round of them has made no state cheaper.</summary>
    private Diagram Close(Diagram costs, UnseenActions interlude)
    {
        for (int turn = 0, idle = 0; idle < interlude.Events.Length; turn = (turn + 1) % interlude.Events.Length)
        {
            Diagram cheaper = Store.Min(costs, Image(costs, interlude.Events[turn].Transition));
            idle = cheaper == costs ? idle + 1 : 0;
            costs = cheaper;
        }
        return costs;
    }

    private void MakeRoom(int nodes)
    {
        rememberedNodes += nodes + NodesPerEntry;
        if (rememberedNodes <= MostRememberedNodes) return;
        changes.Clear();
        factorings.Clear();
        rememberedNodes = 0;
    }
}
