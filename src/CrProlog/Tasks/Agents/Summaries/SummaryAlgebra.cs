using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>A function as the literals that it makes certain, and factors over the other fluents.</summary>
internal sealed record Factoring(FluentLiteral[] Certain, FrozenDiagram[] Factors);

/// <summary>
/// Computes changes and factorings. A robot meets the same few again and again, so they are remembered, up to a bound
/// on their size. Every result is a function of the arguments alone.
/// </summary>
internal sealed class SummaryAlgebra(DiagramStore store, VariableOrder order, int fluentCount)
    : FluentDiagrams(store, order, fluentCount)
{
    private const int MostRememberedNodes = 1 << 19, NodesPerEntry = 8;

    private readonly Dictionary<(Operation, FrozenDiagram), Change> changes = [];
    private readonly Dictionary<FrozenDiagram, Factoring> factorings = [];
    private long rememberedNodes;

    public EventBatches Batches => field ??= new EventBatches(this);

    public Change Apply(Operation operation, FrozenDiagram before)
    {
        if (changes.TryGetValue((operation, before), out Change? known)) return known;
        Diagram costs = Store.Thaw(before);
        Diagram after =
            operation is UnseenActions actions ? Close(costs, actions) : Image(costs, (Transition)operation);
        Change change = new(operation, before, Store.Freeze(after), after.Least);
        MakeRoom(before.Nodes.Length + change.After.Nodes.Length);

        // More unseen actions right after these add nothing.
        if (operation is UnseenActions) changes[(operation, change.After)] = change with { Before = change.After };
        return changes[(operation, before)] = change;
    }

    public Factoring Factor(FrozenDiagram costs)
    {
        if (factorings.TryGetValue(costs, out Factoring? known)) return known;
        List<(int Variable, bool Value)> constants = costs.Constants();
        Diagram rest = Store.Project(Store.Thaw(costs), Diagram.Everything,
            Store.Variables(constants.Select(one => one.Variable)));
        FluentLiteral[] certain =
            [.. constants.Select(one => new Fluent(Order.ItemOf(one.Variable)).WithValue(one.Value))];
        Factoring factoring = new(certain, Store.Freeze(rest).Parts(Store));
        MakeRoom(costs.Nodes.Length);
        return factorings[costs] = factoring;
    }

    private Diagram Image(Diagram costs, Transition transition) =>
        Store.Image(costs, transition.Forwards(Store), Store.Variables(transition.Written.Concat(transition.Marks)));

    /// <summary>Goes up and down the batches of events, until none of them makes any state cheaper.</summary>
    private Diagram Close(Diagram costs, UnseenActions actions)
    {
        EventBatch[] batches = Batches.Of(actions);

        // For each batch, the costs with which it last changed nothing.
        var idleAt = new Diagram[batches.Length];
        for (bool goesUp = true; Array.Exists(idleAt, last => last != costs); goesUp = !goesUp)
        {
            for (int turn = 0; turn < batches.Length; turn++)
            {
                int index = goesUp ? turn : batches.Length - 1 - turn;
                while (idleAt[index] != costs)
                {
                    idleAt[index] = costs;
                    costs = Image(costs, Batches.AnyOrNone(batches[index]));
                }
            }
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
