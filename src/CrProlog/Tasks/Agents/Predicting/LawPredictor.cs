using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.Planning;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>Predicts from believed states under the laws of a domain, which the planner can search.</summary>
internal sealed class LawPredictor(LawPlanner planner, StateSet states) : Predictor
{
    // A hopeful plan is the cheapest of those for so many states, or for fewer if they take long.
    // After so many states without one, the solver picks the next.
    private const int MostCandidates = 24, MostDeadEnds = 4;

    private readonly Circuit circuit = states.Circuit;
    private readonly Dynamics dynamics = planner.Dynamics;
    private (ActionId[] Plan, FluentLiteral[] Goal, GroundLit Works)? lastTest;

    public StateSet States => states;

    public override bool Knows(params FluentLiteral[] literals)
    {
        GroundLit all = circuit.And(Dynamics.Values(states.State, literals));
        return all.IsConstant ? all.IsPositive : !states.Find(-all);
    }

    public override bool Works(ActionId[] plan, FluentLiteral[] goal, FluentLiteral[] given) =>
        !states.Find([-Test(plan, goal), .. Dynamics.Values(states.State, given)]);

    public override ActionId[]? FindPlan(FluentLiteral[] goal, SearchEffort effort) => planner.From(states, goal, effort)?.Actions;

    public override ActionId[]? FindHopefulPlan(FluentLiteral[] goal)
    {
        FoundPlan? best = null;
        List<GroundLit> demands = [-Test([], goal)];
        long enough = planner.TicksSpent + circuit.Budget.Tuning.CheapestPlanTicks / 4;
        bool MayFindNearer(int plans) => best is null || (plans < MostCandidates && planner.TicksSpent < enough);
        for (int plans = 0, deadEnds = 0; MayFindNearer(plans) && states.Find([.. demands]);)
        {
            GroundLit[] state = circuit.AsFound(states.State);
            if (planner.From(Array.ConvertAll(states.State, circuit.Holds), goal) is { } plan)
            {
                if (best is null || plan.Cost < best.Cost) best = plan;
                demands.Add(-Test(plan.Actions, goal));
                plans++;
                continue;
            }
            demands.Add(-circuit.And(state));
            if (++deadEnds != MostDeadEnds) continue;
            if (best is not null) break;
            demands.Add(IsWithinReach(goal));
        }
        return best?.Actions;
    }

    public override FluentLiteral[]? FindStateFor(ActionId[] plan, FluentLiteral[] goal)
    {
        if (!states.Find(Test(plan, goal), -circuit.And(Dynamics.Values(states.State, goal)))) return null;
        IEnumerable<Fluent> open = Fluent.Range(dynamics.Domain[Role.Fluent].Count).Where(fluent => !states.State[fluent.Index].IsConstant);
        return [.. open.Select(fluent => fluent.WithValue(circuit.Holds(states.State[fluent.Index])))];
    }

    private GroundLit Test(ActionId[] plan, FluentLiteral[] goal)
    {
        if (lastTest is not { } last || last.Plan != plan || last.Goal != goal)
            lastTest = last = (plan, goal, PlanCheck.Works(dynamics, states, plan, goal));
        return last.Works;
    }

    /// <summary>The literal that says some actions, which the solver chooses, lead to the goal.</summary>
    private GroundLit IsWithinReach(FluentLiteral[] goal)
    {
        ActionId[] actions =
            [.. dynamics.Domain.ActionIds.Where(action => dynamics.Domain[action].IsPlannable)];
        GroundLit[] state = states.State;
        for (int step = 0; step < planner.MostSteps; step++) state = dynamics.Step(circuit, state, Dynamics.Choose(circuit, actions), null);
        return circuit.And(Dynamics.Values(state, goal));
    }
}
