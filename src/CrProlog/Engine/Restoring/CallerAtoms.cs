using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Lowering;
using CrProlog.Syntax;

namespace CrProlog.Restoring;

/// <summary>Warns of the atoms that a caller gives as values, where a misspelling would silently change the answers.</summary>
internal sealed class CallerAtoms(SyntaxTree tree)
{
    private readonly Lazy<HashSet<Signature>> mentioned = new(() => Mentioned(tree));
    private DataFit? fit;

    public void CheckFacts(IReadOnlyList<Term> facts, Diagnostics diagnostics, Budget budget)
    {
        if (facts.Count == 0) return;

        // Two threads may each make one, which does no harm.
        fit ??= budget.OnDeepStack(() => new DataFit(tree, budget));
        fit.Check(facts, diagnostics, budget);
        foreach (Term fact in facts.DistinctBy(SignatureOf).Where(fact => !mentioned.Value.Contains(SignatureOf(fact))))
        {
            if (!diagnostics.IsFirstAbout(SignatureOf(fact))) continue;
            Warn(fact, "<facts>", $"the program does not mention {SignatureOf(fact)}, so no rule reads this fact", "unread-fact",
                diagnostics);
        }
    }

    public void CheckAssumptions(SolveOptions options, Func<Term, GroundLit> literalOf, Diagnostics diagnostics)
    {
        foreach (Term atom in options.Assumptions.Keys.Where(atom => literalOf(atom) == GroundLit.False && diagnostics.IsFirstAbout(atom)))
            Warn(atom, "<assumptions>", $"no fact or rule can derive {atom}, so it is in no answer", "underivable-assumption", diagnostics);
    }

    private static Signature SignatureOf(Term atom) => new(atom.IsNegated ? "-" + atom.Name : atom.Name, atom.Arity);

    private static HashSet<Signature> Mentioned(SyntaxTree tree)
    {
        HashSet<Signature> predicates = [Signature.Prefer, .. tree.Defined, .. tree.Shown ?? []];
        foreach (Fact fact in tree.Facts)
            if (fact.Source != SyntaxTree.CallerSource) predicates.Add(tree.SignatureOf(fact.Atom));
        foreach (Rule rule in tree.Rules) rule.VisitAtoms((literal, _) => predicates.Add(literal.Atom.Signature));

        // An atom and its complement exclude each other, so either one matters to the other.
        predicates.UnionWith([.. predicates.Select(predicate => predicate with { Name = Expr.Complement(predicate.Name) })]);
        return predicates;
    }

    private void Warn(Term atom, string source, string message, string code, Diagnostics diagnostics)
    {
        string text = atom.ToString();
        Place place = new(new SourceText(source, text), 0, text.Length);
        if (!diagnostics.Wants(place)) return;
        IEnumerable<string> candidates =
            mentioned.Value.Where(predicate => !predicate.IsInternal).Select(predicate => predicate.ToString());
        string hint = mentioned.Value.Contains(SignatureOf(atom)) ? "" : Spelling.Suggest(SignatureOf(atom).ToString(), candidates);
        diagnostics.Warning(place, message + hint, code);
    }
}
