namespace CrProlog.Tests.Actions;

/// <summary>
/// An interpretation: the state at the start and after each step, the actions, and the place of each situation.
/// </summary>
internal sealed record Course(int[] States, int[] Path, int[] Places);

/// <summary>
/// A random history over <see cref="RandomStepLaws"/>, with its models and the answers to queries found by brute force.
/// </summary>
internal sealed class RandomOutcomeHistory
{
    private const int Now = -1;

    private readonly Random random;
    private readonly RandomStepLaws laws;
    private readonly int situations;
    private readonly List<(int Literal, int Situation)> observations = [];
    private readonly List<(int Action, int Situation)> records = [];
    private readonly bool isOrdered;

    public RandomOutcomeHistory(int seed)
    {
        random = new Random(seed);
        laws = new RandomStepLaws(seed);
        situations = random.Next(1, 4);
        isOrdered = random.Next(4) > 0;
        for (int situation = 0; situation < situations; situation++)
        {
            for (int count = random.Next(3); count > 0; count--) observations.Add((Literal(), situation));
            if (random.Next(4) > (situation == situations - 1 ? 2 : 0)) records.Add((laws.AnyAction(), situation));
        }
    }

    public string Text => laws.Text
        + string.Concat(observations.Select(fact => $"{RandomDescription.Name(fact.Literal)} at s{fact.Situation}.\n"))
        + string.Concat(records.Select(fact =>
            $"{RandomStepLaws.ActionName(fact.Action)} occurs_at s{fact.Situation}.\n"))
        + string.Concat(Enumerable.Range(1, situations - 1)
            .Select(later => isOrdered ? $"s{later - 1} precedes s{later}.\n" : $"[] occurs_at s{later}.\n"));

    /// <summary>Minimality compares the actions alone, whatever their outcomes.</summary>
    public List<Course> Models(int horizon)
    {
        int[] actions = [.. laws.Usable.Union(records.Select(record => record.Action))];
        List<Course> models = [];
        foreach (int initial in laws.States)
        {
            List<int[]> shorter = [];
            List<(int[] Path, List<int[]> Runs)> paths = [([], [[initial]])];
            for (int length = 0; length <= horizon; length++)
            {
                if (length > 0)
                    paths = [.. paths.SelectMany(_ => actions, (one, action) => Extend(one.Path, one.Runs, action))];
                paths.RemoveAll(one =>
                    one.Runs.Count == 0 || shorter.Exists(other => RandomDescription.IsSubsequence(other, one.Path)));
                foreach ((int[] path, List<int[]> runs) in paths)
                {
                    Course[] valid = [.. RandomDescription.Tuples(situations - 1, length + 1)
                        .SelectMany(places => runs.Select(run => new Course(run, path, [0, .. places])))
                            .Where(IsValid)];
                    if (valid.Length > 0) shorter.Add(path);
                    models.AddRange(valid);
                }
            }
        }
        return models;
    }

    /// <summary>A query of two parts <c>F after [...]</c>, and the truth values that it can have in a model.</summary>
    public (string Text, Func<Course, IEnumerable<bool>> Truths) Query()
    {
        int[] common = Sequence(random.Next(2));
        Hypothesis Part() => new(Literal(), [.. common, .. Sequence(random.Next(2))], random.Next(Now, situations));
        (Hypothesis left, Hypothesis right) = (Part(), Part());
        bool isImplication = random.Next(2) == 0;
        IEnumerable<bool> Truths(Course model)
        {
            // Parts that start with the same actions from the same situation share their outcomes.
            int shared = left.PlaceIn(model) == right.PlaceIn(model)
                ? left.Actions.AsSpan().CommonPrefixLength(right.Actions)
                : 0;
            return from first in Runs(model.States[left.PlaceIn(model)], left.Actions)
                   from second in Runs(model.States[right.PlaceIn(model)], right.Actions)
                   where shared == 0 || first[shared] == second[shared]
                   select isImplication
                       ? !left.IsTrue(first) || right.IsTrue(second)
                       : left.IsTrue(first) || right.IsTrue(second);
        }

        return ($"{left} {(isImplication ? "implies" : "or")} {right}", Truths);
    }

    public override string ToString() => Text;

    private (int[] Path, List<int[]> Runs) Extend(int[] path, List<int[]> runs, int action) =>
        ([.. path, action],
            [.. runs.SelectMany(run => laws.Results(run[^1], action).Select(int[] (next) => [.. run, next]))]);

    /// <summary>The states along each run of outcomes. From a step that is not executable on, they are null.</summary>
    private List<int?[]> Runs(int start, int[] actions)
    {
        IEnumerable<int?> After(int? state, int action) =>
            state is { } known ? laws.Results(known, action).Cast<int?>().DefaultIfEmpty() : [null];
        List<int?[]> runs = [[start]];
        foreach (int action in actions)
            runs = [.. runs.SelectMany(run => After(run[^1], action).Select(int?[] (next) => [.. run, next]))];
        return runs;
    }

    private bool IsValid(Course course)
    {
        bool IsRecorded(int step) => records.Exists(record => course.Places[record.Situation] == step);
        return observations.TrueForAll(fact =>
            RandomStepLaws.Hold(course.States[course.Places[fact.Situation]], fact.Literal))
            && records.TrueForAll(fact => course.Path.ElementAtOrDefault(course.Places[fact.Situation]) == fact.Action)
            && (!isOrdered || course.Places.Zip(course.Places.Skip(1)).All(pair => pair.First < pair.Second))
            && course.Path.Index().All(step => IsRecorded(step.Index) || laws.Usable.Contains(step.Item));
    }

    private int Literal() => random.Next(2 * RandomStepLaws.Fluents);

    private int[] Sequence(int length) => [.. Enumerable.Range(0, length).Select(_ => laws.AnyAction())];

    private sealed record Hypothesis(int Literal, int[] Actions, int Situation)
    {
        public int PlaceIn(Course model) => Situation == Now ? model.Path.Length : model.Places[Situation];

        public bool IsTrue(int?[] run) => run[^1] is { } state && RandomStepLaws.Hold(state, Literal);

        public override string ToString() => $"{RandomDescription.Name(Literal)} after " +
            $"[{string.Join(", ", Actions.Select(RandomStepLaws.ActionName))}]" +
            (Situation == Now ? "" : $" at s{Situation}");
    }
}
