namespace CrProlog.Tests.Planning;

/// <summary>
/// A random description with costs, defined fluents and a goal, and its plans by exhaustive search. A state is a bit set, and a
/// literal is twice its fluent, plus one if negated.
/// </summary>
internal sealed class RandomProblem
{
    public const int Actions = 7;

    public const int Basic = 5, Fluents = 8;

    // The first two defined fluents may depend on each other. The last may also read their negations.
    private static readonly int[][] Strata = [[5, 6], [7]];
    private static readonly int[] MirroredFluents = [1, 0, 3, 2, 4, 6, 5, 7];

    private readonly Random random;
    private readonly List<(int Action, int Effect, int[] If)> causes = [];
    private readonly List<(int Effect, int[] If)> statics = [], definitions = [];
    private readonly List<(int Action, int[] If)> obstacles = [];
    private readonly List<(int[] Actions, int[] If)> bans = [];
    private readonly List<int[]> exclusions = [];
    private readonly Dictionary<(int, int), int?> results = [];
    private readonly int[] costs, known, goal;

    /// <param name="seed">Decides everything.</param>
    /// <param name="isSymmetric">
    /// Whether the laws get mirror images. A cost, a ban or one lost law may still spoil those.
    /// </param>
    public RandomProblem(int seed, bool isSymmetric = false)
    {
        random = new Random(seed);
        int[] prices = random.Next(3) switch { 0 => [1], 1 => [1, 2, 3, 7], _ => [0, 0, 1, 2] };
        costs = random.GetItems(prices, Actions);
        int readable = random.Next(2) == 0 ? Basic : Fluents;
        for (int action = 0; action < Actions; action++)
        {
            Repeat(1, 2, () => causes.Add((action, Literal(Basic), Literals(0, random.Next(2) * 2, readable))));
            Repeat(0, 2, () => obstacles.Add((action, Literals(1, 2, readable))));
        }
        Repeat(0, 3, () => definitions.Add((2 * random.Next(5, 7), Literals(1, 2, Basic))));
        Repeat(0, 3, () => definitions.Add((2 * random.Next(5, 7), [2 * random.Next(5, 7), .. Literals(0, 1, Basic)])));
        Repeat(0, 2, () => definitions.Add((2 * 7, Literals(1, 2, 7))));
        if (random.Next(2) == 0) Repeat(1, 3, () => statics.Add((Literal(Basic), Literals(1, 2, readable))));
        if (random.Next(4) == 0) exclusions.Add(Literals(2, 3, readable));
        if (random.Next(4) == 0) Repeat(1, 3, () => bans.Add((Sequence(random.Next(1, 4)), Literals(0, 1, readable))));
        if (isSymmetric) AddMirrorImages();

        int[] states = [.. Enumerable.Range(0, 1 << Fluents).Where(IsState)];
        int start = states is [] ? 0 : states[random.Next(states.Length)], unknown = random.Next(3) == 0 ? random.Next(1, 4) : 0;
        known = [.. Enumerable.Range(unknown, Basic - unknown).Select(fluent => LiteralIn(start, fluent))];
        Starts = Array.FindAll(states, state => Hold(state, known));

        // A goal taken from the end of a walk is mostly reachable, and often some way off.
        int end = Sequence(12).Aggregate(start, (state, action) => Next(state, action) ?? state);
        int[] reached = [.. Enumerable.Range(0, readable).Where(_ => random.Next(3) > 0).Select(fluent => LiteralIn(end, fluent))];
        goal = reached is [] || random.Next(5) == 0 ? Literals(1, 3, readable) : reached;
        if (isSymmetric) goal = [.. goal.Union(Mirrored(goal).Where(literal => !goal.Contains(literal ^ 1)))];
    }

    public int[] Starts { get; }

    public string Goal => string.Join(", ", goal.Select(Name));

    public int[] GoalLiterals => goal;

    public IReadOnlyList<(int[] Actions, int[] If)> Bans => bans;

    public bool HasFreeActions => costs.Contains(0);

