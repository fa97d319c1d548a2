namespace CrProlog.Diagnosing;

/// <summary>The draws of one round of importance sampling, and how far their estimates can be trusted.</summary>
internal sealed class Tally
{
    // The margin is this many standard errors of a share of one half. It is wide enough for all suspects at once.
    private const double StandardErrors = 3.5;

    // With fewer effective draws than this, even the standard error is unknown.
    private const double FewestEffective = 20;

    private double logHeaviestMiss = double.NegativeInfinity;

    /// <summary>The cases that were reached, each with the logarithm of its importance weight.</summary>
    public List<(Candidate Case, double LogWeight)> Hits { get; } = [];

    /// <summary>All draws, with those that reached no case.</summary>
    public int Draws { get; set; }

    /// <summary>Notes the weight that a draw would have had, if it had reached a case.</summary>
    public void NoteMiss(double logWeight) => logHeaviestMiss = Math.Max(logHeaviestMiss, logWeight);

    /// <summary>
    /// How far an estimated probability may be from the true one. Uneven weights count as fewer draws. Cases that are
    /// rarely drawn may not have shown up at all, so the weight of the heaviest draw that missed is added.
    /// </summary>
    public double Margin()
    {
        if (Hits.Count == 0) return 1;
        double greatest = Hits.Max(hit => hit.LogWeight);
        double[] weights = [.. Hits.Select(hit => Math.Exp(hit.LogWeight - greatest))];
        double total = weights.Sum();
        double effective = total * total / weights.Sum(weight => weight * weight);
        if (effective < FewestEffective) return 1;
        return Math.Min(1, StandardErrors * 0.5 / Math.Sqrt(effective) + Math.Exp(logHeaviestMiss - greatest) / total);
    }
}
