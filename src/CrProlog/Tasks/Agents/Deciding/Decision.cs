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

    public static Decision Of(Mind mind)
    {
        List<Term[]> blocked = [];
        Outlook? outlook = null;
        foreach (WantedGoal goal in mind.Agenda.Goals.OrderByDescending(goal => goal.Priority))
        {
            mind.Knowledge.Budget.Check();
            if (For(goal, mind, outlook ??= mind.Belief.Look()) is { } decision) return decision with { Blocked = [.. blocked] };
            blocked.Add(goal.Literals);
        }
        return new Decision { Blocked = [.. blocked] };
    }

    /// <summary>A plan is kept for as long as it works. A hopeful one is kept while it may work and no plan is sure.</summary>
    private static Decision? For(WantedGoal wanted, Mind mind, Outlook outlook)
    {
        (Vocabulary vocabulary, bool explores) = (mind.Knowledge.Vocabulary, mind.Knowledge.Options.Explore);
        FluentLiteral[] goal = vocabulary.LiteralsOf(wanted.Literals);
        bool hasRest = wanted.Is(mind.Agenda.Pursued) && mind.Agenda.Plan.All(action => vocabulary.FindAction(action) is not null);
        ActionId[]? rest = hasRest ? vocabulary.ActionsOf(mind.Agenda.Plan) : null;
        Decision To(ActionId[] plan) => new() { Goal = wanted.Literals, Plan = vocabulary.TermsOf(plan), IsNew = plan != rest };

        if (rest is not null && outlook.Works(rest, goal, given: [])) return To(rest);
        if (!explores) return outlook.FindPlan(goal, Persistence.Unbounded) is { } plan ? To(plan) : null;
        bool hasHope = rest is not null && outlook.FindStateFor(rest, goal) is not null;
        if (outlook.FindPlan(goal, hasHope ? Persistence.Brief : Persistence.Bounded) is { } sure) return To(sure);

        ActionId[]? hopeful = hasHope ? rest : outlook.FindHopefulPlan(goal);
        if (hopeful is null || outlook.FindStateFor(hopeful, goal) is not { } state) return null;
        FluentLiteral[] assuming = Needed(state, outlook, hopeful, goal), toLookAt = Needed(assuming, outlook, hopeful[..1], []);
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
    private static FluentLiteral[] Needed(FluentLiteral[] literals, Outlook outlook, ActionId[] plan, FluentLiteral[] goal)
    {
        if (outlook.Works(plan, goal, given: [])) return [];
        FluentLiteral[] needed = literals;
        foreach (FluentLiteral literal in literals.OrderBy(literal => literal.IsPositive))
        {
            FluentLiteral[] fewer = Array.FindAll(needed, other => other != literal);
            if (outlook.Works(plan, goal, fewer)) needed = fewer;
        }
        return needed;
    }
}
