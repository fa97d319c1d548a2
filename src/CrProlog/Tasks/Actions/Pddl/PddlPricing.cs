using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Turns a metric into the costs of actions. That is exact where the metric is a weighted sum, and each action makes it
/// worse by a fixed amount or not at all. Otherwise an action's cost is only what it would do to the metric at the
/// start.
/// </summary>
internal sealed class PddlPricing
{
    private const int MostDecimals = 9;

    private readonly Domain domain;
    private readonly double[] start;
    private readonly Dictionary<Quantity, double> slopes;
    private readonly double sign;
    private bool isExact, onlyWorsens;

    private PddlPricing(Domain domain, Metric metric)
    {
        this.domain = domain;
        start = [.. domain.Numbers.Start];
        Dictionary<Quantity, double>? linear = metric.Expression.Slopes();
        isExact = linear is not null && !double.IsNaN(metric.ValueIn(start, totalTime: 0));
        onlyWorsens = isExact;
        slopes = linear ?? new() { [metric.TotalTime] = metric.IsMaximised ? -1 : 1 };
        sign = metric.IsMaximised ? -1 : 1;
    }

    /// <summary>Sets the cost of each action, and the metric of the domain unless the costs say all.</summary>
    public static void Price(Domain domain, PddlMetric? written, PddlNumbers numbers, Budget budget)
    {
        if (written is null && domain.Time is null) return;
        Quantity totalTime = numbers.AddHidden(PddlExpressionReader.TotalTime);
        numbers.Special = new QuantityValue(totalTime);
        Metric metric =
            new(numbers.Ground(written?.Expression ?? new PddlTotalTime()), totalTime, written?.IsMaximised == true);
        metric = new PddlPricing(domain, metric).Price(metric, budget);

        NumericExpression timeless =
            metric.Expression.Replace(read => read.Quantity == totalTime ? new NumericConstant(1) : read);
        if (!metric.IsSumOfCosts && domain.Time is null
            && numbers.Test(timeless, NumericRelation.HasValue) is [var hasValue])
            metric = metric with { HasValue = hasValue };

        // What total-cost is at the start has never been counted in the cost of a plan.
        bool startsAtZero = written?.Expression is PddlFunctionValue { Term.Predicate.Name: PddlVocabulary.TotalCost }
            || metric.ValueIn([.. domain.Numbers.Start], totalTime: 0) == 0;
        bool costsSayAll =
            metric is { IsSumOfCosts: true, CostWeight: 1, IsMaximised: false } && startsAtZero && domain.Time is null;
        domain.Metric = costsSayAll ? null : metric;
    }

    private static bool IsWhole(double cost) => Math.Abs(cost - Math.Round(cost)) <= 1e-13 * cost;

    private Metric Price(Metric metric, Budget budget)
    {
        double perTime = sign * slopes.GetValueOrDefault(metric.TotalTime);
        bool readsTime = metric.Expression.Quantities().Contains(metric.TotalTime);
        bool prefersFewerSteps = !readsTime || (metric.Expression.Slopes() is not null && perTime >= 0);
        if (perTime < 0) isExact = onlyWorsens = false;
        if (domain.Time?.Scheduled.Any(scheduled =>
            scheduled.Event.Change.Updates.Exists(law => slopes.ContainsKey(law.Target))) == true)
            isExact = false;

        double perStep = domain.Time is null ? perTime : 0;
        double[] costs = [.. domain.Actions.Select(action => CostOf(action, perStep, budget))];
        double scale = ScaleFor(costs);
        bool isOnlyTime = domain.Time is not null && Array.TrueForAll(costs, cost => cost == 0);

        // An estimate of 0 would let a search wander, and an agent counts steps where only time is measured.
        int least = isOnlyTime || (!isExact && domain.Time is null) ? 1 : 0;
        for (int i = 0; i < costs.Length; i++)
            domain.Actions[i].Cost = Math.Max(least, (int)Math.Round(costs[i] * scale));
        return metric with
        {
            TimeWeight = domain.Time is null ? 0 : Math.Max(0, perTime),
            CostWeight = isOnlyTime ? 0 : 1 / scale,
            IsSumOfCosts = isExact,
            OnlyWorsens = onlyWorsens,
            PrefersFewerSteps = prefersFewerSteps,
        };
    }

    private double CostOf(GroundAction action, double perStep, Budget budget)
    {
        budget.Tick();
        double cost = perStep;
        IEnumerable<NumericLaw> updates =
            action.Timing is { Course: { } course } timing
                ? timing.Start.Change.Updates.Concat(course.End.Change.Updates)
                : action.Updates;
        foreach (NumericLaw law in updates)
        {
            if (!slopes.TryGetValue(law.Target, out double slope) || slope == 0) continue;
            double change = law.Amount.ValueIn(start) - (law.IsAssignment ? start[law.Target.Index] : 0);
            bool isFixed = law is { IsAssignment: false, Amount: NumericConstant };
            isExact &= isFixed && law.Condition is [];
            onlyWorsens &= isFixed && sign * slope * change >= 0;
            if (double.IsFinite(slope * change)) cost += sign * slope * change;
        }
        isExact &= cost >= 0;
        return Math.Max(0, cost);
    }

    /// <summary>
    /// The least power of ten that makes all the costs whole. If there is none, they are rounded, and so are estimates.
    /// </summary>
    private double ScaleFor(double[] costs)
    {
        double dearest = costs.DefaultIfEmpty().Max();
        for (int decimals = 0; decimals <= MostDecimals; decimals++)
        {
            double scale = Math.Pow(10, decimals);
            if (dearest * scale <= GroundAction.MostCost && Array.TrueForAll(costs, cost => IsWhole(cost * scale)))
                return scale;
        }
        isExact = false;
        return GroundAction.MostCost / dearest / 1000;
    }
}
