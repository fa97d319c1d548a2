using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>The outcomes and readings that the rest of a plan counts on.</summary>
/// <param name="Literals">What must have come true. If one of them has not, the plan is left.</param>
/// <param name="IsDue">Whether the next step depends on them. Otherwise they may still be unknown.</param>
internal sealed record Expectation<T>(T[] Literals, bool IsDue)
{
    public static Expectation<T> None { get; } = new([], IsDue: false);

    public Expectation<TOther> Map<TOther>(Func<T[], TOther[]> map) => new(map(Literals), IsDue);
}

/// <summary>A plan, or the path through a policy that the agent hopes for.</summary>
/// <param name="Actions">What to do, in order.</param>
/// <param name="Expected">One expectation before each action, and one at the end. A plain plan has none.</param>
internal sealed record Course(ActionId[] Actions, Expectation<FluentLiteral>[] Expected)
{
    public static Course? Plain(ActionId[]? plan) => plan is null ? null : new(plan, []);

    /// <summary>The expectation after so many of the actions.</summary>
    public Expectation<FluentLiteral> After(int actions) =>
        Expected is [] ? Expectation<FluentLiteral>.None : Expected[actions];
}

/// <summary>A plan that works only if further events happen, or further cr-rules apply.</summary>
/// <param name="Plan">The agent's own actions.</param>
/// <param name="Hoping">The events or the names of the cr-rules.</param>
/// <param name="Look">Literals whose fluents must be observed before the first action.</param>
internal sealed record Hope(ActionId[] Plan, Term[] Hoping, FluentLiteral[] Look)
{
    /// <summary>The unknown literals of the present that it also counts on.</summary>
    public FluentLiteral[] Assuming { get; init; } = [];

    /// <inheritdoc cref="Course.Expected"/>
    public Expectation<FluentLiteral>[] Expected { get; init; } = [];
}
