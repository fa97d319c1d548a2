namespace CrProlog.Diagnosing;

/// <summary>
/// One random way to a set of faults. While the set does not fit, it gains a fault from a conflict that it misses.
/// </summary>
/// <remarks>
/// Many ways lead to one set. Seen from that set, each step chose among the conflict's faults that the set has. So
/// dividing the set's weight by the chance of those faults together, for each step, makes the expected result the
/// total weight of all sets. That holds whichever conflicts are used, and for any positive appeal of the faults.
/// </remarks>
/// <param name="appeal">By fault, how readily it is picked.</param>
/// <param name="priors">By fault, its prior.</param>
/// <param name="random">Picks the faults.</param>
internal sealed class ConflictWalk(double[] appeal, double[] priors, Random random)
{
    // Each conflict's appeal grows by this part, shared out by the priors of its own faults.
    // Otherwise a likely fault elsewhere in the model could keep one of them from ever being picked.
    private const double PartByPriors = 0.15;

    private readonly List<(int[] Faults, double Appeal, double AppealPerPrior)> steps = [];

    /// <summary>The faults picked so far, in rising order.</summary>
    public int[] Picked { get; private set; } = [];

    /// <summary>Adds one of these faults, none of which may have been picked. Returns it with its chance.</summary>
    public (int Fault, double Chance) PickAmong(int[] faults)
    {
        double total = 0, totalPrior = 0;
        foreach (int fault in faults)
        {
            total += appeal[fault];
            totalPrior += priors[fault];
        }
        double perPrior = totalPrior > 0 ? PartByPriors * total / totalPrior : 0;
        total += perPrior * totalPrior;
        double left = random.NextDouble() * total;
        int place = 0;
        while (place < faults.Length - 1 && (left -= AppealOf(faults[place], perPrior)) >= 0) place++;
        steps.Add((faults, total, perPrior));
        int[] picked = [.. Picked, faults[place]];
        Array.Sort(picked);
        Picked = picked;
        return (faults[place], AppealOf(faults[place], perPrior) / total);
    }

    /// <summary>The logarithm of what the weight of a set that has all picked faults is to be divided by.</summary>
    public double LogChanceWithin(int[] support)
    {
        bool[] has = new bool[appeal.Length];
        foreach (int fault in support) has[fault] = true;
        double logChance = 0;
        foreach ((int[] faults, double total, double perPrior) in steps)
        {
            double within = 0;
            foreach (int fault in faults) within += has[fault] ? AppealOf(fault, perPrior) : 0;
            logChance += Math.Log(within / total);
        }
        return logChance;
    }

    private double AppealOf(int fault, double perPrior) => appeal[fault] + perPrior * priors[fault];
}
