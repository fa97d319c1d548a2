namespace CrProlog.Transitions;

/// <summary>
/// A literal that follows from fluent literals: after an action for a causal law, at once for a static one.
/// </summary>
internal sealed record Law(FluentLiteral Effect, FluentLiteral[] Condition);

/// <summary>
/// A causal law with several outcomes. Each time the action is done, exactly one alternative is in force.
/// </summary>
/// <param name="Alternatives">Each is a list of causal laws, which may be empty.</param>
internal sealed record ChoiceLaw(Law[][] Alternatives)
{
    /// <summary>The laws of all alternatives.</summary>
    public IEnumerable<Law> Laws => Alternatives.SelectMany(laws => laws);

    public IEnumerable<FluentLiteral> Effects => Laws.Select(law => law.Effect);

    /// <summary>The law that causes one of these lists of effects where a condition holds.</summary>
    public static ChoiceLaw Of(FluentLiteral[][] alternatives, FluentLiteral[] condition) =>
        new(Array.ConvertAll(alternatives, effects => Array.ConvertAll(effects, effect => new Law(effect, condition))));
}

/// <summary>
/// Where the condition holds before the action, the value that the fluent has after it becomes known.
/// </summary>
internal sealed record SensingLaw(Fluent Sensed, FluentLiteral[] Condition);

/// <summary>Consecutive actions that no plan may start where the condition holds.</summary>
internal sealed record Ban(ActionId[] Actions, FluentLiteral[] Condition);
