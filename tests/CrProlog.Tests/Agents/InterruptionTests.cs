namespace CrProlog.Tests.Agents;

public class InterruptionTests
{
    private const string Lamp = "blow causes -lit. exogenous blow. mend causes lit. lit at s0.";

    /// <summary>Both engines, for descriptions and for programs.</summary>
    [Theory]
    [InlineData(false, long.MaxValue)]
    [InlineData(false, 0)]
    [InlineData(true, long.MaxValue)]
    public void An_agent_cancelled_at_any_tick_goes_on_like_a_twin_that_never_was(bool isProgram, long diagramWork)
    {
        int cancellations = 0;
        for (int seed = 1_000_000 * Property.Seed; cancellations < Property.Scaled(1200); seed++)
        {
            IListedWorld world = isProgram ? new ProgrammedWorld(seed) : new DescribedWorld(seed);
            if (world.Believed([]).Models.Count == 0) continue;
            (CancellationTokenSource? source, int checksLeft) = (null, 0);
            Tuning tuning =
                new() { TicksPerCheck = 0, SegmentLength = 2, RecentSegments = 1, DiagramWorkPerEntry = diagramWork };
            void Count()
            {
                if (checksLeft-- == 0) source?.Cancel();
            }
            AgentOptions options = new() { MaxSteps = 2, Explore = true };
            (Agent agent, Agent twin, Random random) =
                (world.NewAgent(options, tuning with { BeforeCheck = Count }), world.NewAgent(options, tuning),
                    new(seed));
            for (int count = 0; count < 4; count++)
            {
                AgentMessage message = Replies.RandomMessage(random, world);
                string? reply = null;

                // Beyond the first few hundred, the ticks are sampled: the work of trying each grows with their square.
                for (int tick = 0; reply is null; tick += 1 + tick / 200 * (1 + tick / 50))
                {
                    using CancellationTokenSource attempt = new();
                    (source, checksLeft) = (attempt, tick);
                    if (Record.Exception(() =>
                        reply = Replies.Of(() => agent.Tell(message, attempt.Token))) is not { } failure) break;
                    Assert.IsType<OperationCanceledException>(failure);
                    cancellations++;
                }
                source = null;
                Assert.Equal($"{seed}: {Replies.Of(() => twin.Tell(message))}", $"{seed}: {reply}");
            }
        }
    }

    [Fact]
    public void Under_any_deadline_the_work_goes_on_to_the_same_beliefs()
    {
        foreach (int seed in Enumerable.Range(1_000_000 * Property.Seed, Property.Scaled(12)))
        {
            IListedWorld world = seed % 3 == 0 ? new ProgrammedWorld(seed) : new DescribedWorld(seed);
            if (world.Believed([]).Models.Count == 0) continue;
            (Agent hurried, Agent twin, Random random) =
                (Hurried(options => world.NewAgent(options, EveryFewTicks)), world.NewAgent(new(), new()), new(seed));
            for (int count = 0; count < 4; count++)
            {
                AgentMessage message = Replies.RandomMessage(random, world);
                if (Record.Exception(() => twin.Tell(message)) is not null) continue;
                Assert.Equal(twin.Tell(new AgentMessage()).Plan, Finish(hurried, message with { Ask = [] })[^1].Plan);

                // So short a deadline leaves no time for a question, so the state is asked directly.
                Assert.Equal(twin.State.Answer(message.Ask), hurried.State.Answer(message.Ask));
            }
        }
    }

    [Fact]
    public void Messages_past_their_deadline_are_kept_in_order_and_a_bad_one_is_dropped()
    {
        Agent agent =
            Hurried(options => new Agent(Describe(Lamp + "impossible smash if lit. impossible smash if -lit. action smash."), options));
        AgentReply first = agent.Tell(AgentMessage.FromPhrases("happened mend; observe -lit"));
        Assert.Equal((true, 1, null), (first.IsIncomplete, first.Step, first.Next));
        Assert.Throws<MessageRefusedException>(() => agent.Tell(AgentMessage.FromPhrases("happened fly")));
        Assert.True(agent.Tell(AgentMessage.FromPhrases("happened smash")).IsIncomplete);

        List<AgentReply> replies = Finish(agent, AgentMessage.FromPhrases("goal lit"));
        Assert.Equal("blow at step 1", Assert.Single(replies.SelectMany(reply => reply.Causes)).ToString());
        Assert.Contains("smash was not executable", Assert.Single(replies.SelectMany(reply => reply.Dropped)));
        Assert.Equal((1, "mend"), (replies[^1].Step, replies[^1].Next.ToString()));
    }

    [Fact]
    public void A_deadline_bounds_the_start_too()
    {
        Agent agent = Hurried(options => new Agent(Describe(Lamp + "-lit at s1. lit at s2."), options));
        Assert.False(agent.State.HasStarted);
        Assert.Equal("mend", Finish(agent, AgentMessage.FromPhrases("observe -lit; goal lit"))[^1].Next.ToString());
    }

    private static Tuning EveryFewTicks => new() { TicksPerCheck = 8 };

    private static ActionDescription Describe(string text) =>
        ActionDescription.From(new ProgramBuilder { Limits = new Limits { Tuning = EveryFewTicks } }.AddText(text));

    // That deadline has passed at every look at the clock.
    private static Agent Hurried(Func<AgentOptions, Agent> create) =>
        create(new AgentOptions { Deadline = TimeSpan.FromTicks(1) });

    private static List<AgentReply> Finish(Agent agent, AgentMessage message)
    {
        List<AgentReply> replies = [agent.Tell(message)];
        while (replies[^1].IsIncomplete && replies.Count < 100_000) replies.Add(agent.Tell(new AgentMessage()));
        Assert.False(replies[^1].IsIncomplete);
        return replies;
    }
}
