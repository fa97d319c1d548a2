namespace CrProlog.Transitions;

internal enum NumericRelation { AtLeastZero, AboveZero, HasValue }

/// <summary>
/// A claim about the quantities. Each is a nameless fluent, which is worked out anew after each step, so conditions on
/// numbers are literals like any others. A test of something that has no value fails.
/// </summary>
internal sealed record NumericTest(NumericExpression Expression, NumericRelation Relation)
{
    /// <summary>Numbers that are closer than this count as equal, so that 0.1 + 0.2 is 0.3.</summary>
    public const double Tolerance = 1e-9;

    public bool HoldsIn(ReadOnlySpan<double> values) => HoldsFor(Expression.ValueIn(values));

    public bool HoldsFor(double value) => Relation switch
    {
        NumericRelation.AtLeastZero => value >= -Tolerance,
        NumericRelation.AboveZero => value > Tolerance,
        _ => !double.IsNaN(value),
    };
}

/// <summary>
/// Where the condition holds, an action assigns the amount to a quantity, or else adds it. Both are read in the state
/// before the action. An action has an obstacle for each case in which an amount has no value, or in which an
/// assignment meets another change of its quantity.
/// </summary>
internal sealed record NumericLaw(Quantity Target, bool IsAssignment, NumericExpression Amount,
    FluentLiteral[] Condition);

/// <summary>The quantities of a domain, and the tests that its conditions make of them.</summary>
internal sealed class Numbers
{
    public List<Term> Names { get; } = [];

    /// <summary>The value of each quantity at s0.</summary>
    public List<double> Start { get; } = [];

    public OrderedDictionary<Fluent, NumericTest> Tests { get; } = [];

    /// <summary>
    /// Whether a quantity can bear on what happens. Otherwise they only count costs, and no state has them.
    /// </summary>
    public bool Matter => Tests.Count > 0;

    /// <summary>
    /// The value as a state keeps it: to 15 digits, of which at most 11 follow the point. Sums of the same decimals
    /// then give the same state in any order.
    /// </summary>
    public static double Canonical(double value)
    {
        if (double.IsNaN(value)) return double.NaN;
        if (double.IsInteger(value)) return value + 0.0;
        int wholeDigits = (int)Math.Ceiling(Math.Log10(1 + Math.Abs(value)));
        return Math.Round(value, Math.Clamp(15 - wholeDigits, 0, 11)) + 0.0;
    }

    public Quantity Add(Term name, double start)
    {
        Names.Add(name);
        Start.Add(start);
        return new Quantity(Start.Count - 1);
    }
}
