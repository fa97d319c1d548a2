using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>The diagnoses that one question weighs. They are gathered tier by tier, from the lightest up.</summary>
internal sealed class Sample(DiagnosisSpace space, Predictor predictor, Random random)
{
    private long workAtStart;
    private bool? hasUnknown;

    public List<Candidate> Members { get; } = [];

    /// <summary>Whether there is a diagnosis that is not a member.</summary>
    public bool IsPartial => hasUnknown ??= space.HasUnknown();

    private long Work => space.Solver.Work - workAtStart;

    public void Add(Candidate candidate)
    {
        Members.Add(candidate);
        space.Exclude(candidate.Support);
        hasUnknown = null;
    }

    /// <summary>A diagnosis with its predictions; null if the results so far leave it no answer.</summary>
    public Candidate? Examine(int[] support) =>
        predictor.Predict(space.AnswersOf(support)) is { } predictions ? new Candidate(support, predictions) : null;

    /// <summary>
    /// Adds diagnoses until the quota's number of members are at least as light as any other, or there is no other.
    /// </summary>
    /// <returns>How many members are proven to be so light.</returns>
    public int Fill(Scale scale, Quota quota)
    {
        workAtStart = space.Solver.Work;
        int lightEnough = 0;
        while (lightEnough < quota.Wanted && hasUnknown != false)
        {
            bool isNeeded = lightEnough < quota.Needed;
            if (!isNeeded && Work >= quota.WorkForOthers) break;
            Patience patience =
                isNeeded ? PatienceForNeeded(scale, quota) : new Patience(workAtStart + quota.WorkForOthers, 0);
            if (space.LightestTier(scale, patience) is not { } tier)
            {
                long bound = space.LowerBound(scale);
                if (bound == long.MaxValue) hasUnknown = false;
                return Members.Count(member => scale.WeightOf(member.Support) <= bound);
            }
            hasUnknown = true;
            lightEnough = DrawFrom(tier, scale, quota);
        }
        return hasUnknown == false ? Members.Count : lightEnough;
    }

    /// <summary>Adds any diagnoses, however unlikely, until there are so many members or no others.</summary>
    public void Pad(int count)
    {
        while (Members.Count < count && IsPartial) Add(Examine(space.FindUnknownWithAny([Lit.True])!.Value.Support)!);
    }

    private Patience PatienceForNeeded(Scale scale, Quota quota)
    {
        if (Members.Count == 0 || !quota.MayLeaveUnranked) return new Patience(long.MaxValue, long.MaxValue);
        long negligible = quota.IsHasty ? 0 : Members.Min(member => scale.WeightOf(member.Support)) + scale.Negligible;
        return new Patience(workAtStart + quota.WorkForNegligible, negligible);
    }

    /// <summary>Returns how many members are then no heavier than the tier.</summary>
    private int DrawFrom(Tier tier, Scale scale, Quota quota)
    {
        long[] weights = [.. Members.Select(member => scale.WeightOf(member.Support))];
        bool isLikeliest = Array.TrueForAll(weights, weight => weight >= tier.Weight);
        long workAllowed = isLikeliest ? quota.WorkForLikeliest : quota.WorkForOthers;
        int count = weights.Count(weight => weight <= tier.Weight);
        TierSampler sampler = new(space.Views, tier, random);
        for (; count < quota.Wanted && (count < quota.Needed || Work < workAllowed); count++)
        {
            if (sampler.Draw(isHasty: Work >= workAllowed) is not var (support, answers)) return count;
            Add(new Candidate(support, predictor.Predict(answers)!));
        }
        if (hasUnknown is null && tier.Answers.Solve([]) == Outcome.Satisfiable) hasUnknown = true;
        return count;
    }
}
