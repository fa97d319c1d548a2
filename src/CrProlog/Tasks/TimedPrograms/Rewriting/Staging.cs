using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>A rule that keeps the agent from a quicker method, and what is wrong with it.</summary>
/// <param name="Place">The rule.</param>
/// <param name="Reason">A clause that can follow "this", such as "speaks of a particular later time".</param>
internal sealed record Obstacle(Place Place, string Reason);

/// <summary>
/// Proves from a program's rules that each state follows from the one before, in the same way at every time. The stage
/// of a time is what derives its state: the step that leads to it, and what is seen then. Each instance of a rule must
/// lie in one stage, and may read from earlier stages only the state before. Rules without a variable for the time
/// belong to the opening, which is the stage of the program's own history.
/// </summary>
internal sealed class Staging
{
    private const string ReadsMore = "reads more than one step and the states before and after it";

    private readonly Draft draft;
    private readonly TimeArguments times;
    private readonly PredicateKinds kinds;
    private readonly long firstTime;

    // For each predicate whose atoms lie in one stage: how much later that stage is than their time.
    private readonly Dictionary<Signature, long> lags = [];

    // Where the program speaks of a particular time.
    private readonly List<(Signature Predicate, long Time, Place Place)> dated = [];

    public Staging(Draft draft, TimeArguments times, HistoryForms history, long firstTime)
    {
        this.draft = draft;
        this.times = times;
        this.firstTime = firstTime;
        kinds = new PredicateKinds(draft, times);
        lags[new Signature(Standard.Occurs, 2)] = 1;
        lags[new Signature(Standard.Future, 1)] = 1;
        lags[new Signature(Standard.Tried, 1)] = 1;
        lags[history.Happened] = 1 - history.Shift;
        lags[history.Observed] = 0;
        foreach (Signature predicate in draft.PredicatesWithFacts.Where(times.IsTimed))
        {
            foreach (Rule fact in draft.FactsOf(predicate)) NoteDated(fact.SoleHead!, fact.Place);
        }

        // Each rule that is placed tells the lags of its predicates, which may place further rules.
        List<TimedRule> unplaced = [.. draft.Rules.Select(Classify).OfType<TimedRule>()];
        while (unplaced.Count > 0)
        {
            draft.Budget.Tick(unplaced.Count);
            TimedRule rule = unplaced.Find(one => KnownStage(one) is not null) ?? unplaced[0];
            Place(rule, KnownStage(rule) ?? LikelyStage(rule));
            unplaced.Remove(rule);
        }
    }

    /// <summary>The first rule that stands in the way of the proof. Null if there is none.</summary>
    public Obstacle? Obstacle { get; private set; }

    /// <summary>The rules that any step needs, each kept to the stages that are being grounded.</summary>
    public List<Rule> Recurring { get; } = [];

    public List<Rule> Opening { get; } = [];

    /// <summary>Whether a rule speaks of the last time itself, so that the written horizon matters.</summary>
    public bool ReadsLastTime { get; private set; }

    /// <summary>The latest stage that the program names by a number.</summary>
    public long LatestDated => dated.Select(one => one.Time + LagOf(one.Predicate)).Append(0).Max();

    /// <summary>Whether a literal only says that there is a later time, as <c>step(T+1)</c> does.</summary>
    public static bool IsLaterTime(Literal literal, Draft draft) =>
        literal is AtomLiteral { Sign: Sign.Positive, Atom: { Name: Standard.Time, Arguments: [var time] } } &&
        draft.TimeOf(time) is { Variable: not null, Offset: > 0 };

    public long LagOf(Signature predicate) => lags.GetValueOrDefault(predicate.Unsigned());

    /// <summary>Where the program speaks of a particular time after the end of its own history.</summary>
    public Obstacle? After(int openingStep) => dated.Where(one => one.Time + LagOf(one.Predicate) > openingStep)
        .Select(one => new Obstacle(one.Place, "speaks of a particular later time"))
        .FirstOrDefault();

    private void Object(Rule rule, string reason) => Obstacle ??= new Obstacle(rule.Place, reason);

