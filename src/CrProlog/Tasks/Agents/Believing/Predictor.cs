using CrProlog.Actions;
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

/// <summary>What the believed models say about the present, and about what the agent's own actions would do from there.</summary>
internal abstract class Predictor
{
    /// <summary>Whether the literals hold in every believed state.</summary>
    public virtual bool Knows(params FluentLiteral[] literals) => Works([], literals, given: []);

    /// <summary>Whether a plan is executable and reaches a goal from every believed state that has some literals.</summary>
    public abstract bool Works(ActionId[] plan, FluentLiteral[] goal, FluentLiteral[] given);

    /// <summary>A plan that works from every believed state; null if there is none within the bound.</summary>
    /// <param name="goal">It does not hold in all of them yet.</param>
    /// <param name="effort">When a search may end without a plan, because a hopeful one can stand in.</param>
    public abstract ActionId[]? FindPlan(FluentLiteral[] goal, SearchEffort effort);

    /// <summary>A plan that works from some believed state in which the goal does not hold yet; null if there is none.</summary>
    public abstract ActionId[]? FindHopefulPlan(FluentLiteral[] goal);

    /// <summary>Such a state for a plan, by its literals that are not known; null if there is none.</summary>
    public abstract FluentLiteral[]? FindStateFor(ActionId[] plan, FluentLiteral[] goal);
}
