using CrProlog.Sorts;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>How the atoms of a predicate name a fluent or an action. Their last argument is always the time.</summary>
internal enum SubjectForm
{
    /// <summary>As in <c>holds(F,T)</c>.</summary>
    FirstArgument,

    /// <summary>As in <c>val(F,true,T)</c>.</summary>
    WithTruthValue,

    /// <summary>As in <c>on(B,L,T)</c>, whose fluent is <c>on(B,L)</c>.</summary>
    WholeAtom,
}

/// <summary>Finds the predicates that a program uses for its states and for the occurrences of actions.</summary>
internal sealed class Reification
{
    private static readonly Signature[] UsualStates = [new("holds", 2), new("h", 2), new("holds", 3), new("val", 3)];
    private static readonly Signature[] UsualOccurrences = [new("occurs", 2), new("o", 2)];

    private readonly Draft draft;
    private readonly List<Expr> atoms;
    private readonly HashSet<Signature> used;

    /// <exception cref="UnreadableProgramException">There is no such predicate, or more than one.</exception>
    public Reification(Draft draft, AgentOptions options)
    {
        this.draft = draft;
        atoms = [.. draft.Rules.SelectMany(rule => rule.Atoms())];
        used = [.. atoms.Select(atom => atom.Signature).Concat(draft.PredicatesWithFacts).Select(RuleSyntax.Unsigned)];
        Signature[] states = Candidates(options.States, UsualStates, "--states");
        Signature[] occurrences = Candidates(options.Occurrences, UsualOccurrences, "--occurrences");
        if (options.States.Count == 0) states = [Choose(states, occurrences, "states", "holds/2 or h/2")];
        if (options.Occurrences.Count == 0)
            occurrences = [Choose(occurrences, states, "occurrences", "occurs/2 or o/2")];

        States = states.ToDictionary(one => one, one => FormOf(one, options.States));
        Occurrences = occurrences.ToDictionary(one => one, one => FormOf(one, options.Occurrences));
        HashSet<long> delays = DelaysOfEffects();
        OccurrenceShift = delays.Contains(0) && !delays.Any(delay => delay > 0) ? 1 : 0;
    }

    public Dictionary<Signature, SubjectForm> States { get; }

    public Dictionary<Signature, SubjectForm> Occurrences { get; }

    /// <summary>
    /// 1 if the program numbers an action by the time that it leads to, and 0 if by the time it starts.
    /// </summary>
    public int OccurrenceShift { get; }

    /// <summary>Whether it follows Balduccini and Gelfond, in whose papers the last time is no step.</summary>
    public bool IsOfPapers => States.ContainsKey(new Signature("h", 2));

    public static bool IsTruthValue(Expr term) => term is { IsConstant: true, Name: "true" or "false" };

    private Signature[] Candidates(IReadOnlyList<string> named, Signature[] usual, string flag)
    {
        if (named.Count == 0) return Array.FindAll(usual, used.Contains);
        return [.. named.SelectMany(Matches).Distinct()];

        Signature[] Matches(string name)
        {
            Signature[] matches = [.. used.Where(one => one.Arity > 0 && (one.Name == name || one.ToString() == name))];
            if (matches.Length == 1) return matches;
            string hint = Spelling.Suggest(name, used.Where(one => !one.IsInternal).Select(one => one.Name));
            throw new UnreadableProgramException(matches.Length == 0
                ? $"{flag} names {name}, and the program has no such predicate with a time{hint}"
                : $"{flag} names {name}, which may be {string.Join(" or ", matches)}; write one of those");
        }
    }

    /// <summary>
    /// Of several usual predicates, takes the one that has a part in the effects of actions. Failing that, it takes the
    /// one that any rule ties to the partners by a common time.
    /// </summary>
    private Signature Choose(Signature[] candidates, Signature[] partners, string role, string usual)
    {
        bool IsEffect(Rule rule, Signature one) =>
            Ties(rule, one, partners) && (LeadsTo(rule, [one], partners) || LeadsTo(rule, partners, [one]));
        Signature[] tied = Array.FindAll(candidates, one => draft.Rules.Exists(rule => IsEffect(rule, one)));
        if (tied is []) tied = Array.FindAll(candidates, one => draft.Rules.Exists(rule => Ties(rule, one, partners)));
        if (tied is []) tied = Array.FindAll(candidates, HasVariableTime);
        if (tied is [var only]) return only;
        throw new UnreadableProgramException(tied is []
            ? $"the program has no rules for {role} as {usual}; --{role} NAME names another such predicate, " +
                $"and --{role} NAME/ARITY,... names predicates whose last argument is the step"
            : $"the program's {role} may be {string.Join(" or ", tied)}; --{role} says which");
    }

