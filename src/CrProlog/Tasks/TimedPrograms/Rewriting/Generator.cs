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
        foreach (Rule rule in draft.Rules.Where(rule => rule.Derives(Standard.Occurs)))
        {
            draft.Budget.Tick(draft.Rules.Count);
            List<Expr> occurrences = rule.HeadAtoms().FindAll(head => head.Name == Standard.Occurs);
            if (rule.OuterAtoms().FirstOrDefault(atom => Standard.IsSwitch(atom.Signature)) is { } applied)
            {
                bool IsChoiceOfIt(Rule other) =>
                    other is { Kind: HeadKind.Choice, SoleHead: { } head } && other.Place == rule.Place &&
                    draft.TextOf(head) == draft.TextOf(applied);
                if (draft.Rules.Find(IsChoiceOfIt) is { } choice)
                    generators.AddRange(occurrences.Select(head => new Generator(head, choice, rule)));
            }
            else if (rule.DefinedAtom() is null || rule.OuterAtoms(Sign.Not).Any(one => IsOpposite(one, rule, draft)))
            {
                generators.AddRange(occurrences.Select(head => new Generator(head, rule, null)));
            }
        }
        return generators;
    }

    /// <summary>Whether an atom has the arguments of a rule's occurrence, and holds where that does not.</summary>
    public static bool IsOpposite(Expr atom, Rule rule, Draft draft)
    {
        bool HasSameArguments(Expr one, Expr other) => draft.TextOf(one.Renamed("p")) == draft.TextOf(other.Renamed("p"));
        if (rule.DefinedAtom() is not { } occurrence || !HasSameArguments(atom, occurrence)) return false;

        // Where the body reads more than the atom, as with "attempt(A,T), not -occurs(A,T)", it is an ordinary default.
        bool isFree = rule.BodyAtoms().TrueForAll(other => other == atom || !HasSameArguments(other, occurrence));
        return isFree && draft.DefinitionOf(atom.Signature).Exists(other => other.DefinedAtom() is { } head &&
            other.OuterAtoms(Sign.Not).Any(lacked => lacked.Name == Standard.Occurs && HasSameArguments(lacked, head)));
    }
}
