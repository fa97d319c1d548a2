using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>
/// Picks decisions. Priority literals are made true before anything else is decided, so that a model holds a maximal set of
/// them: first the ranked ones in their order, then the others by activity. The remaining variables follow by activity (VSIDS),
/// or as the program's advice says, which so cannot spoil a maximal set.
/// </summary>
internal sealed unsafe class Branching(Trail trail, Phases phases, ListPool watches)
{
    private const int NoVariable = UnbumpedQueue.NoVariable;
    private const int Ordinary = 0, Prioritised = -1, Idle = -2;
    private const float Ceiling = 1e30f;
    private const int LooksPerPop = 64;

    private readonly ActivityHeap ordinary = new(), prioritised = new(), idle = new();
    private readonly UnbumpedQueue unbumped = new(trail, watches);
    private Pinned<float> activities;

    // Ordinary, prioritised, idle, or one more than its place among the ranked literals.
    private Pinned<int> roles;
    private Pinned<Lit> priorityLiterals;
    private Lit[] ranked = [], unranked = [];
    private int nextRanked;
    private long looksWhileListing;
    private float increment = 1;
    private bool hasPriorities;

    public float Decay { get; set; } = 0.95f;

    /// <summary>Set while models are found more often than conflicts.</summary>
    public bool IsListing { get; set; }

    /// <summary>Null unless the program gives advice.</summary>
    public Steering? Steering { get; private set; }

    /// <summary>While it is set, it goes before activity.</summary>
    public ForwardOrder? Forward
    {
        get;
        set => (field = value)?.Rewind();
    }

    /// <summary>Whether neither priorities nor advice say what to decide first.</summary>
    public bool IsUnguided => !hasPriorities && Steering is null;

    public float ActivityOf(int variable) => activities[variable];

    public void Reserve(int count)
    {
        activities.Reserve(count);
        roles.Reserve(count);
        ordinary.Reserve(count);
        unbumped.Reserve(count);
    }

    public void AddNew(int variable)
    {
        ordinary.Withhold(variable);
        unbumped.Add(variable);
    }

    /// <summary>Offers a spare variable that is used again.</summary>
    public void AddAgain(int variable) => Offer(variable);

    /// <summary>Orders the newest variables until conflicts say more. Scores lie between 0 and 1.</summary>
    public void OrderNewest(ReadOnlySpan<float> scores, Random breaksTies)
    {
        scores.CopyTo(activities.Slice(trail.Variables - scores.Length, scores.Length));
        unbumped.SortLast(scores, breaksTies);
    }

    public void Steer(Advice advice)
    {
        if (advice.Literal.IsConstant) return;
        if (advice.Modifier != HeuristicModifier.Init) (Steering ??= new Steering(trail, ActivityOf)).Add(advice);
        else if (advice.Value > 0 &&
            trail.IsTrue(advice.Condition)) Seed(advice.Literal.Variable, Math.Min(advice.Value, 1000) * increment);
    }

    /// <summary>Gives the variables another order and other first values.</summary>
    public void Shuffle(Random random)
    {
        for (int variable = 1; variable < trail.Variables; variable++)
        {
            Seed(variable, 2 * random.NextSingle() * increment);
            phases.TryNext(Lit.Positive(variable).NegatedIf(random.Next(2) == 0));
        }
    }

    /// <summary>Replaces the priority literals, which must not be followed just then.</summary>
    public void Prioritise(Lit[] inOrder, Lit[] byActivity)
    {
        foreach (Lit literal in unranked) roles[literal.Variable] = Ordinary;
        (ranked, unranked, nextRanked) = (inOrder, byActivity, inOrder.Length);
        prioritised.Reserve(trail.Variables);
        idle.Reserve(trail.Variables);
        priorityLiterals.Reserve(trail.Variables);
        foreach (Lit literal in byActivity) (roles[literal.Variable], priorityLiterals[literal.Variable]) = (Prioritised, literal);
        for (int place = inOrder.Length; place > 0; place--) roles[inOrder[place - 1].Variable] = place;
    }

    /// <summary>Must be called at level 0.</summary>
    public void FollowPriorities(bool follow)
    {
        (hasPriorities, nextRanked) = (follow, follow ? 0 : ranked.Length);
        prioritised.Clear();
        idle.Clear();
        foreach (Lit literal in ranked) Offer(literal.Variable);
        foreach (Lit literal in unranked) Offer(literal.Variable);
    }

    /// <summary>
    /// From now on, decides first the priority literals that take part in no conflict. While models are listed they then stay on
    /// the trail, with all that follows from them. Must be called at level 0.
    /// </summary>
    public void SinkIdlePriorities()
    {
        foreach (Lit literal in unranked)
            if (roles[literal.Variable] == Prioritised &&
                activities[literal.Variable] < Math.Max(1, increment / 100)) roles[literal.Variable] = Idle;
        FollowPriorities(hasPriorities);
    }

