using CrProlog.Sorts;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Frees the rules from the written horizon. A range or sort of steps becomes the standard predicate for times. The
/// horizon's constant becomes the variable for the last time, wherever it is compared with a step or stands for one.
/// </summary>
internal sealed class HorizonOpening(Draft draft, Horizon horizon, HistoryForms history, bool isOfPapers)
{
    // By predicate: the first time that it lists, and how many of the last times it leaves out.
    private readonly Dictionary<Signature, (long Low, long Shortfall)> ranges = [];

    // The predicates that hold of one time only, which is counted from the last.
    private readonly Dictionary<Signature, Expr> markers = [];

    private TimeArguments times = horizon.Times;

    public void Run()
    {
        foreach ((Signature predicate, StepRange range) in horizon.Ranges) ranges[predicate] = BoundsOf(range);
        foreach (Signature predicate in horizon.Supplied)
            ranges[predicate] = (horizon.First, isOfPapers && predicate.Name == "step" ? 1 : 0);
        draft.Rules.RemoveAll(rule => rule.HeadAtoms().Exists(head => ranges.ContainsKey(head.Signature)));

        FindMarkerFacts();
        draft.Rewrite(rule => Simplified(Opened(rule)));

        // A rule such as "final(T) :- step(T), not step(T+1)." has become a fact about the last time.
        markers.Clear();
        times = new TimeArguments(draft, history.Predicates, []);
        FindMarkerRules();
        TimeRelations.Unfold(draft);
        draft.Rewrite(rule => Simplified(WithoutMarkers(rule)));
        draft.Rules.RemoveAll(NeedsActionAtLastTime);
    }

    private static Expr LastPlus(Place place, long offset) => Expr.Variable(place, Standard.Last).Plus(offset);

    private (long Low, long Shortfall) BoundsOf(StepRange range) =>
        (range.Low, horizon.WrittenLast!.Value - range.High);

    private Expr Raised(Expr term) => term.Replace(part =>
        horizon.ValueIfRaised(part) is { } value ? LastPlus(part.Place, value - horizon.WrittenLast!.Value) : null);

    /// <summary>Finds facts such as <c>last(n).</c>, and the fact that a range of steps takes its bound from.</summary>
    private void FindMarkerFacts()
    {
        HashSet<Signature?> bounds = [.. horizon.Ranges.Values.Select(range => range.BoundFact)];
        IEnumerable<Signature> read = draft.Rules.SelectMany(rule => rule.BodyAtoms()).Select(atom => atom.Signature);
        foreach (Signature predicate in read.Where(one => one.Arity == 1 && !one.IsInternal).Distinct())
        {
            if (draft.OnlyNumberOf(predicate) is not { } value) continue;
            if (!bounds.Contains(predicate) && Raised(value) == value) continue;
            markers[predicate] = LastPlus(value.Place, draft.TimeOf(value)!.Value.Offset - horizon.WrittenLast!.Value);
        }
    }

    private void FindMarkerRules()
    {
        foreach (Rule rule in draft.Rules)
        {
            if (rule.DefinedAtom() is not { Arguments: [var time] } head || head.Signature.IsInternal) continue;
            bool isUnconditional = rule.Body.All(literal => literal is AtomLiteral { Atom.Name: Standard.Time });
            if (isUnconditional && draft.TimeOf(time) is { IsLast: true } && draft.DefinitionOf(head.Signature) is [_])
                markers[head.Signature] = time;
        }
    }

    /// <summary>Replaces each marker whose argument is a time, or is compared with one, by a comparison.</summary>
    private Rule WithoutMarkers(Rule rule)
    {
        if (markers.Count == 0) return rule;
        HashSet<string> steps = times.VariablesOf(rule);
        foreach (Comparison comparison in rule.Literals().OfType<Comparison>())
        {
            string[] names = [.. comparison.OuterVariables().Select(variable => variable.Name)];
            if (names.Any(steps.Contains)) steps.UnionWith(names);
        }
        return rule.MapLiterals(literal =>
        {
            if (literal is not AtomLiteral { Atom: var atom } written) return [literal];
            if (!markers.TryGetValue(atom.Signature, out Expr? time) || !HasAny(atom, steps)) return [literal];
            var equation = Comparison.Equation(atom.Arguments[0], time);
            return [written.Sign == Sign.Not ? equation.Negated : equation];
        });
    }

    private static bool HasAny(Expr term, HashSet<string> names) =>
        term.Variables().Exists(variable => names.Contains(variable.Name));

    private Rule Opened(Rule rule)
    {
        HashSet<string> steps = [.. times.VariablesOf(rule), Standard.Last];
        Rule raised = WithoutMarkers(rule).MapAtoms(atom =>
            times.TimeOf(atom) is { } time && !markers.ContainsKey(atom.Signature)
                ? atom.Replace(part => part == time ? Raised(time) : null)
                : atom);
        Rule opened = raised.MapLiterals(literal => Opened(literal, steps));
        if (!opened.BodyAtoms().Exists(atom => ranges.ContainsKey(atom.Signature))) return opened;
        throw new UnreadableProgramException(
            $"cannot raise the horizon in {rule.Place.Quote()}; use a comparison there");
    }

