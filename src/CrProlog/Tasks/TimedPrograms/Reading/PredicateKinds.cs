using CrProlog.Collections;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>The predicates that no model has a choice in. Rules of any step may read them, since they carry nothing along.</summary>
internal sealed class PredicateKinds
{
    private readonly HashSet<Signature> unfixed = [];
    private readonly HashSet<Signature> ofState;
    private readonly TimeArguments times;

    /// <param name="clock">The program.</param>
    /// <param name="conventions">The agent's predicates.</param>
    /// <param name="withTimedFacts">The predicates that have a time and facts.</param>
    /// <param name="budget">Bounds the work.</param>
    public PredicateKinds(OpenClock clock, Conventions conventions, IEnumerable<Signature> withTimedFacts, Budget budget)
    {
        times = clock.Times;
        HashSet<Signature> given = [new(conventions.Holds, 2), new(Conventions.Time, 1), new(Conventions.AnyTime, 1)];
        if (clock.StepsIncludeLastTime) given.Add(new(Conventions.Step, 1));
        Signature[] told =
        [
            new(conventions.Occurs, 2), new(Conventions.Happened, 2), conventions.Observed,
            new(Conventions.Now, 1), new(Conventions.Step, 1),
        ];
        HashSet<Signature> circular = NegativeCycles(clock.Rules, conventions, budget);
        ofState = [.. times.Predicates.Except(told).Except(withTimedFacts.Select(Conventions.Unsigned)).Except(circular), .. given];
        unfixed.UnionWith(circular);

        for (bool changed = true; changed;)
        {
            changed = false;
            foreach (Rule rule in clock.Rules)
            {
                budget.Tick(16);
                foreach (Expr head in HeadsOf(rule))
                {
                    Signature predicate = Conventions.Unsigned(head.Signature);
                    if (given.Contains(predicate) || Determines(rule, head)) continue;
                    changed |= times.IsTimed(predicate) ? ofState.Remove(predicate) : unfixed.Add(predicate);
                }
            }
        }
    }

    public static List<Expr> HeadsOf(Rule rule)
    {
        List<Expr> heads = [];
        rule.VisitAtoms((literal, isDerived) => heads.AddRange(isDerived ? [literal.Atom] : []));
        return heads;
    }

    /// <summary>Whether it has no time, and the same atoms in every model.</summary>
    public bool IsFixed(Signature predicate) => !times.IsTimed(predicate) && !unfixed.Contains(Conventions.Unsigned(predicate));

    /// <summary>Whether its atoms of a time follow from the fluents of that time.</summary>
    public bool IsOfState(Signature predicate) => ofState.Contains(Conventions.Unsigned(predicate));

    /// <summary>Those that depend on themselves through a negation or an aggregate, other than by way of the fluents.</summary>
    private static HashSet<Signature> NegativeCycles(List<Rule> rules, Conventions conventions, Budget budget)
    {
        OrderedDictionary<Signature, int> numbers = [];
        int NumberOf(Expr atom) => numbers.TryAdd(atom.Signature, numbers.Count) ? numbers.Count - 1 : numbers[atom.Signature];
        List<(Edge Edge, bool IsPlain)> reads = [];
        foreach (Rule rule in rules)
        {
            List<Expr> heads = HeadsOf(rule);
            HashSet<Expr> plain = [.. rule.Body.OfType<AtomLiteral>().Where(one => one.Sign == Sign.Positive).Select(one => one.Atom)];
            foreach (Expr read in TimeArguments.AtomsOf(rule).Except(heads).Where(atom => !conventions.IsState(atom.Signature)))
                reads.AddRange(heads.Select(head => (new Edge(NumberOf(head), NumberOf(read)), plain.Contains(read))));
        }
        int[] component = new Graph(numbers.Count, [.. reads.Select(read => read.Edge)]).Components(out _, budget);
        IEnumerable<Edge> circular =
            reads.Where(read => !read.IsPlain).Select(read => read.Edge).Where(edge => component[edge.From] == component[edge.To]);
        return [.. circular.Select(edge => Conventions.Unsigned(numbers.GetAt(edge.From).Key))];
    }

    /// <summary>Whether a rule derives its head without a choice, from fixed atoms and from the state at the head's own time.</summary>
    private bool Determines(Rule rule, Expr head)
    {
        if (rule.Kind == HeadKind.Choice || rule.SoleHead is null) return false;
        Expr? time = times.TimeOf(head);
        if (time is { IsVariable: false }) return false;
        bool IsAtThatTime(Expr atom) => time is not null && IsOfState(atom.Signature) && times.TimeOf(atom) is { IsVariable: true } other &&
            other.Name == time.Name;
        return TimeArguments.AtomsOf(rule).TrueForAll(atom => atom == head || IsFixed(atom.Signature) || IsAtThatTime(atom));
    }
}