    /// <summary>The last level, from this one on, up to which all decisions are of idle priority literals.</summary>
    public int LastIdleLevel(int from)
    {
        ReadOnlySpan<Lit> decisions = trail.Decisions;
        while (hasPriorities && from < decisions.Length && roles[decisions[from].Variable] == Idle) from++;
        return from;
    }

    public void Bump(ReadOnlySpan<int> involved)
    {
        foreach (int variable in involved)
        {
            float activity = activities[variable] += increment;
            if (hasPriorities && roles[variable] == Idle) roles[variable] = Prioritised;
            HeapOf(variable).Raise(variable, activity);
        }
        if (Steering is not null)
        {
            foreach (int variable in involved) Seed(variable, (Steering.FactorOf(variable) - 1) * increment);
        }
        if ((increment /= Decay) < Ceiling) return;
        for (int variable = 0; variable < trail.Variables; variable++)
            activities[variable] = activities[variable] < 1 ? 0 : activities[variable] / Ceiling;
        ordinary.Scale(1 / Ceiling);
        prioritised.Scale(1 / Ceiling);
        idle.Scale(1 / Ceiling);
        increment /= Ceiling;
    }

    /// <summary>Called before the trail is cut to this many literals.</summary>
    public void Undo(int count)
    {
        Steering?.Undo(count);
        unbumped.Undo(count);
        Forward?.Undo(count);
        for (Lit* literal = trail.Literals + count, end = trail.Literals + trail.Count; literal < end; literal++)
        {
            int variable = literal->Variable;
            ActivityHeap heap = HeapOf(variable);
            if (hasPriorities && roles[variable] > 0) nextRanked = Math.Min(nextRanked, roles[variable] - 1);
            else if (!heap.Knows(variable)) heap.Insert(variable, activities[variable]);
        }
    }

    public Lit Pick()
    {
        if (trail.IsTotal) return Lit.None;
        for (; nextRanked < ranked.Length; nextRanked++)
            if (trail.IsOpen(ranked[nextRanked])) return ranked[nextRanked];
        for (; TopOpen(idle) is var first and not NoVariable; idle.Pop())
            if (roles[first] == Idle) return priorityLiterals[first];
        if (TopOpen(prioritised) is var next and not NoVariable) return priorityLiterals[next];
        if (Steering is not null) return PickSteered(Steering);
        if (Forward?.Pick(activities.Pointer) is { } early && early != Lit.None) return early;
        if (TopOpen(ordinary) is var active and not NoVariable) return phases.Choose(active);
        return unbumped.FirstOpen() is var variable and not NoVariable ? phases.Choose(variable) : Lit.None;
    }

    /// <summary>The level up to which a restart would repeat the same decisions.</summary>
    public int RepeatedLevel(int from)
    {
        Lit next = Pick();
        int level = from;
        if (next == Lit.None || nextRanked < ranked.Length || Steering is not null || Forward is not null) return from;
        for (; level < trail.Level; level++)
        {
            int variable = trail.Decisions[level].Variable;
            if (hasPriorities && roles[variable] is > 0 or Idle) continue;
            ActivityHeap heap = HeapOf(variable);
            if (heap == HeapOf(next.Variable) ? activities[variable] < activities[next.Variable] : heap == ordinary) break;
        }
        return level;
    }

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    private ActivityHeap HeapOf(int variable) =>
        !hasPriorities || roles[variable] >= Ordinary ? ordinary : roles[variable] == Prioritised ? prioritised : idle;

    private Lit PickSteered(Steering steering)
    {
        // Advice reorders variables that no conflict has touched, so all go in the heap.
        foreach (int waiting in unbumped.Variables) Seed(waiting, 0);
        unbumped.Clear();
        int variable = steering.Top();
        if (variable == Steering.NoVariable || steering.LevelOf(variable) <= 0)
        {
            // Variables of a negative level wait in the steering's queue until no other is left.
            while (TopOpen(ordinary) is var top and not NoVariable && steering.LevelOf(top) < 0) ordinary.Pop();
            if (ordinary.Count > 0) variable = ordinary.Top;
        }
        if (variable == Steering.NoVariable) return Lit.None;
        Lit advised = steering.SignOf(variable);
        return advised != Lit.None ? advised : phases.Choose(variable);
    }

    private void Seed(int variable, float activity) => ordinary.Raise(variable, activities[variable] += activity);

    private void Offer(int variable)
    {
        ActivityHeap heap = HeapOf(variable);
        if (heap.Knows(variable)) heap.Raise(variable, activities[variable]);
        else heap.Insert(variable, activities[variable]);
    }

    private int TopOpen(ActivityHeap heap)
    {
        // In a quick listing, what is popped is soon put back. The occasional pop removes the variables that stay assigned.
        bool mayLeaveAssigned = IsListing && heap != idle && Steering is null;
        if (mayLeaveAssigned && heap.Count > 0 && ++looksWhileListing % LooksPerPop != 0)
            return heap.MostActiveOpen(trail) is var best and not 0 ? best : NoVariable;
        for (; heap.Count > 0; heap.Pop())
            if (trail.IsOpen(Lit.Positive(heap.Top))) return heap.Top;
        return NoVariable;
    }
}
