using System.Globalization;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>Reads conditions and effects. A scope lists the variables that are bound, the innermost last.</summary>
internal sealed class PddlFormulaReader(PddlTask task)
{
    public const string TotalCost = "total-cost";

    private const string NoNumbers = "numeric fluents are not supported; only (increase (total-cost) ...) is";

    /// <summary>A cost that is written as a number.</summary>
    public static int Cost(PddlForm form)
    {
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingSign;
        if (!decimal.TryParse(form.Word, Style, CultureInfo.InvariantCulture, out decimal number)) throw form.Expected("a number");
        if (decimal.IsInteger(number) && number is >= 0 and <= GroundAction.MostCost) return (int)number;
        throw new SyntaxException(form.Place, $"a cost is a whole number from 0 to {GroundAction.MostCost}, and this is {form.Word}",
            "bad-cost");
    }

    public PddlVariable[] Variables(ReadOnlySpan<PddlForm> list)
    {
        List<PddlVariable> variables = [];
        HashSet<string> names = [];
        foreach ((PddlForm item, PddlForm? type) in PddlVocabulary.TypedList(list))
        {
            string name = item.VariableName();
            if (!names.Add(name)) throw new SyntaxException(item.Place, $"{name} is in this list twice");
            variables.Add(new PddlVariable(name, task.Slots++, task.Vocabulary.TypeOf(type)));
        }
        return [.. variables];
    }

    /// <summary>The condition, or its negation.</summary>
    public PddlCondition Condition(PddlForm form, PddlVariable[] scope, bool isPositive = true)
    {
        if (form.List("a condition in brackets") is []) return new PddlJunction(IsAnd: isPositive, []);
        switch (form.Head)
        {
            case "and" or "or":
                PddlCondition[] parts = Array.ConvertAll(form.Items[1..], part => Condition(part, scope, isPositive));
                return new PddlJunction(IsAnd: form.Head == "and" == isPositive, parts);
            case "not":
                return Condition(form.Operands(1, "(not CONDITION)")[0], scope, !isPositive);
            case "imply":
                PddlForm[] sides = form.Operands(2, "(imply CONDITION CONDITION)");
                PddlCondition premise = Condition(sides[0], scope, !isPositive);
                return new PddlJunction(IsAnd: !isPositive, [premise, Condition(sides[1], scope, isPositive)]);
            case "forall" or "exists":
                PddlForm[] operands = form.Operands(2, $"({form.Head} (VARIABLES) CONDITION)");
                PddlVariable[] bound = Variables(operands[0].List("variables in brackets"));
                PddlCondition body = Condition(operands[1], [.. scope, .. bound], isPositive);
                return new PddlQuantifier(IsUniversal: form.Head == "forall" == isPositive, bound, body);
            case "=" when Array.TrueForAll(form.Items, item => item.Word is not null):
                PddlForm[] terms = form.Operands(2, "(= TERM TERM)");
                return new PddlEquality(Argument(terms[0], scope), Argument(terms[1], scope), isPositive);
            case "=" or "<" or ">" or "<=" or ">=":
                throw new SyntaxException(form.Place, NoNumbers, "unsupported");
            case "preference" when IsKeyword(form):
                throw new SyntaxException(form.Place, "preferences are not supported", "unsupported");
            default:
                return Atom(form, scope, isPositive);
        }
    }

    public List<PddlEffect> Effects(PddlForm form, PddlVariable[] parameters)
    {
        List<PddlEffect> effects = [new PddlEffect([], PddlJunction.True)];
        AddEffects(form, parameters, effects[0], effects);
        return effects.FindAll(effect => effect.Changes.Count + effect.Charges.Count > 0);
    }

    public PddlAtom Atom(PddlForm form, PddlVariable[] scope, bool isPositive = true)
    {
        if (form.Items is []) throw form.Expected("an atom such as (on a b)");
        return Apply(task.Vocabulary.PredicateOf(form.Items[0]), form, scope) with { IsPositive = isPositive };
    }

    public PddlAtom FunctionTerm(PddlForm form, PddlVariable[] scope)
    {
        if (form.Items is []) throw form.Expected("a function such as (distance a b)");
        if (form.Head is "+" or "-" or "*" or "/")
            throw new SyntaxException(form.Place, "arithmetic on numeric fluents is not supported; a cost is a number or one function",
                "unsupported");
        return Apply(task.Vocabulary.FunctionOf(form.Items[0]), form, scope);
    }

