using CrProlog.Diagrams;

namespace CrProlog.Transitions;

/// <summary>Reads the value of a fluent; null if it is not certain.</summary>
internal delegate bool? CertainValue(int fluent);

/// <summary>
/// Builds diagrams over fluents. Each fluent has two neighbouring variables: its value now, and its value after a step.
/// </summary>
internal class FluentDiagrams(DiagramStore store, VariableOrder order, int fluentCount)
{
    public DiagramStore Store => store;

    public VariableOrder Order => order;

    public int FluentCount => fluentCount;

    public Diagram Now(FluentLiteral literal) =>
        store.Literal(order.VariableOf(literal.Fluent.Index), literal.IsPositive);

    public Diagram Next(FluentLiteral literal) =>
        store.Literal(order.VariableOf(literal.Fluent.Index) + 1, literal.IsPositive);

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
        int[] fluents =
            [.. frozen.Variables.Concat(variables).Select(order.ItemOf).Where(item => item < fluentCount).Distinct()];
        return new Transition(frozen, relation.Least, variables, marks, fluents);
    }

    public Transition Together(IReadOnlyCollection<Transition> parts) => TransitionOf(
        store.Sum(parts.Select(part => part.Forwards(store))), parts.SelectMany(part => part.Written)
            .Select(order.ItemOf));

    /// <summary>The states from which a transition leads somewhere.</summary>
    public Diagram Sources(Transition transition)
    {
        Diagram others = store.Variables(transition.Written.Select(variable => variable + 1).Concat(transition.Marks));
        return store.Possible(store.Project(Diagram.Everything, transition.Forwards(store), others));
    }
}
