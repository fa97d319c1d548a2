using System.Diagnostics;
using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>How the branches of a policy are planned. Different ways give policies of different sizes.</summary>
/// <param name="Weight">That of the estimate in a search over beliefs.</param>
/// <param name="SampleValue">The value that hidden fluents are taken to have for an estimate.</param>
/// <param name="WantsCheapest">Whether the sequential planner first tries for a cheapest plan.</param>
internal sealed record BranchStyle(int Weight, bool SampleValue, bool WantsCheapest);

/// <summary>
/// Plans one branch of a policy, for one case. The nearest belief that the policy already handles is tried first,
/// which keeps the policy small. Then the sequential planner is asked if there is one state, else beliefs are searched.
/// </summary>
internal sealed class BranchPlanner(BeliefSpace space, HopefulTask task, DeadEnds deadEnds, BranchStyle style)
{
    /// <summary>A plan from a belief to a target, with no known risk. Null if there is none, which makes it a dead end.</summary>
    /// <param name="start">It is no target itself.</param>
    /// <param name="isTarget">It must accept every belief in which the goal holds.</param>
    /// <param name="focus">If given, the plan must be possible from this state of the start.</param>
    public List<HopedStep>? Plan(Belief start, Func<Belief, bool> isTarget, Diagram? focus = null)
    {
        BeliefQuest quest = new(start, isTarget) { Focus = focus, SampleValue = style.SampleValue };
        while (!deadEnds.Recognise(start))
        {
            List<HopedStep>? plan = FindNearby(quest) ?? FindFar(quest);
            if (plan is null) deadEnds.Add(start);
            else if (IsSafe(plan) && isTarget(plan[^1].After)) return plan;
        }
        return null;
    }

    private List<HopedStep>? FindNearby(BeliefQuest quest)
    {
        BeliefSearch search = new(space, task, deadEnds, quest);
        return search.Within(space.Budget, space.Budget.Tuning.NearbyBranchTicks).Next();
    }

    private List<HopedStep>? FindFar(BeliefQuest quest)
    {
        if (space.SeesEverything)
        {
            List<HopedStep>? plan = AskSequentialPlanner(quest);
            if (plan is not null || task.Unrestricted.HasEveryOutcome) return plan;
        }
        BeliefSearch search = new(space, task, deadEnds, quest with { Weight = style.Weight });
        if (search.Next() is { } found) return found;

        // Every safe way from a belief that was expanded has been tried too.
        if (quest.Focus is null)
        {
            foreach (Belief belief in search.Expanded) deadEnds.Add(belief);
        }
        return null;
    }

    /// <summary>Asks again whenever a plan has a step that is not safe, after forbidding that step.</summary>
    private List<HopedStep>? AskSequentialPlanner(BeliefQuest quest)
    {
        int[] start = task.StateOf(quest.Start, quest.Start.Hidden);
        while (task.PlanFrom(start, style.WantsCheapest) is { } plan)
        {
            if (Follow(quest, plan) is { } steps) return steps;
        }
        return null;
    }

    private List<HopedStep>? Follow(BeliefQuest quest, List<(ActionId Action, int[] After)> plan)
    {
        List<HopedStep> steps = [];
        Belief belief = quest.Start;
        foreach ((ActionId action, int[] after) in plan)
        {
            BeliefMove? move = space.MoveOf(belief, action);
            if (move is null) task.Forbid(action, space.StepOf(belief, action).Reads);
            else if (!deadEnds.IsSafe(move)) deadEnds.Forbid(move);
            else
            {
                steps.Add(new HopedStep(belief, move, Array.FindIndex(move.Sequels, sequel => PackedState.HoldAll(after, sequel.Seen))));
                belief = steps[^1].After;
                if (quest.IsTarget(belief)) return steps;
                continue;
            }
            return null;
        }
        throw new UnreachableException("A plan ends where the goal holds.");
    }

    /// <summary>Looks at all the sequels that a plan does not hope for, so that one plan teaches all its plain dead ends.</summary>
    private bool IsSafe(List<HopedStep> plan)
    {
        bool isSafe = true;
        foreach (HopedStep step in plan)
        {
            if (step.Move.Sequels.Length == 1 && space.SeesEverything) continue;
            foreach (Sequel sequel in step.Move.Sequels) deadEnds.Recognise(sequel.Belief);
            isSafe &= deadEnds.IsSafe(step.Move);
        }
        return isSafe;
    }
}
