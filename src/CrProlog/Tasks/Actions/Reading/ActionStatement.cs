using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>A statement as written. Its actions and fluents are slots of <see cref="Parts"/>.</summary>
internal sealed record ActionStatement(ActionStatementKind Kind, Place Place, ActionFormulaParser Parts)
{
    public ActionId[] Actions { get; init; } = [];

    public FluentLiteral[] Effects { get; init; } = [];

    /// <inheritdoc cref="GroundStatement.Alternatives"/>
    public FluentLiteral[][] Alternatives { get; init; } = [];

    public ActionFormula? Fact { get; init; }

    public Expr? Cost { get; init; }

    /// <summary>It mixes fluents with background literals.</summary>
    public Literal[] Condition { get; init; } = [];

    public bool IsDeclaration =>
        Kind is ActionStatementKind.Fluent or ActionStatementKind.DefinedFluent or ActionStatementKind.Action;

    /// <summary>Whether its condition may have fluents.</summary>
    public bool IsLaw =>
        IsAboutEffects
            || Kind is ActionStatementKind.Static or ActionStatementKind.Impossible or ActionStatementKind.Never;

    /// <summary>Whether it says what an action does: what it causes, or what it makes known.</summary>
    public bool IsAboutEffects => Kind is ActionStatementKind.Causes or ActionStatementKind.Determines;
}
