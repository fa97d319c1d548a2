using System.Diagnostics;
using CrProlog.Transitions;

namespace CrProlog.Explaining;

/// <summary>Writes the ground laws and facts of a description in L, and in English.</summary>
internal sealed class DescriptionWording(Domain domain)
{
    /// <summary>Whether it is one of the facts that <c>#closed</c> stands for.</summary>
    public static bool IsImplied(GroundStatement statement) => statement.Place == default;

    public RuleInstance Quote(GroundStatement statement)
    {
        RuleKind kind = statement switch
        {
            { Fact: not null } => RuleKind.Fact,
            { Effects: [] } => RuleKind.Constraint,
            _ => RuleKind.Rule,
        };
        string text = SourceWords.Of(statement.Place, blockComments: true);
        return SourceWords.Instance(kind, statement.Place, text, $"{Ground(statement)}.", []);
    }

    public ExplanationNode Node(GroundStatement statement)
    {
        if (IsImplied(statement)) return new ExplanationNode(NodeKind.Fact, $"{Show(statement.Fact!)}, by #closed");
        (NodeKind kind, string text) = statement switch
        {
            { Fact: { } fact } => (NodeKind.Fact, Show(fact)),
            { Alternatives: [_, []] } =>
                (NodeKind.Derived,
                    $"{Actions(statement)} causes {List(statement.Effects)}, or else nothing{Where(statement)}"),
            { Kind: ActionStatementKind.Causes } =>
                (NodeKind.Derived, $"{Effects(statement)} after {Actions(statement)}{Where(statement)}"),
            { Kind: ActionStatementKind.Impossible } =>
                (NodeKind.Constraint, $"{Actions(statement)} cannot be done{Where(statement)}"),
            { Effects: [] } => (NodeKind.Constraint, $"no state has {List(statement.Condition)}"),
            _ => (NodeKind.Derived, $"{List(statement.Effects)} in every state{Where(statement)}"),
        };
        return new ExplanationNode(kind, text, literal: null, Quote(statement));
    }

    public string Show(FluentLiteral literal) => domain.TermOf(literal).ToString();

    public string Actions(GroundStatement statement) => string.Join(", ", statement.Actions.Select(domain.TermOf));

    private string List(FluentLiteral[] literals) => string.Join(", ", literals.Select(Show));

    private string Effects(GroundStatement law) =>
        law.Alternatives is [] ? List(law.Effects) : string.Join(" or ", law.Alternatives.Select(List));

    private string Where(GroundStatement law) => law.Condition is [] ? "" : $", given {List(law.Condition)}";

    private string Ground(GroundStatement statement)
    {
        string condition = statement.Condition is [] ? "" : $" if {List(statement.Condition)}";
        return statement switch
        {
            { Fact: { } fact } => Show(fact),
            { Alternatives: [_, []] } => $"{Actions(statement)} may cause {List(statement.Effects)}{condition}",
            { Kind: ActionStatementKind.Causes } => $"{Actions(statement)} causes {Effects(statement)}{condition}",
            { Kind: ActionStatementKind.Impossible } => $"impossible {Actions(statement)}{condition}",
            { Effects: [] } => $"false{condition}",
            _ => $"{List(statement.Effects)}{condition}",
        };
    }

    private string Show(ActionFormula fact) => fact switch
    {
        Holds atom => $"{Show(atom.Literal)} at {Situation(atom.Situation)}",
        Occurs { Actions: [var sole] } atom => $"{domain.TermOf(sole)} occurs_at {Situation(atom.Situation)}",
        Occurs atom =>
            $"[{string.Join(", ", atom.Actions.Select(domain.TermOf))}] occurs_at {Situation(atom.Situation)}",
        Precedes atom => $"{Situation(atom.Earlier)} precedes {Situation(atom.Later)}",
        Negation negation => $"not {Operand(negation.Operand)}",
        Junction junction => string.Join(junction.IsAnd ? " and " : " or ", junction.Parts.Select(Operand)),
        _ => throw new UnreachableException(),
    };

    private string Operand(ActionFormula part) =>
        part is Junction { Parts.Length: > 1 } ? $"({Show(part)})" : Show(part);

    private Term Situation(int number) => domain[Role.Situation].Terms[number];
}
