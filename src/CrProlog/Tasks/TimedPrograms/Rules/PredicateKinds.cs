using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Finds the predicates that carry nothing from one step to the next, so that the rules of any step may read them:
/// those that are the same in every model, and those that follow from the state of their own time.
/// </summary>
internal sealed class PredicateKinds
{
    private readonly HashSet<Signature> unfixed;
    private readonly HashSet<Signature> ofState;
    private readonly TimeArguments times;

    public PredicateKinds(Draft draft, TimeArguments times)
    {
        this.times = times;
        HashSet<Signature> given = [new(Standard.Holds, 2), new(Standard.Reached, 2), new(Standard.Time, 1)];
        HashSet<Signature> derived =
            [.. draft.Rules.SelectMany(rule => rule.HeadAtoms()).Select(head => head.Signature.Unsigned())];
        unfixed = NegativeCycles(draft);
        ofState = [.. times.Predicates.Where(derived.Contains), .. given];
        ofState.ExceptWith(draft.PredicatesWithFacts.Select(RuleSyntax.Unsigned));
        ofState.ExceptWith(unfixed);
        ofState.Remove(new Signature(Standard.Occurs, 2));

        for (bool changed = true; changed;)
        {
            changed = false;
            draft.Budget.Tick(16 * draft.Rules.Count);
            foreach (Rule rule in draft.Rules)
            {
                foreach (Expr head in rule.HeadAtoms())
                {
                    Signature predicate = head.Signature.Unsigned();
                    if (given.Contains(predicate) || Determines(rule, head)) continue;
                    changed |= times.IsTimed(predicate) ? ofState.Remove(predicate) : unfixed.Add(predicate);
                }
            }
        }
    }

    /// <summary>Whether a predicate has no time, and the same atoms in every model.</summary>
    public bool IsFixed(Signature predicate) => !times.IsTimed(predicate) && !unfixed.Contains(predicate.Unsigned());

    /// <summary>Whether the atoms of a predicate at a time follow from the fluents of that time.</summary>
    public bool IsOfState(Signature predicate) => ofState.Contains(predicate.Unsigned());

    /// <summary>The atoms in the body of a rule that models can differ in, or that say what was told.</summary>
    public List<Expr> VaryingAtoms(Rule rule) => rule.BodyAtoms().FindAll(atom =>
        !IsFixed(atom.Signature) && atom.Name is not (Standard.Time or Standard.Now or Standard.Future));

    /// <summary>
    /// The predicates that depend on themselves through a negation or an aggregate, but not by a fluent.
    /// </summary>
    private static HashSet<Signature> NegativeCycles(Draft draft)
    {
        OrderedDictionary<Signature, int> numbers = [];
        int NumberOf(Expr atom)
        {
            numbers.TryAdd(atom.Signature, numbers.Count);
            return numbers[atom.Signature];
        }

        List<Edge> edges = [];
        List<Edge> negative = [];
        foreach (Rule rule in draft.Rules)
        {
            HashSet<Expr> positive = [.. rule.OuterAtoms()];
            foreach (Expr read in rule.BodyAtoms().Where(atom => !Standard.IsState(atom)))
            {
                Edge[] own = [.. rule.HeadAtoms().Select(head => new Edge(NumberOf(head), NumberOf(read)))];
                edges.AddRange(own);
                if (!positive.Contains(read)) negative.AddRange(own);
            }
        }
        int[] component = new Graph(numbers.Count, [.. edges]).Components(out _, draft.Budget);
        IEnumerable<Edge> circular = negative.Where(edge => component[edge.From] == component[edge.To]);
        return [.. circular.Select(edge => numbers.GetAt(edge.From).Key.Unsigned())];
    }

    /// <summary>
    /// Whether a rule derives its head without a choice, from fixed atoms and the state of that time.
    /// </summary>
    private bool Determines(Rule rule, Expr head)
    {
        if (rule.DefinedAtom() is null) return false;
        Expr? time = times.TimeOf(head);
        if (time is { IsVariable: false }) return false;
        bool IsAtThatTime(Expr atom) =>
            IsOfState(atom.Signature) && times.TimeOf(atom) is { IsVariable: true } other && other.Name == time?.Name;
        return rule.BodyAtoms().TrueForAll(atom => IsFixed(atom.Signature) || IsAtThatTime(atom));
    }
}
