using CrProlog.Syntax;

namespace CrProlog.Actions;

/// <summary>
/// Reads atoms and function terms, and checks their arguments. A scope lists the bound variables, the innermost last.
/// </summary>
internal sealed class PddlAtomReader(PddlVocabulary vocabulary, Diagnostics diagnostics)
{
    public PddlAtom Atom(PddlForm form, PddlVariable[] scope, bool isPositive = true)
    {
        if (form.Items is []) throw form.Expected("an atom such as (on a b)");
        return Apply(vocabulary.PredicateOf(form.Items[0]), form.Place, form.Items[1..],
            scope) with
        { IsPositive = isPositive };
    }

    /// <summary>A function without arguments needs no brackets.</summary>
    public PddlAtom FunctionTerm(PddlForm form, PddlVariable[] scope)
    {
        if (form is { Word: null, Items: [] }) throw form.Expected("a function such as (distance a b)");
        PddlForm[] items = form.Word is null ? form.Items : [form];
        return Apply(vocabulary.FunctionOf(items[0]), form.Place, items[1..], scope);
    }

    public PddlArgument Argument(PddlForm form, PddlVariable[] scope) => form.Word is ['?', ..]
        ? new PddlArgument(VariableOf(form, scope).Slot, IsVariable: true)
        : new PddlArgument(vocabulary.ObjectOf(form), IsVariable: false);

    private static PddlVariable VariableOf(PddlForm form, PddlVariable[] scope)
    {
        if (Array.FindLast(scope, variable => variable.Name == form.Word) is { } bound) return bound;
        string hint = Spelling.Suggest(form.Word!, scope.Select(variable => variable.Name));
        throw new SyntaxException(form.Place,
            $"the variable {form.Word} is no parameter, and no quantifier binds it{hint}", "pddl-undeclared");
    }

    private PddlAtom Apply(PddlPredicate predicate, Place place, PddlForm[] items, PddlVariable[] scope)
    {
        int wanted = predicate.Types.Length;
        if (items.Length != wanted)
            throw new SyntaxException(place,
                $"{predicate.Name} takes {wanted} argument{(wanted == 1 ? "" : "s")}, not {items.Length}",
                "wrong-arity");
        PddlArgument[] arguments = Array.ConvertAll(items, item => Argument(item, scope));
        for (int i = 0; i < wanted; i++)
        {
            PddlType type = predicate.Types[i];
            PddlType? declared = arguments[i].IsVariable ? VariableOf(items[i], scope).Type : null;
            if (declared?.MayShareWith(type) ?? type.Members.Contains(arguments[i].Number)) continue;
            string isInstead = declared is null ? "is" : $"is of the type {declared.Name},";
            diagnostics.Warning(place,
                $"{items[i].Word} {isInstead} not of the type {type.Name}, which {predicate.Name} takes there",
                "pddl-wrong-type");
        }
        return new PddlAtom(place, predicate, arguments, IsPositive: true);
    }
}
