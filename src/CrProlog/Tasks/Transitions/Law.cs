namespace CrProlog.Transitions;

/// <summary>A literal that follows from fluent literals: after an action for a causal law, at once for a static one.</summary>
internal sealed record Law(FluentLiteral Effect, FluentLiteral[] Condition);

/// <summary>A causal law with several outcomes. Where its condition holds, the action causes exactly one alternative.</summary>
/// <param name="Alternatives">Each is a list of effects, which may be empty.</param>
/// <param name="Condition">Read in the state before the action.</param>
internal sealed record ChoiceLaw(FluentLiteral[][] Alternatives, FluentLiteral[] Condition);

/// <summary>Where the condition holds before the action, the value that the fluent has after it becomes known.</summary>
internal sealed record SensingLaw(Fluent Sensed, FluentLiteral[] Condition);

/// <summary>Consecutive actions that no plan may start where the condition holds.</summary>
internal sealed record Ban(ActionId[] Actions, FluentLiteral[] Condition);
