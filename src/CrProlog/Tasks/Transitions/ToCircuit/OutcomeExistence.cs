using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Grounding;

namespace CrProlog.Transitions;

/// <summary>
/// Compiles whether some picks of an action are an outcome. Trying all picks would take exponential time. Instead the
/// ways to fail are split into groups that depend on different choice laws. For each group, a search of its own
/// collects picks until one of them works wherever any does. Mostly one or two are enough.
/// </summary>
internal sealed class OutcomeExistence(Dynamics dynamics, ActionId action, Budget budget)
{
    private const int Unaffected = -1;

    private readonly Domain domain = dynamics.Domain;

    /// <summary>The literal that says the action has an outcome in the state, whatever its obstacles.</summary>
    public GroundLit In(Circuit circuit, GroundLit[] state)
    {
        Circuit search = new(budget);
        GroundLit[] anyState = Array.ConvertAll(state, literal => literal.IsConstant ? literal : search.Choice());
        Move anyPicks = new Move(action, GroundLit.True).WithFreePicks(search, domain);
        GroundLit[] anyFaults = dynamics.FaultsOf(search, anyState, anyPicks);

        // The faults of the picks that have been collected: in the search's state, and in the real one.
        List<(GroundLit[] Searched, GroundLit[] Real)> collected = [];
        List<GroundLit> groupsWork = [];
        foreach (int[] group in Groups(anyFaults))
        {
            GroundLit Works(Circuit where, GroundLit[] faults) => -where.Or([.. group.Select(fault => faults[fault])]);
            GroundLit NoneWorks() => search.And([.. collected.Select(known => -Works(search, known.Searched))]);
            while (search.CanHold(Works(search, anyFaults), NoneWorks()))
            {
                Move found = anyPicks.AsFound(search);
                collected.Add((dynamics.FaultsOf(search, anyState, found), dynamics.FaultsOf(circuit, state, found)));
            }
            groupsWork.Add(circuit.Or([.. collected.Select(known => Works(circuit, known.Real))]));
        }
        return circuit.And([.. groupsWork]);
    }

    /// <summary>
    /// The numbers of the faults that can occur, in groups of which no two depend on the same choice law.
    /// </summary>
    private IEnumerable<int[]> Groups(GroundLit[] faults)
    {
        List<ChoiceLaw> choices = domain[action].Choices;
        List<Influence> laws = [.. domain.StaticLaws.Concat(domain.Definitions)
            .Select(law => new Influence(law.Effect.Fluent.Index, FluentsOf(law.Condition)))];
        int[] chosen = FluentsOf(choices.SelectMany(choice => choice.Effects));
        bool[] isAffected = VariableOrder.Spread(domain.FluentCount, chosen, laws, budget);
        int[] Affected(IEnumerable<int> fluents) => [.. fluents.Where(fluent => isAffected[fluent])];

        Partition groups = new(domain.FluentCount);
        foreach (ChoiceLaw choice in choices) groups.JoinAll(FluentsOf(choice.Effects));
        foreach (Influence law in laws) groups.JoinAll(Affected(law.Sources.Append(law.Target!.Value)));
        foreach (FluentLiteral[] excluded in domain.Exclusions) groups.JoinAll(Affected(FluentsOf(excluded)));
        int GroupOf(int fault)
        {
            int[] fluents =
                fault < domain.FluentCount ? [fault] : FluentsOf(domain.Exclusions[fault - domain.FluentCount]);
            return Affected(fluents) is [var first, ..] ? groups.Find(first) : Unaffected;
        }

        IEnumerable<int> possible = Enumerable.Range(0, faults.Length).Where(fault => faults[fault] != GroundLit.False);
        return possible.GroupBy(GroupOf).Select(group => group.ToArray());
    }

    private static int[] FluentsOf(IEnumerable<FluentLiteral> literals) =>
        [.. literals.Select(literal => literal.Fluent.Index)];
}
