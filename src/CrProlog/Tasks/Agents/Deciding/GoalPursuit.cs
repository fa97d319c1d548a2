using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Decides what to do for one goal. The agent takes the first of these that exists: the rest of its plan, a new plan
/// for all believed states, a plan for one of them if it explores, and a plan that needs further events if it hopes.
/// </summary>
internal sealed class GoalPursuit(AgentState state, Predictor predictor, Term[] wanted)
{
    private readonly Vocabulary vocabulary = state.Knowledge.Vocabulary;
    private readonly Agenda agenda = state.Agenda;
    private readonly FluentLiteral[] goal = state.Knowledge.Vocabulary.LiteralsOf(wanted);

    private bool IsPursued => wanted.ToHashSet().SetEquals(agenda.Pursued);

    /// <summary>Null if the goal is blocked.</summary>
    public Decision? Decide()
    {
        Course? rest = RestOfPlan();
        if (rest is not null && predictor.Works(rest.Actions, goal, given: []))
            return Follow(Course.Plain(rest.Actions)!, PolicyCover.None);
        if (rest is not null && !predictor.Allows(rest.After(0).Literals)) rest = null;
        if (rest is not null && (IsWaiting(rest) || agenda.Cover == PolicyCover.AllStates))
            return Follow(rest, agenda.Cover);
        if (rest is not null && predictor.WithRetries(rest.Actions, goal) is { } retrying)
            return Follow(retrying, PolicyCover.AllStates);

        AgentOptions options = state.Knowledge.Options;
        bool mayGoOn = options.Explores && rest is not null
            && (rest.Expected is [] || agenda.Cover == PolicyCover.OneState)
            && predictor.FindStateFor(rest.Actions, goal) is not null;
        SearchEffort effort = (options.Explores, mayGoOn) switch
        {
            (false, _) => SearchEffort.Unbounded,
            (true, false) => SearchEffort.Bounded,
            (true, true) => SearchEffort.Brief,
        };
        if (predictor.FindCourse(goal, effort) is { } sure) return Follow(sure, PolicyCover.AllStates);
        if (state.Belief.History.LastAction is { } last
            && predictor.FindCourseAfterLooking(last, goal) is { } afterLooking)
            return Follow(afterLooking, PolicyCover.None);
        if (!options.Explores) return null;
        if ((mayGoOn ? rest : predictor.FindHopefulCourse(goal)) is { } hopeful) return Explore(hopeful);
        return options.Hope && predictor.FindHope(goal) is { } hope ? CountOn(hope) : null;
    }

    private Course? RestOfPlan()
    {
        if (!IsPursued || agenda.Plan.Any(action => vocabulary.FindAction(action) is null)) return null;
        if (agenda.Expected.SelectMany(one => one.Literals).Any(literal => vocabulary.FindLiteral(literal) is null))
            return null;
        return new Course(vocabulary.ActionsOf(agenda.Plan),
            Array.ConvertAll(agenda.Expected, one => one.Map(vocabulary.LiteralsOf)));
    }

    /// <summary>Whether the next step depends on an outcome that has not been seen.</summary>
    private bool IsWaiting(Course course) => course.After(0) is { IsDue: true } due && !predictor.Knows(due.Literals);

    private Decision Follow(Course course, PolicyCover cover)
    {
        Term[] plan = vocabulary.TermsOf(course.Actions);
        Expectation<Term>[] expected = Array.ConvertAll(course.Expected, one => one.Map(vocabulary.TermsOf));
        FluentLiteral[] awaited = course.After(0).Literals;
        bool isWaiting = IsWaiting(course);

        // An expectation that has come true is done with.
        if (!isWaiting && course.After(0).IsDue) expected[0] = Expectation<Term>.None;
        return new Decision
        {
            Goal = wanted,
            Plan = plan,
            Expected = expected,
            Cover = expected is [] ? PolicyCover.None : cover,
            IsNew = !IsPursued || !plan.SequenceEqual(agenda.Plan),
            Look = isWaiting ? FluentsOf(predictor.Needed(awaited, [], awaited)) : [],
        };
    }

    private Decision? Explore(Course course)
    {
        Predictor lucky = predictor.WithLuckFor(course.Actions, goal);
        if (lucky.FindStateFor(course.Actions, goal) is not { } assumed) return null;
        FluentLiteral[] assuming = lucky.Needed(assumed, course.Actions, goal);

        // An action may need more to be safe in all its outcomes than to work in the lucky one.
        FluentLiteral[] toSee = predictor.Works(course.Actions[..1], [], assuming) ? assuming : assumed;
        return Follow(course, PolicyCover.OneState) with
        {
            Assuming = vocabulary.TermsOf(assuming),
            Look = FluentsOf(predictor.Needed(toSee, course.Actions[..1], [])),
        };
    }

    private Decision CountOn(Hope hope) => Follow(new Course(hope.Plan, hope.Expected), PolicyCover.None) with
    {
        Assuming = vocabulary.TermsOf(hope.Assuming),
        Look = FluentsOf(hope.Look),
        Hoping = hope.Hoping,
    };

    private Term[] FluentsOf(FluentLiteral[] literals) =>
        vocabulary.TermsOf([.. literals.Select(literal => literal.Fluent.Positive).Distinct()]);
}
