using CrProlog.Grounding;
using CrProlog.Planning;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Finds what a path expects of each outcome. The agent keeps only that path of a policy. Where an outcome leaves it,
/// the policy proves that another safe one exists, and the agent plans again.
/// </summary>
internal static class HopedPaths
{
    /// <summary>
    /// The first branches of a policy. A branch is not due while the others go on with the same action.
    /// </summary>
    public static Course Of(FoundPolicy policy, Domain domain)
    {
        List<Expectation<FluentLiteral>> expected = [Expectation<FluentLiteral>.None];

        // The nodes that may have been reached since an expectation was last due, and the literals since then.
        int[] reached = [0];
        FluentLiteral[] literals = [];
        for (FoundNode node = policy.Nodes[0]; node.Action is not null; node = policy.Nodes[node.Branches[0].Go])
        {
            FoundBranch hoped = node.Branches[0];
            literals = [.. literals.Union(hoped.If.Where(literal => literal.Fluent.Index < domain.FluentCount))];
            reached = [.. reached.SelectMany(one => policy.Nodes[one].Branches).Select(branch => branch.Go).Distinct()];
            bool canWait = policy.Nodes[hoped.Go].Action is { } next
                && reached.All(one => policy.Nodes[one].Action == next)
                && !literals.Any(literal => MayChange(domain, next, literal.Fluent));
            expected.Add(new Expectation<FluentLiteral>(literals, IsDue: !canWait));
            if (canWait) continue;
            reached = [hoped.Go];
            literals = [];
        }
        return new Course(policy.HopedPath(0), [.. expected]);
    }

    /// <summary>
    /// A plan in which each action that may fail is expected to work. Null if retrying might not help.
    /// </summary>
    /// <param name="plan">It works from the states if no action fails.</param>
    /// <param name="states">Where it starts.</param>
    /// <param name="domain">Has the outcomes.</param>
    /// <param name="sure">The dynamics in which no action fails.</param>
    public static Course? OfRetries(ActionId[] plan, StateSet states, Domain domain, Dynamics sure)
    {
        if (plan.All(action => domain[action].Choices.Count == 0)) return Course.Plain(plan);
        List<Expectation<FluentLiteral>> expected = [Expectation<FluentLiteral>.None];
        GroundLit[] state = states.State;
        foreach (ActionId action in plan)
        {
            if (EffectsToSee(domain[action], state, states) is not { } effects) return null;
            expected.Add(new Expectation<FluentLiteral>(effects, IsDue: true));
            sure.Achieves(states.Circuit, ref state, [action], []);
        }
        return new Course(plan, [.. expected]);
    }

    /// <summary>What an action changes if it works. Null if that is not known, or if it could work in part.</summary>
    private static FluentLiteral[]? EffectsToSee(GroundAction action, GroundLit[] state, StateSet states)
    {
        GroundLit Applies(Law law) => states.Circuit.And(Dynamics.Values(state, law.Condition));
        Law[][] active = [.. action.Choices
            .Select(choice => choice.Laws.Where(law => !states.AllHave(-Applies(law))).ToArray())
            .Where(laws => laws.Length > 0)];
        if (active is []) return [];
        if (active is not [var only] || !only.All(law => states.AllHave(Applies(law)))) return null;
        return [.. only.Select(law => law.Effect).Where(effect => !states.AllHave(Dynamics.Value(state, effect)))];
    }

    private static bool MayChange(Domain domain, ActionId action, Fluent fluent) => domain.Defined.Contains(fluent)
        || domain[action].PossibleLaws.Concat(domain.StaticLaws).Any(law => law.Effect.Fluent == fluent);
}
