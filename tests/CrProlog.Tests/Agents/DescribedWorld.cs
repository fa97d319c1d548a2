namespace CrProlog.Tests.Agents;

/// <summary>
/// A random description with costs, defaults, and perhaps outcomes or a defined fluent. Any number of exogenous actions
/// may come before each thing that is told, and the believed models are the cheapest.
/// </summary>
internal sealed class DescribedWorld : RandomLaws, IListedWorld
{
    private readonly int[] costs;
    private readonly int? defined;
    private readonly int[] either;
    private readonly Dictionary<(int, int), int[]> outcomes = [];

    // An empty second alternative is written with "may cause".
    private readonly (int Action, int[][] Alternatives, int[] If)[] choices = [];
    private readonly bool boundsAssumed;

    public DescribedWorld(int seed, bool hasOutcomes = false) : base(seed)
    {
        boundsAssumed = seed % 3 > 0;
        if (hasOutcomes)
        {
            // The last fluent may be a defined one, which no action can cause.
            int[] Effects(int least) => Some(least, least + 1, () => Random.Next(2 * Fluents - 2));
            choices = Some(1, 4, () => (Random.Next(Actions - 1), new[] { Effects(1), Effects(0) }, Literals(0, 1)));
            if (Random.Next(2) == 0)
                Causes = [.. Causes.Where(law => choices.All(choice => choice.Action != law.Action))];
        }
        int dearest = Random.Next(1, 4);
        costs = Some(Actions, Actions, () => Random.Next(1, dearest + 1));
        either = Random.Next(4) == 0 ? Literals(2, 2) : [];
        if (Random.Next(2) == 0) return;

        // The last fluent follows from the others: by a definition, or by static laws that leave no case to inertia.
        int last = Fluents - 1;
        (int Effect, int[] If)[] laws = Some(1, 2, () => (2 * last, Some(1, 2, () => Random.Next(2 * last))));
        if (Random.Next(2) == 0) defined = last;
        else laws = [.. laws, .. laws[0].If.Select(literal => (2 * last + 1, new[] { literal ^ 1 }))];
        Causes = [.. Causes.Where(law => law.Effect / 2 != last)];
        Statics = [.. Statics.Where(law => law.Effect / 2 != last), .. laws];
    }

    public override string ToString() => string.Concat(((string[])
    [
        .. Enumerable.Range(0, Fluents).Select(fluent => $"{(fluent == defined ? "defined " : "")}fluent f{fluent}"),
        .. Enumerable.Range(0, Actions).Select(action => $"action a{action}"),
        .. Events.Select(action => $"exogenous a{action}. a{action} costs {costs[action]}"),
        .. Causes.Select(law => $"a{law.Action} causes {Name(law.Effect)}{If(law.If)}"),
        .. choices.Select(law => law.Alternatives[1] is []
            ? $"a{law.Action} may cause {Names(law.Alternatives[0])}{If(law.If)}"
            : $"a{law.Action} causes {Names(law.Alternatives[0])} or {Names(law.Alternatives[1])}{If(law.If)}"),
        .. Statics.Select(law => Name(law.Effect) + If(law.If)),
        .. Obstacles.Select(law => $"impossible a{law.Action}{If(law.If)}"),
        .. Exclusions.Select(literals => "false" + If(literals)),
        .. Initially.Select(literal => $"{Name(literal)} at s0"),
        .. Defaults.Select(literal => $"default {Name(literal)}"),
        .. either is [var one, var other] ? new[] { $"{Name(one)} at s0 or {Name(other)} at s0" } : [],
    ]).Select(statement => statement + ".\n"));

    public Agent NewAgent(AgentOptions options, Tuning tuning) =>
        new(ActionDescription.From(new ProgramBuilder { Limits = LimitsOf(tuning) }.AddText(ToString())),
            boundsAssumed ? options with { MaxAssumed = 12 } : options);

    public int CostOf(int action) => costs[action];

