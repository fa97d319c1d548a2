using CrProlog.Syntax;

namespace CrProlog.Actions;

/// <summary>Reads conditions and effects. A scope lists the variables that are bound, the innermost last.</summary>
internal sealed class PddlFormulaReader
{
    private readonly PddlTask task;
    private readonly Diagnostics diagnostics;

    public PddlFormulaReader(PddlTask task, Diagnostics diagnostics)
    {
        this.task = task;
        this.diagnostics = diagnostics;
        Atoms = new PddlAtomReader(task.Vocabulary, diagnostics);
        Expressions = new PddlExpressionReader(task.Vocabulary, Atoms);
    }

    public PddlAtomReader Atoms { get; }

    public PddlExpressionReader Expressions { get; }

    public PddlVariable[] Variables(ReadOnlySpan<PddlForm> list)
    {
        List<PddlVariable> variables = [];
        HashSet<string> names = [];
        foreach ((PddlForm item, PddlForm? type) in PddlVocabulary.TypedList(list))
        {
            string name = item.VariableName();
            if (!names.Add(name)) throw new SyntaxException(item.Place, $"{name} is in this list twice");
            variables.Add(new PddlVariable(name, task.Slots++, task.Vocabulary.TypeOf(type, diagnostics)));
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
            case "=" when Array.TrueForAll(form.Items, item => !Expressions.IsNumeric(item)):
                PddlForm[] terms = form.Operands(2, "(= TERM TERM)");
                return new PddlEquality(Atoms.Argument(terms[0], scope), Atoms.Argument(terms[1], scope), isPositive);
            case "=" or "<" or ">" or "<=" or ">=":
                return Expressions.Comparison(form, scope, isPositive);
            case "when" when IsKeyword(form):
                throw new SyntaxException(form.Place,
                    "'when' can stand only in an effect; in a condition, write (imply CONDITION CONDITION)");
            case "at" or "over" when HasList(form):
                throw MisplacedMoment(form);
            case "preference" when IsKeyword(form):
                throw new SyntaxException(form.Place, "preferences are not supported", "unsupported");
            default:
                return Atoms.Atom(form, scope, isPositive);
        }
    }

    /// <param name="form">An effect.</param>
    /// <param name="scope">The variables that are bound.</param>
    /// <param name="context">
    /// Has no changes yet, but the variables and conditions around the form, if there are any.
    /// </param>
    public List<PddlEffect> Effects(PddlForm form, PddlVariable[] scope, PddlEffect? context = null)
    {
        List<PddlEffect> effects = [context ?? new PddlEffect([], PddlJunction.True)];
        AddEffects(form, scope, effects[0], effects);
        return effects.FindAll(effect => effect.Changes.Count + effect.Updates.Count > 0);
    }

    /// <summary>The atoms of an action's :observe.</summary>
    public PddlAtom[] Observed(PddlForm form, PddlVariable[] scope)
    {
        if (form.List("an atom in brackets") is []) return [];
        if (form.Head == "and") return [.. form.Items[1..].SelectMany(part => Observed(part, scope))];
        if (HasList(form)) throw form.Expected("an atom to observe, or several in (and ...)");
        task.FirstUncertainty ??= form.Place;
        PddlAtom atom = Atoms.Atom(form, scope);
        atom.Predicate.IsUncertain = true;
        return [atom];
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
                effects.Add(context.Inner([.. context.Variables, .. bound], context.Condition));
                AddEffects(operands[1], [.. scope, .. bound], effects[^1], effects);
                break;
            case "when":
                PddlForm[] sides = form.Operands(2, "(when CONDITION EFFECT)");
                PddlJunction both = new(IsAnd: true, [context.Condition, Condition(sides[0], scope)]);
                effects.Add(context.Inner(context.Variables, both));
                AddEffects(sides[1], scope, effects[^1], effects);
                break;
            case "not":
                context.Changes.Add(Change(form.Operands(1, "(not ATOM)")[0], scope, isPositive: false));
                break;
            case "increase" or "decrease" or "assign" or "scale-up" or "scale-down" when IsKeyword(form)
                || HasList(form):
                if (context.Picks is not [])
                    throw new SyntaxException(form.Place,
                        "an outcome cannot change a number or a cost; put this outside 'oneof'", "unsupported");
                context.Updates.Add(Expressions.Update(form, scope));
                break;
            case "oneof" when IsKeyword(form):
                AddOutcomes(form, scope, context, effects);
                break;
            case "probabilistic" when IsKeyword(form):
                throw new SyntaxException(form.Place,
                    "probabilistic effects are not supported; list the outcomes as in (oneof EFFECT EFFECT)",
                    "unsupported");
            case "at" or "over" when HasList(form):
                throw MisplacedMoment(form);
            case "=" when HasList(form):
                throw new SyntaxException(form.Place,
                    "'=' compares; to give a function a value, write (assign FUNCTION NUMBER)");
            case "or" or "exists" or "imply" or "=" or "<" or ">" or "<=" or ">=":
                throw new SyntaxException(form.Place, $"'{form.Head}' can stand in a condition, but not in an effect");
            default:
                context.Changes.Add(Change(form, scope, isPositive: true));
                break;
        }
    }

    private void AddOutcomes(PddlForm form, PddlVariable[] scope, PddlEffect context, List<PddlEffect> effects)
    {
        PddlForm[] alternatives = form.Items[1..];
        if (alternatives is [])
            throw new SyntaxException(form.Place, "'oneof' needs an effect to choose; (and) is one that does nothing");
        task.FirstUncertainty ??= form.Place;
        PddlOneof oneof = new(form.Place, context.Variables, alternatives.Length);
        foreach ((int number, PddlForm alternative) in alternatives.Index())
        {
            effects.Add(context.Inner(context.Variables,
                context.Condition) with
            { Picks = [.. context.Picks, new(oneof, number)] });
            AddEffects(alternative, scope, effects[^1], effects);
        }
    }

    // The arguments of an atom are words.
    private static bool HasList(PddlForm form) => Array.Exists(form.Items, item => item.Word is null);

    private static SyntaxException MisplacedMoment(PddlForm form) => new(form.Place,
        "'at start', 'over all' and 'at end' stand only in a (:durative-action ...), "
        + "outside 'or', 'imply', 'exists' and each other");

    private bool IsKeyword(PddlForm form) => !task.Vocabulary.Predicates.ContainsKey(form.Head!);

    public PddlAtom Change(PddlForm form, PddlVariable[] scope, bool isPositive)
    {
        PddlAtom atom = Atoms.Atom(form, scope, isPositive);
        if (atom.Predicate.IsDerived)
            throw new SyntaxException(form.Place, $"{atom.Predicate.Name} is derived, so no action can change it",
            "defined-fluent");
        atom.Predicate.IsChanged = true;
        return atom;
    }
}