    public string Text => string.Concat(((string[])
    [
        "fluent f0, f1, f2, f3, f4", "defined fluent f5, f6, f7",
        .. costs.Select((cost, action) => cost == 1 ? $"action a{action}" : $"action a{action}. a{action} costs {cost}"),
        .. causes.Select(law => $"a{law.Action} causes {Name(law.Effect)}{If(law.If)}"),
        .. statics.Concat(definitions).Select(law => Name(law.Effect) + If(law.If)),
        .. obstacles.Select(law => $"impossible a{law.Action}{If(law.If)}"),
        .. bans.Select(ban => $"never {Show(ban.Actions)}{If(ban.If)}"),
        .. exclusions.Select(literals => "false" + If(literals)),
        .. known.Select(literal => $"{Name(literal)} at s0"),
    ]).Select(statement => statement + ".\n"));

    public static string Show(int[] plan) => $"[{string.Join(", ", plan.Select(action => $"a{action}"))}]";

    public static string Name(int literal) => $"{(literal % 2 == 0 ? "" : "-")}f{literal / 2}";

    /// <summary>The literals that all the states have.</summary>
    public static IEnumerable<string> Shared(int[] states) =>
        Enumerable.Range(0, 2 * Fluents).Where(literal => states.All(state => Hold(state, literal))).Select(Name);

    public long CostOf(int[] plan) => plan.Sum(action => costs[action]);

    public bool Works(int[] plan) => plan.Aggregate((Belief?)FirstBelief, (belief, action) => belief is null ? null : After(belief, action))
        is { } end && IsGoal(end);

    /// <summary>The least cost of a plan of up to so many steps, or of any length; null if there is none.</summary>
    public long? LeastCost(int? mostSteps = null)
    {
        HashSet<(string, int)> closed = [];
        PriorityQueue<(Belief Belief, int Steps), long> open = new([((FirstBelief, 0), 0)]);
        while (open.TryDequeue(out (Belief Belief, int Steps) node, out long cost))
        {
            if (IsGoal(node.Belief)) return cost;
            if (node.Steps == mostSteps || !closed.Add((node.Belief.Key, mostSteps is null ? 0 : node.Steps))) continue;
            for (int action = 0; action < Actions; action++)
            {
                if (After(node.Belief, action) is { } next) open.Enqueue((next, node.Steps + 1), cost + costs[action]);
            }
        }
        return null;
    }

    /// <summary>Every plan of up to so many steps that has exactly this cost.</summary>
    public List<int[]> PlansCosting(long cost, int mostSteps)
    {
        List<int[]> plans = [];
        void Extend(int[] plan, Belief belief)
        {
            if (CostOf(plan) > cost) return;
            if (CostOf(plan) == cost && IsGoal(belief)) plans.Add(plan);
            for (int action = 0; action < Actions && plan.Length < mostSteps; action++)
            {
                if (After(belief, action) is { } next) Extend([.. plan, action], next);
            }
        }

        Extend([], FirstBelief);
        return plans;
    }

    /// <summary>
    /// The well-founded state after an action, in which a defined fluent is false by default; null if it is not executable.
    /// </summary>
    public int? Next(int state, int action)
    {
        if (results.TryGetValue((state, action), out int? result)) return result;
        return results[(state, action)] = Next(state, action, chosen: []);
    }

    /// <summary>As <see cref="Next(int, int)"/>, where the action also has some chosen effects.</summary>
    public int? Next(int state, int action, int[] chosen)
    {
        if (obstacles.Exists(law => law.Action == action && Hold(state, law.If))) return null;
        int byDefault = state & ((1 << Basic) - 1);
        HashSet<int> Follow(HashSet<int> bound)
        {
            HashSet<int> set = [.. causes.Where(law => law.Action == action && Hold(state, law.If)).Select(law => law.Effect)];
            set.UnionWith(chosen);
            set.UnionWith(Enumerable.Range(0, 2 * Fluents).Where(literal => Hold(byDefault, literal) && !bound.Contains(literal ^ 1)));
            for (int size = -1; size < set.Count;)
            {
                size = set.Count;
                set.UnionWith([.. statics.Concat(definitions).Where(law => set.IsSupersetOf(law.If)).Select(law => law.Effect)]);
            }
            return set;
        }

        HashSet<int> upper = Follow([]);
        for (int size = int.MaxValue; upper.Count < size; upper = Follow(Follow(upper))) size = upper.Count;
        int next = upper.Where(literal => literal % 2 == 0).Sum(literal => 1 << (literal / 2));
        return upper.Count == Fluents && IsState(next) ? next : null;
    }

    public int[] Sequence(int length) => [.. Enumerable.Range(0, length).Select(_ => random.Next(Actions))];

