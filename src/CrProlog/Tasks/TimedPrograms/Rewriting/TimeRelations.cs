using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Writes out the predicates that say nothing but how times are related, as <c>next(T,T+1) :- step(T).</c> does. A rule
/// that reads one then shows which times it speaks of.
/// </summary>
internal static class TimeRelations
{
    public static void Unfold(Draft draft)
    {
        Dictionary<Signature, Rule> relations = draft.Rules.Where(rule => IsRelation(rule, draft))
            .ToDictionary(rule => rule.SoleHead!.Signature);
        if (relations.Count == 0) return;
        draft.Rewrite(rule => rule.MapLiterals(literal =>
            literal is AtomLiteral { Sign: Sign.Positive, Atom: var atom } &&
            relations.TryGetValue(atom.Signature, out Rule? definition)
                ? Instance(definition, atom, draft)
                : [literal]));
    }

    private static bool IsRelation(Rule rule, Draft draft)
    {
        if (rule.DefinedAtom() is not { Arguments: [var first, ..] } head) return false;
        if (draft.TimeOf(first) is not { Variable: { } variable, IsLast: false }) return false;
        return !head.Signature.IsInternal && !Standard.IsState(head) && !Standard.IsOccurrence(head) &&
            head.Arguments.All(argument => draft.TimeOf(argument)?.Variable == variable) &&
            rule.Body.All(literal => literal is Comparison or AtomLiteral { Atom.Name: Standard.Time }) &&
            rule.OuterAtoms().Any() &&
            rule.GlobalNames().IsSubsetOf([variable, Standard.Last]) &&
            draft.DefinitionOf(head.Signature) is [_];
    }

    private static IEnumerable<Literal> Instance(Rule definition, Expr atom, Draft draft)
    {
        TimeTerm first = draft.TimeOf(definition.SoleHead!.Arguments[0])!.Value;
        Rule instance = definition.Substitute(first.Variable!, atom.Arguments[0].Plus(-first.Offset));
        IEnumerable<Literal> equations = atom.Arguments.Zip(instance.SoleHead!.Arguments, Comparison.Equation).Skip(1);
        return instance.Body.Concat(equations);
    }
}
