using CrProlog.Actions;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>The most urgent goal that has a plan, with that plan. The empty decision is to do nothing.</summary>
internal sealed record Decision
{
    /// <summary>The more urgent goals, which have none.</summary>
    public Term[][] Blocked { get; private init; } = [];

    public Term[] Goal { get; init; } = [];

    public Term[] Plan { get; init; } = [];

    public bool IsNew { get; init; }

    public Term[] Assuming { get; private init; } = [];

    public Term[] Look { get; private init; } = [];

    public static Decision Of(AgentState state)
    {
        List<Term[]> blocked = [];
        Predictor? predictor = null;
        foreach (WantedGoal goal in state.Agenda.Goals.OrderByDescending(goal => goal.Priority))
        {
            state.Knowledge.Budget.Check();
            if (For(goal, state, predictor ??= state.Belief.CreatePredictor()) is { } decision) return decision with { Blocked = [.. blocked] };
            blocked.Add(goal.Literals);
        }
        return new Decision { Blocked = [.. blocked] };
    }

    /// <summary>A plan is kept for as long as it works. A hopeful one is kept while it may work and no plan is sure.</summary>
    private static Decision? For(WantedGoal wanted, AgentState state, Predictor predictor)
    {
        (Vocabulary vocabulary, bool explores) = (state.Knowledge.Vocabulary, state.Knowledge.Options.Explore);
        FluentLiteral[] goal = vocabulary.LiteralsOf(wanted.Literals);
        bool hasRest = wanted.Is(state.Agenda.Pursued) && state.Agenda.Plan.All(action => vocabulary.FindAction(action) is not null);
        ActionId[]? rest = hasRest ? vocabulary.ActionsOf(state.Agenda.Plan) : null;
        Decision To(ActionId[] plan) => new() { Goal = wanted.Literals, Plan = vocabulary.TermsOf(plan), IsNew = plan != rest };

        if (rest is not null && predictor.Works(rest, goal, given: [])) return To(rest);
        if (!explores) return predictor.FindPlan(goal, SearchEffort.Unbounded) is { } plan ? To(plan) : null;
        bool hasHope = rest is not null && predictor.FindStateFor(rest, goal) is not null;
        if (predictor.FindPlan(goal, hasHope ? SearchEffort.Brief : SearchEffort.Bounded) is { } sure) return To(sure);

        ActionId[]? hopeful = hasHope ? rest : predictor.FindHopefulPlan(goal);
        if (hopeful is null || predictor.FindStateFor(hopeful, goal) is not { } hoped) return null;
        FluentLiteral[] assuming = Needed(hoped, predictor, hopeful, goal), toLookAt = Needed(assuming, predictor, hopeful[..1], []);
        return To(hopeful) with
        {
            Assuming = vocabulary.TermsOf(assuming),
            Look = vocabulary.TermsOf([.. toLookAt.Select(literal => literal.Fluent.Positive)]),
        };
    }

    /// <summary>
    /// As few of some literals as a plan needs in order to work. The negative ones go first, since one place where a thing is says
    /// more than all those where it is not.
    /// </summary>
    private static FluentLiteral[] Needed(FluentLiteral[] literals, Predictor predictor, ActionId[] plan, FluentLiteral[] goal)
    {
        if (predictor.Works(plan, goal, given: [])) return [];
        FluentLiteral[] needed = literals;
        foreach (FluentLiteral literal in literals.OrderBy(literal => literal.IsPositive))
        {
            FluentLiteral[] fewer = Array.FindAll(needed, other => other != literal);
            if (predictor.Works(plan, goal, fewer)) needed = fewer;
        }
        return needed;
    }
}
