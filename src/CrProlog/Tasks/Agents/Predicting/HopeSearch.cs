using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Finds the events of least cost that let the agent reach a goal from some believed state. It plans with them as if
/// they were its own actions, and then puts each off for as long as it can. So the agent first goes to where it needs
/// one.
/// </summary>
internal sealed class HopeSearch(LawPlanner planner, StateSet states, FluentLiteral[] goal)
{
    private readonly Domain domain = planner.Dynamics.Domain;

    public Hope? Find()
    {
        ActionId[] events =
            [.. domain.ActionIds.Where(action => domain[action].IsExogenous && domain.MayBeAssumed(action))];
        int[] costs = [.. events.Select(CostOf).Distinct().Order()];
        if (costs is []) return null;

        // The likeliest events are mostly few. They are enough if together they cost no more than any other alone.
        (Hope Hope, long Cost)? found = FindWith([.. events.Where(action => CostOf(action) == costs[0])]);
        if (costs.Length > 1 && (found is null || found.Value.Cost > costs[1])) found = FindWith([.. events]) ?? found;
        return found?.Hope;
    }

    private int CostOf(ActionId action) => Math.Max(1, domain[action].Cost);

    private bool IsEvent(ActionId action) => domain[action].IsExogenous;

    private (Hope, long)? FindWith(HashSet<ActionId> events)
    {
        LawPlanner wider = planner.WithEvents(events, goal);
        IEnumerable<GroundLit> further =
            Enumerable.Repeat(GroundLit.False, wider.Dynamics.Domain.FluentCount - states.State.Length);
        LawPredictor predictor =
            new(wider, states with { State = [.. states.State, .. further] }) { Keep = planner.Keep };
        if (predictor.FindHopefulCourse(goal) is not { } course) return null;

        // Another order of a policy's steps might not be safe.
        int[] order =
            wider.HasRisks ? [.. Enumerable.Range(0, course.Actions.Length)] : PutOffEvents(course.Actions, predictor);
        ActionId[] steps = Array.ConvertAll(order, index => course.Actions[index]);
        int[] own = Array.FindAll(order, index => !IsEvent(course.Actions[index]));
        if (own.Length == 0 || own.Length > planner.MostSteps) return null;

        Predictor lucky = predictor.WithLuckFor(steps, goal);
        FluentLiteral[] assuming = lucky.Needed(lucky.FindStateFor(steps, goal)!, steps, goal);
        FluentLiteral[] look =
            IsEvent(steps[0]) ? AwaitedChanges(steps, assuming) : predictor.Needed(assuming, steps[..1], []);
        ActionId[] hoped = Array.FindAll(steps, IsEvent);
        Hope hope = new(Array.ConvertAll(own, index => course.Actions[index]), Array.ConvertAll(hoped, domain.TermOf),
            look)
        {
            Assuming = assuming,
            Expected = course.Expected is [] ? [] : [course.After(0), .. own.Select(index => course.After(index + 1))],
        };
        return (hope, hoped.Sum(action => (long)CostOf(action)));
    }

    /// <summary>
    /// The places of a plan's steps, in an order that works too, and in which no event can be one step later.
    /// </summary>
    private int[] PutOffEvents(ActionId[] plan, LawPredictor predictor)
    {
        List<int> order = [.. Enumerable.Range(0, plan.Length)];
        foreach (int moving in Enumerable.Range(0, plan.Length).Reverse().Where(index => IsEvent(plan[index])))
        {
            // An event may pass a later one that is needed sooner, on its way past an action.
            for (int place = order.IndexOf(moving) + 1; place < order.Count; place++)
            {
                if (IsEvent(plan[order[place]])) continue;
                List<int> later = [.. order.Where(index => index != moving)];
                later.Insert(place, moving);
                if (predictor.FindStateFor([.. later.Select(index => plan[index])], goal) is null) break;
                order = later;
            }
        }
        return [.. order];
    }

    /// <summary>
    /// What the events at the start of a plan change; of that, only what the first action reads, if it reads any.
    /// </summary>
    private FluentLiteral[] AwaitedChanges(ActionId[] steps, FluentLiteral[] assuming)
    {
        ActionId[] first = [.. steps.TakeWhile(IsEvent)];
        (Circuit circuit, GroundLit[] before) = (states.Circuit, states.State);
        GroundLit[] after = before;
        GroundLit happen = planner.Dynamics.Achieves(circuit, ref after, first, []);
        GroundLit differs = circuit.Or([.. before.Zip(after, circuit.Differ)]);
        states.Find([happen, differs, .. Dynamics.Values(before, assuming)]);
        FluentLiteral[] changed = [.. Fluent.Range(domain[Role.Fluent].Count)
            .Where(fluent => circuit.Holds(before[fluent.Index]) != circuit.Holds(after[fluent.Index]))
            .Select(fluent => fluent.Positive)];

        GroundAction action = domain[steps[first.Length]];
        IEnumerable<FluentLiteral[]> conditions =
            action.Obstacles.Concat(action.PossibleLaws.Select(law => law.Condition));
        HashSet<Fluent> read = [.. conditions.SelectMany(condition => condition).Select(literal => literal.Fluent)];
        FluentLiteral[] awaited = Array.FindAll(changed, literal => read.Contains(literal.Fluent));
        return awaited is [] ? changed : awaited;
    }
}
