using CrProlog.Restoring;
using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>
/// Draws diagnoses of one tier at random. Left to itself, a solver changes as little as it can from one model to the
/// next. So a draw picks its faults one by one, each at random among those that can go with the ones before. Where the
/// faults of a tier can be chosen independently, every diagnosis is then as likely to be drawn as any other.
/// </summary>
/// <param name="views">The switches.</param>
/// <param name="tier">The answers to draw from, and the faults that are not worth picking, to which it adds.</param>
/// <param name="random">Picks the faults.</param>
internal sealed class TierSampler(Views views, Tier tier, Random random)
{
    // Each pick costs a search. The other faults of a large diagnosis mostly stay as in the last draw, and get their
    // turn in the next.
    private const int MostPicks = 3;

    // A hasty draw leaves the rest to the solver after so many picks that took conflicts, each of which it gives up
    // after a while.
    private const int HastyTries = 2, HastyConflicts = 20;

    // After so many first picks have failed, it checks that there is still a diagnosis, before it refutes the others
    // one by one.
    private const int MissesBeforeCheck = 4;

    private readonly Lit[] switches = views.Switches.Literals;
    private readonly IModelSource answers = tier.Answers;
    private readonly List<int> possible = [.. Enumerable.Range(0, views.Switches.Literals.Length).Except(tier.Refuted)];
    private readonly List<Lit> picked = [];
    private long triesLeft, conflictLimit;

    /// <summary>A diagnosis with its answers, or null if the tier has no more.</summary>
    /// <param name="isHasty">Whether it may favour the faults that are quick to confirm.</param>
    public (int[] Support, IModelSource Answers)? Draw(bool isHasty)
    {
        DropRuledOut();
        picked.Clear();
        (triesLeft, conflictLimit) = isHasty ? (HastyTries, HastyConflicts) : (long.MaxValue, long.MaxValue);
        if (PickFirst() is not { } support) return null;
        for (int untried = possible.Count - 1; untried > 0 && triesLeft > 0; untried--)
        {
            if (picked.Count >= Math.Min(MostPicks, support.Length)) break;
            int fault = PickAmongFirst(untried);
            if (support.Contains(fault)) picked.Add(switches[fault]);
            else if (TryPick(fault) == Outcome.Satisfiable) support = views.Support(answers.Model);
        }
        return (support, new Assuming(answers, [.. picked.Union(support.Select(fault => switches[fault]))]));
    }

    private int[]? PickFirst()
    {
        for (int misses = 1; possible.Count > 0 && triesLeft > 0; misses++)
        {
            int fault = PickAmongFirst(possible.Count);
            Outcome outcome = TryPick(fault);
            if (outcome == Outcome.Satisfiable) return views.Support(answers.Model);
            if (outcome == Outcome.Unknown) continue;
            possible.RemoveAt(possible.Count - 1);
            tier.Refuted.Add(fault);
            if (misses == MissesBeforeCheck && answers.Solve([]) != Outcome.Satisfiable) return null;
        }
        return answers.Solve([]) == Outcome.Satisfiable ? views.Support(answers.Model) : null;
    }

    /// <summary>Keeps the fault if a diagnosis has it together with those picked before.</summary>
    private Outcome TryPick(int fault)
    {
        long conflicts = views.Solver.Conflicts;
        Outcome outcome = answers.Solve([.. picked, switches[fault]], conflictLimit);
        if (outcome == Outcome.Satisfiable) picked.Add(switches[fault]);
        if (outcome == Outcome.Unknown || views.Solver.Conflicts > conflicts) triesLeft--;
        return outcome;
    }

    /// <summary>Moves the pick to the end of that part of the list.</summary>
    private int PickAmongFirst(int count)
    {
        int place = random.Next(count);
        (possible[place], possible[count - 1]) = (possible[count - 1], possible[place]);
        return possible[count - 1];
    }

    // Asking for the impossible makes the solver stop once it has propagated the tier's own assumptions. The faults
    // that are false then are in none of the tier's diagnoses.
    private void DropRuledOut()
    {
        views.Solver.Budget.Tick(possible.Count >> 4);
        answers.Solve([Lit.False]);
        Model implied = views.Solver.Model;
        possible.RemoveAll(fault => implied.Holds(Lit.Not(switches[fault])));
    }
}
