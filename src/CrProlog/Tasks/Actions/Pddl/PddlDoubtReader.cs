using CrProlog.Collections;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Reads <c>unknown</c>, <c>oneof</c> and <c>or</c> in :init. An atom that stands in one of them is open: it is not
/// false merely because :init does not list it.
/// </summary>
internal sealed class PddlDoubtReader(PddlTask task, PddlAtomReader atoms, Budget budget)
{
    public void Read(PddlForm form)
    {
        task.FirstUncertainty ??= form.Place;
        if (form.Head == "unknown") Open(atoms.Atom(form.Operands(1, "(unknown ATOM)")[0], []));
        else task.Doubts.Add(Formula(form));
    }

    /// <summary>Notes that :init lists the negation of an atom. That says something only if the atom is open.</summary>
    public void Deny(PddlAtom atom)
    {
        if (atom.Predicate.Open.Find(atom.Objects()) >= 0) task.Doubts.Add(new Negation(Open(atom)));
    }

    private static Junction AnyOf(ActionFormula[] parts) => new(IsAnd: false, parts);

    /// <summary>
    /// No two parts hold if no two in either half do, and the halves do not both have one. That avoids n² pairs.
    /// </summary>
    private static IEnumerable<ActionFormula> AtMostOne(ActionFormula[] parts)
    {
        if (parts.Length < 2) return [];
        ActionFormula[] first = parts[..(parts.Length / 2)];
        ActionFormula[] second = parts[(parts.Length / 2)..];
        return [AnyOf([new Negation(AnyOf(first)), new Negation(AnyOf(second))]), .. AtMostOne(first),
            .. AtMostOne(second)];
    }

    private ActionFormula Formula(PddlForm form)
    {
        budget.Tick();
        bool isConnective =
            form.Head is "and" or "or" or "oneof" or "not" && !task.Vocabulary.Predicates.ContainsKey(form.Head);
        if (!isConnective) return Open(atoms.Atom(form, []));
        if (form.Head == "not") return new Negation(Formula(form.Operands(1, "(not ATOM)")[0]));

        ActionFormula[] parts = Array.ConvertAll(form.Items[1..], Formula);
        if (form.Head == "and") return new Junction(IsAnd: true, parts);
        if (parts is [])
            throw new SyntaxException(form.Place, $"this '{form.Head}' lists nothing, so no initial state fits it");
        if (form.Head == "or") return AnyOf(parts);

        // The formula repeats each part, so it would grow exponentially with the nesting.
        if (form.Items[1..].Any(HasOneof))
            throw new SyntaxException(form.Place, "in :init, one 'oneof' cannot stand inside another", "unsupported");
        return new Junction(IsAnd: true, [AnyOf(parts), .. AtMostOne(parts)]);
    }

    private static bool HasOneof(PddlForm form) => form.Head == "oneof" || form.Items.Any(HasOneof);

    private Holds Open(PddlAtom atom)
    {
        PddlPredicate predicate = atom.Predicate;
        if (predicate.IsDerived)
            throw new SyntaxException(atom.Place, $"{predicate.Name} is derived, so the initial state cannot list it",
                "defined-fluent");
        predicate.IsUncertain = true;
        predicate.Open.Add(atom.Objects());
        task.OpenAtoms.Add(atom);
        return new Holds(new Fluent(task.OpenAtoms.Count).Positive, Situation: 0, After: []);
    }
}
