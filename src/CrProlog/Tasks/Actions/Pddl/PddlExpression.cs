using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>Arithmetic over numbers and functions.</summary>
internal abstract record PddlExpression
{
    public IEnumerable<PddlAtom> Terms() => this switch
    {
        PddlFunctionValue function => [function.Term],
        PddlArithmetic arithmetic => arithmetic.Left.Terms().Concat(arithmetic.Right.Terms()),
        _ => [],
    };
}

internal sealed record PddlNumber(double Value) : PddlExpression;

internal sealed record PddlFunctionValue(PddlAtom Term) : PddlExpression;

internal sealed record PddlArithmetic(NumericOperator Operator, PddlExpression Left, PddlExpression Right)
    : PddlExpression;

/// <summary><c>?duration</c>, in a durative action.</summary>
internal sealed record PddlDuration : PddlExpression;

/// <summary><c>total-time</c>, in a metric.</summary>
internal sealed record PddlTotalTime : PddlExpression;

/// <summary>Compares an expression with zero.</summary>
internal sealed record PddlComparison(Place Place, PddlExpression Difference, NumericRelation Relation) : PddlCondition;

/// <summary>Assigns the amount to a function, or else adds it.</summary>
internal sealed record PddlUpdate(PddlAtom Target, bool IsAssignment, PddlExpression Amount);

internal sealed record PddlMetric(PddlExpression Expression, bool IsMaximised);

/// <summary>What a durative action has beyond the condition and the effects of its start.</summary>
/// <param name="LowerBounds">On its duration.</param>
/// <param name="UpperBounds">An equation gives the same expression as both bounds.</param>
/// <param name="Invariant">Its <c>over all</c> conditions.</param>
/// <param name="EndCondition">Its <c>at end</c> conditions.</param>
/// <param name="EndEffects">Its <c>at end</c> effects.</param>
/// <param name="ReadsDuration">Whether a condition or an effect has <c>?duration</c>.</param>
internal sealed record PddlCourse(List<PddlExpression> LowerBounds, List<PddlExpression> UpperBounds,
    PddlCondition Invariant, PddlCondition EndCondition, List<PddlEffect> EndEffects, bool ReadsDuration);
