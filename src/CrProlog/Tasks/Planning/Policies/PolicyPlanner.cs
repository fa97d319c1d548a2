using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Where a search for a policy starts.</summary>
internal static class PolicyPlanner
{
    private static readonly BranchStyle[] StylesForSize =
    [
        new(Weight: 2, SampleValue: true, WantsCheapest: true),
        new(Weight: 2, SampleValue: false, WantsCheapest: true),
        new(Weight: 1, SampleValue: true, WantsCheapest: true),
    ];

    /// <summary>Finds a policy that works in every possibility, of which there must be one.</summary>
    /// <exception cref="LimitReachedException">The sets of states have grown too large.</exception>
    public static PolicyOutcome Find(Domain domain, IPossibilities world, FluentLiteral[] goal, PolicySettings settings, Budget budget)
    {
        try
        {
            return Search(new BeliefSpace(domain, world, goal, settings, budget));
        }
        catch (DiagramOverflowException)
        {
            throw new LimitReachedException(LimitKind.Memory, "the sets of possible states grew too large for a policy to be found");
        }
    }

    private static PolicyOutcome Search(BeliefSpace space)
    {
        WorkMeter meter = new(space.Budget);
        HopefulTask task = new(space, meter);
        DeadEnds deadEnds = new(space, task, meter);
        long start = space.Budget.Work;
        PolicySearch first = new(space, task, deadEnds, StylesForSize[0] with { WantsCheapest = !space.Settings.IsQuick });
        if (first.Next() is not { } root) return new PolicyOutcome(null, IsImpossible: !first.HasGivenUp, deadEnds.FirstRisk);

        FoundPolicy smallest = PolicyLayout.Of(root, space.Budget);
        if (space.Settings.IsQuick || space.SeesEverything) return new PolicyOutcome(smallest);

        // Where fluents are hidden, the size depends much on the case that is planned first.
        long allowance = space.Budget.Work - start + space.Budget.Tuning.CheapestBranchTicks;
        foreach (BranchStyle style in StylesForSize.Skip(1))
        {
            if (TryFind(new PolicySearch(space, task, deadEnds, style), space.Budget, allowance) is not { } other) continue;
            if (other.Nodes.Length < smallest.Nodes.Length) smallest = other;
        }
        return new PolicyOutcome(smallest);
    }

    private static FoundPolicy? TryFind(PolicySearch search, Budget budget, long ticks)
    {
        try
        {
            return search.Within(budget, ticks).Next() is { } root ? PolicyLayout.Of(root, budget) : null;
        }
        catch (Exception stop) when (stop is DiagramOverflowException or LimitReachedException or OperationCanceledException)
        {
            // A valid policy is at hand already, and it must not be lost.
            return null;
        }
    }
}
