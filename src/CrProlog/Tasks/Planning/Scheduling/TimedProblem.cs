using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>What a timed plan is wanted for, and how such a plan is valued.</summary>
internal sealed class TimedProblem
{
    // The heaviest action counts for about this much in the estimates.
    private const int Heaviest = 500;

    private readonly double unit;

    public TimedProblem(Domain domain, bool[] start, FluentLiteral[] goal, int? mostSteps, WorkMeter meter)
    {
        Domain = domain;
        Start = start;
        Goal = goal;
        MostSteps = mostSteps;
        Meter = meter;
        FirstValues = [.. domain.Numbers.Start];
        Deadlines = new Deadlines(Frame);
        GoalVariables = goal == domain.Goal ? [.. Frame.GoalVariables] : VariablesOf(goal);
        double heaviest = domain.ActionIds.Select(action => BadnessOf(UsualDuration(action), domain[action].Cost))
            .DefaultIfEmpty().Max();
        unit = heaviest > 0 ? heaviest / Heaviest : 1;
    }

    public Domain Domain { get; }

    public bool[] Start { get; }

    public FluentLiteral[] Goal { get; }

    public int? MostSteps { get; }

    public WorkMeter Meter { get; }

    public double[] FirstValues { get; }

    public Deadlines Deadlines { get; }

    public HashSet<int> GoalVariables { get; }

    public TimeFrame Frame => Domain.Time!;

    public Metric Metric => Domain.Metric!;

    /// <summary>How much worse a plan is for so much time and so much cost.</summary>
    public double BadnessOf(long ticks, long cost) =>
        Metric.TimeWeight * Ticks.ToUnits(ticks) + Metric.CostWeight * cost;

    /// <summary>A badness as the estimates count it.</summary>
    public int WeightOf(double badness) => (int)Math.Min(badness / unit, int.MaxValue / 4);

    /// <summary>The ticks that an action would take at the start, which is all that the estimates know.</summary>
    public long UsualDuration(ActionId action) =>
        Domain[action].Timing!.Course is { } course ? DurationRange.Of(course, FirstValues).Least : 0;

    // A derived atom may read any other.
    private HashSet<int> VariablesOf(FluentLiteral[] goal) =>
        goal.Any(literal => Domain.Defined.Contains(literal.Fluent))
            ? [.. Enumerable.Range(0, Frame.VariableCount)]
            : [.. goal.Select(literal => literal.Fluent.Index)];
}
