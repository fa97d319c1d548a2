using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>Variants of a domain for the planner. The fluents and actions keep their numbers.</summary>
internal static class PlanningDomains
{
    /// <summary>
    /// Whether each action of the agent that has outcomes has only laws that work or do nothing. Where just one of them
    /// applies, the action can be tried until it works. A plan in which it works at once is then a safe policy.
    /// </summary>
    public static bool OnlyRetries(Domain domain) => domain.Bans.Count == 0 && domain.Actions.TrueForAll(action =>
        !action.IsPlannable || action.Choices.Count == 0
            || (action.Laws.Count == 0 && action.Choices.TrueForAll(WorksOrDoesNothing)));

    /// <param name="domain">The domain.</param>
    /// <param name="retries">
    /// Whether actions with outcomes work at the first try. Otherwise plans cannot use them.
    /// </param>
    public static Domain WithoutOutcomes(Domain domain, bool retries)
    {
        GroundAction Certain(GroundAction action)
        {
            if (!action.IsPlannable || action.Choices.Count == 0) return action;
            if (!retries) return action with { IsNeverPlanned = true };
            GroundAction sure = CopyOf(action);
            sure.Choices.Clear();
            sure.Laws.AddRange(action.Choices.SelectMany(choice => choice.Laws));
            return sure;
        }
        Domain certain = domain.WithActions(domain.Actions.ConvertAll(Certain));
        certain.Bans.AddRange(domain.Bans);
        return certain;
    }

    /// <summary>A domain in which no step can end in a state that lacks one of the literals.</summary>
    public static Domain Keeping(Domain domain, FluentLiteral[] kept)
    {
        if (kept is []) return domain;
        Domain keeping = domain.WithOwnLaws();
        keeping.Exclusions.AddRange(kept.Select(FluentLiteral[] (literal) => [literal.Opposite]));
        return keeping;
    }

    /// <summary>
    /// A domain in which plans may use some events, except where one would make a literal of the goal true. Any event
    /// costs more than all the agent's own actions in a plan. Further fluents may follow the old ones, and start out
    /// false.
    /// </summary>
    public static Domain WithPlannedEvents(Domain domain, HashSet<ActionId> events, FluentLiteral[] goal, int mostSteps)
    {
        long dearest = domain.Actions.Where(action => action.IsPlannable).Select(action => action.Cost).Append(1).Max();
        long scale = Math.Min(dearest * mostSteps + 1, GroundAction.MostCost);
        Domain wider = domain.WithActions(domain.Actions.ConvertAll(CopyOf));
        wider.Bans.AddRange(domain.Bans);
        foreach (GroundAction action in events.Select(id => wider[id]))
        {
            action.IsExogenous = false;
            action.IsNeverPlanned = false;
            action.Senses.Clear();
            action.Cost = (int)Math.Min(Math.Max(1, action.Cost) * scale, GroundAction.MostCost);
        }

        HashSet<FluentLiteral> implied = [.. domain.StaticLaws.Select(law => law.Effect)];
        foreach (FluentLiteral literal in goal)
        {
            if (implied.Contains(literal) || domain.Defined.Contains(literal.Fluent))
                ForbidRamification(wider, events, literal);
            else ForbidEffect(wider, events, literal);
        }
        return wider;
    }

    private static bool WorksOrDoesNothing(ChoiceLaw choice) => choice.Alternatives is [_, []] or [[], _];

    private static void ForbidEffect(Domain domain, HashSet<ActionId> events, FluentLiteral literal)
    {
        foreach (GroundAction action in events.Select(id => domain[id]))
        {
            foreach (Law law in action.PossibleLaws.Where(law => law.Effect == literal))
                action.Obstacles.Add([.. law.Condition.Append(literal.Opposite).Distinct()]);
        }
    }

    /// <summary>A new fluent says that the last step was an event, and that the literal was false before it.</summary>
    private static void ForbidRamification(Domain domain, HashSet<ActionId> events, FluentLiteral literal)
    {
        Fluent wasLacking = domain.AddAuxiliary();
        domain.Defined.Remove(wasLacking);
        domain.Exclusions.Add([wasLacking.Positive, literal]);
        foreach (ActionId action in domain.ActionIds)
        {
            bool isEvent = events.Contains(action);
            if (isEvent) domain[action].Laws.Add(new Law(wasLacking.Positive, [literal.Opposite]));
            domain[action].Laws.Add(new Law(wasLacking.Negative, isEvent ? [literal] : []));
        }
    }

    public static GroundAction CopyOf(GroundAction action)
    {
        GroundAction copy = new()
        {
            Cost = action.Cost,
            Parts = action.Parts,
            IsExogenous = action.IsExogenous,
            IsNeverPlanned = action.IsNeverPlanned,
        };
        copy.Laws.AddRange(action.Laws);
        copy.Choices.AddRange(action.Choices);
        copy.Senses.AddRange(action.Senses);
        copy.Obstacles.AddRange(action.Obstacles);
        return copy;
    }
}
