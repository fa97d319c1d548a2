namespace CrProlog.Agents;

/// <summary>The most urgent goal that has a plan, with that plan. The empty decision is to do nothing.</summary>
internal sealed record Decision
{
    /// <summary>The more urgent goals, which have none.</summary>
    public Term[][] Blocked { get; private init; } = [];

    public Term[] Goal { get; init; } = [];

    public Term[] Plan { get; init; } = [];

    /// <inheritdoc cref="Agenda.Expected"/>
    public Expectation<Term>[] Expected { get; init; } = [];

    public PolicyCover Cover { get; init; }

    public bool IsNew { get; init; }

    public Term[] Assuming { get; init; } = [];

    public Term[] Look { get; init; } = [];

    public Term[] Hoping { get; init; } = [];

    public static Decision Of(AgentState state)
    {
        if (state.Agenda is { Goals: [], Keep: [] }) return new Decision();
        Predictor predictor = state.Belief.CreatePredictor();
        List<Term[]> blocked = [];
        foreach ((Term[] goal, Term[] keep) in ByUrgency(state, predictor))
        {
            state.Knowledge.Budget.Check();
            predictor.Keep = state.Knowledge.Vocabulary.LiteralsOf(keep);
            if (new GoalPursuit(state, predictor, goal).Decide() is { } decision)
                return decision with { Blocked = [.. blocked] };
            blocked.Add(goal);
        }
        return new Decision { Blocked = [.. blocked] };
    }

    /// <summary>
    /// The goals, each with the literals to keep on the way. Kept literals that are not known to hold are restored
    /// first: all together, or else one by one. One that is false and cannot be restored does not bar the other goals.
    /// </summary>
    private static List<(Term[] Goal, Term[] Keep)> ByUrgency(AgentState state, Predictor predictor)
    {
        bool Knows(Term literal) => predictor.Knows(state.Knowledge.Vocabulary.LiteralsOf([literal]));
        Term[] holding = Array.FindAll(state.Agenda.Keep, Knows);
        Term[] lost = [.. state.Agenda.Keep.Except(holding)];
        Term[] notFalse = [.. holding, .. lost.Where(literal => !Knows(literal.Negate()))];

        List<(Term[], Term[])> goals = [];
        if (lost.Length > 1) goals.Add((lost, holding));
        goals.AddRange(lost.Select(literal => (new[] { literal }, holding)));
        goals.AddRange(state.Agenda.Goals.OrderByDescending(goal => goal.Priority)
            .Select(goal => (goal.Literals, notFalse)));
        return goals;
    }
}
