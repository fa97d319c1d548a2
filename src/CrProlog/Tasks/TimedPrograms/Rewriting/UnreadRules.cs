using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Drops the rules that only report on an answer, such as those for <c>success</c> or <c>plan_length(T)</c>. No other
/// rule reads what they derive, so they change no state, and they often speak of several times at once.
/// </summary>
internal static class UnreadRules
{
    public static void Drop(Draft draft, PredicateKinds kinds, HistoryForms history)
    {
        HashSet<Signature> derived = [.. draft.PredicatesWithFacts];
        derived.UnionWith(draft.Rules.SelectMany(rule => rule.HeadAtoms()).Select(head => head.Signature));
        bool MayClash(Expr head) => derived.Contains(head.Signature with { Name = Expr.Complement(head.Name) });
        bool IsForAgent(Expr head) =>
            Standard.IsState(head) || Standard.IsOccurrence(head) || Standard.IsRanking(head) ||
            head.Name == Standard.Reached || history.Predicates.Contains(head.Signature.Unsigned());
        bool OnlyReports(Rule rule) =>
            rule.DefinedAtom() is { } head && !kinds.IsFixed(head.Signature) && !IsForAgent(head) && !MayClash(head);

        for (int count = int.MaxValue; draft.Rules.Count < count;)
        {
            count = draft.Rules.Count;
            draft.Budget.Tick(16 * count);
            HashSet<Signature> read = [.. draft.Rules.SelectMany(ReadBy)];
            draft.Rules.RemoveAll(rule => OnlyReports(rule) && !read.Contains(rule.SoleHead!.Signature));
        }
    }

    // A positive recursion does not make a predicate needed. One through a negation may rule answers out.
    private static IEnumerable<Signature> ReadBy(Rule rule)
    {
        IEnumerable<Expr> recursive = rule.OuterAtoms().Where(atom => atom.Signature == rule.DefinedAtom()?.Signature);
        return rule.BodyAtoms().Except(recursive).Select(atom => atom.Signature);
    }
}