    private void AddEffects(PddlForm form, PddlVariable[] scope, PddlEffect context, List<PddlEffect> effects)
    {
        if (form.List("an effect in brackets") is []) return;
        switch (form.Head)
        {
            case "and":
                foreach (PddlForm part in form.Items[1..]) AddEffects(part, scope, context, effects);
                break;
            case "forall":
                PddlForm[] operands = form.Operands(2, "(forall (VARIABLES) EFFECT)");
                PddlVariable[] bound = Variables(operands[0].List("variables in brackets"));
                effects.Add(new PddlEffect([.. context.Variables, .. bound], context.Condition));
                AddEffects(operands[1], [.. scope, .. bound], effects[^1], effects);
                break;
            case "when":
                PddlForm[] sides = form.Operands(2, "(when CONDITION EFFECT)");
                PddlJunction both = new(IsAnd: true, [context.Condition, Condition(sides[0], scope)]);
                effects.Add(new PddlEffect(context.Variables, both));
                AddEffects(sides[1], scope, effects[^1], effects);
                break;
            case "not":
                context.Changes.Add(Change(form.Operands(1, "(not ATOM)")[0], scope, isPositive: false));
                break;
            case "increase" when form.Items is [_, { Head: TotalCost } or { Word: TotalCost }, ..]:
                context.Charges.Add(Charge(form.Operands(2, "(increase (total-cost) COST)")[1], scope));
                break;
            case "increase" or "decrease" or "assign" or "scale-up" or "scale-down" when IsKeyword(form):
                throw new SyntaxException(form.Place, NoNumbers, "unsupported");
            case "oneof" or "probabilistic" when IsKeyword(form):
                throw new SyntaxException(form.Place, "nondeterministic and probabilistic effects are not supported", "unsupported");
            case "or" or "exists" or "imply" or "=":
                throw new SyntaxException(form.Place, $"'{form.Head}' can stand in a condition, but not in an effect");
            default:
                context.Changes.Add(Change(form, scope, isPositive: true));
                break;
        }
    }

    private bool IsKeyword(PddlForm form) => !task.Vocabulary.Predicates.ContainsKey(form.Head!);

    private PddlAtom Change(PddlForm form, PddlVariable[] scope, bool isPositive)
    {
        PddlAtom atom = Atom(form, scope, isPositive);
        if (atom.Predicate.IsDerived) throw new SyntaxException(form.Place, $"{atom.Predicate.Name} is derived, so no action can change it",
            "defined-fluent");
        atom.Predicate.IsChanged = true;
        return atom;
    }

    private PddlCharge Charge(PddlForm amount, PddlVariable[] scope)
    {
        if (amount.Word is not null) return new PddlCharge(amount.Place, Cost(amount), null);
        if (amount.Head == TotalCost) throw new SyntaxException(amount.Place, NoNumbers, "unsupported");
        return new PddlCharge(amount.Place, 0, FunctionTerm(amount, scope));
    }

    private PddlAtom Apply(PddlPredicate predicate, PddlForm form, PddlVariable[] scope)
    {
        (int wanted, int given) = (predicate.Types.Length, form.Items.Length - 1);
        if (given != wanted)
            throw new SyntaxException(form.Place, $"{predicate.Name} takes {wanted} argument{(wanted == 1 ? "" : "s")}, not {given}",
                "wrong-arity");
        return new PddlAtom(form.Place, predicate, Array.ConvertAll(form.Items[1..], item => Argument(item, scope)), IsPositive: true);
    }

    private PddlArgument Argument(PddlForm form, PddlVariable[] scope)
    {
        if (form.Word is not ['?', ..]) return new PddlArgument(task.Vocabulary.ObjectOf(form), IsVariable: false);
        if (Array.FindLast(scope, variable => variable.Name == form.Word) is { } bound)
            return new PddlArgument(bound.Slot, IsVariable: true);
        string hint = Spelling.Suggest(form.Word, scope.Select(variable => variable.Name));
        throw new SyntaxException(form.Place, $"the variable {form.Word} is no parameter, and no quantifier binds it{hint}",
            "pddl-undeclared");
    }
}
