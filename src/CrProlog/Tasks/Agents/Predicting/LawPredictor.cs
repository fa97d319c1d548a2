using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Planning;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>Predicts from believed states by the laws of a domain, which the planner can search.</summary>
internal sealed class LawPredictor(LawPlanner usual, StateSet states) : Predictor
{
    // A hopeful plan is the cheapest of those for so many states, or for fewer if they take long.
    private const int MostCandidates = 24;

    // After so many states without a plan, the solver picks one from which the goal can be reached.
    private const int DeadEndsBeforeSolver = 4;

    // The solver counts on lucky outcomes. So where there are risks, the states that it picks may have no policy.
    private const int MostRiskyDeadEnds = 64;

    private readonly Circuit circuit = states.Circuit;
    private readonly Dynamics dynamics = usual.Dynamics;
    private (ActionId[] Plan, FluentLiteral[] Goal, FluentLiteral[] Keep, GroundLit Works)? lastTest;

    private StateSet States => states;

    public LawPlanner Planner => usual.Keeping(Keep);

    /// <summary>
    /// The moves of one plan, with the outcomes that are taken for granted. Null leaves the outcomes open.
    /// </summary>
    private Move[]? Luck { get; init; }

    /// <summary>The states of a belief about a description.</summary>
    public static StateSet StatesOf(IBelief belief) => ((LawPredictor)belief.CreatePredictor()).States;

    public override bool Knows(params FluentLiteral[] literals) => states.AllHave(AllOf(literals));

    public override bool Works(ActionId[] plan, FluentLiteral[] goal, FluentLiteral[] given) =>
        !states.Find([-Test(plan, goal), .. Dynamics.Values(states.State, given)]);

    public override Course? FindCourse(FluentLiteral[] goal, SearchEffort effort) =>
        Knows(Keep) ? Planner.From(states, goal, effort, usual.Budget) : null;

    public override Course? FindHopefulCourse(FluentLiteral[] goal)
    {
        LawPlanner planner = Planner;
        if (!planner.MayReach(states, goal)) return null;
        Course? best = null;
        List<GroundLit> demands = [-AllOf(goal), AllOf(Keep)];
        Budget searches = usual.Budget.Child();
        long enough = searches.Tuning.CheapestPlanTicks / 4;
        bool MayFindNearer(int plans) => best is null || (plans < MostCandidates && searches.Work < enough);
        for (int plans = 0, deadEnds = 0; MayFindNearer(plans) && states.Find([.. demands]);)
        {
            GroundLit[] asFound = circuit.AsFound(states.State);
            StateSet only = new(new Circuit(circuit.Budget), circuit.Values(states.State), GroundLit.True);
            if (planner.From(only, goal, SearchEffort.Unbounded, searches) is { } course)
            {
                if (best is null || planner.CostOf(course) < planner.CostOf(best)) best = course;
                Move[] moves = LuckyMoves(only, course.Actions, goal)!;
                demands.Add(-PlanCheck.Works(dynamics, states, moves, goal, Keep));
                plans++;
                continue;
            }
            demands.Add(-circuit.And(asFound));
            deadEnds++;
            if (deadEnds >= DeadEndsBeforeSolver && best is not null) break;
            if (deadEnds == DeadEndsBeforeSolver) demands.Add(IsWithinReach(goal));
            if (deadEnds == MostRiskyDeadEnds && usual.Dynamics.Domain.PlansOutcomes) break;
        }
        return best;
    }

