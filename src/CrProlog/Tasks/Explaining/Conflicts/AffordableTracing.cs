using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Syntax;

namespace CrProlog.Explaining;

/// <summary>
/// A <see cref="Tracing"/> that makes as much optional as it can afford to: everything, or else all but what aggregates count, or
/// else only what is not tested. It never traces a settled predicate that has each of its atoms in a great many ways.
/// </summary>
/// <param name="Tables">The traced grounding.</param>
/// <param name="Given">The predicates whose certain atoms cannot be left out.</param>
internal sealed record AffordableTracing(GroundTables Tables, HashSet<Signature> Given)
{
    // Each allowance is added to a multiple of what the program itself needed.
    private const long Ticks = 3_000_000, SumLiterals = 2_000_000;

    // A rule with more instances than both these is not worth tracing.
    private const long MostInstances = 1_000_000, MostInstancesPerAtom = 50;

    /// <param name="catalog">The rules and facts.</param>
    /// <param name="original">Their first grounding.</param>
    /// <param name="originalWork">The ticks that it took.</param>
    /// <param name="budget">Is ticked.</param>
    public static AffordableTracing Of(Catalog catalog, GroundTables original, long originalWork, Budget budget)
    {
        HashSet<Signature> counted = Tracing.Tested(catalog, withNegation: false, budget);
        HashSet<Signature> tested = Tracing.Tested(catalog, withNegation: true, budget);

        // Tracing splits no rule, so a split one may have far more instances than the first grounding took work.
        bool isLarge = originalWork > MostInstances ||
            original.Relations.Keys.Any(predicate => predicate.Name.StartsWith(Reserved.Helper, StringComparison.Ordinal));
        HashSet<Signature> untraced = isLarge ? Overderived(catalog, original, budget) : [];
        AffordableTracing? tracing = null;
        if (tested.Count > 0) tracing = Try([]);
        if (counted.Count > 0 && counted.Count < tested.Count) tracing ??= Try(counted);
        return tracing ?? Trace(tested, budget);

        AffordableTracing Trace(HashSet<Signature> given, Budget allowed) =>
            new(Tracing.Ground(catalog, original, given, untraced, allowed), [.. given, .. untraced]);

        AffordableTracing? Try(HashSet<Signature> given)
        {
            try
            {
                AffordableTracing traced = Trace(given, budget.Child(Ticks + 30 * originalWork));
                return SizeOfSums(traced.Tables) <= SumLiterals + 10 * SizeOfSums(original) ? traced : null;
            }
            catch (Exception failure) when (failure is OutOfWorkException or LimitReachedException or ProgramException)
            {
                // Without some fact the program would be infinite or far larger, or its arithmetic would overflow.
                return null;
            }
        }
    }

    /// <summary>Null if nothing is given.</summary>
    public string? Caveat()
    {
        if (Given.Count == 0) return null;
        IEnumerable<string> names = Given.Select(predicate => predicate.IsInternal ? predicate.Name.Split('#')[0] : predicate.ToString());
        string list = string.Join(", ", names.Distinct().Order(StringComparer.Ordinal));
        return $"The program grows too large when facts are left out, so what is certain of {list} is taken as given.";
    }

    /// <summary>Grounding keeps nothing of the instances of a settled predicate's rules, but a tracing would keep each.</summary>
    private static HashSet<Signature> Overderived(Catalog catalog, GroundTables original, Budget budget)
    {
        AtomSet possible = AtomSet.Possible(original, catalog, budget);
        HashSet<Signature> overderived = [];
        foreach (SourceRule source in catalog.Rules)
        {
            if (source is not { Kind: RuleKind.Rule, IsInternal: false, Variables: [_, ..] }) continue;
            Relation head = original.Relations[source.Rule.SoleHead!.Signature];
            if (overderived.Contains(head.Predicate) || !IsSettled(head, budget)) continue;
            long left = Math.Max(MostInstances, MostInstancesPerAtom * head.Count);
            Join instances = possible.NewFrame(source.Variables).Plan(source.Rule.Body);
            while (left >= 0 && instances.Next()) left--;
            if (left < 0) overderived.Add(head.Predicate);
        }
        return overderived;
    }

    private static bool IsSettled(Relation relation, Budget budget)
    {
        budget.Tick(relation.Count);
        return Enumerable.Range(0, relation.Count).All(row => relation.LiteralAt(row) == GroundLit.True);
    }

    private static long SizeOfSums(GroundTables tables) => tables.Rules.WeightRules.Sum(rule => (long)rule.Literals.Length);
}
