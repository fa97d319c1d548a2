using System.Numerics;
using CrProlog.Restoring;
using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>
/// The switches' rarities as integer weights for the optimiser. The diagnoses of one total weight form a tier.
/// </summary>
internal sealed class Scale
{
    // Two diagnoses are ranked in the right order unless their probabilities differ by about a billionth.
    private const double ExactUnit = 1.0 / (1L << 32);

    // The faults of one rough weight are within a factor of about seven of each other, or of the likeliest fault's odds
    // if that is more.
    private const double SmallestRoughUnit = 2;

    private const double NegligibleOdds = 1000;

    private readonly long[] weights;

    private Scale(double[] rarities, double unit, Views views)
    {
        weights = Array.ConvertAll(rarities, rarity => Math.Max(1, (long)Math.Round(rarity / unit)));
        long divisor = weights.Distinct().Aggregate(0L,
            (common, weight) => (long)BigInteger.GreatestCommonDivisor(common, weight));
        for (int fault = 0; fault < weights.Length; fault++) weights[fault] /= divisor;
        Negligible = (long)Math.Ceiling(Math.Log(NegligibleOdds) / unit / Math.Max(1, divisor));
        IsUniform = Array.TrueForAll(weights, weight => weight == 1);
        Objective = new Objective(views.Switches.Literals.Select((literal, fault) =>
            new Weighted(literal, weights[fault])));
    }

    /// <summary>Whether a diagnosis weighs as much as it has faults.</summary>
    public bool IsUniform { get; }

    /// <summary>A diagnosis that is this much heavier than another is at most a thousandth as likely.</summary>
    public long Negligible { get; }

    public Objective Objective { get; }

    /// <summary>Lighter means likelier.</summary>
    public static Scale Exact(Priors priors, Views views) => new(priors.Rarities, ExactUnit, views);

    /// <summary>
    /// Diagnoses that are about equally likely share a tier, so that its sample does not favour the likelier.
    /// </summary>
    public static Scale Rough(Priors priors, Views views) =>
        new(priors.Rarities, Math.Max(SmallestRoughUnit, priors.Rarities.DefaultIfEmpty().Min()), views);

    public long WeightOf(int[] support) => support.Sum(fault => weights[fault]);
}
