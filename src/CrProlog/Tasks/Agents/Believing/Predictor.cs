using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>How long to search for a plan that works from every believed state.</summary>
internal enum SearchEffort
{
    /// <summary>A hopeful plan is under way, and the question comes up again after each of its steps.</summary>
    Brief,

    /// <summary>A hopeful plan can be made instead.</summary>
    Bounded,

    /// <summary>Until there is an answer.</summary>
    Unbounded,
}

/// <summary>
/// What the believed models say about the present, and about what the agent's own actions would do from there.
/// </summary>
internal abstract class Predictor
{
    /// <summary>The literals that a plan must have true after each of its steps.</summary>
    public FluentLiteral[] Keep { get; set; } = [];

    /// <summary>Whether some believed state has all the literals.</summary>
    public bool Allows(FluentLiteral[] literals) =>
        literals is [] || !Works([], [literals[0].Opposite], given: literals);

    /// <summary>Whether the literals hold in every believed state.</summary>
    public virtual bool Knows(params FluentLiteral[] literals) => Works([], literals, given: []);

    /// <summary>
    /// Whether a plan is executable and reaches a goal from every believed state that has some literals.
    /// </summary>
    public abstract bool Works(ActionId[] plan, FluentLiteral[] goal, FluentLiteral[] given);

    /// <summary>
    /// A plan that works from every believed state, or the path hoped for in a safe policy. Null if there is none
    /// within the bound.
    /// </summary>
    /// <param name="goal">It does not hold in all of them yet.</param>
    /// <param name="effort">When a search may end without a plan, because a hopeful one can stand in.</param>
    public abstract Course? FindCourse(FluentLiteral[] goal, SearchEffort effort);

    /// <summary>
    /// Likewise for some believed state in which the goal does not hold yet. Null if none has a course.
    /// </summary>
    public abstract Course? FindHopefulCourse(FluentLiteral[] goal);

    /// <summary>Such a state for a plan, by its literals that are not known; null if there is none.</summary>
    public abstract FluentLiteral[]? FindStateFor(ActionId[] plan, FluentLiteral[] goal);

    /// <summary>
    /// The plan as a course, if it works from every believed state once each action is tried until it works.
    /// </summary>
    public virtual Course? WithRetries(ActionId[] plan, FluentLiteral[] goal) => null;

    /// <summary>
    /// A course that starts with a look at the outcome of the last action; null if no outcome has one.
    /// </summary>
    public virtual Course? FindCourseAfterLooking(ActionId last, FluentLiteral[] goal) => null;

    /// <summary>A plan that counts on the further events or cr-rules of least cost; null if there is none.</summary>
    public virtual Hope? FindHope(FluentLiteral[] goal) => null;

    /// <summary>
    /// A predictor for one plan and its starts, in which its actions have outcomes that lead to the goal.
    /// </summary>
    public virtual Predictor WithLuckFor(ActionId[] plan, FluentLiteral[] goal) => this;

    /// <summary>
    /// As few of some literals as a plan needs in order to work. The negative ones go first, since one place where a
    /// thing is says more than all those where it is not.
    /// </summary>
    public FluentLiteral[] Needed(FluentLiteral[] literals, ActionId[] plan, FluentLiteral[] goal)
    {
        if (Works(plan, goal, given: [])) return [];
        FluentLiteral[] needed = literals;
        foreach (FluentLiteral literal in literals.OrderBy(literal => literal.IsPositive))
        {
            FluentLiteral[] fewer = Array.FindAll(needed, other => other != literal);
            if (Works(plan, goal, fewer)) needed = fewer;
        }
        return needed;
    }
}
