using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// A lower bound on the unrecorded actions that must happen before a literal can hold. It lets a literal stay true once
/// it has been, and takes the hardest part of a condition for the whole (the max heuristic of planning).
/// </summary>
internal sealed class EventReach
{
    public const int Never = int.MaxValue / 2;

    private readonly Domain domain;
    private readonly int[] counts;

    /// <param name="domain">The laws.</param>
    /// <param name="initial">A constant for each fluent that is the same in every initial state.</param>
    /// <param name="recorded">The actions that count for nothing, such as those that a history names.</param>
    /// <param name="budget">Bounds the work.</param>
    public EventReach(Domain domain, GroundLit[] initial, HashSet<ActionId> recorded, Budget budget)
    {
        this.domain = domain;
        counts = new int[2 * domain.FluentCount];
        foreach (Fluent fluent in Fluent.Range(domain.FluentCount))
        {
            // A defined fluent can come false without any law.
            bool canBeFalse = initial[fluent.Index] != GroundLit.True || domain.Defined.Contains(fluent);
            counts[fluent.Positive.Index] = initial[fluent.Index] != GroundLit.False ? 0 : Never;
            counts[fluent.Negative.Index] = canBeFalse ? 0 : Never;
        }

        ActionId[] possible =
            [.. domain.ActionIds.Where(action => recorded.Contains(action) || domain.MayBeAssumed(action))];
        Law[] ramifications = [.. domain.StaticLaws, .. domain.Definitions];
        for (bool hasFallen = true; hasFallen;)
        {
            budget.Tick(possible.Length + ramifications.Length);
            hasFallen = false;
            foreach (ActionId action in possible)
            {
                int before = Before(action);
                if (before == Never) continue;
                foreach (Law law in domain[action].PossibleLaws)
                    hasFallen |= Apply(law, before, recorded.Contains(action) ? 0 : 1);
            }
            foreach (Law law in ramifications) hasFallen |= Apply(law, before: 0, own: 0);
        }
    }

    /// <summary>The greatest bound of any literal that can hold at all.</summary>
    public int Depth => counts.Where(count => count < Never).DefaultIfEmpty().Max();

    public int Before(FluentLiteral literal) => counts[literal.Index];

    /// <summary>The bound before an action is executable.</summary>
    public int Before(ActionId action)
    {
        int most = 0;
        foreach (FluentLiteral[] obstacle in domain[action].Obstacles)
        {
            int least = Never;
            foreach (FluentLiteral literal in obstacle) least = Math.Min(least, Before(literal.Opposite));
            most = Math.Max(most, least);
        }
        return most;
    }

    private bool Apply(Law law, int before, int own)
    {
        foreach (FluentLiteral literal in law.Condition) before = Math.Max(before, Before(literal));
        if (before + own >= counts[law.Effect.Index]) return false;
        counts[law.Effect.Index] = before + own;
        return true;
    }
}
