using CrProlog.Sorts;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Finds the ranges and sorts that list a program's steps, and the constants that end them. Only the syntax tree
/// counts: another constant or number is no horizon, whatever its value.
/// </summary>
internal sealed class Horizon
{
    private static readonly Signature[] UsualRanges = [new("step", 1), new("time", 1)];

    private readonly Draft draft;
    private readonly string? named;

    /// <exception cref="UnreadableProgramException">There are two readings, and the options do not decide.</exception>
    public Horizon(Draft draft, Reification reification, HistoryForms history, AgentOptions options)
    {
        this.draft = draft;
        named = options.Horizon;
        FindSorts([.. reification.States.Keys, .. reification.Occurrences.Keys], history.Predicates);
        Supplied = Array.FindAll(UsualRanges, range => draft.IsRead(range) && draft.DefinitionOf(range) is []);
        Times = new TimeArguments(draft, [.. history.Predicates, .. Supplied], [.. Sorts.Keys]);
        FindRanges();

        StepRange[] all = [.. Sorts.Values, .. Ranges.Values];
        foreach (StepRange range in all) AddConstantOf(range);
        bool boundsInertia = all is [] && Supplied is [] && InertiaRules().TrueForAll(rule => UpperBounds(rule).Any());
        if (boundsInertia && named is null) AddConstants(InertiaRules().SelectMany(UpperBounds));
        AddNamedConstant();
        RefuseDoubtfulConstants(all);

        WrittenLast = all is [] ? Constants.Values.Cast<long?>().Max() : all.Max(range => range.High);
        First = all is [] ? 0 : Math.Max(0, Math.Min(all.Min(range => range.Low), EarliestState() ?? long.MaxValue));
    }

    /// <summary>Where the predicates have times, before anything is rewritten.</summary>
    public TimeArguments Times { get; }

    public Dictionary<TermSet, StepRange> Sorts { get; } = [];

    public Dictionary<Signature, StepRange> Ranges { get; } = [];

    /// <summary>Those of step/1 and time/1 that the program reads and leaves to the agent to define.</summary>
    public Signature[] Supplied { get; }

    /// <summary>The constants that are raised with the horizon, with their written values.</summary>
    public Dictionary<string, long> Constants { get; } = [];

    /// <summary>The time of the first state.</summary>
    public long First { get; }

    /// <summary>The last time as the program is written. Null if it sets none.</summary>
    public long? WrittenLast { get; }

    /// <summary>
    /// The written value of a term that is raised with the horizon: one of its constants, or a whole upper bound such
    /// as <c>2*n</c>. Null for any other term.
    /// </summary>
    public long? ValueIfRaised(Expr term)
    {
        if (term.WrittenConstant is { } name) return Constants.TryGetValue(name, out long value) ? value : null;
        return Sorts.Values.Concat(Ranges.Values).FirstOrDefault(range => range.EndsWith(term, draft))?.High;
    }

    public override string ToString()
    {
        string[] ranges = [.. Sorts.Values.Concat(Ranges.Values).Select(range => range.Name).Distinct()];
        string constants = string.Join(" and ", Constants.Select(constant => $"{constant.Key} = {constant.Value}"));
        if (ranges is [] && constants.Length == 0) return "none is written";
        if (ranges is []) return $"the constant {constants}, raised as needed";
        string end = constants.Length > 0 ? $"the constant {constants}" : $"the number {WrittenLast}";
        return $"{end}, which ends {string.Join(" and ", ranges)}, raised as needed";
    }

    private void FindSorts(Signature[] own, Signature[] told)
    {
        if (draft.Sorts is not { } schema) return;
        foreach (Signature predicate in own.Concat(told))
        {
            if (schema.Predicates.GetValueOrDefault(predicate.Name) is not [.., var name] declared) continue;
            if (declared.Length != predicate.Arity || schema.Sorts[name] is NaturalSort) continue;
            Sort sort = schema.Sorts[name];
            Sorts[sort] = StepRange.Of(name, sort, draft) ?? throw new UnreadableProgramException(
                $"the steps of {predicate} must be consecutive numbers, and the sort {name} has other members");
        }
    }

