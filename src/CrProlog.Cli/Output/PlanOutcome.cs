namespace CrProlog.Cli.Output;

/// <summary>
/// What a search for plans came to, in the words that all formats share. Until it is concluded, it is that of a stopped
/// search.
/// </summary>
internal sealed class PlanOutcome
{
    private Plan? last;

    // Whether a search for a cheapest plan, without a bound on the steps, has settled for less.
    private bool isBestEffort;

    /// <summary>Whether any plan would do.</summary>
    public bool IsQuick { get; init; }

    public long Count { get; private set; }

    public double? Cost => last?.Value;

    /// <summary>The times of the last plan; null if it has none.</summary>
    public Plan? TimedPlan => last?.Schedule is null ? null : last;

    /// <summary>Why there is no plan, where that is proven and a reason was found.</summary>
    public string? Reason { get; set; }

    /// <summary>The cost, and the makespan if there is one and it differs.</summary>
    public string Measure => last?.Makespan switch
    {
        null => $"cost {PlanText.Number(Cost ?? 0)}",
        { } makespan when makespan == Cost => $"makespan {PlanText.Time(makespan)}",
        { } makespan => $"makespan {PlanText.Time(makespan)}, cost {PlanText.Number(Cost ?? 0)}",
    };

    /// <summary>Whether the cost is the number of steps.</summary>
    public bool HasUnitCosts => last?.Value == last?.Actions.Count && TimedPlan is null;

    /// <summary>Whether it is proven that no plan of any length costs less.</summary>
    public bool IsCheapest { get; private set; }

    /// <summary>Whether no larger bound could change the result.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>Null if the search was stopped.</summary>
    public int? Horizon { get; private set; }

    /// <summary>What limits the result, or why there is none.</summary>
    public string? Note { get; private set; } = "stopped; the search is incomplete";

    /// <summary>How good the plan is, if it is not proven cheapest as a matter of course.</summary>
    public string? Quality => (Count > 0 && (IsQuick || isBestEffort || TimedPlan is not null), IsCheapest) switch
    {
        (false, _) => null,
        (true, true) => "proven cheapest",
        (true, false) => "not proven cheapest",
    };

    public ExitCode ExitCode => (Count, IsComplete) switch
    {
        ( > 0, _) => ExitCode.Answered,
        (_, true) => ExitCode.NoAnswer,
        (_, false) => ExitCode.Stopped,
    };

    public void Add(Plan plan) => (last, Count, IsCheapest) = (plan, Count + 1, plan.IsCheapest);

    public void Conclude(ActionSequence<Plan> plans, int? mostSteps)
    {
        Horizon = plans.Horizon;
        if (Count == 0)
        {
            (IsComplete, Note) = (plans.IsComplete, WhyNone(plans, mostSteps));
            return;
        }

        // A quick plan may be proven cheapest only after it was found.
        IsCheapest |= plans.IsComplete;
        List<string> limits = [];
        isBestEffort = !IsQuick && !IsCheapest && (mostSteps is null || TimedPlan is not null);
        if (isBestEffort) limits.Add("--any with --time-limit searches on for a better plan");
        else if (!IsQuick && !IsCheapest)
            limits.Add($"a plan of more than {mostSteps} steps may cost less; --max-steps raises that");
        if (!plans.CoversAllModels) limits.Add($"checked {EntailmentReport.UpTo(plans.Horizon)}");
        (IsComplete, Note) = (limits.Count == 0, limits.Count == 0 ? null : string.Join("; ", limits));
    }

    private static string WhyNone(ActionSequence<Plan> plans, int? mostSteps) =>
        (plans.IsConsistent, plans.IsComplete, mostSteps) switch
        {
            (false, true, _) => "no plan: the description has no model",
            (false, false, _) => $"no plan: the description has no model ({EntailmentReport.UpTo(plans.Horizon)})",
            (true, true, null) => "no plan of any length",
            (true, false, null) => "no plan was found; the times or durations that were not tried may allow one",
            (true, true, _) => $"no plan of up to {mostSteps} steps, nor of any length",
            (true, false, _) => $"no plan of up to {mostSteps} steps; --max-steps raises that",
        };
}
