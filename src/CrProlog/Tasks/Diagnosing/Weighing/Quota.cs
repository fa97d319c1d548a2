using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>
/// How many diagnoses a question gathers. Work is the solver's own count, so no result depends on the clock.
/// </summary>
/// <param name="Needed">How many it must gather.</param>
/// <param name="Wanted">How many it gathers while there is work to spare.</param>
internal sealed record Quota(int Needed, int Wanted)
{
    private const long Unlimited = long.MaxValue / 2;

    // A result leaves about half of a sample, so a large first one serves several questions. On circuits, later samples
    // of 32 and of 64 lead to the same number of measurements.
    private const int Fewest = 10, FirstSample = 256, LaterSample = 48;

    // For a later question. The floor lets a small program weigh all that is wanted; above it the work grows with the
    // program.
    private const long LeastWork = 100_000, WorkPerVariable = 8, LikeliestFactor = 10, FirstFactor = 8;

    /// <summary>The work to spare in the lightest tier, which has most of the probability.</summary>
    public long WorkForLikeliest { get; private init; } = Unlimited;

    /// <summary>The work to spare in heavier tiers.</summary>
    public long WorkForOthers { get; private init; } = Unlimited;

    /// <summary>
    /// The work after which even needed diagnoses stay unranked, if they are proven to be negligible.
    /// </summary>
    public long WorkForNegligible { get; private init; } = Unlimited;

    /// <summary>Whether needed diagnoses may stay unranked even if they are not negligible.</summary>
    public bool IsHasty { get; private init; }

    public bool MayLeaveUnranked => WorkForNegligible != Unlimited;

    /// <summary>For the diagnoses that the probabilities are shares of.</summary>
    public static Quota OfSample(DiagnosisOptions options, Solver solver, bool isFirst)
    {
        int needed = options.MaxDiagnoses == 0
            ? int.MaxValue
            : Math.Max(options.MaxDiagnoses, options.SampleSize ?? Fewest);
        if (options.SampleSize is not null) return new Quota(needed, needed);
        if (options.MaxDiagnoses == 0) return new Quota(needed, needed) { WorkForLikeliest = 0, WorkForOthers = 0 };

        long factor = isFirst ? FirstFactor : 1, work = Math.Max(LeastWork, WorkPerVariable * solver.Variables);
        return new Quota(needed, Math.Max(needed, isFirst ? FirstSample : LaterSample))
        {
            WorkForLikeliest = factor * LikeliestFactor * work,
            WorkForOthers = factor * work,
            WorkForNegligible =
                (isFirst ? FirstFactor / 2 : 1) * needed / Fewest * solver.Budget.Tuning.WorkForNegligible,
        };
    }

    /// <summary>The same numbers, but only for as long as this work lasts.</summary>
    public Quota Within(long work) => this with
    {
        IsHasty = true,
        WorkForLikeliest = Math.Min(WorkForLikeliest, work / 2),
        WorkForOthers = Math.Min(WorkForOthers, work / 2),
        WorkForNegligible = work,
    };

    /// <summary>For the diagnoses that are listed.</summary>
    public Quota Only(int listed) => this with { Needed = listed, Wanted = listed };
}

/// <summary>
/// A search may give up once the solver has done this much work, and has proved that the rest weigh at least so much.
/// </summary>
internal readonly record struct Patience(long Work, long Weight)
{
    public bool IsOver(Solver solver, long lowerBound) => solver.Work >= Work && lowerBound >= Weight;
}