    public override string ToString() => $"{Text}% goal: {Goal}";

    private Belief FirstBelief => new(Starts, []);

    public static string If(int[] literals) => literals is [] ? "" : " if " + string.Join(", ", literals.Select(Name));

    public static bool Hold(int state, params int[] literals) => literals.All(literal => (state >> (literal / 2) & 1) != literal % 2);

    private static int LiteralIn(int state, int fluent) => 2 * fluent + 1 - (state >> fluent & 1);

    /// <summary>The mirror swaps f0 with f1, f2 with f3, and f5 with f6.</summary>
    private static int Mirrored(int literal) => 2 * MirroredFluents[literal / 2] + literal % 2;

    private static int[] Mirrored(int[] literals) => Array.ConvertAll(literals, Mirrored);

    /// <summary>The actions a3 to a5 become the images of a0 to a2, and a6 its own.</summary>
    private void AddMirrorImages()
    {
        static int ImageOf(int action) => action < 3 ? action + 3 : action;
        causes.RemoveAll(law => law.Action is >= 3 and < 6);
        obstacles.RemoveAll(law => law.Action is >= 3 and < 6);
        causes.AddRange(causes.ConvertAll(law => (ImageOf(law.Action), Mirrored(law.Effect), Mirrored(law.If))));
        obstacles.AddRange(obstacles.ConvertAll(law => (ImageOf(law.Action), Mirrored(law.If))));
        statics.AddRange(statics.ConvertAll(law => (Mirrored(law.Effect), Mirrored(law.If))));
        definitions.AddRange(definitions.ConvertAll(law => (Mirrored(law.Effect), Mirrored(law.If))));
        exclusions.AddRange(exclusions.ConvertAll(Mirrored));
        Array.Copy(costs, 0, costs, 3, random.Next(4) == 0 ? 2 : 3);
        int spoilt = random.Next(12);
        if (spoilt == 0 && obstacles.Count > 0) obstacles.RemoveAt(0);
        if (spoilt == 1 && statics.Count > 0) statics.RemoveAt(0);
        if (spoilt == 2 && definitions.Count > 0) definitions.RemoveAt(0);
        if (spoilt == 3 && exclusions.Count > 0) exclusions.RemoveAt(0);
    }

    private int Literal(int fluents) => random.Next(2 * fluents);

    public int[] Literals(int least, int most, int fluents) =>
        [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => Literal(fluents))];

    private void Repeat(int least, int most, Action add)
    {
        for (int count = random.Next(least, most + 1); count > 0; count--) add();
    }

    private bool IsState(int state)
    {
        int derived = state & ((1 << Basic) - 1);
        foreach (int[] stratum in Strata.SelectMany(stratum => Enumerable.Repeat(stratum, stratum.Length)))
        {
            foreach ((int effect, int[] condition) in definitions)
            {
                if (stratum.Contains(effect / 2) && Hold(derived, condition)) derived |= 1 << (effect / 2);
            }
        }
        bool obeysLaws = statics.TrueForAll(law => !Hold(state, law.If) || Hold(state, law.Effect));
        return derived == state && obeysLaws && !exclusions.Exists(literals => Hold(state, literals));
    }

    private bool IsGoal(Belief belief) => belief.States.All(state => Hold(state, goal));

    private Belief? After(Belief belief, int action)
    {
        int?[] next = Array.ConvertAll(belief.States, state => Next(state, action));
        IEnumerable<(int Ban, int Done)> begun =
            Enumerable.Range(0, bans.Count).Where(ban => belief.States.Any(state => Hold(state, bans[ban].If))).Select(ban => (ban, 0));
        IEnumerable<(int Ban, int Done)> goOn = belief.Matches.Concat(begun).Where(one => bans[one.Ban].Actions[one.Done] == action);
        (int Ban, int Done)[] matches = [.. goOn.Select(one => (one.Ban, one.Done + 1))];
        bool isBanned = matches.Any(one => one.Done == bans[one.Ban].Actions.Length);
        return isBanned || next.Contains(null) ? null : new Belief([.. next.Select(state => state!.Value).Distinct().Order()], matches);
    }

    /// <summary>The states that the world may be in, and the bans whose first actions have just been done.</summary>
    private sealed record Belief(int[] States, (int Ban, int Done)[] Matches)
    {
        public string Key => $"{string.Join(' ', States)} {string.Concat(Matches.Order())}";
    }
}
