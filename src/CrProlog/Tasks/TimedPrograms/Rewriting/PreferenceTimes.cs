using CrProlog.Lowering;
using CrProlog.Syntax;

namespace CrProlog.TimedPrograms;

/// <summary>Proves from the rules that further steps add no preference over the cr-rules of earlier ones.</summary>
internal sealed class PreferenceTimes(Draft draft, TimeArguments times, Staging staging)
{
    private readonly PredicateKinds kinds = new(draft, times);

    /// <summary>Whether each preference is a fact once its worse name exists, and the better one is no later.</summary>
    public bool AreSettled() =>
        draft.Program.Switches.All(family => family.Functor is not null) &&
        draft.DefinitionOf(Signature.Prefer).TrueForAll(IsSettled);

    private bool IsSettled(Rule rule)
    {
        if (rule.DefinedAtom() is not { Arguments: [var better, var worse] }) return false;
        if (!TryReadTime(better, out NameTime? ofBetter) || !TryReadTime(worse, out NameTime? ofWorse)) return false;
        if (ofBetter is not null && (ofBetter.Variable != ofWorse?.Variable || ofBetter.Lag > ofWorse.Lag))
            return false;

        bool IsLasting(Expr atom) => atom is { Name: Standard.Time, Arguments: [var time] }
            ? time.IsVariable && time.Name == ofWorse?.Variable && rule.OuterAtoms().Contains(atom)
            : kinds.IsFixed(atom.Signature);
        return rule.BodyAtoms().TrueForAll(IsLasting);
    }

    /// <summary>Returns false unless the name has no time, or a plain variable for it.</summary>
    private bool TryReadTime(Expr name, out NameTime? time)
    {
        time = null;
        if (name.Kind != ExprKind.Function) return false;
        SwitchFamily[] named = [.. draft.Program.Switches.Where(family =>
            family.Functor == name.Name && family.LabelArity == name.Arguments.Length)];
        if (!named.Any(family => times.IsTimed(family.Predicate))) return true;

        // A label of SPARC's may leave the time out, and then stands for the instances of all times.
        if (named is not [{ Predicate: var predicate }] || predicate.Arity != name.Arguments.Length) return false;
        if (times.TimeOf(name.Renamed(predicate.Name)) is not { IsVariable: true } variable) return false;
        time = new NameTime(variable.Name, staging.LagOf(predicate));
        return time.Lag >= 0;
    }

    /// <summary>The variable for the time in a cr-rule's name, and how much later its stage is.</summary>
    private sealed record NameTime(string Variable, long Lag);
}
