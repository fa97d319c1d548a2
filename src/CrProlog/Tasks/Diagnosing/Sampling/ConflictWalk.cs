namespace CrProlog.Diagnosing;

/// <summary>
/// One random way to a set of faults. While the set does not fit, it gains a fault from a conflict that it misses, and
/// the faults that come before that one in the conflict are barred from it.
/// </summary>
/// <remarks>
/// So exactly one way leads to each set. Dividing a set's weight by the chance of that way makes the expected result the
/// total weight of all sets (Knuth, 1975). Without the bar, a likely fault that is in every conflict would end nearly
/// every walk, and the large diagnoses without it would never be seen.
/// </remarks>
/// <param name="problem">The priors.</param>
/// <param name="random">Picks the faults.</param>
internal sealed class ConflictWalk(DiagnosisProblem problem, Random random)
{
    // The cases found so far can mislead at every step of a long walk, so this part of the walks ignores them.
    private const double PartBlind = 0.25;

    private readonly bool isBlind = random.NextDouble() < PartBlind;
    private readonly bool[] isBarred = new bool[problem.Priors.Chances.Length];

    // Logarithms: of the weight of what the walk has settled, and of the chance that a walk is of each kind and goes
    // this way.
    private double logSettled;
    private double logIfBlind = Math.Log(PartBlind);
    private double logIfGuided = Math.Log(1 - PartBlind);

    /// <summary>The faults picked so far, in rising order.</summary>
    public int[] Picked { get; private set; } = [];

    /// <summary>The cases found earlier to which the walk can still lead, once it has picked a fault.</summary>
    public int[] Reachable { get; private set; } = [];

    /// <summary>The logarithm of the weight of what the walk has settled, divided by the chance of its picks.</summary>
    public double LogWeight =>
        logSettled - Math.Max(logIfBlind, logIfGuided) - Math.Log(1 + Math.Exp(-Math.Abs(logIfBlind - logIfGuided)));

    public bool IsBarred(int fault) => isBarred[fault];

    /// <summary>The fork's faults must be neither picked nor barred.</summary>
    public void Take(Fork fork)
    {
        double[] chances = isBlind ? fork.Blind : fork.Guided;
        int last = Array.FindLastIndex(chances, chance => chance > 0);
        double left = random.NextDouble();
        int place = 0;
        for (; place < last && (left -= chances[place]) >= 0; place++)
        {
            isBarred[fork.Faults[place]] = true;
            if (problem.IsPosterior) logSettled += Math.Log(1 - problem.Priors.Chances[fork.Faults[place]]);
        }
        logSettled -= problem.Priors.Rarities[fork.Faults[place]];
        logIfBlind += Math.Log(fork.Blind[place]);
        logIfGuided += Math.Log(fork.Guided[place]);
        Reachable = [.. fork.Reachable[place] ?? []];
        int[] picked = [.. Picked, fork.Faults[place]];
        Array.Sort(picked);
        Picked = picked;
    }
}
