using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>Reads one durative action, and sorts its conditions and effects by their moments.</summary>
internal sealed class PddlDurativeReader(PddlFormulaReader formulas)
{
    public static readonly string[] Parts = [":parameters", ":duration", ":condition", ":effect"];

    private readonly List<PddlExpression> lowerBounds = [], upperBounds = [];
    private readonly List<PddlEffect> startEffects = [], endEffects = [];

    private enum Moment { Start, All, End }

    private PddlExpressionReader Expressions => formulas.Expressions;

    public PddlAction Read(PddlForm name, PddlVariable[] parameters, Dictionary<string, PddlForm> parts)
    {
        if (!parts.TryGetValue(":duration", out PddlForm? duration))
            throw new SyntaxException(name.Place, "this durative action has no :duration");
        AddBounds(duration, parameters);

        Expressions.Special = PddlExpressionReader.Duration;
        Expressions.HasReadSpecial = false;
        try
        {
            Conditions conditions = parts.TryGetValue(":condition", out PddlForm? condition)
                ? Read(condition, parameters)
                : Conditions.None;
            if (parts.TryGetValue(":effect", out PddlForm? effect)) AddEffects(effect, parameters, [], Conditions.None);
            if (Expressions.HasReadSpecial && lowerBounds.Count + upperBounds.Count == 0)
                throw new SyntaxException(duration.Place,
                    "the action reads ?duration, so that needs a value or a bound", "unsupported");
            PddlCourse course =
                new(lowerBounds, upperBounds, conditions.All, conditions.End, endEffects, Expressions.HasReadSpecial);
            return new PddlAction(name.Word!, parameters, conditions.Start, startEffects)
            {
                Place = name.Place,
                Course = course
            };
        }
        finally
        {
            Expressions.Special = null;
        }
    }

    private static Moment? MomentOf(PddlForm form) => form.Items switch
    {
        [{ Word: "at" }, { Word: "start" }, { Word: null }] => Moment.Start,
        [{ Word: "at" }, { Word: "end" }, { Word: null }] => Moment.End,
        [{ Word: "over" }, { Word: "all" }, { Word: null }] => Moment.All,
        _ => null,
    };

    private static bool IsContinuous(PddlForm form) => form.Word == "#t" || Array.Exists(form.Items, IsContinuous);

    private static SyntaxException LacksMoment(PddlForm form, string moments) => form.Items switch
    {
        [{ Word: "at" or "over" }, { Word: "start" or "end" or "all" }, _, _, ..] =>
            new SyntaxException(form.Place,
                $"'{form.Head} {form.Items[1].Word}' takes one formula; join several with 'and'"),
        _ => new SyntaxException(form.Place, $"in a durative action this must stand in {moments}"),
    };

    private void AddBounds(PddlForm form, PddlVariable[] scope)
    {
        const string Shape = "a duration such as (= ?duration 5)";
        if (form.List(Shape) is [] || form.Head == "and")
        {
            foreach (PddlForm part in form.Items.Skip(1)) AddBounds(part, scope);
            return;
        }
        if (MomentOf(form) is { } moment)
        {
            if (moment != Moment.Start)
                throw new SyntaxException(form.Place,
                    "a bound on the duration that is read after the start is not supported", "unsupported");
            AddBounds(form.Items[2], scope);
            return;
        }
        if (form is not { Head: "=" or "<=" or ">=" or "<" or ">", Items: [_, var left, var right] })
            throw form.Expected(Shape);
        bool isOnLeft = left.Word == PddlExpressionReader.Duration;
        if (!isOnLeft && right.Word != PddlExpressionReader.Duration) throw form.Expected(Shape);

        PddlExpression bound = Expressions.Expression(isOnLeft ? right : left, scope);
        bool isUpper = form.Head[0] == '<' == isOnLeft;
        if (form.Head is "<" or ">")
            bound = new PddlArithmetic(NumericOperator.Add, bound, new PddlNumber(Ticks.ToUnits(isUpper ? -1 : 1)));
        if (form.Head == "=" || isUpper) upperBounds.Add(bound);
        if (form.Head == "=" || !isUpper) lowerBounds.Add(bound);
    }

