using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// A domain as a search for a policy needs it. Effects that can bear on nothing are left out, since each one that may
/// or may not happen would double the states. A ban becomes fluents that remember how far the last actions match it.
/// </summary>
internal sealed class PolicyDomain
{
    private readonly Domain original;
    private readonly Budget budget;

    /// <param name="original">The domain.</param>
    /// <param name="wanted">The literals of the goal, and those to be kept.</param>
    /// <param name="budget">Bounds the work.</param>
    public PolicyDomain(Domain original, IEnumerable<FluentLiteral> wanted, Budget budget)
    {
        this.original = original;
        this.budget = budget;
        Matters = VariableOrder.Spread(original.FluentCount, Seeds(wanted), Dependencies(), budget);
        Domain = original.WithActions([.. original.Actions.Select(WithoutIdleEffects)]);
        foreach (Ban ban in original.Bans) Remember(ban);
        Matters = [.. Matters, .. Enumerable.Repeat(true, Domain.FluentCount - original.FluentCount)];
        foreach (GroundAction action in Domain.Actions)
        {
            bool doesNothing = action.Laws.Count + action.Choices.Count + action.Senses.Count == 0;
            if (doesNothing) action.Obstacles.Add([]);
        }
    }

    /// <summary>It has the fluents and actions of the original under their numbers, and then the fluents for bans.</summary>
    public Domain Domain { get; }

    /// <summary>For each fluent, whether its value can bear on the goal, on what is executable or on what is sensed.</summary>
    public bool[] Matters { get; }

    private IEnumerable<GroundAction> Plannable => original.Actions.Where(action => action.IsPlannable);

    private int[] Seeds(IEnumerable<FluentLiteral> wanted)
    {
        List<FluentLiteral> seeds = [.. wanted];
        seeds.AddRange(original.Exclusions.SelectMany(excluded => excluded));
        seeds.AddRange(original.Bans.SelectMany(ban => ban.Condition));
        seeds.AddRange(original.StaticLaws.Select(law => law.Effect));
        foreach (GroundAction action in Plannable)
        {
            budget.Tick();
            seeds.AddRange(action.Obstacles.SelectMany(obstacle => obstacle));
            seeds.AddRange(action.Senses.SelectMany(sense => sense.Condition.Append(sense.Sensed.Positive)));
            HashSet<Fluent> clashing = ClashingIn(action);
            seeds.AddRange(action.PossibleLaws.Where(law => clashing.Contains(law.Effect.Fluent)).SelectMany(law => law.Condition));
        }
        return LawIndex.ItemsOf(seeds);
    }

    /// <summary>The fluents on which effects may contradict each other. That rules out an outcome, even if they do not matter.</summary>
    private static HashSet<Fluent> ClashingIn(GroundAction action)
    {
        HashSet<FluentLiteral> effects = [.. action.PossibleLaws.Select(law => law.Effect)];
        return [.. effects.Where(effect => effects.Contains(effect.Opposite) && MayClash(action, effect)).Select(effect => effect.Fluent)];
    }

    // Opposite effects in different alternatives of one law never meet.
    private static bool MayClash(GroundAction action, FluentLiteral effect)
    {
        bool IsAbout(Law law) => law.Effect.Fluent == effect.Fluent;
        if (action.Laws.Exists(IsAbout)) return true;
        List<ChoiceLaw> choices = action.Choices.FindAll(choice => choice.Laws.Any(IsAbout));
        return choices is not [var only] || only.Alternatives.Any(laws => laws.Count(IsAbout) > 1);
    }

    /// <summary>If the effect of a law matters, so does its condition.</summary>
    private List<Influence> Dependencies()
    {
        IEnumerable<Law> laws = Plannable.SelectMany(action => action.PossibleLaws).Concat(original.StaticLaws).Concat(original.Definitions);
        return [.. laws.SelectMany(law =>
            law.Condition.Select(literal => new Influence(literal.Fluent.Index, [law.Effect.Fluent.Index])))];
    }

    private GroundAction WithoutIdleEffects(GroundAction action)
    {
        budget.Tick();
        GroundAction copy = new() { Cost = action.Cost, IsExogenous = action.IsExogenous };
        copy.IsNeverPlanned = action.IsNeverPlanned;
        copy.Obstacles.AddRange(action.Obstacles);
        if (!action.IsPlannable) return copy;

        HashSet<Fluent> clashing = ClashingIn(action);
        bool IsKept(Law law) => Matters[law.Effect.Fluent.Index] || clashing.Contains(law.Effect.Fluent);
        copy.Senses.AddRange(action.Senses);
        copy.Laws.AddRange(action.Laws.Where(IsKept));
        foreach (ChoiceLaw choice in action.Choices)
        {
            Law[][] alternatives = Array.ConvertAll(choice.Alternatives, laws => Array.FindAll(laws, IsKept));
            if (alternatives.Any(laws => laws.Length > 0)) copy.Choices.Add(new ChoiceLaw(alternatives));
        }
        return copy;
    }

    /// <summary>Adds a fluent for each proper prefix of a ban. It holds if the last actions were that prefix.</summary>
    private void Remember(Ban ban)
    {
        FluentLiteral[] matchesSoFar = ban.Condition;
        foreach (ActionId next in ban.Actions.SkipLast(1))
        {
            Fluent matches = Domain.AddAuxiliary();
            Domain.Defined.Remove(matches);
            foreach (ActionId action in Domain.ActionIds.Where(action => action != next))
            {
                budget.Tick();
                Domain[action].Laws.Add(new Law(matches.Negative, []));
            }
            Domain[next].Laws.Add(new Law(matches.Positive, matchesSoFar));
            Domain[next].Laws.AddRange(matchesSoFar.Select(literal => new Law(matches.Negative, [literal.Opposite])));
            matchesSoFar = [matches.Positive];
        }
        Domain[ban.Actions[^1]].Obstacles.Add(matchesSoFar);
    }
}
