namespace CrProlog.Transitions;

/// <summary>What makes one plan for a PDDL problem better than another.</summary>
/// <param name="Expression">Read in the last state.</param>
/// <param name="TotalTime">
/// The quantity that stands for the makespan, or for the number of steps where none takes time.
/// </param>
/// <param name="IsMaximised">Whether more is better.</param>
internal sealed record Metric(NumericExpression Expression, Quantity TotalTime, bool IsMaximised)
{
    /// <summary>How much worse a unit of time makes a timed plan.</summary>
    public double TimeWeight { get; init; }

    /// <summary>How much worse a unit of <see cref="GroundAction.Cost"/> makes a plan.</summary>
    public double CostWeight { get; init; } = 1;

    /// <summary>Whether the two weights say all. Otherwise the costs of the actions are only estimates.</summary>
    public bool IsSumOfCosts { get; init; }

    /// <summary>Whether no action can make it better.</summary>
    public bool OnlyWorsens { get; init; }

    /// <summary>Whether more time is sure to make it no better.</summary>
    public bool PrefersFewerSteps { get; init; }

    /// <summary>
    /// If the costs are estimates and no action takes time: holds where the metric has a value. A search that has it in
    /// its goal keeps all the quantities that the metric reads.
    /// </summary>
    public FluentLiteral? HasValue { get; init; }

    public double ValueIn(double[] values, double totalTime)
    {
        double[] final = [.. values];
        final[TotalTime.Index] = totalTime;
        return Numbers.Canonical(Expression.ValueIn(final));
    }

    /// <summary>
    /// For a sum of costs: its value after a plan that makes it so much worse than it is at the start.
    /// </summary>
    public double After(double badness, double[] start) =>
        Numbers.Canonical(ValueIn(start, 0) + (IsMaximised ? -badness : badness));

    /// <summary>A number that is lower for a better value. Having no value is worst.</summary>
    public double Badness(double value)
    {
        if (double.IsNaN(value)) return double.MaxValue;
        return IsMaximised ? -value : value;
    }
}