    private bool NoteDated(Expr atom, Place place)
    {
        if (draft.TimeOf(times.TimeOf(atom)) is not { Variable: null } time) return false;
        dated.Add((atom.Signature, time.Offset, place));
        return true;
    }

    /// <summary>Files a rule, unless it has a variable for the time and so needs a stage.</summary>
    private TimedRule? Classify(Rule written)
    {
        draft.Budget.Tick(16);
        Rule rule = WithoutBounds(written);
        if (rule.GlobalNames().Contains(Standard.Last) || rule.Literals().Any(MentionsLast))
        {
            ReadsLastTime = true;
            Object(rule, "depends on where the horizon is");
        }
        List<Expr> heads = rule.HeadAtoms();
        if (heads.Exists(head => Standard.IsRanking(head) && head.Name != Reserved.Weak))
        {
            Recurring.Add(rule);
            return null;
        }

        List<Expr> atoms = rule.Atoms().FindAll(atom => atom.Name != Reserved.Weak && !kinds.IsFixed(atom.Signature));
        Expr[] timed = [.. atoms.Where(atom => times.IsTimed(atom.Signature))];
        int datedAtoms = timed.Count(atom => atom.Name != Standard.Now && NoteDated(atom, rule.Place));
        if (times.VariablesOf(rule).Count > 0) return WithOneTime(rule, heads, atoms);

        if (datedAtoms < timed.Length) Object(rule, "speaks of a particular time");
        bool isFixed = heads is [var head] && head.Name != Reserved.Weak && kinds.IsFixed(head.Signature);
        (isFixed ? Recurring : Opening).Add(rule);
        return null;
    }

    private static bool MentionsLast(Literal literal) =>
        literal.OuterVariables().Exists(variable => variable.Name == Standard.Last);

    /// <summary>
    /// Drops the literals that hold of every time once the horizon is far enough away. That a time is not the first
    /// becomes that there is one before it, which means the same in every stage.
    /// </summary>
    private Rule WithoutBounds(Rule rule)
    {
        if (rule.IsPlain) return rule;
        HashSet<string> steps = times.VariablesOf(rule);
        return rule.MapLiterals(literal =>
        {
            if (TimeBound.BelowLast(literal, draft.Symbols) is { } upper && steps.Contains(upper.Variable)) return [];
            if (IsLaterTime(literal, draft)) return [];
            if (TimeBound.Of(literal, against: null, draft.Symbols) is not { } bound) return [literal];
            if (!steps.Contains(bound.Variable)) return [literal];
            var time = Expr.Variable(literal.Place, bound.Variable);
            return (bound.Comparator, bound.Bound.Offset - firstTime) switch
            {
                (Comparator.GreaterOrEqual, 0) => [Standard.Literal(Standard.Time, time)],
                (Comparator.GreaterOrEqual, 1) or (Comparator.NotEqual, 0) =>
                    [Standard.Literal(Standard.Time, time.Plus(-1))],
                _ => [literal],
            };
        });
    }

    private TimedRule? WithOneTime(Rule rule, List<Expr> heads, List<Expr> atoms)
    {
        string? now = rule.VariableForNow();
        HashSet<string> names = times.VariablesOf(rule);
        int mentionsOfNow =
            atoms.RemoveAll(atom => atom is { Name: Standard.Now, Arguments: [var time] } && time.Name == now);
        TimeTerm?[] terms = [.. atoms.Select(atom => draft.TimeOf(times.TimeOf(atom)))];
        Comparison[] comparisons = [.. rule.Body.OfType<Comparison>()
            .Where(comparison => comparison.OuterVariables().Exists(variable => names.Contains(variable.Name)))];

        string[] others = [.. names.Where(name => name != now)];
        if (others is not [var variable] || !rule.GlobalNames().Contains(variable) ||
            terms.Any(term => term?.Variable != variable))
        {
            const string Relates = "relates several times, or a time to something that has none";
            Object(rule, others is [] ? "speaks of the present alone" : Relates);
            return null;
        }
        if (comparisons.Any(comparison => now is null || TimeBound.Of(comparison, now, draft.Symbols) is null))
        {
            Object(rule, "treats some steps differently from others");
            return null;
        }
        if (Mentions(rule, names) != terms.Length + mentionsOfNow + 2 * comparisons.Length)
        {
            Object(rule, "computes with the number of a step");
            return null;
        }
        StagedAtom[] timed =
            [.. atoms.Zip(terms, (atom, term) =>
                new StagedAtom(atom.Signature, term!.Value.Offset, heads.Contains(atom)))];
        TimeBound[] bounds = Array.ConvertAll(comparisons, one => TimeBound.Of(one, now, draft.Symbols)!.Value);
        return new TimedRule(rule, variable, timed, bounds);
    }

