using static CrProlog.Tests.Agents.Replies;

namespace CrProlog.Tests.Agents;

/// <summary>
/// Joint actions, kept literals and last resorts on programs. Each is tried with the quick and the slow method.
/// </summary>
public sealed class ProgramPlanningTests
{
    private const string Inertia = """
        #defined step/1.
        holds(F,T+1) :- holds(F,T), not -holds(F,T+1), step(T).
        -holds(F,T+1) :- -holds(F,T), not holds(F,T+1), step(T).
        -holds(F,0) :- fluent(F), not holds(F,0).

        """;

    private const string Slow = "ever :- holds(F,T). :- ever, not ever.\n";

    private const string Table = """
        fluent(up; laid). agent_action(left; right; lay; hum).
        holds(up,T+1) :- occurs(left,T), occurs(right,T).
        holds(laid,T+1) :- occurs(lay,T).
        """;

    private const string Doors = """
        fluent(at(1..3); blocked; wet). agent_action(go(2..3); wade). exogenous_action(leave; carry).
        holds(at(1),0). holds(blocked,0).
        holds(at(X),T+1) :- occurs(go(X),T).
        -holds(at(Y),T) :- holds(at(X),T), fluent(at(Y)), X != Y.
        :- occurs(go(X),T), not holds(at(X-1),T).
        -holds(blocked,T+1) :- occurs(leave,T).
        holds(at(3),T+1) :- occurs(carry,T).

        """;

    private const string Shut = ":- occurs(go(3),T), holds(blocked,T).\n";

    public static TheoryData<string> Methods => ["", Slow];

    [Theory, MemberData(nameof(Methods))]
    public void A_parallel_plan_has_the_fewest_steps_and_then_the_fewest_actions(string method)
    {
        AgentOptions parallel = new() { Parallel = true };
        Assert.Equal("lay & left & right", Plan(Tell(Start(method + Table, parallel), "goal up, laid")));
        string twoHands = Table + ":- step(T), #count { A : occurs(A,T) } > 2.";
        string[] steps =
            [.. Tell(Start(method + twoHands, parallel), "goal up, laid").Plan.Select(step => step.ToString())];
        Assert.Equal(["lay", "left & right"], steps.Order());
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_joint_action_is_heard_without_parallel_plans(string method)
    {
        Agent agent = Start(method + Table);
        Assert.Single(Tell(agent, "goal up").Blocked);
        Assert.Equal(Verdict.Yes, Tell(agent, "ask up after [left & right]").Answers.Values.Single());
        AgentReply reply = Tell(agent, "happened right & left");
        Assert.Equal((1, 1), (reply.Step, reply.Achieved.Count));
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_plan_keeps_literals_true(string method)
    {
        const string Ford = "holds(at(3),T+1) :- occurs(wade,T). holds(wet,T+1) :- occurs(wade,T).";
        foreach (bool isParallel in (bool[])[false, true])
        {
            Agent agent = Start(method + Doors + Ford, new AgentOptions { Parallel = isParallel });
            Assert.Equal("wade", Plan(Tell(agent, "goal at(3)")));
            Assert.Equal("go(2), go(3)", Plan(Tell(agent, "keep -wet")));
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void The_agent_hopes_for_an_event_and_looks_before_it_relies_on_it(string method)
    {
        Assert.Single(Tell(Start(method + Doors + Shut), "goal at(3)").Blocked);
        Agent agent = Start(method + Doors + Shut, new AgentOptions { Hope = true });
        AgentReply reply = Tell(agent, "goal at(3)");
        Assert.Equal(("go(2), go(3)", "leave", "go(2)"),
            (Plan(reply), Assert.Single(reply.Hoping).ToString(), $"{reply.Next}"));
        reply = Tell(agent, "happened go(2)");
        Assert.Equal((null, "blocked"), (reply.Next, Assert.Single(reply.Look).ToString()));
        reply = Tell(agent, "observe -blocked");
        Assert.Equal(("go(3)", 0), ($"{reply.Next}", reply.Hoping.Count));
    }

    [Theory]
    [InlineData("force: forced +- . :- occurs(go(3),T), not forced.", "force")]
    [InlineData("force(T): forced(T) +- step(T). :- occurs(go(3),T), not forced(T).", "force(2)")]
    public void A_cr_rule_is_a_last_resort(string rules, string hoped)
    {
        Agent agent = Start(Doors + rules, new AgentOptions { Hope = true });
        AgentReply reply = Tell(agent, "happened wade; goal at(3)");
        Assert.Equal(("go(2), go(3)", hoped), (Plan(reply), Assert.Single(reply.Hoping).ToString()));
        Assert.Single(Tell(agent, "happened go(2), go(3)").Achieved);
    }

    private static Agent Start(string rules, AgentOptions? options = null) =>
        new(LogicProgram.Parse(Inertia + rules), options);

    private static string Plan(AgentReply reply) => string.Join(", ", reply.Plan);
}
