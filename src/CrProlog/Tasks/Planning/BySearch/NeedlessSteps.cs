using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Shortens a plan by action elimination (Nakhost and Müller): leave one step out, and with it each later step that is then not
/// executable. If the goal is still reached, they were needless.
/// </summary>
internal static class NeedlessSteps
{
    // The work is quadratic in the plan's length, so a plan of many thousands of steps is only partly examined.
    private const long MostTicks = 50_000_000;

    /// <param name="task">What the plan is for.</param>
    /// <param name="plan">Reaches the goal.</param>
    /// <param name="meter">Gets the work.</param>
    /// <param name="accepts">If given, has the last word on each shorter plan, which may then go on past the goal.</param>
    public static int[] Remove(PlanningTask task, int[] plan, WorkMeter meter, Predicate<int[]>? accepts = null)
    {
        StateSpace space = new(task, meter);
        void LeaveOutEachStep()
        {
            int[] state = [.. space.Start], next = new int[space.Width];
            for (int step = 0; step < plan.Length;)
            {
                List<int>? rest = Replay(space, state, plan.AsSpan(step + 1), stopsAtGoal: accepts is null, meter);
                int[]? shorter = rest is null ? null : [.. plan.AsSpan(0, step), .. rest];
                if (shorter is not null && accepts?.Invoke(shorter) != false)
                {
                    plan = shorter;
                    continue;
                }
                space.TryApply(state, plan[step++], next);
                (state, next) = (next, state);
            }
        }

        meter.RunWithin(MostTicks, () =>
        {
            for (int length = int.MaxValue; plan.Length < length;)
            {
                length = plan.Length;
                LeaveOutEachStep();
            }
        });
        return plan;
    }

    /// <summary>The steps that are executable in turn, up to the goal; null if they do not reach it.</summary>
    private static List<int>? Replay(StateSpace space, int[] from, ReadOnlySpan<int> steps, bool stopsAtGoal, WorkMeter meter)
    {
        meter.Spend(4 * steps.Length);
        int[] state = [.. from], next = new int[from.Length];
        List<int> done = [];
        foreach (int step in steps)
        {
            if (stopsAtGoal && space.IsGoal(state)) break;
            if (!space.IsAllowed(state, step) || !space.TryApply(state, step, next)) continue;
            (state, next) = (next, state);
            done.Add(step);
        }
        return space.IsGoal(state) ? done : null;
    }
}
