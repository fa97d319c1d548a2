using CrProlog.Grounding;

namespace CrProlog.Transitions;

/// <summary>Compiles the laws that name an action: where it is impossible, and what it causes directly.</summary>
/// <param name="circuit">Where to compile them.</param>
/// <param name="domain">Has the laws.</param>
/// <param name="state">The state before the step.</param>
internal sealed class DirectLaws(Circuit circuit, Domain domain, GroundLit[] state)
{
    /// <summary>
    /// Each obstacle, with the literal that says a move which it blocks is made. Equal obstacles are one.
    /// </summary>
    public List<(GroundLit Condition, GroundLit When)> Obstacles(Move[] moves)
    {
        List<(GroundLit Condition, GroundLit When)> blocked = [];
        foreach (Move move in moves)
        {
            foreach (FluentLiteral[] obstacle in domain[move.Action].Obstacles)
                blocked.Add((Holds(obstacle), move.When));
        }
        return MergeByCondition(blocked);
    }

    /// <summary>For each fluent literal, whether the move that is made causes it.</summary>
    public FluentLiteralSet Effects(Move[] moves)
    {
        List<(FluentLiteral Effect, GroundLit Condition, GroundLit When)> causes = [];
        foreach (Move move in moves)
        {
            foreach (Law law in domain[move.Action].Laws) causes.Add((law.Effect, Holds(law.Condition), move.When));
            if (domain[move.Action].Choices.Count > 0) AddChosenEffects(move, causes);
        }
        causes.RemoveAll(cause => cause.Condition == GroundLit.False);

        FluentLiteralSet effects = new(state.Length);
        foreach (var ofEffect in causes.GroupBy(cause => cause.Effect, cause => (cause.Condition, cause.When)))
        {
            List<GroundLit> ways = [];
            foreach ((GroundLit condition, GroundLit when) in MergeByCondition(ofEffect))
                ways.Add(circuit.And(condition, when));
            effects[ofEffect.Key] = circuit.Or([.. ways]);
        }
        return effects;
    }

    private void AddChosenEffects(Move move, List<(FluentLiteral, GroundLit, GroundLit)> causes)
    {
        GroundLit[][] picks = move.Picks ?? move.WithFreePicks(circuit, domain).Picks!;
        foreach ((int number, ChoiceLaw choice) in domain[move.Action].Choices.Index())
        {
            foreach ((Law[] alternative, GroundLit isPicked) in choice.Alternatives.Zip(picks[number]))
            {
                GroundLit when = circuit.And(move.When, isPicked);
                foreach (Law law in alternative) causes.Add((law.Effect, Holds(law.Condition), when));
            }
        }
    }

    /// <summary>Lets the moves that have one condition share its test, which keeps the circuit small.</summary>
    private List<(GroundLit, GroundLit)> MergeByCondition(IEnumerable<(GroundLit Condition, GroundLit When)> entries)
    {
        List<(GroundLit, GroundLit)> merged = [];
        IEnumerable<IGrouping<GroundLit, GroundLit>> groups = entries
            .Where(entry => entry.Condition != GroundLit.False)
            .GroupBy(entry => entry.Condition, entry => entry.When);
        foreach (IGrouping<GroundLit, GroundLit> whens in groups) merged.Add((whens.Key, circuit.Or([.. whens])));
        return merged;
    }

    private GroundLit Holds(FluentLiteral[] condition) => circuit.And(Dynamics.Values(state, condition));
}
