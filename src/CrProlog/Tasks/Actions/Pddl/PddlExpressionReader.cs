using System.Globalization;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>Reads numeric expressions, and the comparisons and updates that are made of them.</summary>
internal sealed class PddlExpressionReader(PddlVocabulary vocabulary, PddlAtomReader atoms)
{
    public const string Duration = "?duration", TotalTime = "total-time";

    /// <summary>
    /// The one of <see cref="Duration"/> and <see cref="TotalTime"/> that has a meaning where it reads now, if any.
    /// </summary>
    public string? Special { get; set; }

    /// <summary>Is set whenever that word is read.</summary>
    public bool HasReadSpecial { get; set; }

    public static double? AsNumber(PddlForm form)
    {
        bool isNumber = double.TryParse(form.Word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    /// <summary>Whether a side of <c>=</c> is a number, and so no object.</summary>
    public bool IsNumeric(PddlForm form) => form.Word switch
    {
        null => true,
        Duration => Special == Duration,
        var word => !vocabulary.HasObject(word)
            && (AsNumber(form) is not null || vocabulary.Functions.ContainsKey(word)),
    };

    public PddlExpression Expression(PddlForm form, PddlVariable[] scope)
    {
        if (AsNumber(form) is { } number) return new PddlNumber(number);
        string? word = form.Word ?? (form.Items.Length == 1 ? form.Head : null);
        if (word == "#t") throw new SyntaxException(form.Place, "continuous effects are not supported", "unsupported");
        if (word is not null && word == Special)
        {
            HasReadSpecial = true;
            return word == Duration ? new PddlDuration() : new PddlTotalTime();
        }
        if (word == TotalTime && !vocabulary.Functions.ContainsKey(word))
            throw new SyntaxException(form.Place, "total-time has a value only in the metric");
        if (word is ['?', ..]) throw new SyntaxException(form.Place, $"{word} has no numeric value here");
        return form switch
        {
            { Head: "+" } => Fold(NumericOperator.Add, Operands(form, scope)),
            { Head: "*" } => Fold(NumericOperator.Multiply, Operands(form, scope)),
            { Head: "-", Items: [_, var negated] } => Negation(Expression(negated, scope)),
            { Head: "-" } => Binary(NumericOperator.Subtract, form, scope),
            { Head: "/" } => Binary(NumericOperator.Divide, form, scope),
            { Head: "is-violated" } =>
                throw new SyntaxException(form.Place, "preferences are not supported", "unsupported"),
            { Items: [var only] } when AsNumber(only) is { } bracketed => new PddlNumber(bracketed),
            _ => new PddlFunctionValue(atoms.FunctionTerm(form, scope)),
        };
    }

    /// <summary>The comparison or its negation. Neither holds where a side has no value.</summary>
    public PddlCondition Comparison(PddlForm form, PddlVariable[] scope, bool isPositive)
    {
        PddlForm[] sides = form.Operands(2, $"({form.Head} NUMBER NUMBER)");
        PddlExpression left = Expression(sides[0], scope), right = Expression(sides[1], scope);
        PddlComparison Exceeds(PddlExpression greater, PddlExpression less, bool isStrict)
        {
            if (!isPositive) (greater, less) = (less, greater);
            NumericRelation relation = isStrict == isPositive ? NumericRelation.AboveZero : NumericRelation.AtLeastZero;
            return new PddlComparison(form.Place, new PddlArithmetic(NumericOperator.Subtract, greater, less),
                relation);
        }

        return form.Head switch
        {
            ">" or ">=" => Exceeds(left, right, isStrict: form.Head == ">"),
            "<" or "<=" => Exceeds(right, left, isStrict: form.Head == "<"),
            _ => new PddlJunction(IsAnd: isPositive,
                [Exceeds(left, right, isStrict: false), Exceeds(right, left, isStrict: false)]),
        };
    }

    public PddlUpdate Update(PddlForm form, PddlVariable[] scope)
    {
        PddlForm[] operands = form.Operands(2, $"({form.Head} (FUNCTION ARGUMENTS) NUMBER)");
        PddlAtom target = atoms.FunctionTerm(operands[0], scope);
        PddlExpression amount = Expression(operands[1], scope);
        target.Predicate.IsChanged = true;
        target.Predicate.IsAssigned |= form.Head is "assign" or "=";
        PddlUpdate Scale(NumericOperator kind) =>
            new(target, IsAssignment: true, new PddlArithmetic(kind, new PddlFunctionValue(target), amount));
        return form.Head switch
        {
            "increase" => new PddlUpdate(target, IsAssignment: false, amount),
            "decrease" => new PddlUpdate(target, IsAssignment: false, Negation(amount)),
            "scale-up" => Scale(NumericOperator.Multiply),
            "scale-down" => Scale(NumericOperator.Divide),
            _ => new PddlUpdate(target, IsAssignment: true, amount),
        };
    }

    private static PddlArithmetic Negation(PddlExpression value) =>
        new(NumericOperator.Subtract, new PddlNumber(0), value);

    // By halves, so that a long sum makes no deep tree.
    private static PddlExpression Fold(NumericOperator kind, ReadOnlySpan<PddlExpression> operands) =>
        operands is [var only]
            ? only
            : new PddlArithmetic(kind, Fold(kind, operands[..(operands.Length / 2)]),
                Fold(kind, operands[(operands.Length / 2)..]));

    private PddlExpression[] Operands(PddlForm form, PddlVariable[] scope) => form.Items.Length > 1
        ? Array.ConvertAll(form.Items[1..], item => Expression(item, scope))
        : throw new SyntaxException(form.Place, $"'{form.Head}' is written as ({form.Head} NUMBER NUMBER)");

    private PddlArithmetic Binary(NumericOperator kind, PddlForm form, PddlVariable[] scope)
    {
        PddlForm[] operands = form.Operands(2, $"({form.Head} NUMBER NUMBER)");
        return new PddlArithmetic(kind, Expression(operands[0], scope), Expression(operands[1], scope));
    }
}
