namespace CrProlog.Diagnosing;

/// <summary>
/// The order in which a <see cref="ConflictWalk"/> considers the faults of a conflict, and the chance with which it picks
/// each. Any chances above zero give estimates without bias. The nearer they are to the true weight that lies behind each
/// pick, the less the estimates scatter. So they mix several guesses at that weight, each of which covers for the others.
/// </summary>
internal sealed class Appeal
{
    // A guided walk goes by the cases found that it can still reach, by the faults' shares so far, and by the chances of
    // a blind walk. A guess that gives no fault of the conflict any weight is left out.
    private const double PartOfReachable = 0.45, PartOfShares = 0.4, PartOfBlind = 0.15;

    // A blind walk goes by the priors, except for this part. A rare fault can be in so many diagnoses that they outweigh
    // all others.
    private const double PartEvenly = 0.2;

    private readonly Population cases;
    private readonly double[] priors;
    private readonly bool isPosterior;

    // By fault, its place among all, the likeliest first; and the faults in that order.
    private readonly int[] ranks, ranked;

    // By fault, its place in the conflict at hand. It is -1 for any other, and between calls.
    private readonly int[] places;

    /// <param name="cases">What has been found so far.</param>
    /// <param name="problem">The priors.</param>
    public Appeal(Population cases, DiagnosisProblem problem)
    {
        this.cases = cases;
        priors = problem.Priors.Chances;
        isPosterior = problem.IsPosterior;
        ranked = [.. Enumerable.Range(0, priors.Length)
            .OrderByDescending(fault => cases.Shares[fault]).ThenByDescending(fault => priors[fault])];
        ranks = new int[priors.Length];
        for (int rank = 0; rank < ranked.Length; rank++) ranks[ranked[rank]] = rank;
        places = new int[priors.Length];
        Array.Fill(places, -1);
    }

    public int[] AllCases => field ??= [.. Enumerable.Range(0, cases.Members.Length)];

    /// <param name="conflict">The faults to pick from.</param>
    /// <param name="reachable">The numbers of the cases that the walk can still reach.</param>
    public Fork ForkAt(int[] conflict, int[] reachable)
    {
        int[] faults = Array.ConvertAll(conflict, fault => ranks[fault]);
        Array.Sort(faults);
        for (int place = 0; place < faults.Length; place++) faults[place] = ranked[faults[place]];

        List<int>?[] behind = SortByFirstFault(faults, reachable);
        double[] blind = new double[faults.Length];
        Mix(blind, PartEvenly, _ => 1);
        Mix(blind, 1 - PartEvenly, place => priors[faults[place]]);
        double[] guided = Array.ConvertAll(blind, chance => PartOfBlind * chance);
        Mix(guided, PartOfShares, place => cases.Shares[faults[place]]);
        if (isPosterior)
        {
            AllowForAbsences(blind, faults);
            AllowForAbsences(guided, faults);
        }
        Mix(guided, PartOfReachable, place => behind[place]?.Sum(member => cases.Probabilities[member]) ?? 0);
        return new Fork(faults, Normalised(guided), Normalised(blind), behind);
    }

    private static double[] Normalised(double[] chances)
    {
        double total = chances.Sum();
        return Array.ConvertAll(chances, chance => chance / total);
    }

    private static void Mix(double[] chances, double part, Func<int, double> guessAt)
    {
        double sum = 0;
        for (int place = 0; place < chances.Length; place++) sum += guessAt(place);
        if (sum == 0) return;
        for (int place = 0; place < chances.Length; place++) chances[place] += part * (guessAt(place) / sum);
    }

    /// <summary>Under a posterior, it costs weight that the faults before the picked one are absent.</summary>
    private void AllowForAbsences(double[] chances, int[] faults)
    {
        double noneBefore = 1;
        for (int place = 0; place < chances.Length; place++)
        {
            chances[place] *= noneBefore;
            noneBefore *= 1 - priors[faults[place]];
        }
    }

    private List<int>?[] SortByFirstFault(int[] faults, int[] members)
    {
        for (int place = 0; place < faults.Length; place++) places[faults[place]] = place;
        var behind = new List<int>?[faults.Length];
        foreach (int member in members)
        {
            int first = faults.Length;
            foreach (int fault in cases.Members[member].Support)
            {
                if (places[fault] >= 0) first = Math.Min(first, places[fault]);
            }
            if (first < faults.Length) (behind[first] ??= []).Add(member);
        }
        foreach (int fault in faults) places[fault] = -1;
        return behind;
    }
}

/// <summary>The ways on from one point of a walk.</summary>
/// <param name="Faults">Those of the conflict, the likeliest first.</param>
/// <param name="Guided">By place, the chance that a guided walk picks the fault.</param>
/// <param name="Blind">The same for a walk that ignores the cases found.</param>
/// <param name="Reachable">By place, the cases found earlier that lie behind that pick; null for none.</param>
internal sealed record Fork(int[] Faults, double[] Guided, double[] Blind, List<int>?[] Reachable);
