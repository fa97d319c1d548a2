using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>The rules as they are grounded for all times at once, which needs no proof about their stages.</summary>
internal sealed class WholeRules
{
    private readonly Draft draft;
    private readonly TimeArguments times;
    private readonly Staging staging;

    public WholeRules(Draft draft, TimeArguments times, Staging staging)
    {
        this.draft = draft;
        this.times = times;
        this.staging = staging;
        Rules = draft.Rules.ConvertAll(rule => rule.IsPlain ? rule : WithLastTime(WithinTimes(rule)));
        Margin = (int)draft.Rules.Where(rule => !rule.IsPlain).SelectMany(MarginsOf).Append(0).Max();
    }

    public List<Rule> Rules { get; }

    /// <summary>How far the horizon must lie beyond a time, so that it cuts off nothing of that time's stage.</summary>
    public int Margin { get; }

    /// <summary>Binds the variable for the last time, if the rule has it.</summary>
    public static Rule WithLastTime(Rule rule)
    {
        bool readsLast = false;
        rule.Visit(term => readsLast |= term.Variables().Exists(variable => variable.Name == Standard.Last));
        return readsLast
            ? rule.Requiring(Standard.Literal(Standard.Last, Expr.Variable(rule.Place, Standard.Last)))
            : rule;
    }

    /// <summary>
    /// Keeps a rule from deriving or demanding anything after the last time, as a sort of steps would.
    /// </summary>
    private Rule WithinTimes(Rule rule)
    {
        HashSet<string> globals = rule.GlobalNames();
        List<Expr> atoms = rule.IsConstraint() ? rule.BodyAtoms() : rule.HeadAtoms();
        IEnumerable<Expr> later = atoms.Select(times.TimeOf).OfType<Expr>()
            .Where(time =>
                draft.TimeOf(time) is { Variable: { } name, Offset: > 0, IsLast: false } && globals.Contains(name));
        return rule.Requiring(later.DistinctBy(draft.TextOf).Select(time => Standard.Literal(Standard.Time, time)));
    }

    private IEnumerable<long> MarginsOf(Rule rule)
    {
        if (rule.SoleHead is { } ranking && Standard.IsRanking(ranking)) yield break;
        foreach (Literal literal in rule.Literals())
        {
            if (TimeBound.BelowLast(literal, draft.Symbols) is { } bound)
                yield return -bound.Bound.Offset - (LatestStage(rule.Atoms(), bound.Variable) ?? 0);
            if (!Staging.IsLaterTime(literal, draft)) continue;
            TimeTerm later = draft.TimeOf(((AtomLiteral)literal).Atom.Arguments[0])!.Value;
            yield return later.Offset - (LatestStage(rule.Atoms(), later.Variable!) ?? 0);
        }

        // A state that is derived from a later one needs that later one.
        if (rule.DefinedAtom() is not { } head || !Standard.IsState(head)) yield break;
        if (draft.TimeOf(head.Arguments[1]) is { Variable: { } variable } time)
            yield return (LatestStage(rule.BodyAtoms().FindAll(Standard.IsState), variable) ??
                time.Offset) - time.Offset;
    }

    /// <summary>How much later than a variable the latest stage of some atoms is.</summary>
    private long? LatestStage(List<Expr> atoms, string variable) => atoms.Where(atom => atom.Name != Standard.Time)
        .Select(atom => (Time: draft.TimeOf(times.TimeOf(atom)), Lag: staging.LagOf(atom.Signature)))
        .Where(one => one.Time?.Variable == variable)
        .Max(one => one.Time?.Offset + one.Lag);
}
