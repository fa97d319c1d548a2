using CrProlog.Collections;

namespace CrProlog.Diagnosing;

/// <summary>Sampling ends at whichever bound it meets first.</summary>
internal readonly record struct SamplingEffort(long Work, int Draws);

/// <summary>Weighted cases that stand for all, and how far their probabilities may be off.</summary>
internal sealed record Estimate(Population Cases, double Margin);

/// <summary>
/// Estimates the probabilities of one question by importance sampling over <see cref="ConflictWalk"/>s. The cases that
/// are already known keep their exact weights, and the draws estimate the weight of all others without bias. Two short
/// rounds find more cases and learn which faults to favour. Only the last round's draws count.
/// </summary>
/// <param name="problem">The priors.</param>
/// <param name="tester">Has begun the question.</param>
/// <param name="readings">The readings of the tests that can be wrong.</param>
/// <param name="examine">Gives a set that fits its predictions, or null if it is no case.</param>
/// <param name="budget">Bounds the work.</param>
internal sealed class Estimator(DiagnosisProblem problem, IFaultTester tester, Readings[] readings,
    Func<int[], Candidate?> examine, Budget budget)
{
    // An estimate with a wider margin says less than the shares among the cases found do.
    private const double WidestUsefulMargin = 0.5;

    // A walk that has become this much lighter than the total goes on only at random, with its weight raised to match.
    private const double LightWalk = 0.1;

    // At least one of so many light walks goes on to its end, since a walk gains weight at each large conflict.
    private const double MostBoost = 20;

    private const int FewestHitsToGoOn = 10, WorkPerStep = 20, WorkPerChoice = 3;

    // The parts of the work and of the draws that the rounds get.
    private static readonly double[] Rounds = [0.1, 0.2, 0.7];

    private readonly Priors priors = problem.Priors;
    private readonly int faults = problem.Priors.Chances.Length;
    private readonly ConflictMemory conflicts = new(tester, problem.Priors.Chances.Length);
    private readonly Random random = new(1);
    private readonly Dictionary<int[], Candidate?> verdicts = new(SupportComparer.Instance);
    private long ownWork;

    // All walks of a round start alike.
    private Fork? firstFork;

    private long Work => ownWork + tester.Work + conflicts.Work;

    /// <param name="found">At least one case. They are distinct.</param>
    /// <param name="effort">How long to go on.</param>
    public Estimate Run(List<Candidate> found, SamplingEffort effort)
    {
        foreach (Candidate member in found) verdicts[member.Support] = member;
        List<(Candidate Case, double LogWeight)> known = [.. found.Select(member => (member, LogWeightOf(member)))];
        HashSet<Candidate> isKnown = new(found, ReferenceEqualityComparer.Instance);
        Estimate estimate = new(new Population(known, faults, budget), Margin: 1);
        Population guide = estimate.Cases;
        foreach ((int round, double part) in Rounds.Index())
        {
            Tally tally = Sample(guide, (long)(part * effort.Work), (int)(part * effort.Draws));
            (Candidate Case, double LogWeight)[] others = [.. tally.Hits.Where(hit => !isKnown.Contains(hit.Case))
                .Select(hit => (hit.Case, hit.LogWeight - Math.Log(tally.Draws)))];
            bool isLast = round == Rounds.Length - 1;
            estimate = new Estimate(new Population([.. known, .. others], faults, budget), isLast ? tally.Margin() : 1);
            guide = Evened(known, others);
            known.AddRange(others.Where(hit => isKnown.Add(hit.Case)).Select(hit => (hit.Case, LogWeightOf(hit.Case))));

            // The last round is only a few times as long, which could not make up for so few hits.
            if (round > 0 && tally.Hits.Count < FewestHitsToGoOn) break;
        }
        return estimate.Margin <= WidestUsefulMargin
            ? estimate
            : new Estimate(new Population(known, faults, budget), Margin: 1);
    }

    private Tally Sample(Population soFar, long work, int draws)
    {
        Appeal appeal = new(soFar, problem);
        firstFork = null;
        long end = Work + work;
        Tally tally = new(readings.Sum(test => Math.Max(test.IfTrue, test.IfFalse)));
        while (tally.Draws < draws && Work < end)
        {
            tally.Draws++;
            Draw(appeal, soFar.LogTotal + Math.Log(LightWalk), tally);
        }
        return tally;
    }

    /// <summary>One lucky draw can outweigh all others, and would then lead the next round to its own faults alone.</summary>
    private Population Evened(List<(Candidate Case, double LogWeight)> known, (Candidate Case, double LogWeight)[] others)
    {
        double[] weights = [.. others.Select(hit => hit.LogWeight).OrderDescending()];
        double most = weights.Length == 0 ? 0 : weights[(int)Math.Sqrt(weights.Length - 1)];
        return new Population([.. known, .. others.Select(hit => (hit.Case, Math.Min(most, hit.LogWeight)))], faults, budget);
    }

    private void Draw(Appeal appeal, double logLight, Tally tally)
    {
        ConflictWalk walk = new(problem, random);
        double logBoost = 0;
        while (WaysOn(walk.Picked) is { } conflict)
        {
            ownWork += WorkPerStep + walk.Picked.Length + (conflict.Length >> 3);
            budget.Tick(1 + (conflict.Length >> 4));
            double logSurvival = Math.Min(0, logBoost + Math.Max(walk.LogWeight - logLight, -Math.Log(MostBoost)));
            if (logSurvival < 0 && random.NextDouble() >= Math.Exp(logSurvival)) return;
            logBoost -= logSurvival;
            if (ForkAt(conflict, walk, appeal) is not { } fork) return;
            walk.Take(fork);
        }
        int[] reached = problem.IsPosterior ? WithBystanders(walk) : walk.Picked;
        ownWork += WorkPerStep + (problem.IsPosterior ? faults : 0);
        if (VerdictOn(reached) is { } found) tally.NoteHit(found, logBoost + walk.LogWeight, LogLikelihoodOf(found));
        else tally.NoteMiss(logBoost + walk.LogWeight);
    }

    /// <summary>Null if the walk has barred all faults of the conflict.</summary>
    private Fork? ForkAt(int[] conflict, ConflictWalk walk, Appeal appeal)
    {
        if (conflict.Length == 0) return null;
        if (walk.Picked.Length == 0) return firstFork ??= appeal.ForkAt(conflict, appeal.AllCases);
        int[] open = Array.FindAll(conflict, fault => !walk.IsBarred(fault));
        ownWork += WorkPerChoice * open.Length + walk.Reachable.Length;
        return open.Length == 0 ? null : appeal.ForkAt(open, walk.Reachable);
    }

    /// <summary>Faults of which each case that has the picked ones has one more. Null if the walk is over.</summary>
    private int[]? WaysOn(int[] picked)
    {
        if (conflicts.Refute(picked) is { } conflict) return conflict.Faults;

        // With preferences, a diagnosis can contain a set that fits but is beaten.
        bool mayGrow = problem.Faults.Preferences.Matters && VerdictOn(picked) is null;
        return mayGrow ? [.. Enumerable.Range(0, faults).Except(picked)] : null;
    }

    /// <summary>Adds each fault that is still open with its prior, as a posterior counts unneeded faults too.</summary>
    private int[] WithBystanders(ConflictWalk walk) => [.. Enumerable.Range(0, faults).Where(fault =>
        Array.BinarySearch(walk.Picked, fault) >= 0 ||
        (!walk.IsBarred(fault) && random.NextDouble() < priors.Chances[fault]))];

    private Candidate? VerdictOn(int[] support)
    {
        if (!verdicts.TryGetValue(support, out Candidate? verdict)) verdicts[support] = verdict = examine(support);
        return verdict;
    }

    private double LogWeightOf(Candidate member)
    {
        IEnumerable<int> absent = problem.IsPosterior ? Enumerable.Range(0, faults).Except(member.Support) : [];
        return LogLikelihoodOf(member) - priors.RarityOf(member.Support) + absent.Sum(fault =>
            Math.Log(1 - priors.Chances[fault]));
    }

    private double LogLikelihoodOf(Candidate member) => readings.Sum(test => member.Predictions[test.Signal] switch
    {
        Prediction.True => test.IfTrue,
        Prediction.False => test.IfFalse,
        _ => test.IfOpen,
    });
}
