using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Tests a plan against all the states that the world may be in.</summary>
internal static class PlanCheck
{
    /// <summary>The literal that says the plan is executable, breaks no <c>never</c> constraint, and reaches the goal.</summary>
    public static GroundLit Works(Dynamics dynamics, IPossibilities world, ActionId[] plan, FluentLiteral[] goal) =>
        Works(dynamics, world, Array.ConvertAll(plan, action => new Move(action, GroundLit.True)), goal, kept: []);

    /// <summary>The same for moves, which may fix their outcomes, and with literals that must hold after each of them.</summary>
    public static GroundLit Works(Dynamics dynamics, IPossibilities world, Move[] moves, FluentLiteral[] goal, FluentLiteral[] kept)
    {
        ActionId[] plan = Array.ConvertAll(moves, move => move.Action);
        (Circuit circuit, GroundLit[] state) = (world.Circuit, world.State);
        List<GroundLit> failures = [];
        for (int step = 0; step < plan.Length; step++)
        {
            foreach (Ban ban in dynamics.Domain.Bans)
            {
                if (plan.AsSpan(step).StartsWith(ban.Actions)) failures.Add(circuit.And(Dynamics.Values(state, ban.Condition)));
            }
            state = dynamics.Step(circuit, state, [moves[step]], failures);
            failures.AddRange(Dynamics.Values(state, kept).Select(GroundLit.Opposite));
        }
        return circuit.And([.. failures.Select(GroundLit.Opposite), .. Dynamics.Values(state, goal)]);
    }

    /// <summary>A state where the plan fails, and where few laws help towards the goal, so that it also refutes many other plans.</summary>
    public static bool[]? FindCounterexample(Dynamics dynamics, IPossibilities world, ActionId[] plan, FluentLiteral[] goal)
    {
        List<GroundLit> demands = [-Works(dynamics, world, plan, goal)];
        if (!world.Find([.. demands])) return null;
        GroundLit[] state = world.Circuit.Values(world.State);

        IEnumerable<Law> helpful = dynamics.Domain.Actions.SelectMany(action => action.Laws).Where(law => goal.Contains(law.Effect));
        IEnumerable<FluentLiteral> unwanted = goal.Concat(helpful.SelectMany(law => law.Condition)).DistinctBy(literal => literal.Fluent);
        foreach (FluentLiteral literal in unwanted.Where(literal => !Dynamics.Value(world.State, literal).IsConstant))
        {
            demands.Add(Dynamics.Value(world.State, literal.Opposite));
            if (Dynamics.Value(state, literal) == GroundLit.False) continue;
            if (world.Find([.. demands])) state = world.Circuit.Values(world.State);
            else demands.RemoveAt(demands.Count - 1);
        }
        return Truths(state);
    }

    public static bool[] AnyState(IPossibilities world)
    {
        world.Find();
        return Truths(world.Circuit.Values(world.State));
    }

    /// <summary>The state of the world, if all the possibilities have the same one.</summary>
    public static bool[]? OnlyState(IPossibilities world)
    {
        if (Array.TrueForAll(world.State, literal => literal.IsConstant)) return Truths(world.State);
        bool[] state = AnyState(world);
        GroundLit isSame = world.Circuit.And(world.Circuit.AsFound(world.State));
        return world.Find(-isSame) ? null : state;
    }

    private static bool[] Truths(GroundLit[] constants) => Array.ConvertAll(constants, literal => literal == GroundLit.True);
}