    private void FindRanges()
    {
        Dictionary<Signature, StepRange> candidates = [];
        IEnumerable<Signature> timed = Times.Predicates.Where(one => one.Arity == 1 && !one.IsInternal);
        foreach (Signature predicate in timed.Union(UsualRanges.Where(range => !draft.IsRead(range))))
        {
            if (StepRange.Of(predicate, draft) is not { } range) continue;
            if (range.Low <= Math.Max(1, EarliestState() ?? 0)) candidates[predicate] = range;
        }
        bool IsNamed(Signature one) =>
            one.Name == named || candidates[one].Name == named || EndsWith(candidates[one], named);
        Signature[] chosen = [.. candidates.Keys.Where(IsNamed)];
        if (chosen is []) chosen = Usual(candidates);
        if (chosen is [] && Sorts.Count == 0 && Supplied is [] && named is null)
        {
            Expr[] bounds = [.. InertiaRules().SelectMany(UpperBounds)];
            chosen = [.. candidates.Keys.Where(one =>
                bounds.Any(bound => EndsWith(candidates[one], bound.WrittenConstant)))];
            if (chosen is []) chosen = Guards(candidates);
        }
        if (chosen.Length > 1 && chosen.Max(one => candidates[one].High) > chosen.Min(one => candidates[one].High) + 1)
        {
            throw new UnreadableProgramException(
                $"the program's steps may be {string.Join(" or ", chosen)}; --horizon names the one that is to grow");
        }

        // Any other range of times that ends with the same constant grows too.
        IEnumerable<StepRange> known = chosen.Select(one => candidates[one]).Concat(Sorts.Values);
        string?[] constants = [.. known.SelectMany(range => range.Constants).Select(one => one.WrittenConstant)];
        foreach ((Signature predicate, StepRange range) in candidates)
        {
            if (chosen.Contains(predicate) || constants.Any(name => EndsWith(range, name))) Ranges[predicate] = range;
        }
    }

    /// <summary>Takes step/1 and time/1. One that no rule reads gives way, unless its constant bounds a step.</summary>
    private Signature[] Usual(Dictionary<Signature, StepRange> candidates)
    {
        bool IsUsed(Signature range) => draft.IsRead(range) ||
            ComparedConstants().Any(constant => EndsWith(candidates[range], constant.WrittenConstant));
        Signature[] usual = Array.FindAll(UsualRanges, candidates.ContainsKey);
        return usual.Any(IsUsed) || Supplied is not [] ? Array.FindAll(usual, IsUsed) : usual;
    }

    private static bool EndsWith(StepRange range, string? constant) =>
        range.Constants.Any(one => one.WrittenConstant == constant);

    /// <summary>
    /// The ranges that bound inertia, if one bounds each of its rules. Those that bound all go first.
    /// </summary>
    private Signature[] Guards(Dictionary<Signature, StepRange> candidates)
    {
        // A range may bound a rule through another predicate, such as next/2.
        IEnumerable<Signature> ReadBy(Rule rule) => rule.OuterAtoms()
            .Where(atom => Times.IsTimed(atom.Signature) && !Standard.IsState(atom) && !Standard.IsOccurrence(atom))
            .Select(atom => atom.Signature);
        Signature[] GuardsOf(Rule rule) =>
            [.. ReadBy(rule).Union(ReadBy(rule).SelectMany(draft.DefinitionOf).SelectMany(ReadBy))
                .Where(candidates.ContainsKey)];
        List<Signature[]> guards = InertiaRules().ConvertAll(GuardsOf);
        if (guards.Exists(own => own is [])) return [];
        Signature[] all = [.. guards.SelectMany(own => own).Distinct()];
        return Array.FindAll(all, guard => guards.TrueForAll(own => own.Contains(guard))) is [_, ..] common
            ? common
            : all;
    }

    /// <summary>The rules that derive a fluent from the same fluent at another time.</summary>
    private List<Rule> InertiaRules() => draft.Rules.FindAll(rule =>
        rule.DefinedAtom() is { } head && Standard.IsState(head) && !head.Arguments[1].IsGround &&
        rule.OuterAtoms().Any(atom =>
            atom.Name == head.Name && draft.TextOf(atom.Arguments[0]) == draft.TextOf(head.Arguments[0])));

