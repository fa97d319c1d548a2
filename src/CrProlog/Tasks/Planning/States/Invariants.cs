using System.Numerics;
using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Finds pairs of literals that hold together in no state that plans can reach, such as a block in two places. It grows the pairs that
/// may hold together to a fixpoint, erring towards "may". A solver would otherwise learn each such pair again at every step.
/// </summary>
internal sealed class Invariants
{
    private const int MostFluents = 4000, MostPairs = 60_000;

    // For each literal, the literals that may hold with it.
    private readonly ulong[][] rows;

    // The literals that may hold at all.
    private readonly ulong[] possible;
    private readonly Budget budget;
    private bool grew = true;

    private Invariants(bool[] start, Budget budget)
    {
        this.budget = budget;
        rows = [.. Enumerable.Range(0, 2 * start.Length).Select(_ => new ulong[(start.Length + 31) / 32])];
        FluentLiteral[] initial = [.. start.Select((value, fluent) => new Fluent(fluent).WithValue(value))];
        possible = new ulong[(start.Length + 31) / 32];
        foreach (FluentLiteral literal in initial) Set(possible, literal);
        foreach (FluentLiteral literal in initial) possible.CopyTo(RowOf(literal), 0);
    }

    /// <summary>Null if the system is too large or its static laws too rich.</summary>
    public static Invariants? Of(TransitionSystem system, bool[] start, Budget budget)
    {
        bool isTooRich = system.IsDefined.Contains(true) || system.StaticLaws.Any(law => law.Condition.Length > 1);
        if (system.FluentCount > MostFluents || isTooRich) return null;
        ILookup<FluentLiteral, FluentLiteral> implied =
            system.StaticLaws.Where(law => law.Condition.Length == 1).ToLookup(law => law.Condition[0], law => law.Effect);
        Law[] AllLaws(PackedAction one) => [.. one.Laws.SelectMany(law => WithConsequences(law, implied, budget))];
        PackedAction[] operators = system.Operators;
        if (implied.Count > 0) operators = Array.ConvertAll(operators, one => one with { Laws = AllLaws(one) });

        Invariants pairs = new(start, budget);
        while (pairs.grew)
        {
            pairs.grew = false;
            foreach (PackedAction one in operators) pairs.Apply(one);
        }
        return pairs;
    }

    public bool AreExclusive(FluentLiteral first, FluentLiteral second) => !Has(RowOf(first), second);

    /// <summary>The exclusive pairs, or many of them. A literal that never holds is paired with itself.</summary>
    public List<(FluentLiteral First, FluentLiteral Second)> Pairs() => [.. Missing().Take(MostPairs)];

    private static IEnumerable<Law> WithConsequences(Law law, ILookup<FluentLiteral, FluentLiteral> implied, Budget budget)
    {
        HashSet<FluentLiteral> effects = [law.Effect];
        Stack<FluentLiteral> open = new(effects);
        while (open.TryPop(out FluentLiteral effect))
        {
            budget.Tick();
            foreach (FluentLiteral next in implied[effect].Where(effects.Add)) open.Push(next);
        }
        return effects.Select(effect => law with { Effect = effect });
    }

    private static bool Has(ulong[] set, FluentLiteral literal) => (set[literal.Index >> 6] >> literal.Index & 1) != 0;

    private static void Set(ulong[] set, FluentLiteral literal) => set[literal.Index >> 6] |= 1UL << literal.Index;

    private static void Clear(ulong[] set, FluentLiteral literal) => set[literal.Index >> 6] &= ~(1UL << literal.Index);

    private static bool HasAll(ulong[] set, FluentLiteral[] literals)
    {
        foreach (FluentLiteral literal in literals)
        {
            if (!Has(set, literal)) return false;
        }
        return true;
    }

    private ulong[] RowOf(FluentLiteral literal) => rows[literal.Index];

    private IEnumerable<(FluentLiteral, FluentLiteral)> Missing()
    {
        for (int index = 0; index < rows.Length; index++)
        {
            budget.Tick(index);
            FluentLiteral first = new(index);
            if (!Has(possible, first))
            {
                yield return (first, first);
                continue;
            }
            for (FluentLiteral second = new(0); second.Fluent != first.Fluent; second = new(second.Index + 1))
            {
                if (!Has(RowOf(first), second) && Has(possible, second)) yield return (first, second);
            }
        }
    }

    /// <summary>Narrows a set to what may hold with all the literals. False if they cannot hold together.</summary>
    private bool Narrow(ulong[] set, FluentLiteral[] literals)
    {
        foreach (FluentLiteral literal in literals)
        {
            ulong[] row = RowOf(literal);
            for (int word = 0; word < set.Length; word++) set[word] &= row[word];
        }
        return HasAll(set, literals);
    }

    private void Apply(PackedAction one)
    {
        Law[] laws = one.LawsAndInfluences();
        budget.Tick(1 + possible.Length);
        ulong[] before = [.. possible], context = new ulong[before.Length], after = new ulong[before.Length];
        if (!Narrow(before, one.Needs)) return;
        FluentLiteral[]? condition = null;
        bool applies = false;
        foreach (Law law in laws)
        {
            if (condition is null || !law.Condition.AsSpan().SequenceEqual(condition))
            {
                condition = law.Condition;
                before.CopyTo(context, 0);
                applies = Narrow(context, condition);
                if (applies) Outcomes(context, one.Laws, laws, after);
            }
            if (applies) Join(law.Effect, after);
        }
    }

    /// <summary>What may hold after the action, given what may hold before: what is not surely undone, and what may be caused.</summary>
    private void Outcomes(ulong[] context, Law[] certainLaws, Law[] laws, ulong[] after)
    {
        budget.Tick(laws.Length);
        context.CopyTo(after, 0);
        foreach (Law law in certainLaws)
        {
            FluentLiteral undone = law.Effect.Opposite;
            bool isSure = true;
            foreach (FluentLiteral literal in law.Condition)
                isSure &= !Has(context, literal.Opposite) || !Has(RowOf(undone), literal.Opposite);
            if (isSure) Clear(after, undone);
        }
        foreach (Law law in laws)
        {
            if (HasAll(context, law.Condition)) Set(after, law.Effect);
        }
    }

    private void Join(FluentLiteral literal, ulong[] others)
    {
        Set(possible, literal);
        for (int word = 0; word < others.Length; word++)
        {
            for (ulong fresh = others[word] & ~RowOf(literal)[word]; fresh != 0; fresh &= fresh - 1)
            {
                FluentLiteral other = new(64 * word + BitOperations.TrailingZeroCount(fresh));
                if (other == literal.Opposite) continue;
                Set(RowOf(literal), other);
                Set(RowOf(other), literal);
                grew = true;
            }
        }
    }
}
