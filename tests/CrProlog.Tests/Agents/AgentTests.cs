namespace CrProlog.Tests.Agents;

public class AgentTests
{
    private static readonly string Airport = Repository.Example("airport.act");

    private const string Kettle = """
        fluent(heating; hot; tea). a_act(start; wait; pour).
        h(heating,T+1) :- o(start,T). h(hot,T+1) :- h(heating,T), step(T). h(tea,T+1) :- o(pour,T), h(hot,T).
        h(F,T+1) :- h(F,T), not -h(F,T+1), step(T). -h(F,T+1) :- -h(F,T), not h(F,T+1), step(T).
        o(A,T) :- hpd(A,T). :- obs(F,T), fluent(F), not h(F,T).
        do(A,T): o(A,T) +- a_act(A), step(T), now(N), T >= N.
        -h(F,0) :- fluent(F), not h(F,0).

        """;

    [Fact]
    public void A_plan_may_have_a_step_that_only_passes_time()
    {
        IReadOnlyList<Term> plan = new Agent(LogicProgram.Parse(Kettle)).Tell(new AgentMessage { Goal = Terms("tea") }).Plan;
        Assert.Equal((3, "start", "pour"), (plan.Count, plan[0].Name, plan[2].Name));
    }

    [Theory]
    [InlineData("heating")]
    [InlineData("-heating")]
    public void What_the_program_leaves_open_is_not_taken_for_achieved(string goal)
    {
        AgentReply reply = new Agent(LogicProgram.Parse(Kettle + "{ h(heating,0) }.")).Tell(new AgentMessage { Goal = Terms(goal) });
        Assert.Empty(reply.Achieved);
        Assert.Equal(Terms(goal == "heating" ? "start" : ""), reply.Plan);
    }

    [Fact]
    public void An_observation_is_heard_though_the_program_has_no_constraint_for_it() =>
        Assert.Contains("contradicts the history", Assert.Throws<MessageRefusedException>(() =>
        new Agent(LogicProgram.Parse(Kettle)).Tell(new AgentMessage { Happened = Terms("start"), Observed = Terms("-heating") })).Message);

    [Fact]
    public void A_program_with_other_predicates_is_refused() => Assert.Contains("o/2",
        Assert.Throws<MessageRefusedException>(() =>
            new Agent(LogicProgram.Parse(Kettle.Replace(" o(", " does(").Replace("\no(", "\ndoes(")))).Message);

    [Fact]
    public void The_sort_of_steps_grows_by_itself()
    {
        Agent agent = new(LogicProgram.Parse("""
            sorts #t = 0..1. #f = {on}. #a = {flip}.
            predicates h(#f,#t). o(#a,#t). hpd(#a,#t).
            rules -h(on,0). o(A,T) :- hpd(A,T). h(on,T+1) :- o(flip,T).
            """));
        AgentMessage flip = new() { Happened = Terms("flip") };
        Assert.Equal(1, agent.Tell(flip).Step);
        Assert.Equal(Verdict.Yes, agent.Tell(flip with { Ask = Terms("on") }).Beliefs[Term.Parse("on")]);
    }

    [Theory]
    [InlineData("{\"happened\": \"close(s1)\", \"observe\": \"on(b)\"}", "by:\n  brks at step 1\n")]
    [InlineData("{\"happened\": \"close(s1)\", \"observe\": \"ab(r)\"}\n{\"happened\": \"[repair(r), repair(b)]\", \"observe\": \"on(b)\"}",
        "by:\n  brks at step 3\n")]
    public void The_bulb_can_blow_while_the_agent_only_watches(string before, string explanation) => Assert.Contains(explanation,
        Command.Piping(before + "\n{\"observe\": \"-on(b)\"}", "agent", Repository.Example("circuit-agent.lp"), "--format", "text").Output);

    [Theory]
    [InlineData("n(0..9). inc causes v(N+1) if v(N), n(N). v(0) at s0. #closed. v(9) at s1.", 3)]
    [InlineData("f at s0. -f at s0.", 1)]
    public void An_agent_that_cannot_start_says_whether_that_is_proven(string description, int code)
    {
        using Scratch scratch = new();
        Assert.Equal(code, Command.Piping("{}", "agent", "--max-assumed", "6", scratch.Write("start.act", description)).Code);
    }

    [Fact]
    public void The_traveller_rents_a_car_after_the_crash()
    {
        HashSet<string> world = ["at_home", "has_car"];
        List<AgentReply> replies = Live(new Agent(ActionDescription.Load(Airport)), "packed, at_airport",
            ["packed", "has_car", "at_airport"], world, action =>
        {
            if (action == "pack" && world.Contains("at_home")) world.Add("packed");
            if (action == "pack") world.Remove("has_car");
            if (action == "rent") world.Add("has_car");
            if (action == "drive" && world.Contains("has_car") && world.Remove("at_home")) world.Add("at_airport");
        });
        Assert.Equal(["pack", "rent", "drive", null], replies.Select(reply => reply.Next?.ToString()));
        Assert.Equal([true, true, false, false], replies.Select(reply => reply.Replanned));
        Assert.Equal(["hit at step 1", "hit at step 0"],
            replies.SelectMany(reply => reply.Explanations).Select(diagnosis => diagnosis.ToString()));
        Assert.Equal("at_airport packed", Answers.Set(Assert.Single(replies[^1].Achieved)));
    }

