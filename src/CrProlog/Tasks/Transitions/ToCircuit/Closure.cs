using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Transitions;

/// <summary>Closes a set of fluent literals under static laws.</summary>
internal sealed class Closure
{
    private readonly Stratum[] strata;

    public Closure(IReadOnlyList<Law> laws, int fluentCount)
    {
        Edge[] edges =
            [.. laws.SelectMany(law => law.Condition.Select(literal => new Edge(law.Effect.Index, literal.Index)))];
        int[] component = new Graph(2 * fluentCount, edges).Components(out _);
        strata = Stratum.Of(laws, literal => component[literal.Index]);
    }

    /// <summary>Adds what follows by the laws of one stratum.</summary>
    public static void Close(Circuit circuit, Stratum stratum, FluentLiteralSet set)
    {
        if (stratum.IsRecursive)
        {
            CloseRecursive(circuit, stratum.Laws, set);
            return;
        }
        FluentLiteral effect = stratum.Laws[0].Effect;
        set[effect] = circuit.Or([set[effect], .. stratum.Laws.Select(law => circuit.And(set.Of(law.Condition)))]);
    }

    /// <summary>Changes the set in place, and returns it.</summary>
    public FluentLiteralSet Close(Circuit circuit, FluentLiteralSet set)
    {
        foreach (Stratum stratum in strata) Close(circuit, stratum, set);
        return set;
    }

    private static void CloseRecursive(Circuit circuit, Law[] laws, FluentLiteralSet set)
    {
        HashSet<FluentLiteral> undecided = Decide(laws, set, circuit.Budget);
        if (undecided.Count == 0) return;
        FluentLiteral[] effects = [.. laws.Select(law => law.Effect).Distinct().Where(undecided.Contains)];
        List<(GroundLit Head, GroundLit[] Body)> rules = [];
        foreach (FluentLiteral effect in effects)
        {
            GroundLit given = set[effect];
            set[effect] = circuit.Declare();
            rules.Add((set[effect], [given]));
        }
        rules.AddRange(laws.Where(law => undecided.Contains(law.Effect))
            .Select(law => (set[law.Effect], set.Of(law.Condition))));
        circuit.Define(set.Of(effects), rules);
    }

    /// <summary>Adds the literals that surely follow, and returns those that may. Only those need an atom.</summary>
    private static HashSet<FluentLiteral> Decide(Law[] laws, FluentLiteralSet set, Budget budget)
    {
        HashSet<FluentLiteral> possible = [];
        bool IsSure(FluentLiteral literal) => set[literal] == GroundLit.True;
        bool IsPossible(FluentLiteral literal) => set[literal] != GroundLit.False || possible.Contains(literal);
        for (bool grew = true; grew;)
        {
            grew = false;
            budget.Tick(laws.Length);
            foreach (Law law in laws.Where(law => !IsSure(law.Effect)))
            {
                if (Array.TrueForAll(law.Condition, IsSure))
                {
                    set[law.Effect] = GroundLit.True;
                    grew = true;
                }
                else if (Array.TrueForAll(law.Condition, IsPossible)) grew |= possible.Add(law.Effect);
            }
        }
        possible.RemoveWhere(IsSure);
        return possible;
    }
}
