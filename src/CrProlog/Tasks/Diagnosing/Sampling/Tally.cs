namespace CrProlog.Diagnosing;

/// <summary>The draws of one round of importance sampling, and how far their estimates can be trusted.</summary>
/// <param name="logMostLikelihood">No case makes the readings likelier than this. It is 0 without readings.</param>
internal sealed class Tally(double logMostLikelihood)
{
    // The margin is this many standard errors of a share of one half. It is wide enough for all suspects at once.
    private const double StandardErrors = 3.5;

    // With fewer effective draws than this, even the standard error is unknown.
    private const double FewestEffective = 20;

    // Cases that this many draws are expected to reach are all missed one time in a hundred.
    private const double MostUnseenDraws = 4.6;

    // The weights of the hits before any readings.
    private readonly List<double> logPriorWeights = [];
    private double logHeaviestMiss = double.NegativeInfinity;

    /// <summary>The cases that were reached, each with the logarithm of its importance weight.</summary>
    public List<(Candidate Case, double LogWeight)> Hits { get; } = [];

    /// <summary>All draws, with those that reached no case.</summary>
    public int Draws { get; set; }

    public void NoteHit(Candidate found, double logPriorWeight, double logLikelihood)
    {
        Hits.Add((found, logPriorWeight + logLikelihood));
        logPriorWeights.Add(logPriorWeight);
    }

    /// <summary>Notes the weight that a draw would have had, if it had reached a case.</summary>
    public void NoteMiss(double logWeight) => logHeaviestMiss = Math.Max(logHeaviestMiss, logWeight);

    /// <summary>
    /// How far an estimated probability may be from the true one. Uneven weights count as fewer draws. Cases that are
    /// rarely drawn may not have shown up at all, so the weight of the heaviest draw that missed is added.
    /// </summary>
    public double Margin()
    {
        if (Hits.Count == 0) return 1;
        (double logTotal, double effective) = Sum([.. Hits.Select(hit => hit.LogWeight)]);
        if (effective < FewestEffective) return 1;
        double ofNoise = StandardErrors * 0.5 / Math.Sqrt(effective);
        return Math.Min(1, ofNoise + Math.Exp(logHeaviestMiss - logTotal) + ShareOfUnseen(logTotal));
    }

    /// <summary>The logarithm of the sum of some weights, and how many even ones they are worth.</summary>
    private static (double LogTotal, double Effective) Sum(List<double> logWeights)
    {
        double greatest = logWeights.Max();
        List<double> weights = logWeights.ConvertAll(logWeight => Math.Exp(logWeight - greatest));
        double total = weights.Sum();
        return (greatest + Math.Log(total), total * total / weights.Sum(weight => weight * weight));
    }

    /// <summary>
    /// The draws take no account of the readings. So a rare fault that fits those far better than the hits do may never
    /// have been drawn, and this is the most that such faults could add.
    /// </summary>
    private double ShareOfUnseen(double logTotal)
    {
        (double logPriorTotal, double effective) = Sum(logPriorWeights);
        double gain = Math.Exp(logMostLikelihood + logPriorTotal - logTotal) - 1;
        return Math.Max(0, gain) * MostUnseenDraws / effective;
    }
}