    /// <summary>How often a rule uses times. What only tells tuples apart, in a count or a weight, is no use.</summary>
    private static int Mentions(Rule rule, HashSet<string> names)
    {
        int CountIn(Expr term) => term.Variables().Count(variable => names.Contains(variable.Name));
        int mentions = 0;
        rule.Visit(term => mentions += term.Name == Reserved.Weak ? term.Arguments[..2].Sum(CountIn) : CountIn(term));
        foreach (Aggregate aggregate in rule.Body.OfType<Aggregate>())
        {
            int weights = aggregate.Function == AggregateFunction.Count ? 0 : 1;
            mentions -= aggregate.Members.SelectMany(member => (member.Tuple ?? []).Skip(weights)).Sum(CountIn);
        }
        return mentions;
    }

    /// <summary>How much later than its variable a rule's stage is, if one of its atoms says so.</summary>
    private long? KnownStage(TimedRule rule) => rule.Atoms.Select(StageOf).FirstOrDefault(stage => stage is not null);

    private static long LikelyStage(TimedRule rule) =>
        rule.Bounds.Select(StageThatEndsAtNow).FirstOrDefault() ?? rule.Atoms.Max(atom => atom.Offset);

    private long? StageOf(StagedAtom atom)
    {
        if (kinds.IsOfState(atom.Predicate)) return atom.IsHead ? atom.Offset : null;
        return lags.TryGetValue(atom.Predicate.Unsigned(), out long lag) ? atom.Offset + lag : null;
    }

    /// <summary>
    /// The stage for which a comparison with the present has one value up to now, and the other later.
    /// </summary>
    private static long? StageThatEndsAtNow(TimeBound bound) => bound.Comparator switch
    {
        Comparator.LessOrEqual => -bound.Bound.Offset,
        Comparator.GreaterOrEqual => 1 - bound.Bound.Offset,
        _ => null,
    };

    private void Place(TimedRule timed, long stage)
    {
        Rule rule = timed.Rule;
        foreach (StagedAtom atom in timed.Atoms.Where(atom => !kinds.IsOfState(atom.Predicate)))
            lags.TryAdd(atom.Predicate.Unsigned(), stage - atom.Offset);
        bool Fits(StagedAtom atom) => StageOf(atom) is { } own ? own == stage : stage - atom.Offset is 0 or 1;
        if (!timed.Atoms.All(Fits)) Object(rule, ReadsMore);
        if (timed.Bounds.Any(bound => StageThatEndsAtNow(bound) != stage))
            Object(rule, "treats the steps next to the present differently from others");

        // What follows from a state is also needed for the state before a stage, so its rules get no guard.
        bool followsFromState = timed.Atoms.Any(atom =>
            atom.IsHead && kinds.IsOfState(atom.Predicate) &&
                atom.Predicate.Unsigned().Name is not (Standard.Holds or Standard.Reached));
        Expr time = Expr.Variable(rule.Place, timed.Variable).Plus(stage);
        Recurring.Add(followsFromState ? rule : rule.Requiring(Standard.Literal(Standard.Stage, time)));
    }

    private readonly record struct StagedAtom(Signature Predicate, long Offset, bool IsHead);

    /// <summary>A rule with one variable for the time, and its comparisons of that with the present.</summary>
    private sealed record TimedRule(Rule Rule, string Variable, StagedAtom[] Atoms, TimeBound[] Bounds);
}
