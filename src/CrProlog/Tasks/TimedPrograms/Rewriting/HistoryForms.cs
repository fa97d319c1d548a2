using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>How a program writes that a fluent was seen false.</summary>
internal enum Denial
{
    /// <summary><c>obs(F,false,T)</c></summary>
    TruthValue,

    /// <summary><c>obs(neg(F),T)</c></summary>
    NegTerm,

    /// <summary><c>-obs(F,T)</c></summary>
    ClassicalNegation,
}

/// <summary>The atoms by which a program is told what happened and what was seen.</summary>
/// <param name="Happened">hpd/2, or hpd/3 with a truth value.</param>
/// <param name="Observed">obs/2 or obs/3.</param>
/// <param name="Denial">The form of a negative observation.</param>
/// <param name="Shift">What the program adds to the number of a step when it speaks of an action.</param>
internal sealed record HistoryForms(Signature Happened, Signature Observed, Denial Denial, int Shift)
{
    public Signature[] Predicates => [Happened, Observed];

    /// <summary>Takes the forms that the rules read. Where they read none, it takes those of the facts.</summary>
    public static HistoryForms Of(Draft draft, Reification reification)
    {
        bool HasFacts(Signature predicate) => draft.PredicatesWithFacts.Contains(predicate);
        Signature Form(string name, bool isShortRead, int usualArity)
        {
            Signature shorter = new(name, 2), longer = new(name, 3);
            if (isShortRead != draft.IsRead(longer)) return isShortRead ? shorter : longer;
            if (isShortRead) return new Signature(name, name == "obs" ? 3 : 2);
            if (HasFacts(longer) || draft.IsRead(shorter)) return longer;
            return HasFacts(shorter) ? shorter : new Signature(name, usualArity);
        }

        Signature happened = Form("hpd", draft.IsRead(new Signature("hpd", 2)), usualArity: 2);
        bool readsShortObs = draft.Rules.Exists(rule => ReadsObservation(rule, draft));
        Signature observed = Form("obs", readsShortObs, usualArity: reification.IsOfPapers ? 2 : 3);
        if (draft.FactsOf(observed).Any(fact => !MayBeObservation(fact.SoleHead!))) observed = new Signature("$obs", 3);
        Signature negated = new("-obs", 2);
        Denial denial = draft.IsRead(negated) || HasFacts(negated) ? Denial.ClassicalNegation : Denial.NegTerm;
        if (observed.Arity == 3) denial = Denial.TruthValue;
        return new HistoryForms(happened, observed, denial, reification.OccurrenceShift);
    }

    public Expr Happening(Expr action, Expr step) => Happened.Arity == 2
        ? Expr.Function(action.Place, Happened.Name, action, step.Plus(Shift))
        : Expr.Function(action.Place, Happened.Name, action, Expr.Function(action.Place, "true"), step.Plus(Shift));

    public Expr Observing(Expr fluent, bool value, Expr time) => Denial switch
    {
        Denial.TruthValue =>
            Expr.Function(fluent.Place, Observed.Name, fluent, Expr.Function(fluent.Place, value ? "true" : "false"),
                time),
        _ when value => Expr.Function(fluent.Place, Observed.Name, fluent, time),
        Denial.NegTerm => Expr.Function(fluent.Place, Observed.Name, Expr.Function(fluent.Place, "neg", fluent), time),
        _ => Expr.Function(fluent.Place, "-" + Observed.Name, fluent, time),
    };

    /// <summary>Whether an atom of a rule is meant for the reports that an action happened.</summary>
    public bool IsHappening(Expr atom) => atom.Signature == Happened && (Happened.Arity == 2 || MayBe(atom, "true"));

    /// <summary>Whether an atom of a rule is meant for the observations with a value.</summary>
    public bool IsObservation(Expr atom, bool value) => atom.Signature.Unsigned() == Observed && Denial switch
    {
        Denial.TruthValue => atom.Signature == Observed && MayBe(atom, value ? "true" : "false"),
        Denial.NegTerm => value != (atom.Arguments[0].Signature == new Signature("neg", 1)),
        _ => value == (atom.Signature == Observed),
    };

    /// <summary>
    /// Facts such as <c>obs(3,4)</c> are about something else. The agent then takes a name of its own.
    /// </summary>
    private static bool MayBeObservation(Expr fact) => fact.Arguments[0].Kind == ExprKind.Function &&
        fact.Arguments[^1].Kind == ExprKind.Value &&
            (fact.Arguments.Length == 2 || Reification.IsTruthValue(fact.Arguments[1]));

    private static bool MayBe(Expr atom, string value) =>
        atom.Arguments[1].IsVariable || atom.Arguments[1].Name == value;

    /// <summary>Whether a rule reads obs/2 as an observation, and not as something else such as an obstacle.</summary>
    private static bool ReadsObservation(Rule rule, Draft draft)
    {
        List<Expr> states = rule.Atoms().FindAll(Standard.IsState);
        bool Fits(Expr observation, Expr state) =>
            observation.Arguments.Zip(state.Arguments)
                .Any(pair => draft.TextOf(pair.First) == draft.TextOf(pair.Second));
        return rule.BodyAtoms().Exists(atom => atom.Signature.Unsigned() == new Signature("obs", 2) &&
            (atom.Arguments[0].Name == "neg" || states.Exists(state => Fits(atom, state))));
    }
}
