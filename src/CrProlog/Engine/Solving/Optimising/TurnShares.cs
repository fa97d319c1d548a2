namespace CrProlog.Solving;

/// <summary>
/// How cores and descent share the search. With unequal weights, cores go on making small gains for ever, so they keep their share
/// only while they close much of the gap. With equal weights each core is a whole step, so any gain counts, and so does a small gap.
/// </summary>
internal sealed class TurnShares(Objective objective)
{
    private const double Headway = 0.4, LeastOfCores = 1 / 16.0, LeastOfDescent = 1 / 4.0;
    private const int SmallGap = 4;

    // Short searches are mostly ended by descent, and would only pay for another try of the cores.
    private const int RoundsBeforeRecovery = 10;

    private readonly long? step = objective.CommonWeight;
    private int rounds;

    public double OfCores { get; private set; } = 1;

    /// <summary>Given how much the cores have just raised the lower bound.</summary>
    public double OfDescent(long gain) => gain >= step ? LeastOfDescent : 1;

    public void NoteRound(long gain, long gap)
    {
        bool keepsShare = gain >= (gain + gap) * Headway || gain >= step || gap <= SmallGap * step;

        // A small share can never close much of the gap. So it is judged by what a whole turn would gain at its rate.
        bool regainsShare = ++rounds > RoundsBeforeRecovery && gain / OfCores >= gain + gap;
        OfCores = keepsShare || regainsShare ? 1 : Math.Max(OfCores / (step is null ? 4 : 2), LeastOfCores);
    }
}
