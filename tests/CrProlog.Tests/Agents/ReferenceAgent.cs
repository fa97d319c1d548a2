namespace CrProlog.Tests.Agents;

/// <summary>Something that a model assumes: an action at a step, or a default given up or a cr-rule applied, by its text.</summary>
internal readonly record struct Guess(string Name, int Step);

/// <summary>A model of a history, as far as an agent can tell it from others. A state is a bit set.</summary>
internal sealed record ListedModel(int State, Guess[] Assumed)
{
    public string Key => string.Join(' ', Assumed.Select(one => $"{one.Name}@{one.Step}").Order(StringComparer.Ordinal));
}

/// <summary>One message about the world. A literal is twice its fluent, plus one if it is negative.</summary>
internal sealed record WorldMessage(int[] Happened, int[] Failed, int[] Observed);

/// <summary>A small world whose models can be listed one by one.</summary>
internal interface IListedWorld
{
    int Fluents { get; }

    /// <summary>The actions that a plan may have.</summary>
    int[] Own { get; }

    int Actions { get; }

    Agent NewAgent(AgentOptions options, Tuning tuning);

    /// <summary>The believed models of some messages, and the step that they reach; none if nothing explains them.</summary>
    (List<ListedModel> Models, int Step) Believed(List<WorldMessage> history);

    /// <summary>What an action of the agent may lead to if nothing else happens.</summary>
    int[] Outcomes(int state, int action);
}

/// <summary>Checks each reply of an agent against the definitions, by going through all the believed models and all plans.</summary>
internal sealed class ReferenceAgent(IListedWorld world, bool explores, bool findsCheapest = true)
{
    public const int MaxSteps = 3;

    private readonly List<WorldMessage> history = [];
    private List<ListedModel> models = world.Believed([]).Models;
    private int[] goal = [];

    public bool CanStart => models.Count > 0;

    public int Surprises { get; private set; }

    private int[] States => [.. models.Select(model => model.State).Distinct()];

    public static Term Literal(int literal) => Term.Parse($"{(literal % 2 == 0 ? "" : "-")}f{literal / 2}");

    public static bool Hold(int state, params int[] literals) => literals.All(literal => (state >> (literal / 2) & 1) != literal % 2);

    public static AgentMessage Message(IListedWorld world, WorldMessage report, int[] goal, int[] drop) => new()
    {
        Happened = [.. report.Happened.Select(action => Term.Function($"a{action}"))],
        Failed = [.. report.Failed.Select(action => Term.Function($"a{action}"))],
        Observed = [.. report.Observed.Select(Literal)],
        Drop = [.. drop.Select(Literal)],
        Goal = [.. goal.Select(Literal)],
        Ask = [.. Enumerable.Range(0, 2 * world.Fluents).Select(Literal)],
    };

    /// <summary>A new goal replaces the last.</summary>
    public AgentMessage Message(WorldMessage report, int[] newGoal) => Message(world, report, newGoal, drop: newGoal is [] ? [] : goal);

    /// <summary>Null if the agent rightly refuses the news.</summary>
    public AgentReply? Check(Agent agent, WorldMessage report, int[] newGoal)
    {
        (List<ListedModel> next, int step) = world.Believed([.. history, report]);
        if (next.Count == 0)
        {
            Assert.True(Assert.Throws<MessageRefusedException>(() => agent.Tell(Message(report, newGoal))).IsContradiction);
            return null;
        }
        AgentReply reply = agent.Tell(Message(report, newGoal));
        List<ListedModel> before = models;
        (models, goal) = (next, newGoal is [] ? goal : newGoal);
        history.Add(report);
        Assert.Equal(step, reply.Step);
        CheckSurprise(reply, before);
        foreach (int literal in Enumerable.Range(0, 2 * world.Fluents)) Assert.Equal(VerdictOn(literal), reply.Beliefs[Literal(literal)]);
        CheckAdvice(reply);
        return reply;
    }

    private static int NumberOf(Term term) => term.Name[1] - '0';

    private static int LiteralOf(Term term) => 2 * NumberOf(term) + (term.IsNegated ? 1 : 0);

    private static bool IsPartOf(string[] part, string[] whole) =>
        part.All(name => part.Count(other => other == name) <= whole.Count(other => other == name));

    private Verdict VerdictOn(int literal)
    {
        if (States.All(state => Hold(state, literal))) return Verdict.Yes;
        return States.Any(state => Hold(state, literal)) ? Verdict.Unknown : Verdict.No;
    }

