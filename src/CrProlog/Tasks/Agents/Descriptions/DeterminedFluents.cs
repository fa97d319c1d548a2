using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Finds the fluents whose inertia never counts: no action causes them, they lie on no cycle of laws, and in every
/// state some static law gives them a value. Such a fluent means the same as a defined one, which a summary need not
/// keep and a planner can often ignore.
/// </summary>
internal static class DeterminedFluents
{
    /// <summary>Dynamics with the same states and transitions, in which those fluents are defined.</summary>
    public static Dynamics Define(Dynamics dynamics, Budget budget)
    {
        Domain domain = dynamics.Domain;
        HashSet<Fluent> determined = [.. Find(dynamics, budget)];
        if (determined.Count == 0) return dynamics;

        Domain defining = domain.WithOwnLaws();
        defining.StaticLaws.RemoveAll(law => determined.Contains(law.Effect.Fluent));
        defining.Defined.UnionWith(determined);
        ILookup<bool, Law> bySign =
            domain.StaticLaws.Where(law => determined.Contains(law.Effect.Fluent))
                .ToLookup(law => law.Effect.IsPositive);
        defining.Definitions.AddRange(bySign[true]);

        // A law for the negation now only rules out the states in which it contradicts the definition. Mostly there are
        // none.
        Circuit circuit = new(budget);
        GroundLit[] state = new Dynamics(defining, Diagnostics.Unheard(), budget).AnyState(circuit, []);
        IEnumerable<FluentLiteral[]> clashes =
            bySign[false].Select(FluentLiteral[] (law) => [law.Effect.Opposite, .. law.Condition]);
        defining.Exclusions.AddRange([.. clashes.Where(clash => circuit.CanHold(Dynamics.Values(state, clash)))]);
        return new Dynamics(defining, Diagnostics.Unheard(), budget);
    }

    private static IEnumerable<Fluent> Find(Dynamics dynamics, Budget budget)
    {
        Domain domain = dynamics.Domain;
        IEnumerable<Law> laws = domain.StaticLaws.Concat(domain.Definitions);
        Edge[] edges =
            [.. laws.SelectMany(law =>
                law.Condition.Select(literal => new Edge(law.Effect.Fluent.Index, literal.Fluent.Index)))];
        int[] component = new Graph(domain.FluentCount, edges).Components(out _, budget);
        HashSet<int> excluded =
            [.. edges.Where(edge => component[edge.From] == component[edge.To]).Select(edge => edge.From)];
        excluded.UnionWith(domain.Actions.SelectMany(action => action.PossibleLaws)
            .Select(law => law.Effect.Fluent.Index));
        IGrouping<Fluent, Law>[] candidates =
            [.. domain.StaticLaws.Where(law => !excluded.Contains(law.Effect.Fluent.Index))
                .GroupBy(law => law.Effect.Fluent)];
        if (candidates is []) return [];

        Circuit circuit = new(budget);
        GroundLit[] state = dynamics.AnyState(circuit, []);
        GroundLit Applies(Law law) => circuit.And(Dynamics.Values(state, law.Condition));
        GroundLit[] hasLaw = Array.ConvertAll(candidates, own => circuit.Or([.. own.Select(Applies)]));
        return candidates.Where((_, index) => !circuit.CanHold(-hasLaw[index])).Select(own => own.Key);
    }
}
