using CrProlog.Collections;

namespace CrProlog.Actions;

/// <summary>
/// Finds the values of a quantifier's variables for which its body can matter: can be true under <c>exists</c>, or
/// false under <c>forall</c>. It joins the atoms that must hold for that, so the work follows the facts and not the
/// objects.
/// </summary>
/// <param name="binding">Has the values of the outer variables.</param>
/// <param name="rowsOf">The arguments with which a predicate may hold.</param>
/// <param name="budget">Bounds the work.</param>
internal sealed class PddlJoin(PddlBinding binding, Func<PddlPredicate, TupleTable<int>> rowsOf, Budget budget)
{
    // An index is for a set of arguments, which is a mask of bits.
    private const int MostKeyed = 31;

    private readonly Dictionary<(PddlPredicate, int Keyed), (TupleTable<int> Keys, Graph Rows)> indexes = [];
    private readonly Dictionary<PddlCondition, PddlCondition[]> guardsIfTrue = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<PddlCondition, PddlCondition[]> guardsIfFalse = new(ReferenceEqualityComparer.Instance);
    private readonly Vec<int> key = new();

    /// <summary>Whether the condition can have that truth value only where some atom of it holds.</summary>
    public static bool HasGuard(PddlCondition condition, bool truth) => condition switch
    {
        PddlAtom atom => atom.IsPositive == truth,
        PddlJunction junction when junction.IsAnd == truth =>
            Array.Exists(junction.Parts, part => HasGuard(part, truth)),
        PddlJunction junction => Array.TrueForAll(junction.Parts, part => HasGuard(part, truth)),
        PddlQuantifier quantifier => quantifier.IsUniversal != truth && HasGuard(quantifier.Body, truth),
        _ => false,
    };

    /// <summary>
    /// Calls back under each binding that the guards allow, perhaps more than once. Variables that no guard has stay
    /// unbound, and the others may have objects of any type.
    /// </summary>
    public void ForEachMatch(PddlQuantifier quantifier, Action visit)
    {
        bool truth = !quantifier.IsUniversal;
        Match(quantifier.Variables, Guards(quantifier.Body, truth), truth, visit);
    }

    /// <summary>Atoms, and choices between branches that all have guards.</summary>
    private static IEnumerable<PddlCondition> FindGuards(PddlCondition condition, bool truth) => condition switch
    {
        _ when !HasGuard(condition, truth) => [],
        PddlJunction junction when junction.IsAnd == truth =>
            junction.Parts.SelectMany(part => FindGuards(part, truth)),
        PddlQuantifier quantifier => FindGuards(quantifier.Body, truth),
        _ => [condition],
    };

    private PddlCondition[] Guards(PddlCondition condition, bool truth)
    {
        Dictionary<PddlCondition, PddlCondition[]> known = truth ? guardsIfTrue : guardsIfFalse;
        if (!known.TryGetValue(condition, out PddlCondition[]? guards))
            known[condition] = guards = [.. FindGuards(condition, truth)];
        return guards;
    }

    private void Match(PddlVariable[] wanted, PddlCondition[] guards, bool truth, Action visit)
    {
        budget.Tick(1 + guards.Length);
        if (guards is [] || Array.TrueForAll(wanted, variable => binding[variable.Slot] != PddlBinding.Unbound))
        {
            visit();
            return;
        }
        int chosen = IndexOfNarrowest(guards, truth);
        PddlCondition[] rest = [.. guards.AsSpan(0, chosen), .. guards.AsSpan(chosen + 1)];
        if (guards[chosen] is not PddlAtom atom)
        {
            foreach (PddlCondition branch in ((PddlJunction)guards[chosen]).Parts)
                Match(wanted, [.. rest, .. Guards(branch, truth)], truth, visit);
            return;
        }
        PddlArgument[] free =
            Array.FindAll(atom.Arguments, argument => binding.ValueOf(argument) == PddlBinding.Unbound);
        TupleTable<int> rows = rowsOf(atom.Predicate);
        foreach (int row in RowsFor(atom))
        {
            if (TryBind(atom, rows[row])) Match(wanted, rest, truth, visit);
            foreach (PddlArgument argument in free) binding[argument.Number] = PddlBinding.Unbound;
        }
    }

    private int IndexOfNarrowest(PddlCondition[] guards, bool truth)
    {
        int chosen = 0;
        long fewest = long.MaxValue;
        for (int i = 0; i < guards.Length && guards.Length > 1; i++)
        {
            long matches = MatchesOf(guards[i], truth);
            if (matches >= fewest) continue;
            chosen = i;
            fewest = matches;
        }
        return chosen;
    }

    /// <summary>How many bindings a condition that has a guard starts with.</summary>
    private long MatchesOf(PddlCondition condition, bool truth)
    {
        if (condition is PddlAtom atom) return RowsFor(atom).Length;
        if (condition is PddlJunction choice && choice.IsAnd != truth)
        {
            long sum = 0;
            foreach (PddlCondition branch in choice.Parts) sum += MatchesOf(branch, truth);
            return sum;
        }
        long fewest = long.MaxValue;
        foreach (PddlCondition guard in Guards(condition, truth)) fewest = Math.Min(fewest, MatchesOf(guard, truth));
        return fewest;
    }

    private bool TryBind(PddlAtom atom, ReadOnlySpan<int> row)
    {
        budget.Tick();
        for (int i = 0; i < row.Length; i++)
        {
            PddlArgument argument = atom.Arguments[i];
            if (binding.ValueOf(argument) == PddlBinding.Unbound) binding[argument.Number] = row[i];
            if (binding.ValueOf(argument) != row[i]) return false;
        }
        return true;
    }

    /// <summary>The rows that agree with the atom's bound arguments.</summary>
    private ReadOnlySpan<int> RowsFor(PddlAtom atom)
    {
        ReadOnlySpan<int> objects = binding.ObjectsOf(atom);
        int keyed = 0;
        for (int i = 0; i < Math.Min(objects.Length, MostKeyed); i++)
        {
            if (objects[i] != PddlBinding.Unbound) keyed |= 1 << i;
        }
        if (!indexes.TryGetValue((atom.Predicate, keyed), out (TupleTable<int> Keys, Graph Rows) index))
            indexes[(atom.Predicate, keyed)] = index = Index(rowsOf(atom.Predicate), keyed);
        int group = index.Keys.Find(KeyOf(objects, keyed));
        return group < 0 ? [] : index.Rows[group];
    }

    private (TupleTable<int> Keys, Graph Rows) Index(TupleTable<int> rows, int keyed)
    {
        budget.Tick(rows.Count);
        TupleTable<int> keys = new(int.PopCount(keyed));
        int[] groups = new int[rows.Count];
        for (int row = 0; row < rows.Count; row++) groups[row] = keys.Add(KeyOf(rows[row], keyed));
        return (keys, Graph.Grouping(keys.Count, groups));
    }

    private ReadOnlySpan<int> KeyOf(ReadOnlySpan<int> objects, int keyed)
    {
        key.Clear();
        for (int i = 0; i < Math.Min(objects.Length, MostKeyed); i++)
        {
            if ((keyed >> i & 1) != 0) key.Add(objects[i]);
        }
        return key.Span;
    }
}