    public (List<ListedModel> Models, int Step) Believed(List<WorldMessage> history)
    {
        IEnumerable<int> starts = Enumerable.Range(0, 1 << Fluents)
            .Where(state =>
                IsState(state) && IsDerived(state) && Hold(state, Initially)
                    && (either is [] || either.Any(one => Hold(state, one))));
        List<ListedModel> models =
            [.. starts.Select(state =>
                new ListedModel(state,
                    [.. Defaults.Where(one => !Hold(state, one)).Select(one => new Guess(Name(one), 0))]))];
        int step = 0;
        foreach ((int[] happened, int[] failed, int[] observed) in history)
        {
            foreach (int action in happened)
                models = [.. WithEvents(models, step++)
                    .SelectMany(model => Outcomes(model.State, action).Select(next => model with { State = next }))];
            foreach (int action in failed)
                models = [.. WithEvents(models, step).Where(model => Outcomes(model.State, action) is [])];
            if (observed is not []) models = [.. WithEvents(models, step).Where(model => Hold(model.State, observed))];
        }
        return ([.. Cheapest(models)], step);
    }

    public int[] Outcomes(int state, int action) =>
        outcomes.TryGetValue((state, action), out int[]? known)
            ? known
            : outcomes[(state, action)] = Results(state, action);

    private static string If(int[] literals) => literals is [] ? "" : " if " + Names(literals);

    private static string Names(int[] literals) => string.Join(", ", literals.Select(Name));

    /// <summary>Each law whose condition holds chooses on its own.</summary>
    private int[] Results(int state, int action)
    {
        int[][] effects = [[.. EffectsOf(state, action)]];
        foreach ((_, int[][] alternatives, _) in choices.Where(law => law.Action == action && Hold(state, law.If)))
            effects = [.. effects.SelectMany(some => alternatives.Select(int[] (more) => [.. some, .. more]))];
        return [.. effects.SelectMany(some => Result(state, action, some)).Distinct()];
    }

    private (int All, int OfEvents) Cost(ListedModel model)
    {
        int events = model.Assumed.Where(one => one.Name[0] == 'a').Sum(one => costs[one.Name[1] - '0']);
        return (events + model.Assumed.Count(one => one.Name[0] != 'a'), events);
    }

    private IEnumerable<ListedModel> Cheapest(IEnumerable<ListedModel> models) =>
        models.GroupBy(Cost).MinBy(group => group.Key) ?? Enumerable.Empty<ListedModel>();

    /// <summary>
    /// A model is dropped once a cheaper one is in the same state, since any future of the one is a future of the
    /// other.
    /// </summary>
    private List<ListedModel> WithEvents(List<ListedModel> models, int step)
    {
        for (int round = 0; round < 1 << Fluents; round++)
        {
            IEnumerable<ListedModel> longer = models.SelectMany(model => Events.SelectMany(action =>
                Outcomes(model.State, action)
                    .Select(next => new ListedModel(next, [.. model.Assumed, new Guess($"a{action}", step)]))));
            List<ListedModel> kept =
                [.. models.Concat(longer).GroupBy(model => model.State).SelectMany(Cheapest)
                    .DistinctBy(model => (model.State, model.Key))];
            if (kept.ToHashSet().SetEquals(models)) break;
            models = kept;
        }
        return models;
    }

    private bool IsDerived(int state) =>
        defined is not { } fluent
            || Hold(state, 2 * fluent) == Statics.Any(law => law.Effect == 2 * fluent && Hold(state, law.If));

    /// <summary>
    /// The well-founded next state, if it is total. A defined fluent is false by default where another keeps its value.
    /// </summary>
    private int[] Result(int state, int action, int[] effects)
    {
        int[] usual = [.. LiteralsOf(state).Select(literal => literal / 2 == defined ? literal | 1 : literal)];
        HashSet<int> bound = Closure(effects);
        for (int turn = 0; turn < 4 * Fluents + 1; turn++)
            bound = Closure(effects.Concat([.. usual.Where(literal => !bound.Contains(literal ^ 1))]));
        int next = bound.Where(literal => literal % 2 == 0).Sum(literal => 1 << (literal / 2));
        return IsBlocked(state, action) || bound.Any(literal => bound.Contains(literal ^ 1)) || !IsState(next)
            ? []
            : [next];
    }
}
