using System.Diagnostics;
using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Where planning starts. It holds what all the searches in one domain share, and is immutable. Each search then takes a few passes
/// over the domain to set up, and its result does not depend on those before it.
/// </summary>
internal sealed class Planner(Dynamics dynamics, Budget setUp)
{
    private readonly Reduction reduction =
        new(TransitionSystem.Of(dynamics.Domain, setUp), setUp, dynamics.Domain.Goal);

    /// <summary>Plans from one state. They count on whichever outcome of an action suits them.</summary>
    /// <param name="start">The value of each fluent, defined and auxiliary ones included. It must obey the static laws.</param>
    /// <param name="goal">The literals to reach.</param>
    /// <param name="mostSteps">A bound on the length, or null for none.</param>
    /// <param name="budget">Bounds the search.</param>
    public PlanSearch From(bool[] start, FluentLiteral[] goal, int? mostSteps, Budget budget) =>
        new(new PlanningProblem(dynamics, reduction, goal, mostSteps, new WorkMeter(budget), start, World: null));

    /// <summary>Plans that work in every possibility, of which there must be one.</summary>
    public PlanSearch From(IPossibilities world, FluentLiteral[] goal, int? mostSteps, Budget budget)
    {
        if (PlanCheck.OnlyState(world) is { } known) return From(known, goal, mostSteps, budget);
        Debug.Assert(!dynamics.Domain.PlansOutcomes, "Outcomes from an unknown state need a policy.");

        // Where the goal holds in every possibility, any of them will do.
        bool[] first = PlanCheck.FindCounterexample(dynamics, world, [], goal) ?? PlanCheck.AnyState(world);
        return new PlanSearch(new PlanningProblem(dynamics, reduction, goal, mostSteps, new WorkMeter(budget), first, world));
    }
}