    private List<Literal> Opened(Literal literal, HashSet<string> steps)
    {
        switch (literal)
        {
            case AtomLiteral { Atom: var atom } read when ranges.TryGetValue(atom.Signature, out var bounds):
                return Membership(atom.Arguments[0], bounds, read.Sign == Sign.Not, literal);
            case SortLiteral sorted when horizon.Sorts.TryGetValue(sorted.Sort, out StepRange? range):
                Expr member = Raised(sorted.Term);
                bool isTime = member.IsGround || HasAny(member, steps);
                return isTime ? Membership(member, BoundsOf(range), sorted.IsNegated, literal) : [literal];
            case SortLiteral { Sort: NaturalSort or AssignedNatural } natural when HasAny(natural.Term, steps):
                return Membership(natural.Term, (horizon.First, 0), natural.IsNegated, literal);
            case Comparison comparison when HasAny(comparison.Left, steps) || HasAny(comparison.Right, steps):
                Comparison raised =
                    comparison with { Left = Raised(comparison.Left), Right = Raised(comparison.Right) };
                if (raised.Right is not { Kind: ExprKind.Interval, Arguments: [var low, var high] }) return [raised];
                return (draft.TimeOf(low), draft.TimeOf(high)) is ({ Variable: null } from, { IsLast: true } to)
                    ? Membership(raised.Left, (from.Offset, -to.Offset), isNegated: false, literal)
                    : [raised];
            default:
                return [literal];
        }
    }

    /// <summary>
    /// The literals that say whether a time lies in a range. If there are none, it keeps the written one.
    /// </summary>
    private List<Literal> Membership(Expr time, (long Low, long Shortfall) range, bool isNegated, Literal written)
    {
        Place place = time.Place;
        Comparison afterStart = new(place, Comparator.GreaterOrEqual, time, Expr.Number(place, (int)range.Low));
        Comparison beforeEnd = new(place, Comparator.LessOrEqual, time, LastPlus(place, -range.Shortfall));
        if (isNegated)
        {
            long offset = draft.TimeOf(time)?.Offset ?? 0;
            bool mayBeEarlier = horizon.First + offset < range.Low;
            bool mayBeLater = offset + range.Shortfall > 0;
            if (mayBeEarlier && mayBeLater) return [written];
            return [mayBeEarlier ? afterStart.Negated : beforeEnd.Negated];
        }
        List<Literal> literals = [Standard.Literal(Standard.Time, time)];
        if (range.Low > horizon.First) literals.Add(afterStart);
        if (range.Shortfall > 0) literals.Add(beforeEnd);
        return literals;
    }

    /// <summary>Solves the equations between times, so that a rule has as few variables for times as it can.</summary>
    private Rule Simplified(Rule rule)
    {
        if (rule.IsPlain) return rule;
        HashSet<string> steps = [.. times.VariablesOf(rule), Standard.Last];
        rule = rule.MapLiterals(literal => [WithinTimes(literal, steps)]);
        foreach (Comparison equation in rule.Body.OfType<Comparison>().Where(one => one.Comparator == Comparator.Equal))
        {
            foreach ((Expr side, Expr other) in new[] { (equation.Left, equation.Right),
                (equation.Right, equation.Left) })
            {
                if (!side.IsVariable || side.Name == Standard.Last) continue;
                if (draft.TimeOf(other) is not { } value || value.Variable == side.Name) continue;
                if (!steps.Contains(side.Name) && !HasAny(other, steps)) continue;
                return Simplified(rule.Without(literal => ReferenceEquals(literal, equation))
                    .Substitute(side.Name, other));
            }
        }
        return rule;
    }

    /// <summary>No time lies after the last, so T &gt;= last means T = last, and T != last means T &lt; last.</summary>
    private Literal WithinTimes(Literal literal, HashSet<string> steps)
    {
        if (TimeBound.Of(literal, Standard.Last, draft.Symbols) is not { Bound.Offset: 0 } bound) return literal;
        if (!steps.Contains(bound.Variable)) return literal;
        var time = Expr.Variable(literal.Place, bound.Variable);
        return bound.Comparator switch
        {
            Comparator.GreaterOrEqual => Comparison.Equation(time, LastPlus(literal.Place, 0)),
            Comparator.NotEqual => new Comparison(literal.Place, Comparator.Less, time, LastPlus(literal.Place, 0)),
            _ => literal,
        };
    }

    /// <summary>Whether a rule only keeps actions from the last time, for which the agent never chooses one.</summary>
    private bool NeedsActionAtLastTime(Rule rule)
    {
        bool IsAtLast(Expr atom, string name) =>
            atom.Name == name && draft.TimeOf(atom.Arguments[1]) is { IsLast: true, Offset: >= 0 };
        if (rule.IsConstraint()) return rule.OuterAtoms().Any(atom => IsAtLast(atom, Standard.Occurs));
        return rule.DefinedAtom() is { } head && IsAtLast(head, Standard.OccursNot);
    }
}
