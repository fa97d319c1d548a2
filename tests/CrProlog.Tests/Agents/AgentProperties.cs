namespace CrProlog.Tests.Agents;

public class AgentProperties
{
    private static readonly Tuning ShortSegments = new() { SegmentLength = 2, RecentSegments = 1 };

    /// <summary>
    /// The solver takes over at once or after a few entries, wherever the diagrams first need that much.
    /// </summary>
    internal static Tuning TuningFor(int seed) => (seed % 4) switch
    {
        0 => Tuning.Default,
        1 => ShortSegments with { DiagramWorkPerEntry = seed % 8 == 1 ? 0 : 60 },
        _ => ShortSegments,
    };

    [Fact]
    public void An_agent_on_a_description_believes_and_advises_by_the_definitions() =>
        Compare(seed => new DescribedWorld(seed), cases: 160);

    [Fact]
    public void An_agent_on_a_program_believes_and_advises_by_the_definitions() =>
        Compare(seed => new ProgrammedWorld(seed), cases: 100);

    [Fact]
    public void An_outcome_explains_a_fact_before_any_unrecorded_action_does()
    {
        int surprises = Enumerable.Range(1_000_000 * Property.Seed, Property.Scaled(80))
            .Sum(seed => Compare(seed, new DescribedWorld(seed, hasOutcomes: true), TuningFor(seed), hasGoals: false));
        Assert.InRange(surprises, 10, int.MaxValue);
    }

    /// <summary>No search for a cheapest plan gets past its first tick, so each plan is a quick one.</summary>
    [Fact]
    public void An_agent_with_no_time_for_cheapest_plans_still_finds_one_wherever_there_is_one()
    {
        Tuning hurried = new() { CheapestPlanTicks = 0, TicksPerCheck = 0 };
        foreach (int seed in Enumerable.Range(1_000_000 * Property.Seed, Property.Scaled(60)))
            Compare(seed, new DescribedWorld(seed), hurried);
    }

    /// <summary>
    /// In this world the solver has to list the explanations when a state is certain again, with no surprise to report.
    /// </summary>
    [Fact]
    public void A_past_that_closes_keeps_its_explanations() =>
        Compare(2_000_097, new DescribedWorld(2_000_097), TuningFor(2_000_097));

    /// <summary>
    /// Mostly the action advised, and then a look at a fluent or two, which need not agree with anything.
    /// </summary>
    internal static (WorldMessage News, int[] Goal) NextMessage(Random random, IListedWorld world, AgentReply? last)
    {
        int[] Literals(int most) =>
            [.. Enumerable.Range(0, random.Next(most + 1)).Select(_ => random.Next(2 * world.Fluents))
                .DistinctBy(literal => literal / 2)];
        int[] happened = last?.Next is { } next && random.Next(3) > 0
            ? [next.Name[1] - '0']
            : [.. Enumerable.Range(0, random.Next(3)).Select(_ => random.Next(world.Actions))];
        int[] failed = random.Next(8) == 0 ? [random.Next(world.Actions)] : [];
        return (new WorldMessage(happened, failed, Literals(2)), random.Next(3) == 0 ? Literals(2) : []);
    }

    private static void Compare(Func<int, IListedWorld> create, int cases)
    {
        int surprises = Enumerable.Range(1_000_000 * Property.Seed, Property.Scaled(cases))
            .Sum(seed => Compare(seed, create(seed), TuningFor(seed)));
        Assert.InRange(surprises, cases / 4, int.MaxValue);
    }

    /// <summary>Returns the number of surprises.</summary>
    private static int Compare(int seed, IListedWorld world, Tuning tuning, bool hasGoals = true)
    {
        (Random random, List<string> told) = (new Random(~seed), []);
        bool findsCheapest = tuning.CheapestPlanTicks > 0;
        AgentOptions options =
            new() { MaxSteps = ReferenceAgent.MaxSteps, Explore = random.Next(2) == 0 && findsCheapest };
        ReferenceAgent reference = new(world, options.Explore, findsCheapest);
        try
        {
            if (!reference.CanStart) Assert.Throws<MessageRefusedException>(() => world.NewAgent(options, tuning));
            Agent? agent = reference.CanStart ? world.NewAgent(options, tuning) : null;
            AgentReply? last = null;
            while (agent is not null && told.Count < 7)
            {
                (WorldMessage report, int[] goal) = NextMessage(random, world, last);
                if (!hasGoals) goal = [];
                told.Add((reference.Message(report, goal) with { Ask = [] }).ToJson());
                last = reference.Check(agent, report, goal) ?? last;
            }
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException($"Seed {seed}, {options}:\n{world}\n{string.Join('\n', told)}",
                failure);
        }
        return reference.Surprises;
    }
}