    [Theory]
    [InlineData("ab(b)", "close(s1) repair(b)", "brks")]
    [InlineData("ab(r)", "close(s1) repair(b) repair(r)", "brks srg")]
    public void The_electrician_diagnoses_repairs_and_lights_the_bulb(string fault, string actions, string suspects)
    {
        HashSet<string> world = ["prot(b)"];
        List<AgentReply> replies = Live(new Agent(LogicProgram.Load(Repository.Example("circuit-agent.lp"))), "on(b)", ["prot(b)", "on(b)"],
            world, action =>
        {
            if (action == "close(s1)") world.UnionWith(["closed(s1)", fault]);
            else world.Remove(action.Replace("repair", "ab"));
            if (world.Contains("closed(s1)") && !world.Overlaps(["ab(b)", "ab(r)"])) world.Add("on(b)");
        }, afterRepair: fault == "ab(r)" ? "-ab(b)" : null);
        Assert.Equal(actions, string.Join(' ', replies.Select(reply => reply.Next)).Trim());
        Assert.Equal(suspects, string.Join(' ',
            replies.SelectMany(reply => reply.Explanations.Take(1)).SelectMany(one => one.Assumed).Select(one => one.Action)));
        Assert.Contains("on(b)", world);
    }

    [Fact]
    public void A_late_surprise_revises_the_distant_past()
    {
        Agent agent = new(ActionDescription.Parse("""
            leak causes empty if open. exogenous leak. shut causes -open. tick causes odd if -odd. tick causes -odd if odd.
            open at s0. -empty at s0.
            """));
        agent.Tell(new AgentMessage { Happened = Terms("shut") });
        for (int step = 0; step < 200; step++) Assert.Empty(agent.Tell(new AgentMessage { Happened = Terms("tick") }).Explanations);
        Assert.Equal("leak at step 0", Assert.Single(agent.Tell(new AgentMessage { Observed = Terms("empty") }).Explanations).ToString());
    }

    [Fact]
    public void What_is_known_only_by_cases_survives_a_long_history()
    {
        Agent agent = new(ActionDescription.Parse("""
            turn causes a if b. turn causes -a if -b. turn causes b if a, -b. turn causes b if -a, b. turn causes -b if a, b.
            fire causes done if a. fire causes done if b. -done at s0. a at s0 or b at s0.
            """));
        for (int step = 0; step < 300; step++) agent.Tell(new AgentMessage { Happened = Terms("turn") });
        Assert.Equal(Terms("fire"), agent.Tell(new AgentMessage { Goal = Terms("done") }).Plan);
    }

    [Fact]
    public void The_most_urgent_goal_that_has_a_plan_goes_first()
    {
        Agent agent = new(ActionDescription.Load(Airport));
        agent.Tell(new AgentMessage { Goal = Terms("at_airport") });
        Assert.Equal(Terms("pack"), agent.Tell(new AgentMessage { Goal = Terms("packed"), Priority = 1 }).Plan);
        AgentReply reply = agent.Tell(new AgentMessage { Goal = Terms("-has_car"), Priority = 2 });
        Assert.Equal(("-has_car", "pack", false), (Answers.Set(reply.Blocked[0]), Answers.Set(reply.Plan), reply.Replanned));
        Assert.Equal(Terms("drive"), agent.Tell(new AgentMessage { Drop = Terms("packed") }).Plan);
    }

    [Theory]
    [InlineData("{\"observe\": ", "not valid JSON")]
    [InlineData("[1]", "a JSON object")]
    [InlineData("{\"see\": \"packed\"}", "unknown key 'see'")]
    [InlineData("{\"observe\": [3]}", "array of strings")]
    [InlineData("{\"observe\": \"on(\"}", "cannot read 'on('")]
    [InlineData("{\"happened\": \"pakc\"}", "did you mean pack?")]
    [InlineData("{\"observe\": \"packed, -packed\"}", "cannot hold together")]
    [InlineData("{\"happened\": \"pack\", \"observe\": \"-packed\"}", "-packed contradicts what is known")]
    public void A_bad_message_gets_an_error_and_changes_nothing(string bad, string cause)
    {
        const string Goal = "{\"goal\": \"packed, at_airport\"}\n";
        CommandResult result = Command.Piping(Goal + bad + "\n{}\n", "agent", Airport);
        string[] replies = result.Output.Split('\n');
        Assert.Contains(cause, replies[1]);
        Assert.Equal((2, Command.Piping(Goal + "{}\n", "agent", Airport).Output.Split('\n')[1]), (result.Code, replies[2]));
    }

    [Fact]
    public void A_person_types_phrases_and_reads_sentences()
    {
        using MemoryStream output = new();
        Cli.Terminal terminal = new(new MemoryStream("goal packed, at_airport\nhappened pack; observe -has_car\nexit\n"u8.ToArray()),
            output, TextWriter.Null)
        {
            InputIsTyped = true,
            OutputIsScreen = true,
        };
        Assert.Equal(0, Cli.CommandLine.Run(["agent", Airport], terminal, default));
        Assert.EndsWith("New plan for packed, at_airport: [rent, drive]\nStep 1. Next: rent\n",
            System.Text.Encoding.UTF8.GetString(output.ToArray()));
    }

    private static IReadOnlyList<Term> Terms(string text) => Term.Parse($"list({text})").Arguments;

    /// <summary>Lets the agent act in a world, of which it sees only some fluents, until it has nothing to do.</summary>
    private static List<AgentReply> Live(Agent agent, string goal, string[] visible, HashSet<string> world, Action<string> act,
        string? afterRepair = null)
    {
        Term[] Look() => [.. visible.Select(fluent => Term.Parse(world.Contains(fluent) ? fluent : "-" + fluent))];
        List<AgentReply> replies = [agent.Tell(new AgentMessage { Observed = Look(), Goal = Terms(goal) })];
        while (replies[^1].Next is { } next && replies.Count < 10)
        {
            act(next.ToString());
            replies.Add(agent.Tell(
                new AgentMessage { Happened = [next], Observed = [.. Look(), .. Terms(next.Name == "repair" ? afterRepair ?? "" : "")] }));
        }
        return replies;
    }
}
