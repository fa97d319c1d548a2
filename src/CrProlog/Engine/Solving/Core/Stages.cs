using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>
/// Sorts atoms by the longest chain of rules that depends on them. In a plan, those with the longest belong to the first step.
/// </summary>
internal static class Stages
{
    /// <summary>The atoms of each stage, earliest first. Those that no other atom depends on are in none.</summary>
    public static Graph Of(GroundRules rules, Budget budget)
    {
        Graph dependencies = Dependencies(rules, budget);
        int[] componentOf = dependencies.Components(out int components, budget);
        Graph members = Graph.Grouping(components, componentOf);
        int[] heights = new int[components];
        for (int component = components - 1; component >= 0; component--)
        {
            foreach (int node in members[component])
            {
                budget.Tick();
                int below = heights[component] + (node < rules.AtomLimit ? 1 : 0);
                foreach (int premise in dependencies[node])
                    if (componentOf[premise] != component) heights[componentOf[premise]] = Math.Max(heights[componentOf[premise]], below);
            }
        }
        int highest = componentOf.Take(rules.AtomLimit).Max(component => heights[component]);
        return Graph.Listed(highest, add =>
        {
            for (int atom = GroundLit.FirstAtom; atom < rules.AtomLimit; atom++)
                if (heights[componentOf[atom]] is var height and > 0) add(highest - height, atom);
        });
    }

    /// <summary>A sum, and a rule with several heads, have a node of their own after the atoms. That keeps the graph linear.</summary>
    private static Graph Dependencies(GroundRules rules, Budget budget)
    {
        WeightRule[][] sums = rules.BoundsBySum();
        int nodes = rules.AtomLimit + sums.Length;
        foreach (GroundRule rule in rules.WithHeads) nodes += rule.Head.Length > 1 ? 1 : 0;
        return Graph.Listed(nodes, add =>
        {
            int nextNode = rules.AtomLimit;
            foreach (GroundRule rule in rules.WithHeads)
            {
                budget.Tick();
                if (rule.Head is [var sole]) Depend(sole.Atom, rule.Body);
                if (rule.Head.Length < 2) continue;
                foreach (GroundLit atom in rule.Head) add(atom.Atom, nextNode);
                Depend(nextNode++, rule.Body);
            }
            foreach (WeightRule[] bounds in sums)
            {
                budget.Tick(bounds[0].Literals.Length);
                foreach (WeightRule rule in bounds) add(rule.Head.Atom, nextNode);
                Depend(nextNode++, bounds[0].Literals);
            }

            void Depend(int node, ReadOnlySpan<GroundLit> body)
            {
                foreach (GroundLit literal in body) add(node, literal.Atom);
            }
        });
    }
}