    private Conditions Read(PddlForm form, PddlVariable[] scope)
    {
        if (form.List("a condition in brackets") is [] || form.Head == "and")
            return Conditions.Both([.. form.Items.Skip(1).Select(part => Read(part, scope))]);
        if (MomentOf(form) is { } moment) return Conditions.At(moment, formulas.Condition(form.Items[2], scope));
        if (form is { Head: "not", Items: [_, var negated] } && MomentOf(negated) is { } instant and not Moment.All)
            return Conditions.At(instant, formulas.Condition(negated.Items[2], scope, isPositive: false));
        if (form.Head == "preference")
            throw new SyntaxException(form.Place, "preferences are not supported", "unsupported");
        if (form.Head != "forall") throw LacksMoment(form, "(at start ...), (over all ...) or (at end ...)");

        PddlForm[] operands = form.Operands(2, "(forall (VARIABLES) CONDITION)");
        PddlVariable[] bound = formulas.Variables(operands[0].List("variables in brackets"));
        Conditions body = Read(operands[1], [.. scope, .. bound]);
        PddlCondition Quantify(PddlCondition part) =>
            part.IsEmpty ? part : new PddlQuantifier(IsUniversal: true, bound, part);
        return new Conditions(Quantify(body.Start), Quantify(body.All), Quantify(body.End));
    }

    /// <param name="form">An effect.</param>
    /// <param name="parameters">Those of the action.</param>
    /// <param name="quantified">The variables of each <c>forall</c> around it.</param>
    /// <param name="when">The conditions of each <c>when</c> around it.</param>
    private void AddEffects(PddlForm form, PddlVariable[] parameters, PddlVariable[] quantified, Conditions when)
    {
        PddlVariable[] scope = [.. parameters, .. quantified];
        if (form.List("an effect in brackets") is [] || form.Head == "and")
        {
            foreach (PddlForm part in form.Items.Skip(1)) AddEffects(part, parameters, quantified, when);
        }
        else if (form.Head == "forall")
        {
            PddlForm[] operands = form.Operands(2, "(forall (VARIABLES) EFFECT)");
            AddEffects(operands[1], parameters,
                [.. quantified, .. formulas.Variables(operands[0].List("variables in brackets"))], when);
        }
        else if (form.Head == "when")
        {
            PddlForm[] sides = form.Operands(2, "(when CONDITION EFFECT)");
            Conditions more = Read(sides[0], scope);
            if (!more.All.IsEmpty)
                throw new SyntaxException(sides[0].Place,
                    "an effect that depends on an 'over all' condition is not supported", "unsupported");
            AddEffects(sides[1], parameters, quantified, Conditions.Both([when, more]));
        }
        else if (MomentOf(form) == Moment.Start)
        {
            if (!when.End.IsEmpty)
                throw new SyntaxException(form.Place, "an effect at the start cannot depend on a condition at the end");
            startEffects.AddRange(formulas.Effects(form.Items[2], scope, new PddlEffect(quantified, when.Start)));
        }
        else if (MomentOf(form) == Moment.End)
        {
            endEffects.AddRange(
                formulas.Effects(form.Items[2], scope, new PddlEffect(quantified, when.End) { AtStart = when.Start }));
        }
        else if (IsContinuous(form))
            throw new SyntaxException(form.Place, "continuous effects are not supported", "unsupported");
        else throw LacksMoment(form, "(at start ...) or (at end ...)");
    }

    private sealed record Conditions(PddlCondition Start, PddlCondition All, PddlCondition End)
    {
        public static Conditions None { get; } = new(PddlJunction.True, PddlJunction.True, PddlJunction.True);

        public static Conditions At(Moment moment, PddlCondition condition) => moment switch
        {
            Moment.Start => None with { Start = condition },
            Moment.All => None with { All = condition },
            _ => None with { End = condition },
        };

        public static Conditions Both(Conditions[] parts)
        {
            PddlJunction Join(Func<Conditions, PddlCondition> pick) =>
                new(IsAnd: true, [.. parts.SelectMany(part => pick(part).Conjuncts())]);
            return new Conditions(Join(part => part.Start), Join(part => part.All), Join(part => part.End));
        }
    }
}