    private void CheckSurprise(AgentReply reply, List<ListedModel> before)
    {
        bool isSurprise = !models.Select(model => model.Key).Intersect(before.Select(model => model.Key)).Any();
        Assert.Equal((isSurprise, isSurprise), (reply.Explanations.Count > 0, reply.Causes.Count > 0));
        if (!isSurprise) return;
        Surprises++;

        string[] all = [.. models.Select(model => model.Key).Distinct()];
        static IEnumerable<Guess> GuessesOf(Diagnosis one) =>
            one.Assumed.Select(occurrence => new Guess(occurrence.Action.ToString(), occurrence.Step))
                .Concat(one.Defaults.Concat(one.Applied.Where(rule => rule.Name == "odd")).Select(term => new Guess(term.ToString(), 0)));
        string[] listed = [.. reply.Explanations.Select(one => new ListedModel(0, [.. GuessesOf(one)]).Key).Distinct()];
        Assert.Subset(all.ToHashSet(), listed.ToHashSet());
        Assert.Equal((Math.Min(all.Length, 10), all.Length > 10), (listed.Length, reply.HasMoreExplanations));

        HashSet<Guess> expected = [.. before.SelectMany(model => model.Assumed)];
        Guess[][] novel =
            [.. models.Select(model => model.Assumed.Where(one => !expected.Contains(one)).ToArray()).Where(some => some.Length > 0)];
        if (novel.Length > 0) Assert.Equal(Causes(novel).Order(), reply.Causes.Select(Show).Order());
    }

    private static string Show(Cause cause) =>
        string.Join(' ', cause.Parts.Select(part => $"{part.Subject}:{part.From}-{part.To}").Order());

    /// <summary>The least sets of new assumptions, each with the first and last step that its members have in some model.</summary>
    private static IEnumerable<string> Causes(Guess[][] novel)
    {
        static string[] Names(Guess[] some) => [.. some.Select(one => one.Name).Order()];
        IEnumerable<Guess[]> least =
            novel.Where(some => !novel.Any(other => other.Length < some.Length && IsPartOf(Names(other), Names(some))));
        foreach (IGrouping<string, Guess[]> alike in least.GroupBy(some => string.Join(' ', Names(some))))
        {
            Guess[][] sorted = [.. alike.Select(some => some.OrderBy(one => one.Name).ThenBy(one => one.Step).ToArray())];
            IEnumerable<string> parts = sorted[0].Select((one, index) =>
                $"{one.Name}:{sorted.Min(some => some[index].Step)}-{sorted.Max(some => some[index].Step)}");
            yield return string.Join(' ', parts.Order());
        }
    }

    private bool Works(int state, int[] plan, int[] wanted) => plan is []
        ? Hold(state, wanted)
        : world.Outcomes(state, plan[0]) is [_, ..] outcomes && outcomes.All(next => Works(next, plan[1..], wanted));

    private void CheckAdvice(AgentReply reply)
    {
        bool isAchieved = goal is not [] && States.All(state => Hold(state, goal));
        Assert.Equal(isAchieved ? 1 : 0, reply.Achieved.Count);
        if (isAchieved) goal = [];

        int[] plan = [.. reply.Plan.Select(NumberOf)], assuming = [.. reply.Assuming.Select(LiteralOf)];
        int[][] plans = [.. Enumerable.Range(1, goal is [] ? 0 : MaxSteps)
            .SelectMany(length => Actions.RandomDescription.Tuples(length, world.Own.Length))
            .Select(tuple => Array.ConvertAll(tuple, index => world.Own[index]))];
        int[]? sure = Array.Find(plans, one => States.All(state => Works(state, one, goal)));
        bool IsHopeful(int[] one) => States.Any(state => !Hold(state, goal) && Works(state, one, goal));
        bool hasPlan = sure is not null || (explores && plans.Any(IsHopeful));
        Assert.Equal((hasPlan, goal is not [] && !hasPlan), (plan.Length > 0, reply.Blocked.Count > 0));
        if (!hasPlan) return;

        Assert.Subset(world.Own.ToHashSet(), plan.ToHashSet());
        Assert.Equal(sure is null, assuming.Length > 0);
        if (sure is not null && reply.Replanned && findsCheapest) Assert.Equal(sure.Length, plan.Length);
        Assert.Contains(States, state => Hold(state, assuming) && !Hold(state, goal));
        Assert.All(States.Where(state => Hold(state, assuming)), state => Assert.True(Works(state, plan, goal)));
        foreach (int literal in assuming)
            Assert.Contains(States, state => Hold(state, [.. assuming.Except([literal])]) && !Works(state, plan, goal));

        // Seeing the fluents to look at as they are assumed makes the first action safe.
        int[] seen = [.. assuming.Where(literal => reply.Look.Contains(Literal(literal & ~1)))];
        Assert.Equal(States.All(state => Works(state, plan[..1], [])), reply.Next is not null);
        Assert.All(States.Where(state => Hold(state, seen)), state => Assert.True(Works(state, plan[..1], [])));
    }
}
