using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// A set of states that knows nothing of how they came about. Some fluents are known, some are free of all others, and
/// the rest are listed case by case. Each use gets a circuit of its own, so none depends on the searches of an earlier
/// one.
/// </summary>
internal sealed class ListedStates(Dynamics dynamics, GroundLit[] known, int[] tied, List<GroundLit[]> cases)
{
    private const int MostCases = 64;

    /// <summary>Null if there are too many cases.</summary>
    public static ListedStates? Of(StateSet states, Dynamics dynamics)
    {
        Circuit circuit = states.Circuit;
        GroundLit[] settled = [.. states.State];
        foreach (Fluent fluent in dynamics.Domain.Defined) settled[fluent.Index] = GroundLit.False;
        settled = states.Settle(settled);
        bool[] isFree = circuit.AreIndependent(settled, states.Condition);
        int[] tied = [.. Enumerable.Range(0, settled.Length).Where(one => !settled[one].IsConstant && !isFree[one])];
        List<GroundLit[]> cases = [];

        GroundLit[] literals = Array.ConvertAll(tied, fluent => settled[fluent]);
        for (List<GroundLit> others = []; literals.Length > 0 && states.Find([.. others]);)
        {
            if (cases.Count == MostCases) return null;
            cases.Add(circuit.Values(literals));
            others.Add(-circuit.And(circuit.AsFound(literals)));
        }
        cases.Sort((first, second) => first.SequenceCompareTo(second));
        return new ListedStates(dynamics, settled, tied, cases);
    }

    public StateSet Open(Budget budget)
    {
        Circuit circuit = new(budget);
        GroundLit[] state = Array.ConvertAll(known, literal => literal.IsConstant ? literal : circuit.Choice());
        GroundLit Case(GroundLit[] values) =>
            circuit.And([.. tied.Zip(values, (fluent, value) => state[fluent].NegatedIf(value.IsNegative))]);
        if (tied.Length > 0) circuit.Require([.. cases.Select(Case)]);
        dynamics.Derive(circuit, state);
        return new StateSet(circuit, state, GroundLit.True);
    }
}
