using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>A rule by which an action may occur, though nothing forces it to. It plans, or it explains.</summary>
/// <param name="Occurrence">The atom that may hold.</param>
/// <param name="Condition">The rule whose body says when it may.</param>
/// <param name="Effect">For a cr-rule, the rule that derives the occurrence once the cr-rule is applied.</param>
internal sealed record Generator(Expr Occurrence, Rule Condition, Rule? Effect)
{
    public Place Place => Condition.Place;

    public Expr Action => Occurrence.Arguments[0];

    public Expr Step => Occurrence.Arguments[1];

    public bool IsRestoring => Effect is not null;

    public bool ReadsClock => Condition.Reads(new Signature(Standard.Now, 1));

    /// <summary>Finds the choices, disjunctions, cr-rules and pairs of defaults that let actions occur.</summary>
    public static List<Generator> FindAll(Draft draft)
    {
        List<Generator> generators = [];
        foreach ((int index, Rule rule) in draft.Rules.Index().Where(one => one.Item.Derives(Standard.Occurs)))
        {
            draft.Budget.Tick(draft.Rules.Count);
            List<Expr> occurrences = rule.HeadAtoms().FindAll(head => head.Name == Standard.Occurs);
            if (rule.OuterAtoms().FirstOrDefault(atom => Standard.IsSwitch(atom.Signature)) is { } applied)
            {
                // Lowering puts the choice of a cr-rule's switch just before the rule for its effect.
                Rule choice = draft.Rules[draft.Rules.FindLastIndex(index, other =>
                    other is { Kind: HeadKind.Choice, SoleHead: { } head } && head.Signature == applied.Signature)];
                generators.AddRange(occurrences.Select(head =>
                    new Generator(InTermsOf(head, applied, choice.SoleHead!), choice, rule)));
            }
            else if (rule.DefinedAtom() is null || rule.OuterAtoms(Sign.Not).Any(one => IsOpposite(one, rule, draft)))
            {
                generators.AddRange(occurrences.Select(head => new Generator(head, rule, null)));
            }
        }
        return generators;
    }

    /// <summary>
    /// Whether an atom has the arguments of a rule's occurrence, and holds where that action does not occur or where
    /// another does.
    /// </summary>
    public static bool IsOpposite(Expr atom, Rule rule, Draft draft)
    {
        bool HasSameArguments(Expr one, Expr other) =>
            draft.TextOf(one.Renamed("p")) == draft.TextOf(other.Renamed("p"));
        if (rule.DefinedAtom() is not { } occurrence || !HasSameArguments(atom, occurrence)) return false;

        // A rule such as "occurs(ring,T) :- holds(hot,T), not -occurs(ring,T)." is a default for what a state triggers.
        // So is one that reads a report of the action, as with "attempt(A,T)".
        bool IsTrigger(Expr other) => Standard.IsState(other) || HasSameArguments(other, occurrence);
        bool isFree = rule.Reads(new Signature("goal", 1)) || !rule.OuterAtoms().Any(IsTrigger);
        return isFree && draft.DefinitionOf(atom.Signature).Exists(other => other.DefinedAtom() is { } head &&
            (other.OuterAtoms(Sign.Not)
                .Any(lacked => lacked.Name == Standard.Occurs && HasSameArguments(lacked, head)) ||
                other.OuterAtoms().Any(IsAnyOccurrence)));
    }

    /// <summary>Gives the variables of an effect the terms that the passes have put for them in its choice.</summary>
    private static Expr InTermsOf(Expr effect, Expr applied, Expr chosen) => effect.Substitute(variable =>
        applied.Parts().Zip(PartsLike(chosen, applied))
            .FirstOrDefault(pair => pair.First.IsVariable && pair.First.Name == variable.Name).Second ?? variable);

    /// <summary>The parts of a term that stand where a more general one has its parts.</summary>
    private static IEnumerable<Expr> PartsLike(Expr term, Expr general) =>
        general.Arguments.Zip(term.Arguments).SelectMany(pair => PartsLike(pair.Second, pair.First)).Prepend(term);

    private static bool IsAnyOccurrence(Expr atom) =>
        atom is { Name: Standard.Occurs, Arguments: [{ IsVariable: true }, _] };
}
