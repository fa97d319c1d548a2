using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Proves from a program's text that each state follows from the one before, by the same rules at every time. The stage of a time is
/// what derives its state: the step that leads to it, and what is seen then. Each instance of a rule must lie in one stage, and may
/// read from earlier ones only the state before. Rules without a variable for the time belong to the opening.
/// </summary>
internal sealed class Staging
{
    private readonly SymbolTable symbols;
    private readonly Conventions conventions;
    private readonly TimeArguments times;
    private readonly PredicateKinds kinds;

    // For a predicate that lies in one stage: how much later that is than its time.
    private readonly Dictionary<Signature, long> lags = [];
    private readonly List<(Signature Predicate, long Time, Place Place)> dated = [];

    public Staging(SyntaxTree tree, OpenClock clock, Conventions conventions, Budget budget)
    {
        (symbols, this.conventions, times) = (tree.Symbols, conventions, clock.Times);
        foreach (Fact fact in tree.Facts)
        {
            Signature predicate = symbols.SignatureOf(fact.Atom);
            if (times.TimeOf(predicate, symbols.Arguments(fact.Atom), symbols) is { } time)
                dated.Add((predicate, time, tree.PlaceOf(fact)));
        }
        kinds = new PredicateKinds(clock, conventions, dated.Select(fact => fact.Predicate), budget);
        (lags[new(conventions.Occurs, 2)], lags[new(Conventions.Happened, 2)], lags[conventions.Observed]) = (1, 1, 0);
        if (!clock.StepsIncludeLastTime) lags[new(Conventions.Step, 1)] = 1;

        List<TimedRule> timed = [.. clock.Rules.Select(Classify).OfType<TimedRule>()];
        while (timed.Count > 0)
        {
            budget.Tick(timed.Count);
            if (timed.RemoveAll(rule => StageOf(rule) is { } stage && Settle(rule, stage)) > 0) continue;
            Settle(timed[0], timed[0].Atoms.Max(atom => atom.Offset));
            timed.RemoveAt(0);
        }
    }

    /// <summary>The first rule that stands in the way of the proof; null if there is none.</summary>
    public Place? Obstacle { get; private set; }

    /// <summary>The rules that any step needs, each kept to the stages that are being grounded.</summary>
    public List<Rule> Recurring { get; } = [];

    public List<Rule> Opening { get; } = [];

    /// <summary>Where the program speaks of a particular time after the end of its own history.</summary>
    public Place? After(int openingStep) => dated
        .Where(one => one.Time + lags.GetValueOrDefault(Conventions.Unsigned(one.Predicate)) > openingStep)
        .Select(one => (Place?)one.Place).FirstOrDefault();

    /// <summary>Files a rule, unless it has a variable for the time and needs a stage.</summary>
    private TimedRule? Classify(Rule rule)
    {
        List<Expr> heads = PredicateKinds.HeadsOf(rule), atoms = TimeArguments.AtomsOf(rule);
        if (heads.Exists(head => TimeArguments.IsRanking(head) && head.Name != Reserved.Weak))
        {
            Recurring.Add(rule);
            return null;
        }
        atoms.RemoveAll(atom => atom.Name == Reserved.Weak || kinds.IsFixed(atom.Signature));
        if (times.VariablesOf(rule).Count > 0) return Timed(rule, heads, atoms);

        foreach (Expr atom in atoms.Where(atom => times.IsTimed(atom.Signature)))
        {
            if (atom.Name == Conventions.Now || TimeTerm.Of(times.TimeOf(atom), symbols) is not { } time) Obstacle ??= rule.Place;
            else dated.Add((atom.Signature, time.Offset, rule.Place));
        }
        bool isFixed = heads is [var head] && head.Name != Reserved.Weak && kinds.IsFixed(head.Signature);
        (isFixed ? Recurring : Opening).Add(rule);
        return null;
    }

