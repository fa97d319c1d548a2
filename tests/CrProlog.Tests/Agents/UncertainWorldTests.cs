using static CrProlog.Tests.Agents.Replies;

namespace CrProlog.Tests.Agents;

/// <summary>Short dialogues about outcomes, sensing, hopes, kept literals, joint actions and far sightings.</summary>
public sealed class UncertainWorldTests : IDisposable
{
    private const string Grasp = "grasp may cause holding. lift causes up. impossible lift if -holding. #closed.";

    private const string Door = """
        go causes at_door. back causes -at_door. enter causes inside. impossible enter if -at_door. impossible enter if blocked.
        exogenous arrive. exogenous leave. exogenous push. arrive causes blocked. leave causes -blocked. push causes inside. #closed.
        """;

    private const string Rooms = """
        way(hall,wet; wet,lab; hall,stairs; stairs,attic; attic,lab; wet,hall).
        go(X,Y) causes in(Y), -in(X) if way(X,Y). impossible go(X,Y) if way(X,Y), -in(X).
        slip causes in(wet), -in(hall) if in(hall). exogenous slip. in(hall) at s0. #closed.
        """;

    private const string Hall = """
        cell(0..12). fluent person(C) if cell(C). action walk(C) if cell(C), C < 12. exogenous walk(C).
        walk(C) causes person(C+1), -person(C). impossible walk(C) if -person(C). person(0) at s0. #closed.
        """;

