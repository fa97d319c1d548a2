using CrProlog.Collections;

namespace CrProlog.Transitions;

/// <summary>A causal law, with the rank that decides which opposite effects it overrides.</summary>
internal readonly record struct RankedLaw(Law Law, int Rank);

/// <summary>
/// Rewrites laws of which some override others into plain laws, so that nothing else needs to know of overriding.
/// A law that can be overridden gets the further condition that none of its overriders applies.
/// </summary>
/// <param name="outranks">Whether an effect of the first rank overrides the opposite effect of the second.</param>
/// <param name="literalFor">Gives one literal that holds just where the condition of a law does.</param>
/// <param name="budget">Bounds the work.</param>
internal sealed class Overriding(Func<int, int, bool> outranks, Func<Law, FluentLiteral> literalFor, Budget budget)
{
    /// <summary>The most alternatives that a choice law gets by being combined with others.</summary>
    public const int MostAlternatives = 1 << 12;

    /// <summary>Adds the plain laws to an action. False if they would need too many alternatives.</summary>
    /// <param name="laws">The laws that have no alternatives.</param>
    /// <param name="choices">The alternatives of each choice law.</param>
    /// <param name="action">Gets the result.</param>
    public bool TryResolve(List<RankedLaw> laws, List<RankedLaw[][]> choices, GroundAction action)
    {
        ILookup<FluentLiteral, RankedLaw> certain = laws.ToLookup(law => law.Law.Effect);

        // Whether a law is overridden may depend on what a choice picks. The two must then be picked as one.
        // So each law counts as a choice with one alternative, and choices that override each other are combined.
        List<RankedLaw[][]> all = [.. laws.Select(RankedLaw[][] (law) => [[law]]), .. choices];
        foreach (int[] group in Groups(all, firstChoice: laws.Count))
        {
            if (Combine(group.Select(member => all[member])) is not { } combinations) return false;
            Law[][] alternatives = [.. combinations.Select(combination => Resolve(combination, certain))];
            if (alternatives is [var only]) action.Laws.AddRange(only);
            else action.Choices.Add(new ChoiceLaw(alternatives));
        }
        return true;
    }

    /// <summary>Each way to take one alternative of every choice. Null if there are too many.</summary>
    public static List<T[]>? Combine<T>(IEnumerable<T[][]> choices)
    {
        List<T[]> combinations = [[]];
        foreach (T[][] alternatives in choices)
        {
            if (combinations.Count > 1 && (long)combinations.Count * alternatives.Length > MostAlternatives)
                return null;
            combinations =
                [.. combinations.SelectMany(start => alternatives.Select(T[] (more) => [.. start, .. more]))];
        }
        return combinations;
    }

    /// <summary>The numbers of the choices, grouped so that a real choice is with all that it can override.</summary>
    private IEnumerable<int[]> Groups(List<RankedLaw[][]> all, int firstChoice)
    {
        (int Owner, RankedLaw Law)[] owned =
            [.. all.SelectMany((choice, owner) => choice.SelectMany(laws => laws).Select(law => (owner, law)))];
        var byEffect = owned.ToLookup(entry => entry.Law.Law.Effect);
        List<Edge> links = [];
        foreach ((int owner, RankedLaw overrider) in owned.Where(entry => entry.Owner >= firstChoice))
        {
            foreach ((int other, RankedLaw law) in byEffect[overrider.Law.Effect.Opposite])
            {
                budget.Tick();
                if (Overrides(overrider, law)) links.AddRange(new Edge(owner, other), new Edge(other, owner));
            }
        }
        int[] component = new Graph(all.Count, [.. links]).Components(out _);
        return Enumerable.Range(0, all.Count).GroupBy(member => component[member]).Select(group => group.ToArray());
    }

    private Law[] Resolve(RankedLaw[] picked, ILookup<FluentLiteral, RankedLaw> certain)
    {
        ILookup<FluentLiteral, RankedLaw> alongside = picked.ToLookup(law => law.Law.Effect);
        List<Law> resolved = [];
        foreach (RankedLaw law in picked)
        {
            RankedLaw[] opposed = [.. certain[law.Law.Effect.Opposite].Union(alongside[law.Law.Effect.Opposite])];
            budget.Tick(1 + opposed.Length);
            Law[] overriders = [.. opposed.Where(other => Overrides(other, law)).Select(other => other.Law)];
            if (Unless(law.Law, overriders) is { } plain) resolved.Add(plain);
        }
        return [.. resolved];
    }

    private bool Overrides(RankedLaw overrider, RankedLaw law) => outranks(overrider.Rank, law.Rank)
        && !overrider.Law.Condition.Any(literal => law.Law.Condition.Contains(literal.Opposite));

    /// <summary>
    /// The law, confined to where no overrider applies. Null if one of them applies wherever it does.
    /// </summary>
    private Law? Unless(Law law, Law[] overriders)
    {
        FluentLiteral[] FurtherDemands(Law overrider) => [.. overrider.Condition.Except(law.Condition)];
        if (overriders.Any(overrider => FurtherDemands(overrider) is [])) return null;
        IEnumerable<FluentLiteral> applying =
            overriders.Select(overrider => FurtherDemands(overrider) is [var only] ? only : literalFor(overrider));
        return law with { Condition = [.. law.Condition.Union(applying.Select(literal => literal.Opposite))] };
    }
}