    /// <summary>Whether a rule reads one of some predicates, and derives a usual state among some others.</summary>
    private static bool LeadsTo(Rule rule, Signature[] causes, Signature[] effects) =>
        rule.OuterAtoms().Any(atom => causes.Contains(atom.Signature)) &&
        rule.HeadAtoms().Select(head => head.Signature.Unsigned()).Intersect(effects).Any(UsualStates.Contains);

    private bool HasVariableTime(Signature predicate) =>
        atoms.Exists(atom => atom.Signature.Unsigned() == predicate && !atom.Arguments[^1].IsGround);

    private bool Ties(Rule rule, Signature predicate, Signature[] partners)
    {
        IEnumerable<string> TimesOf(Func<Signature, bool> counts) => rule.Atoms()
            .Where(atom => counts(atom.Signature.Unsigned()))
            .SelectMany(atom => atom.Arguments[^1].Variables())
            .Select(variable => variable.Name);
        draft.Budget.Tick(16);
        return TimesOf(one => one == predicate).Intersect(TimesOf(partners.Contains)).Any();
    }

    private SubjectForm FormOf(Signature predicate, IReadOnlyList<string> named)
    {
        bool isUsual = UsualStates.Contains(predicate) || UsualOccurrences.Contains(predicate);
        if (!isUsual && named.Contains(predicate.ToString())) return SubjectForm.WholeAtom;
        if (predicate.Arity == 2) return SubjectForm.FirstArgument;
        return predicate.Arity == 3 && HasTruthValues(predicate) ? SubjectForm.WithTruthValue : SubjectForm.WholeAtom;
    }

    private bool HasTruthValues(Signature predicate)
    {
        if (draft.Sorts?.Predicates.GetValueOrDefault(predicate.Name) is [_, var name, _])
        {
            Sort sort = draft.Sorts.Sorts[name];
            return sort is ListedSort && sort.Members(draft.Symbols, draft.Budget)
                .All(member => draft.Symbols.Show(member) is "true" or "false");
        }
        IEnumerable<Expr> own = atoms.Where(atom => atom.Signature.Unsigned() == predicate)
            .Concat(draft.FactsOf(predicate).Select(fact => fact.SoleHead!));
        Expr[] values = [.. own.Select(atom => atom.Arguments[1]).Where(value => !value.IsVariable)];
        return values.Length > 0 && values.All(IsTruthValue);
    }

    /// <summary>
    /// By how much the times of effects exceed those of their actions. An effect may pass through other predicates
    /// whose last argument is the time, such as <c>caused(F,T)</c>.
    /// </summary>
    private HashSet<long> DelaysOfEffects()
    {
        Dictionary<Signature, long> delays = Occurrences.Keys.ToDictionary(predicate => predicate, _ => 0L);
        HashSet<long> ofEffects = [];
        for (int count = 0; count < delays.Count && ofEffects.Count == 0;)
        {
            count = delays.Count;
            draft.Budget.Tick(16 * draft.Rules.Count);
            (Signature Head, long Delay)[] found = [.. draft.Rules.SelectMany(rule => DelaysOf(rule, delays))];
            foreach ((Signature head, long delay) in found)
            {
                if (States.ContainsKey(head.Unsigned())) ofEffects.Add(delay);
                else delays.TryAdd(head, delay);
            }
        }
        return ofEffects;
    }

    /// <summary>The delay of a rule's head, by each atom of its body whose delay is known.</summary>
    private IEnumerable<(Signature Head, long Delay)> DelaysOf(Rule rule, Dictionary<Signature, long> delays)
    {
        if (rule.DefinedAtom() is not { Arguments: [.., var last] } head) yield break;
        if (draft.TimeOf(last) is not { Variable: not null } time) yield break;
        foreach (Expr cause in rule.OuterAtoms().Where(atom => delays.ContainsKey(atom.Signature)))
        {
            if (draft.TimeOf(cause.Arguments[^1]) is { } start && start.Variable == time.Variable)
                yield return (head.Signature, delays[cause.Signature] + time.Offset - start.Offset);
        }
    }
}