    private const string Bowl = """
        left causes spilled. right causes spilled. left & right causes lifted, -spilled. hum causes heard. #closed.
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // Each line is a message, and then the goal, the plan, the next action, the fluents to look at and the hopes.
    [Theory]
    [InlineData(Grasp, """
        goal up                            => up | grasp lift | grasp | |
        happened grasp; observe -holding   => up | grasp lift | grasp | |
        happened grasp                     => up | lift | | holding |
        observe holding                    => up | lift | lift | |
        """)]
    [InlineData(Door, """
        happened go; observe blocked       => | | | |
        happened back; goal inside         => inside | go enter | go | | leave
        happened go                        => inside | enter | | blocked | leave
        observe -blocked                   => inside | enter | enter | |
        """)]
    [InlineData(Rooms, """
        keep -in(wet); goal in(lab)        => in(lab) | go(hall,stairs) go(stairs,attic) go(attic,lab) | go(hall,stairs) | |
        observe in(wet); keep -in(lab)     => -in(wet) | go(wet,hall) | go(wet,hall) | |
        happened go(wet,hall)              => | | | |
        drop -in(lab), -in(wet)            => in(lab) | go(hall,wet) go(wet,lab) | go(hall,wet) | |
        """)]
    [InlineData(Bowl, """
        happened hum & left; goal -spilled => -spilled | left & right | left & right | |
        happened right & hum & left        => | | | |
        """)]
    [InlineData("wade causes across or lost. impossible wade if lost. " +
        "walk causes near. impossible walk if lost. cross causes across if near. #closed.", """
        goal across                        => across | walk cross | walk | |
        """)]
    [InlineData("toss causes heads or tails. impossible toss if tossed. toss causes tossed. " +
        "left causes won. impossible left if -heads. right causes won. impossible right if -tails. #closed.", """
        happened toss; observe tossed      => | | | |
        goal won; observe tails            => won | right | right | |
        """)]
    public void An_agent_that_is_resumed_for_each_message_advises(string description, string dialogue)
    {
        foreach (string[] line in dialogue.Split('\n').Select(line => line.Split("=>", StringSplitOptions.TrimEntries)))
        {
            Agent agent = new(ActionDescription.Parse(description), new AgentOptions { Hope = true });
            using AgentHistory history = AgentHistory.Open(HistoryPath, agent);
            AgentReply reply = history.Tell(AgentMessage.FromPhrases(line[0]));
            IEnumerable<Term>[] parts =
                [reply.Goal, reply.Plan, reply.Next is { } next ? [next] : [], reply.Look, reply.Hoping];
            Assert.Equal(line[1].Split('|', StringSplitOptions.TrimEntries),
                parts.Select(terms => string.Join(' ', terms)));
        }
    }

    [Theory]
    [InlineData("infected", "treat")]
    [InlineData("-infected", null)]
    public void It_senses_before_it_treats(string reading, string? next)
    {
        Agent agent = new(ActionDescription.Parse(
            "test determines infected. treat causes -infected if infected. treat causes harmed if -infected. -harmed at s0."));
        Assert.Equal("test", Tell(agent, "goal -infected, -harmed").Next.ToString());
        Assert.Equal("infected", Assert.Single(Tell(agent, "happened test").Look).ToString());
        Assert.Equal(next, Tell(agent, $"observe {reading}").Next?.ToString());
    }

    [Fact]
    public void A_history_becomes_version_3_only_when_a_line_needs_it()
    {
        string HeaderAfter(string message)
        {
            using (AgentHistory history = AgentHistory.Open(HistoryPath, new Agent(ActionDescription.Parse(Rooms))))
                history.Tell(AgentMessage.FromPhrases(message));
            return File.ReadAllLines(HistoryPath)[0];
        }
        Assert.EndsWith("\"version\":2}", HeaderAfter("goal in(lab)"));
        Assert.EndsWith("\"version\":3}", HeaderAfter("keep -in(wet)"));
        Assert.EndsWith("\"version\":3}", HeaderAfter("drop -in(wet)"));
    }

    [Theory]
    [InlineData(long.MaxValue)]
    [InlineData(0)]
    public void A_far_sighting_is_refused_only_under_a_bound(long diagramWork)
    {
        Limits limits = new() { Tuning = new Tuning { DiagramWorkPerEntry = diagramWork } };
        ActionDescription hall = ActionDescription.From(new ProgramBuilder { Limits = limits }.AddText(Hall));
        Assert.Equal(11, Assert.Single(Tell(new Agent(hall), "observe person(11)").Causes).Parts.Count);
        Assert.Throws<MessageRefusedException>(() =>
            Tell(new Agent(hall, new AgentOptions { MaxAssumed = 6 }), "observe person(11)"));
        Assert.Throws<MessageRefusedException>(() => Tell(new Agent(hall), "observe person(3), person(4)"));
    }

    /// <summary>
    /// The allowance is halved until the summary is given up for being slow, though it is not too large.
    /// </summary>
    [Fact]
    public void A_slow_summary_gives_way_to_the_solver_until_a_surprise_needs_many_actions()
    {
        for (long ticks = 1 << 20; ; ticks /= 2)
        {
            Limits limits = new() { Tuning = new Tuning { DiagramWorkPerEntry = ticks } };
            Agent agent = new(ActionDescription.From(new ProgramBuilder { Limits = limits }.AddText(Hall)));
            Assert.Single(Tell(agent, "observe -person(0), -person(2)").Causes[0].Parts);
            if (agent.State.Belief is CrProlog.Agents.SummaryBelief) continue;
            Assert.Equal(8, Tell(agent, "observe person(9)").Causes[0].Parts.Count);
            Assert.IsType<CrProlog.Agents.SummaryBelief>(agent.State.Belief);
            return;
        }
    }

    // The planner splits pick by room. That is right only while the robot is in exactly one.
    [Theory]
    [InlineData("robot(1) at s0.", "go(1,2) go(2,3) go(3,4) pick")]
    [InlineData("", "pick")]
    [InlineData("robot(1) at s0. fly causes -robot(1).", "fly pick")]
    [InlineData("robot(2) at s0. robot(4) at s0.", "go(2,3) go(3,4) pick")]
    public void An_obstacle_that_depends_on_the_place_keeps_its_meaning(string more, string plan)
    {
        Agent agent = new(ActionDescription.Parse("""
            room(1..4). fluent robot(R), box(R) if room(R). action go(R,R+1) if room(R), R < 4.
            go(X,Y) causes robot(Y), -robot(X). impossible go(X,Y) if -robot(X).
            pick causes holding. impossible pick if robot(R), -box(R). box(4) at s0. #closed.
            """ + more));
        Assert.Equal(plan, string.Join(' ', Tell(agent, "goal holding").Plan));
    }

    [Fact]
    public void Fluents_that_nothing_can_change_stay_out_of_the_summary()
    {
        Agent agent = new(ActionDescription.Parse("""
            n(0..60). fluent level(N) if n(N). fill causes level(N+10), -level(N) if level(N), N+10 <= 60.
            defined fluent enough. enough if level(N), N >= 15. level(0) at s0. #closed.
            """));
        Assert.Equal(Verdict.Yes, Tell(agent, "observe level(20); ask enough").Beliefs[Term.Parse("enough")]);
        Assert.IsType<CrProlog.Agents.SummaryBelief>(agent.State.Belief);
    }

    [Fact]
    public void A_message_may_mix_literals_and_queries()
    {
        Agent agent = new(ActionDescription.Parse(Rooms));
        AgentReply reply =
            Tell(agent, "observe in(wet); ask in(hall), in(lab) after [go(wet,hall), go(hall,wet)], slip occurs_at s0");
        Assert.Equal([Verdict.No, Verdict.No, Verdict.Yes], reply.Beliefs.Values.Concat(reply.Answers.Values));
        Assert.Contains("has no action fly",
            Assert.Throws<MessageRefusedException>(() => Tell(agent, "ask in(lab) after [fly]")).Message);
    }

    [Fact]
    public void A_literal_that_is_repeated_is_read_once()
    {
        string literals = string.Join(',', Enumerable.Repeat("\"holding\",\"-up\"", 1000));
        Assert.Equal(2, AgentMessage.FromJson($"{{\"observe\": [{literals}]}}").Observed.Count);
    }

    private string HistoryPath => Path.Combine(scratch.Folder, "history");
}
