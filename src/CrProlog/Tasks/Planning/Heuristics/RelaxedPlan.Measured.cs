namespace CrProlog.Planning;

/// <summary>When things can happen after the path to a state, in the units of the operators' weights.</summary>
internal interface IRelaxedClock
{
    /// <summary>
    /// When the effects of an operator hold, if its needs do at the given time and it is done so many times.
    /// </summary>
    int FinishOf(int number, int needsReadyAt, int repeats);
}

// The same estimate for tasks with numbers or time. It is apart so that other tasks pay nothing for it.
internal sealed partial class RelaxedPlan
{
    // For each operator of the plan, how often it is done.
    private int[]? repeats;

    /// <summary>
    /// If set, an operator counts as often as a test needs it, and what the plan overspends has to be refilled.
    /// </summary>
    public NumericEffort? Numbers { get; init; }

    /// <summary>If set, each node is given by the rule that can give it soonest.</summary>
    public IRelaxedClock? Clock { get; init; }

    /// <summary>With a clock: when the last relaxed plan reaches the goal.</summary>
    public int Finish => distance[RelaxedTask.Goal];

    private int EvaluateWithMeasures(ReadOnlySpan<int> state)
    {
        repeats ??= new int[weights.Length];
        Numbers?.Enter(state);
        Explore(state, isMeasured: true);
        if (distance[RelaxedTask.Goal] == DeadEnd) return DeadEnd;

        Use(RelaxedTask.Goal);
        CoverFrom(0);
        long total = Numbers is null ? 0 : Refill(Numbers);
        foreach (int number in plan) total += (long)repeats[number] * weights[number];
        return (int)Math.Min(total, Farthest);
    }

    private void FireMeasured(int rule, int lastNeed)
    {
        int number = relaxed.OperatorOf[rule];
        int once = DistanceAfter(rule, lastNeed, times: 1);
        foreach (int given in relaxed.Gives[rule])
        {
            if (once >= distance[given]) continue;
            int times = RepeatsFor(number, given);
            int cost = times == 1 ? once : DistanceAfter(rule, lastNeed, times);
            if (cost >= distance[given]) continue;
            distance[given] = cost;
            giver[given] = rule;
            queue.Add(given, cost);
        }
    }

    private int DistanceAfter(int rule, int lastNeed, int times)
    {
        int number = relaxed.OperatorOf[rule];
        if (Clock is null) return Math.Min(Farthest, rules[rule].Cost + (times - 1) * weights[number]);
        return number == relaxed.Free ? lastNeed : Math.Min(Farthest, Clock.FinishOf(number, lastNeed, times));
    }

    private int RepeatsFor(int number, int node) =>
        number != relaxed.Free && Numbers?.IsTest(node) == true ? Numbers.Repeats(number, node) : 1;

    /// <summary>Adds the givers of the used nodes from this place on, and of all that they need.</summary>
    private void CoverFrom(int first)
    {
        for (int next = first; next < used.Count; next++)
        {
            int rule = giver[used[next]];
            Include(rule, RepeatsFor(relaxed.OperatorOf[rule], used[next]));
        }
    }

    private void Include(int rule, int times)
    {
        int number = relaxed.OperatorOf[rule];
        bool needsNothingMore = true;
        foreach (int need in relaxed.Needs[rule])
        {
            needsNothingMore &= distance[need] == 0;
            Use(need);
        }
        isPreferred[number] |= needsNothingMore;
        repeats![number] = isInPlan[number] ? Math.Max(repeats[number], times) : times;
        if (!isInPlan[number]) plan.Add(number);
        isInPlan[number] = true;
    }

    /// <summary>
    /// Finds the tests that an operator of the plan needs, and that fail if it comes last. Each gets the cheapest rule
    /// that helps it. Returns a penalty for those that nothing helps.
    /// </summary>
    private long Refill(NumericEffort numbers)
    {
        int planned = plan.Count, covered = used.Count;
        long penalty = 0;
        foreach (int number in plan)
        {
            if (number != relaxed.Free) numbers.Spend(number, repeats![number]);
        }
        refills.Clear();
        for (int i = 0; i < planned; i++)
        {
            int number = plan[i];
            if (number == relaxed.Free) continue;
            numbers.Spend(number, times: -1);
            foreach (int need in relaxed.Needs[number])
            {
                if (!numbers.IsTest(need) || !numbers.IsOverdrawn(need)) continue;
                if (CheapestGiver(need) is { } rule) refills.Add(rule);
                else penalty += weights[number];
            }
            numbers.Spend(number, times: 1);
        }
        foreach (int number in plan)
        {
            if (number != relaxed.Free) numbers.Spend(number, -repeats![number]);
        }
        foreach (int rule in refills) Include(rule, times: 1);
        CoverFrom(covered);
        return penalty;
    }

    /// <summary>A giver that is in the plan already, or else the reached one whose needs are nearest.</summary>
    private int? CheapestGiver(int node)
    {
        int? cheapest = null;
        meter.Spend(relaxed.Givers[node].Length);
        foreach (int rule in relaxed.Givers[node])
        {
            if (rules[rule].Missing > 0) continue;
            if (isInPlan[relaxed.OperatorOf[rule]]) return rule;
            if (cheapest is null || rules[rule].Cost < rules[cheapest.Value].Cost) cheapest = rule;
        }
        return cheapest;
    }
}