    private TimedRule? Timed(Rule rule, List<Expr> heads, List<Expr> atoms)
    {
        string? now = Conventions.VariableForNow(rule);
        HashSet<string> names = times.VariablesOf(rule);
        string[] others = [.. names.Where(name => name != now)];
        int mentionsOfNow = atoms.RemoveAll(atom => atom is { Name: Conventions.Now, Arguments: [var time] } && time.Name == now);
        TimeTerm?[] terms = [.. atoms.Select(atom => TimeTerm.Of(times.TimeOf(atom), symbols))];
        Comparison[] comparisons =
            [.. rule.Body.OfType<Comparison>().Where(one => one.OuterVariables().Exists(used => names.Contains(used.Name)))];

        bool hasOneTime =
            others is [var variable] && rule.GlobalNames().Contains(variable) && terms.All(term => term?.Variable == variable);
        if (hasOneTime && Mentions(rule, names) == terms.Length + mentionsOfNow + 2 * comparisons.Length)
        {
            TimedAtom[] timed =
                [.. atoms.Zip(terms, (atom, term) => new TimedAtom(atom.Signature, term!.Value.Offset, heads.Contains(atom)))];
            return new TimedRule(rule, others[0], now, timed, comparisons);
        }
        Obstacle ??= rule.Place;
        return null;
    }

    /// <summary>How often a rule uses times. What only tells tuples apart, in a count or a weak constraint, is no use.</summary>
    private static int Mentions(Rule rule, HashSet<string> names)
    {
        int In(Expr term) => term.Variables().Count(variable => names.Contains(variable.Name));
        int mentions = 0;
        rule.Visit(term => mentions += term.Name == Reserved.Weak ? 0 : In(term));
        foreach (Aggregate aggregate in rule.Body.OfType<Aggregate>())
        {
            int weights = aggregate.Function == AggregateFunction.Count ? 0 : 1;
            mentions -= aggregate.Members.SelectMany(member => (member.Tuple ?? []).Skip(weights)).Sum(In);
        }
        return mentions;
    }

    /// <summary>How much later than its variable a rule's stage is, if one of its atoms says so.</summary>
    private long? StageOf(TimedRule rule) => rule.Atoms.Select(StageOf).FirstOrDefault(stage => stage is not null);

    private long? StageOf(TimedAtom atom)
    {
        if (kinds.IsOfState(atom.Predicate)) return atom.IsHead ? atom.Offset : null;
        return lags.TryGetValue(Conventions.Unsigned(atom.Predicate), out long lag) ? atom.Offset + lag : null;
    }

    private bool Settle(TimedRule timed, long stage)
    {
        foreach (TimedAtom atom in timed.Atoms.Where(atom => !kinds.IsOfState(atom.Predicate)))
            lags.TryAdd(Conventions.Unsigned(atom.Predicate), stage - atom.Offset);
        bool Fits(TimedAtom atom) => StageOf(atom) is { } own ? own == stage : stage - atom.Offset is 0 or 1;
        Rule rule = timed.Rule;
        if (!timed.Atoms.All(Fits) || !timed.Comparisons.All(one => TellsPastFromFuture(one, timed, stage))) Obstacle ??= rule.Place;

        // What follows from a state is needed for the state before a stage too.
        bool isOfState = timed.Atoms.Any(atom => atom.IsHead && kinds.IsOfState(atom.Predicate) && !conventions.IsState(atom.Predicate));
        Expr time =
            Expr.Operation(rule.Place, Operator.Add, Expr.Variable(rule.Place, timed.Variable), Expr.Number(rule.Place, (int)stage));
        AtomLiteral guard = new(Expr.Function(rule.Place, Conventions.Stage, time));
        Recurring.Add(isOfState ? rule : rule with { Body = [.. rule.Body, guard] });
        return true;
    }

    /// <summary>Whether a comparison with now has one value in all stages up to now, and one in all later ones.</summary>
    private bool TellsPastFromFuture(Comparison comparison, TimedRule rule, long stage)
    {
        (TimeTerm? left, TimeTerm? right) = (TimeTerm.Of(comparison.Left, symbols), TimeTerm.Of(comparison.Right, symbols));
        Comparator comparator = comparison.Comparator;
        if (left?.Variable == rule.Now) (left, right, comparator) = (right, left, comparator.Mirrored());
        if (rule.Now is null || left?.Variable != rule.Variable || right?.Variable != rule.Now) return false;
        long ahead = left.Value.Offset - right.Value.Offset;
        return comparator switch
        {
            Comparator.LessOrEqual or Comparator.Greater => ahead == stage,
            Comparator.Less or Comparator.GreaterOrEqual => ahead + 1 == stage,
            _ => false,
        };
    }

    private readonly record struct TimedAtom(Signature Predicate, long Offset, bool IsHead);

    private sealed record TimedRule(Rule Rule, string Variable, string? Now, TimedAtom[] Atoms, Comparison[] Comparisons);
}
