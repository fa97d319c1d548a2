using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Shortens a plan by action elimination (Nakhost and Müller): leave one step out, and with it each later step that is then not
/// executable. If the goal is still reached, they were needless.
/// </summary>
internal static class NeedlessSteps
{
    // The work is quadratic in the plan's length, so a plan of many thousands of steps is only partly examined.
    private const long MostWork = 300_000_000;

    public static int[] Remove(PlanningTask task, int[] plan, WorkMeter meter)
    {
        StateSpace space = new(task, meter);
        long stop = meter.Spent + MostWork;
        for (int length = int.MaxValue; plan.Length < length;)
        {
            length = plan.Length;
            int[] state = [.. space.Start], next = new int[space.Width];
            for (int step = 0; step < plan.Length && meter.Spent < stop;)
            {
                if (Replay(space, state, plan.AsSpan(step + 1), meter) is { } rest)
                {
                    plan = [.. plan.AsSpan(0, step), .. rest];
                    continue;
                }
                space.TryApply(state, plan[step++], next);
                (state, next) = (next, state);
            }
        }
        return plan;
    }

    /// <summary>The steps that are executable in turn, up to the goal; null if they do not reach it.</summary>
    private static List<int>? Replay(StateSpace space, int[] from, ReadOnlySpan<int> steps, WorkMeter meter)
    {
        meter.Spend(4 * steps.Length);
        int[] state = [.. from], next = new int[from.Length];
        List<int> done = [];
        foreach (int step in steps)
        {
            if (space.IsGoal(state)) break;
            if (!space.IsAllowed(state, step) || !space.TryApply(state, step, next)) continue;
            (state, next) = (next, state);
            done.Add(step);
        }
        return space.IsGoal(state) ? done : null;
    }
}
