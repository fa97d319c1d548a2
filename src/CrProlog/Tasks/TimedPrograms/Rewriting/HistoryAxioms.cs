using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>Adds the axioms that a program lacks for hearing what happened and what was seen.</summary>
internal sealed class HistoryAxioms
{
    private const string Denied = "#denied";

    private readonly Draft draft;
    private readonly HistoryForms history;
    private readonly TimeArguments times;
    private readonly PredicateKinds kinds;

    /// <exception cref="UnreadableProgramException">
    /// The program seems to have a clock that the agent does not know.
    /// </exception>
    public HistoryAxioms(Draft draft, HistoryForms history, int openingStep, AgentOptions options)
    {
        this.draft = draft;
        this.history = history;
        times = new TimeArguments(draft, history.Predicates, []);
        kinds = new PredicateKinds(draft, times);
        if (options.Clock is null) RefuseUnknownClock(openingStep);

        List<Rule> hearing =
            draft.Rules.FindAll(rule => Hears(rule, atom => atom.Signature.Unsigned() == history.Observed));
        DoubtsSensors = hearing.Exists(rule => !IsFirm(rule));
        AddForActions();
        foreach (bool value in (bool[])[true, false])
        {
            if (!hearing.Exists(rule => Hears(rule, atom => history.IsObservation(atom, value))))
                AddRealityCheck(value);
        }
    }

    /// <summary>The axioms that were added, in words.</summary>
    public List<string> Supplied { get; } = [];

    /// <summary>Whether the program's own rules decide if an observation is to be believed.</summary>
    public bool DoubtsSensors { get; }

    /// <summary>Whether a rule draws a conclusion about a time from what is told of any time.</summary>
    private bool Hears(Rule rule, Func<Expr, bool> isTold) =>
        rule.OuterAtoms().Any(atom => isTold(atom) && !atom.Arguments[^1].IsGround) &&
        rule.HeadAtoms().TrueForAll(head => head.Name == Reserved.Weak || times.TimeOf(head) is { IsGround: false });

    /// <summary>Whether a rule that hears an observation ties it to the state, and leaves no way out.</summary>
    private bool IsFirm(Rule rule) => rule.Kind != HeadKind.Choice && kinds.VaryingAtoms(rule).Concat(rule.HeadAtoms())
        .All(atom => Standard.IsState(atom) || atom.Signature.Unsigned() == history.Observed);

    /// <summary>
    /// A fact that bounds what is heard may be a clock, unless it lies after the program's own history. It is then
    /// taken as written, and a message beyond it is refused.
    /// </summary>
    private void RefuseUnknownClock(int openingStep)
    {
        foreach (Rule rule in draft.Rules.Where(rule =>
            Hears(rule, atom => history.Predicates.Contains(atom.Signature))))
        {
            HashSet<string> steps = times.VariablesOf(rule);
            bool IsComparedWithStep(Expr bound) => rule.Body.Any(literal =>
                TimeBound.Of(literal, bound.Name, draft.Symbols) is { } compared && steps.Contains(compared.Variable));
            foreach (Expr atom in rule.OuterAtoms())
            {
                if (atom.Arguments is not [{ IsVariable: true } bound] || !IsComparedWithStep(bound)) continue;
                if (draft.TimeOf(draft.OnlyNumberOf(atom.Signature)) is not { } last || last.Offset > openingStep)
                    continue;
                throw new UnreadableProgramException(
                    $"the program hears only up to the step in {atom.Signature}, by {rule.Place.Quote()}; if that " +
                    $"is the present, --clock {atom.Name} lets the agent set it, and otherwise say --clock none");
            }
        }
    }

    private void AddForActions()
    {
        List<Rule> hearing = draft.Rules.FindAll(rule => Hears(rule, history.IsHappening));
        List<Rule> direct = hearing.FindAll(rule => rule.Derives(Standard.Occurs));
        if (!LeadsToOccurrence(hearing))
        {
            (Expr action, Expr step) = Variables("the rule that what happened occurred");
            Add(Rule.Normal(action.Place, Standard.Literal(Standard.Occurs, action, step).Atom,
                Happening(action, step)));
        }
        else if (direct is [_, ..] && direct.TrueForAll(IsOnlyRestricted) && !direct.Exists(IsGeneral))
        {
            // The program's own rules leave some reports out. Such a message is to be refused, not ignored.
            (Expr action, Expr step) = Variables("the check that a reported action is heard");
            Add(Rule.Constraint(action.Place, Happening(action, step),
                Standard.Literal(Standard.Occurs, action, step).Negated));
        }

        // In the theory of intentions, an action of the agent's occurs only if it was attempted.
        Signature attempt = new("attempt", 2);
        if (draft.Rules.Exists(rule =>
            rule.IsConstraint() && rule.OuterAtoms(Sign.Not).Any(one => one.Signature == attempt)))
        {
            (Expr action, Expr step) = Variables("the rule that the agent attempted what it did");
            Expr attempted = Expr.Function(action.Place, attempt.Name, action, step.Plus(history.Shift));
            Add(Rule.Normal(action.Place, attempted, Happening(action, step),
                Standard.Literal(Standard.Event, action).Negated));
        }
    }

    private bool IsOnlyRestricted(Rule rule) => rule.DefinedAtom() is not null && kinds.VaryingAtoms(rule) is [_];

    private bool IsGeneral(Rule rule) => rule.SoleHead!.Arguments[0].IsVariable && rule.Body.All(literal =>
        literal is AtomLiteral { Atom: var atom } && (history.IsHappening(atom) || atom.Name == Standard.Time));

    /// <summary>
    /// Whether some of the rules derive an occurrence, directly or through other predicates but states.
    /// </summary>
    private bool LeadsToOccurrence(List<Rule> rules)
    {
        HashSet<Signature> reached = [];
        for (List<Rule> next = rules; next is not [];)
        {
            draft.Budget.Tick(draft.Rules.Count);
            if (next.Exists(rule => rule.Derives(Standard.Occurs))) return true;
            Signature[] heads = [.. next.SelectMany(rule => rule.HeadAtoms())
                .Where(head => !Standard.IsState(head)).Select(head => head.Signature).Where(reached.Add)];
            next = draft.Rules.FindAll(rule => rule.OuterAtoms().Any(atom => heads.Contains(atom.Signature)));
        }
        return false;
    }

    private void AddRealityCheck(bool value)
    {
        (Expr fluent, Expr time) = Variables($"the reality check for fluents seen {(value ? "true" : "false")}");
        AtomLiteral holds = Standard.Literal(Standard.Holds, fluent, time);
        var check = Rule.Constraint(fluent.Place, new AtomLiteral(history.Observing(fluent, value, time)),
            value ? holds.Negated : holds);
        if (value && history.Denial == Denial.NegTerm)
        {
            // The atom obs(F,T) also matches obs(neg(G),T).
            Expr denial = history.Observing(fluent, value: false, time);
            draft.Rules.Add(Rule.Normal(fluent.Place, denial.Renamed(Denied), new AtomLiteral(denial)));
            check = check.Requiring(Standard.Literal(Denied, fluent, time).Negated);
        }
        Add(check);
    }

    private static (Expr Subject, Expr Time) Variables(string description)
    {
        Place place = Standard.Supplied(description);
        return (Expr.Variable(place, "X"), Expr.Variable(place, "T"));
    }

    private AtomLiteral Happening(Expr action, Expr step) => new(history.Happening(action, step));

    private void Add(Rule axiom)
    {
        draft.Rules.Add(axiom);
        Supplied.Add(axiom.Place.Text.ToString());
    }
}
