namespace CrProlog.Transitions;

/// <summary>
/// A fact or a query. As parsed, its fluents, actions and situations are slots in the statement's list of terms; once
/// mapped, they are the domain's. The parser bounds the depth.
/// </summary>
internal abstract record ActionFormula
{
    /// <summary>The situation of <c>currently</c>.</summary>
    public const int Now = -1;

    /// <summary>A parsed literal, given the number that each slot has in the domain.</summary>
    public static FluentLiteral Map(FluentLiteral literal, int[] numbers) =>
        literal.For(new Fluent(numbers[literal.Fluent.Index]));

    public static FluentLiteral[] Map(FluentLiteral[] literals, int[] numbers) =>
        Array.ConvertAll(literals, one => Map(one, numbers));

    /// <summary>
    /// A joint action has no slot of its own. The first one is -1, and its number is the last one, and so on.
    /// </summary>
    public static ActionId[] Map(ActionId[] slots, int[] numbers) =>
        Array.ConvertAll(slots, slot => new ActionId(slot.Index >= 0 ? numbers[slot.Index] : numbers[^-slot.Index]));

    public ActionFormula Map(int[] numbers) => this switch
    {
        Holds { Situation: Now } atom => new Holds(Map(atom.Literal, numbers), Now, Map(atom.After, numbers)),
        Holds atom => new Holds(Map(atom.Literal, numbers), numbers[atom.Situation], Map(atom.After, numbers)),
        Occurs atom => new Occurs(Map(atom.Actions, numbers), numbers[atom.Situation]),
        Precedes atom => new Precedes(numbers[atom.Earlier], numbers[atom.Later], atom.Gap),
        Negation negation => new Negation(negation.Operand.Map(numbers)),
        Junction junction => junction with { Parts = Array.ConvertAll(junction.Parts, part => part.Map(numbers)) },
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    public IEnumerable<ActionFormula> Atoms() => SignedAtoms().Select(part => part.Atom);

    /// <summary>Each atom, and whether it stands under an even number of negations.</summary>
    public IEnumerable<(ActionFormula Atom, bool IsPositive)> SignedAtoms(bool isPositive = true) => this switch
    {
        Negation negation => negation.Operand.SignedAtoms(!isPositive),
        Junction junction => junction.Parts.SelectMany(part => part.SignedAtoms(isPositive)),
        _ => [(this, isPositive)],
    };

    public IEnumerable<ActionFormula> Conjuncts() => this switch
    {
        Junction { IsAnd: true } junction => junction.Parts.SelectMany(part => part.Conjuncts()),
        Negation { Operand: Holds { After: [] } atom } => [atom with { Literal = atom.Literal.Opposite }],
        _ => [this],
    };
}

internal sealed record Holds(FluentLiteral Literal, int Situation, ActionId[] After) : ActionFormula;

internal sealed record Occurs(ActionId[] Actions, int Situation) : ActionFormula;

/// <summary>
/// At least <paramref name="Gap"/> actions lie between the two. Only the agent makes gaps other than 1.
/// </summary>
internal sealed record Precedes(int Earlier, int Later, int Gap = 1) : ActionFormula;

internal sealed record Negation(ActionFormula Operand) : ActionFormula;

internal sealed record Junction(bool IsAnd, ActionFormula[] Parts) : ActionFormula;
