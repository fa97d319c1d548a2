using CrProlog.Actions;
using CrProlog.Diagrams;

namespace CrProlog.Agents;

/// <summary>A function as the literals that it makes certain, and factors over the other fluents.</summary>
internal sealed record Factoring(FluentLiteral[] Certain, FrozenDiagram[] Factors);

/// <summary>
/// Computes changes and factorings. A robot meets the same few again and again, so they are remembered, up to a bound on their size.
/// Every result is a function of the arguments alone.
/// </summary>
internal sealed class SummaryAlgebra(DiagramStore store, VariableOrder order, int fluentCount)
{
    private const int MostRememberedNodes = 1 << 19, NodesPerEntry = 8;

    private readonly Dictionary<(Operation, FrozenDiagram), Change> changes = [];
    private readonly Dictionary<FrozenDiagram, Factoring> factorings = [];
    private long rememberedNodes;

    public DiagramStore Store => store;

    public VariableOrder Order => order;

    public int FluentCount => fluentCount;

    public Diagram Now(FluentLiteral literal) => store.Literal(order.VariableOf(literal.Fluent.Index), literal.IsPositive);

    public Diagram Next(FluentLiteral literal) => store.Literal(order.VariableOf(literal.Fluent.Index) + 1, literal.IsPositive);

    public Diagram Cube(IEnumerable<FluentLiteral> literals) =>
        store.Cube(literals.Select(literal => (order.VariableOf(literal.Fluent.Index), literal.IsPositive)));

    public IEnumerable<int> FluentsOf(FrozenDiagram factor) => factor.Variables.Select(order.ItemOf);

    /// <param name="relation">Its variables that are no fluent's are marks.</param>
    /// <param name="written">The fluents that get a next value.</param>
    public Transition TransitionOf(Diagram relation, IEnumerable<int> written)
    {
        FrozenDiagram frozen = store.Freeze(relation);
        int[] variables = [.. written.Select(order.VariableOf).Order()];
        int[] marks = Array.FindAll(frozen.Variables, variable => order.ItemOf(variable) >= fluentCount);
        int[] fluents = [.. frozen.Variables.Concat(variables).Select(order.ItemOf).Where(item => item < fluentCount).Distinct()];
        return new Transition(frozen, relation.Least, variables, marks, fluents);
    }

    public Transition Together(IReadOnlyCollection<Transition> parts) => TransitionOf(
        store.Sum(parts.Select(part => part.Forwards(store))), parts.SelectMany(part => part.Written).Select(order.ItemOf));

    /// <summary>The states from which a transition leads somewhere.</summary>
    public Diagram Sources(Transition transition)
    {
        Diagram others = store.Variables(transition.Written.Select(variable => variable + 1).Concat(transition.Marks));
        return store.Possible(store.Project(Diagram.Everything, transition.Forwards(store), others));
    }

    public Change Apply(Operation operation, FrozenDiagram before)
    {
        if (changes.TryGetValue((operation, before), out Change? known)) return known;
        Diagram costs = store.Thaw(before);
        Diagram after = operation is Interlude interlude ? Close(costs, interlude) : Image(costs, (Transition)operation);
        Change change = new(operation, before, store.Freeze(after), after.Least);
        MakeRoom(before.Nodes.Length + change.After.Nodes.Length);

        // A second interlude adds nothing to the first.
        if (operation is Interlude) changes[(operation, change.After)] = change with { Before = change.After };
        return changes[(operation, before)] = change;
    }

    public Factoring Factor(FrozenDiagram costs)
    {
        if (factorings.TryGetValue(costs, out Factoring? known)) return known;
        List<(int Variable, bool Value)> constants = costs.Constants();
        Diagram rest = store.Project(store.Thaw(costs), Diagram.Everything, store.Variables(constants.Select(one => one.Variable)));
        FluentLiteral[] certain = [.. constants.Select(one => new Fluent(order.ItemOf(one.Variable)).WithValue(one.Value))];
        Factoring factoring = new(certain, store.Freeze(rest).Parts(store));
        MakeRoom(costs.Nodes.Length);
        return factorings[costs] = factoring;
    }

    private Diagram Image(Diagram costs, Transition transition) =>
        store.Image(costs, transition.Forwards(store), store.Variables(transition.Written.Concat(transition.Marks)));

    /// <summary>Takes the events in turn, until a whole round of them has made no state cheaper.</summary>
    private Diagram Close(Diagram costs, Interlude interlude)
    {
        for (int turn = 0, idle = 0; idle < interlude.Events.Length; turn = (turn + 1) % interlude.Events.Length)
        {
            Diagram cheaper = store.Min(costs, Image(costs, interlude.Events[turn].Transition));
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