    public override Course? FindCourseAfterLooking(ActionId last, FluentLiteral[] goal)
    {
        // A joint action that only the history names is not in the planner's domain.
        if (last.Index >= dynamics.Domain.Actions.Count) return null;
        IEnumerable<FluentLiteral> effects = dynamics.Domain[last].Choices.SelectMany(choice => choice.Effects);
        FluentLiteral[] unseen =
            [.. effects.DistinctBy(effect => effect.Fluent).Where(effect => !Knows(effect) && !Knows(effect.Opposite))];
        GroundLit[] values = Dynamics.Values(states.State, unseen);
        for (List<GroundLit> others = []; unseen is not [] && others.Count < MostCandidates
            && states.Find([.. others]);)
        {
            FluentLiteral[] outcome =
                [.. unseen.Zip(values, (effect, value) => circuit.Holds(value) ? effect : effect.Opposite)];
            LawPredictor seen =
                new(usual, states with { Condition = circuit.And(states.Condition, AllOf(outcome)) }) { Keep = Keep };
            if ((seen.Knows(goal) ? Course.Plain([]) : seen.FindCourse(goal, SearchEffort.Bounded)) is { } course)
            {
                IEnumerable<Expectation<FluentLiteral>> later =
                    Enumerable.Range(1, course.Actions.Length).Select(course.After);
                return course with { Expected = [new(outcome, IsDue: true), .. later] };
            }
            others.Add(-AllOf(outcome));
        }
        return null;
    }

    public override FluentLiteral[]? FindStateFor(ActionId[] plan, FluentLiteral[] goal)
    {
        if (!states.Find(Test(plan, goal), -AllOf(goal))) return null;
        IEnumerable<Fluent> named = Fluent.Range(dynamics.Domain[Role.Fluent].Count);
        IEnumerable<Fluent> open = named.Where(fluent => !states.State[fluent.Index].IsConstant);
        return [.. open.Select(fluent => fluent.WithValue(circuit.Holds(states.State[fluent.Index])))];
    }

    public override Predictor WithLuckFor(ActionId[] plan, FluentLiteral[] goal) =>
        HasOutcomes(plan)
            ? new LawPredictor(usual, states) { Keep = Keep, Luck = LuckyMoves(states, plan, goal) }
            : this;

    public override Course? WithRetries(ActionId[] plan, FluentLiteral[] goal) =>
        Knows(Keep) ? Planner.WithRetries(states, plan, goal) : null;

    public override Hope? FindHope(FluentLiteral[] goal) => new HopeSearch(Planner, states, goal).Find();

    private static Move[] MovesOf(ActionId[] plan) =>
        Array.ConvertAll(plan, action => new Move(action, GroundLit.True));

    private bool HasOutcomes(ActionId[] plan) => plan.Any(action => dynamics.Domain[action].Choices.Count > 0);

    private GroundLit AllOf(FluentLiteral[] literals) => circuit.And(Dynamics.Values(states.State, literals));

    /// <summary>The plan with outcomes that lead to the goal from one of some states; null if there are none.</summary>
    private Move[]? LuckyMoves(StateSet starts, ActionId[] plan, FluentLiteral[] goal)
    {
        if (!HasOutcomes(plan)) return MovesOf(plan);
        Circuit own = starts.Circuit;
        Move[] free = Array.ConvertAll(MovesOf(plan), move => move.WithFreePicks(own, dynamics.Domain));
        GroundLit isAchieved = own.And(Dynamics.Values(starts.State, goal));
        bool isFound = starts.Find(PlanCheck.Works(dynamics, starts, free, goal, Keep), -isAchieved);
        return isFound ? Array.ConvertAll(free, move => move.AsFound(own)) : null;
    }

    private GroundLit Test(ActionId[] plan, FluentLiteral[] goal)
    {
        if (lastTest is { } last && last.Plan == plan && last.Goal == goal && last.Keep == Keep) return last.Works;
        GroundLit works = PlanCheck.Works(dynamics, states, Luck?[..plan.Length] ?? MovesOf(plan), goal, Keep);
        lastTest = (plan, goal, Keep, works);
        return works;
    }

    /// <summary>The literal that says some actions, which the solver chooses, lead to the goal.</summary>
    private GroundLit IsWithinReach(FluentLiteral[] goal)
    {
        ActionId[] actions = [.. dynamics.Domain.ActionIds.Where(action => dynamics.Domain[action].IsPlannable)];
        GroundLit[] state = states.State;
        List<GroundLit> demands = [];
        for (int step = 0; step < usual.MostSteps; step++)
        {
            state = dynamics.Step(circuit, state, Dynamics.Choose(circuit, actions), null);
            demands.AddRange(Dynamics.Values(state, Keep));
        }
        return circuit.And([.. demands, .. Dynamics.Values(state, goal)]);
    }
}