    /// <summary>The constants by which the comparisons and intervals of a rule bound its times from above.</summary>
    private IEnumerable<Expr> UpperBounds(Rule rule)
    {
        HashSet<string> times = Times.VariablesOf(rule);
        foreach (Comparison comparison in rule.Body.OfType<Comparison>())
        {
            bool isBound = TimeBound.Of(comparison, against: null, draft.Symbols) is
            { Comparator: Comparator.LessOrEqual or Comparator.NotEqual } bound && times.Contains(bound.Variable);
            bool isInterval = comparison.Right.Kind == ExprKind.Interval && times.Contains(comparison.Left.Name);
            Expr[] terms =
                isBound ? [comparison.Left, comparison.Right] : isInterval ? [comparison.Right.Arguments[1]] : [];
            foreach (Expr part in terms.SelectMany(RuleSyntax.Parts).Where(one => one.WrittenConstant is not null))
                yield return part;
        }
    }

    /// <summary>An upper bound such as n or n-1 has a horizon. One such as 2*n or n+m leaves doubt.</summary>
    private void AddConstantOf(StepRange range)
    {
        if (range.Constants is not [var constant]) return;
        Expr withVariable =
            range.WrittenHigh!.Replace(part => part == constant ? Expr.Variable(part.Place, "N") : null);
        if (draft.TimeOf(withVariable) is not null) AddConstants([constant]);
    }

    private void AddConstants(IEnumerable<Expr> written)
    {
        foreach (Expr constant in written)
        {
            if (draft.TimeOf(constant) is { Variable: null } value) Constants[constant.WrittenConstant!] = value.Offset;
        }
        if (Sorts.Count + Ranges.Count > 0 || Constants.Count <= 1) return;
        throw new UnreadableProgramException(
            $"the program's horizon may be {string.Join(" or ", Constants.Keys)}; --horizon says which");
    }

    private void AddNamedConstant()
    {
        if (named is null || Constants.ContainsKey(named)) return;
        if (Ranges.Keys.Concat(Supplied).Any(one => one.Name == named || one.ToString() == named)) return;
        if (Sorts.Values.Any(range => range.Name.TrimStart('#') == named.TrimStart('#'))) return;
        AddConstants(ComparedConstants().Where(constant => constant.WrittenConstant == named));
        if (Constants.ContainsKey(named) || Sorts.Values.Concat(Ranges.Values).Any(one => EndsWith(one, named))) return;
        throw new UnreadableProgramException(
            $"--horizon names {named}, which is neither a range of steps nor a constant that is compared with a step");
    }

    private void RefuseDoubtfulConstants(StepRange[] ranges)
    {
        if (named is not null) return;
        IEnumerable<string?> inBounds = ranges.SelectMany(range => range.Constants).Select(one => one.WrittenConstant);
        string?[] doubtful = [.. inBounds.Except(Constants.Keys)];
        IEnumerable<Expr> apartFromBounds = ComparedTerms()
            .Select(term => term.Replace(part => ValueIfRaised(part) is null ? null : Expr.Number(part.Place, 0)))
            .SelectMany(RuleSyntax.Parts);
        if (apartFromBounds.FirstOrDefault(one => doubtful.Contains(one.WrittenConstant)) is not { } constant) return;
        throw new UnreadableProgramException(
            $"the last step is computed from {constant.WrittenConstant}, which may or may not be meant to grow where " +
            $"line {constant.Place.Line} compares it with a step; --horizon names the constant, or the range alone");
    }

    private IEnumerable<Expr> ComparedConstants() =>
        ComparedTerms().SelectMany(RuleSyntax.Parts).Where(part => part.WrittenConstant is not null);

    /// <summary>Both sides of each comparison that has a variable for a time.</summary>
    private IEnumerable<Expr> ComparedTerms() =>
        from rule in draft.Rules
        let times = Times.VariablesOf(rule)
        from comparison in rule.Literals().OfType<Comparison>()
        where comparison.OuterVariables().Exists(variable => times.Contains(variable.Name))
        from side in new[] { comparison.Left, comparison.Right }
        select side;

    private long? EarliestState() => draft.Rules.SelectMany(rule => rule.HeadAtoms()).Where(Standard.IsState)
        .Select(head => draft.TimeOf(head.Arguments[1]))
        .Where(time => time is { Variable: null })
        .Min(time => time?.Offset);
}
