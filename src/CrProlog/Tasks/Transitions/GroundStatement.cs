using CrProlog.Syntax;

namespace CrProlog.Transitions;

internal enum ActionStatementKind
{
    Fluent, DefinedFluent, Action, Exogenous, Costs, Causes, Determines, Static, Impossible, Never, Fact, Default,
}

/// <summary>
/// An instance of a law that bears on the models, or one conjunct of an instance of a fact, with its statement's place.
/// </summary>
internal sealed record GroundStatement(
    ActionStatementKind Kind, Place Place, ActionId[] Actions, FluentLiteral[] Effects, FluentLiteral[] Condition,
        ActionFormula? Fact = null)
{
    /// <summary>
    /// For a causal law with several outcomes, the lists of effects of which it causes one. The effects of all of them
    /// are its <see cref="Effects"/>. For <c>may cause</c> the second list is empty.
    /// </summary>
    public FluentLiteral[][] Alternatives { get; init; } = [];

    public static GroundStatement OfFact(Place place, ActionFormula fact) =>
        new(ActionStatementKind.Fact, place, [], [], [], fact);
}
