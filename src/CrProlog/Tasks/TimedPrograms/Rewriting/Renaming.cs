using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>
/// Puts the standard predicates in the place of a program's own for states, occurrences and the present.
/// </summary>
internal static class Renaming
{
    // Stands for -val(F,V,T), which says less than that the fluent has the other value.
    private const string Excluded = "#excluded";

    public static void RenameStates(Draft draft, Reification reification)
    {
        Signature[] own = [.. reification.States.Keys, .. reification.Occurrences.Keys];
        IEnumerable<Signature> signed = own.Concat(own.Select(one => one with { Name = "-" + one.Name }));
        draft.Rules.AddRange([.. signed.SelectMany(draft.FactsOf)]);

        bool HasTruthValue(Expr atom) =>
            reification.States.GetValueOrDefault(atom.Signature.Unsigned()) == SubjectForm.WithTruthValue;
        draft.Expand(rule => WithKnownTruthValues(rule, HasTruthValue));
        draft.Rewrite(rule => rule.MapAtoms(atom => Renamed(atom, reification)));
        if (draft.Rules.Find(rule => rule.Derives(Excluded)) is { } first)
            draft.Rules.AddRange(Exclusions(first.Place));
    }

    /// <summary>
    /// Drops what defines the program's own clocks, and lets the rules that read them read the present.
    /// </summary>
    /// <returns>The clocks, and the time that they showed.</returns>
    public static (Signature[] Clocks, long Time) RenameClocks(Draft draft, string? named)
    {
        Signature[] candidates = named is null
            ? [new("now", 1), new("current_step", 1)]
            : [new(named.EndsWith("/1", StringComparison.Ordinal) ? named[..^2] : named, 1)];
        if (named is not (null or "none") && !draft.IsRead(candidates[0]))
            throw new UnreadableProgramException($"--clock names {candidates[0]}, and no rule reads that");

        Expr[] ValuesOf(Signature clock) =>
            [.. draft.DefinitionOf(clock).SelectMany(rule => rule.HeadAtoms()).Select(head => head.Arguments[0])];
        bool IsClock(Signature one) => draft.IsRead(one) && ValuesOf(one).All(value => value.Kind != ExprKind.Function);
        Signature[] clocks = Array.FindAll(candidates, IsClock);
        long time = clocks.Select(draft.OnlyNumberOf).Select(value => draft.TimeOf(value)?.Offset ?? 0).Append(0).Max();

        draft.Rules.RemoveAll(rule => rule.HeadAtoms().Exists(head => clocks.Contains(head.Signature)));
        Expr Renamed(Expr atom) => clocks.Contains(atom.Signature) ? atom.Renamed(Standard.Now) : atom;
        draft.Rewrite(rule => WithLastingNames(rule.MapAtoms(Renamed)));
        return (clocks, time);
    }

    /// <summary>
    /// Gives a rule an instance for true and one for false, wherever a variable stands for a truth value.
    /// </summary>
    private static IEnumerable<Rule> WithKnownTruthValues(Rule rule, Func<Expr, bool> hasTruthValue)
    {
        Expr? open = rule.Atoms().Where(hasTruthValue).Select(atom => atom.Arguments[1])
            .FirstOrDefault(value => !Reification.IsTruthValue(value));
        if (open is null) return [rule];
        if (!open.IsVariable)
            throw new UnreadableProgramException($"cannot tell which truth value is meant in {rule.Place.Quote()}");

        Expr[] values = [Expr.Function(open.Place, "true"), Expr.Function(open.Place, "false")];
        IEnumerable<Element> Instances(Element element) => element.Variables().Exists(one => one.Name == open.Name)
            ? values.Select(value => element.Map(term => term.Substitute(one => one.Name == open.Name ? value : one)))
            : [element];
        IEnumerable<Rule> instances = rule.GlobalNames().Contains(open.Name)
            ? values.Select(value => rule.Substitute(open.Name, value))
            : [rule.MapElements((element, _) => Instances(element))];
        return instances.SelectMany(instance => WithKnownTruthValues(instance, hasTruthValue));
    }

    private static Expr Renamed(Expr atom, Reification reification)
    {
        Signature predicate = atom.Signature.Unsigned();
        bool isState = reification.States.TryGetValue(predicate, out SubjectForm form);
        if (!isState && !reification.Occurrences.TryGetValue(predicate, out form)) return atom;

        bool isNegated = atom.Name != predicate.Name;
        if (form == SubjectForm.WithTruthValue)
        {
            if (isNegated && isState) return atom.Renamed(Excluded);
            isNegated ^= atom.Arguments[1].Name == "false";
        }
        Expr subject = form == SubjectForm.WholeAtom
            ? Expr.Function(atom.Place, predicate.Name, atom.Arguments[..^1])
            : atom.Arguments[0];
        string name = isState ? Standard.Holds : Standard.Occurs;
        Expr time = atom.Arguments[^1].Plus(isState ? 0 : -reification.OccurrenceShift);
        return Expr.Function(atom.Place, isNegated ? "-" + name : name, subject, time);
    }

    /// <summary>The constraints that classical negation stood for.</summary>
    private static IEnumerable<Rule> Exclusions(Place place)
    {
        var fluent = Expr.Variable(place, "F");
        var time = Expr.Variable(place, "T");
        Rule Exclusion(string state, string value) => Rule.Constraint(place,
            Standard.Literal(state, fluent, time),
                Standard.Literal(Excluded, fluent, Expr.Function(place, value), time));
        return [Exclusion(Standard.Holds, "true"), Exclusion(Standard.HoldsNot, "false")];
    }

    /// <summary>
    /// The name of a cr-rule may have all its variables. The one for the present would give it another name at each
    /// step, so a constant takes its place there.
    /// </summary>
    private static Rule WithLastingNames(Rule rule)
    {
        if (rule.VariableForNow() is not { } now) return rule;
        bool HasName(Expr atom) =>
            Standard.IsSwitch(atom.Signature) || atom.Name == Reserved.RuleName || atom.Signature == Signature.Prefer;
        Expr Lasting(Expr variable) => variable.Name == now ? Expr.Function(variable.Place, "now") : variable;
        return rule.MapAtoms(atom => HasName(atom) ? atom.Substitute(Lasting) : atom);
    }
}
