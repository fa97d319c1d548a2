namespace CrProlog.Transitions;

/// <summary>A number that actions change, by its place among those of a domain.</summary>
internal readonly record struct Quantity(int Index);

internal enum NumericOperator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Least,
    Greatest,

    /// <summary>The multiple of the right operand that is nearest to the left one.</summary>
    RoundTo,
}

/// <summary>
/// Arithmetic over quantities. NaN stands for "no value", and whatever reads it or divides by zero has no value either.
/// Equal expressions are equal records.
/// </summary>
internal abstract record NumericExpression
{
    /// <summary>Folds the operation if both operands are constants, or if one has no value.</summary>
    public static NumericExpression Of(NumericOperator kind, NumericExpression left, NumericExpression right) =>
        (left, right) switch
        {
            (NumericConstant first, NumericConstant second) =>
                new NumericConstant(NumericOperation.Apply(kind, first.Value, second.Value)),
            (NumericConstant { Value: double.NaN }, _) => left,
            (_, NumericConstant { Value: double.NaN }) => right,
            _ => new NumericOperation(kind, left, right),
        };

    /// <param name="values">The value of each quantity.</param>
    public abstract double ValueIn(ReadOnlySpan<double> values);

    /// <summary>The quantities that it reads, perhaps with repeats.</summary>
    public IEnumerable<Quantity> Quantities() => this switch
    {
        QuantityValue read => [read.Quantity],
        NumericOperation operation => operation.Left.Quantities().Concat(operation.Right.Quantities()),
        _ => [],
    };

    /// <summary>The same expression, with what the function returns in the place of each quantity.</summary>
    public NumericExpression Replace(Func<QuantityValue, NumericExpression> replacement) => this switch
    {
        QuantityValue read => replacement(read),
        NumericOperation operation =>
            Of(operation.Operator, operation.Left.Replace(replacement), operation.Right.Replace(replacement)),
        _ => this,
    };

    /// <summary>How much the value grows when a quantity grows by 1; null if the expression is not linear.</summary>
    public Dictionary<Quantity, double>? Slopes()
    {
        Dictionary<Quantity, double> slopes = [];
        return AddSlopes(slopes, factor: 1) ? slopes : null;
    }

    private bool AddSlopes(Dictionary<Quantity, double> slopes, double factor)
    {
        if (this is QuantityValue read) slopes[read.Quantity] = slopes.GetValueOrDefault(read.Quantity) + factor;
        if (this is not NumericOperation(var kind, var left, var right)) return true;
        return (kind, left, right) switch
        {
            (NumericOperator.Add, _, _) => left.AddSlopes(slopes, factor) && right.AddSlopes(slopes, factor),
            (NumericOperator.Subtract, _, _) => left.AddSlopes(slopes, factor) && right.AddSlopes(slopes, -factor),
            (NumericOperator.Multiply, NumericConstant times, _) => right.AddSlopes(slopes, factor * times.Value),
            (NumericOperator.Multiply, _, NumericConstant times) => left.AddSlopes(slopes, factor * times.Value),
            (NumericOperator.Divide, _, NumericConstant { Value: not 0 } by) =>
                left.AddSlopes(slopes, factor / by.Value),
            _ => false,
        };
    }
}

internal sealed record NumericConstant(double Value) : NumericExpression
{
    public override double ValueIn(ReadOnlySpan<double> values) => Value;
}

internal sealed record QuantityValue(Quantity Quantity) : NumericExpression
{
    public override double ValueIn(ReadOnlySpan<double> values) => values[Quantity.Index];
}

internal sealed record NumericOperation(NumericOperator Operator, NumericExpression Left, NumericExpression Right)
    : NumericExpression
{
    // A sum that is this much smaller than its terms is only their rounding error.
    private const double Cancellation = 1e-15;

    public static double Apply(NumericOperator kind, double left, double right)
    {
        double result = kind switch
        {
            NumericOperator.Add => Sum(left, right),
            NumericOperator.Subtract => Sum(left, -right),
            NumericOperator.Multiply => left * right,
            NumericOperator.Divide => left / right,
            NumericOperator.Least => Math.Min(left, right),
            NumericOperator.Greatest => Math.Max(left, right),
            _ => Math.Round(left / right, MidpointRounding.AwayFromZero) * right,
        };
        return double.IsFinite(result) ? result : double.NaN;
    }

    public override double ValueIn(ReadOnlySpan<double> values) =>
        Apply(Operator, Left.ValueIn(values), Right.ValueIn(values));

    private static double Sum(double left, double right) =>
        Math.Abs(left + right) < Cancellation * Math.Abs(left) ? 0 : left + right;
}
