using System.Text.Json;
using static CrProlog.Tests.Agents.Replies;

namespace CrProlog.Tests.Agents;

/// <summary>What an agent takes a program's predicates, constants and modules for.</summary>
public sealed class ProgramReadingTests : IDisposable
{
    private const string Lamp = """
        #const n = 3.
        step(0..n). fluent(lit; armed). action(arm; press; wait).
        -holds(lit,0). -holds(armed,0).
        holds(armed,T+1) :- occurs(arm,T), T < n.
        holds(lit,T+1) :- occurs(press,T), holds(armed,T), T < n.
        holds(F,T+1) :- holds(F,T), not -holds(F,T+1), T < n.
        -holds(F,T+1) :- -holds(F,T), not holds(F,T+1), T < n.

        """;

    private const string Choice = "1 { occurs(A,T) : action(A) } 1 :- step(T), T < n. ";

    // The action of step T leads to time T, a fluent is false where it is not derived, and the choice has conditions.
    private const string Corridor = """
        #const horizon = 1.
        time(1..horizon). next(a,b; b,c; c,d). action(go(X,Y)) :- next(X,Y).
        holds(at(a),0).
        { occurs(go(X,Y),T) : next(X,Y), holds(at(X),T-1) } = 1 :- time(T).
        holds(at(Y),T) :- occurs(go(X,Y),T).
        -holds(at(X),T) :- occurs(go(X,Y),T).
        holds(F,T) :- holds(F,T-1), not -holds(F,T), time(T).
        goal(at(d)).
        :- goal(F), not holds(F,horizon).
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("goal(T) :- holds(lit,T). success :- goal(T). :- not success. " +
        "occurs(A,T) +- action(A), step(T), not goal(T).")]
    [InlineData("goal(T) :- holds(lit,T). :- not goal(n). " + Choice)]
    [InlineData("goal(T) :- holds(lit,T). :- not goal(_). " + Choice)]
    [InlineData("done :- holds(lit,n). :- not done. " + Choice)]
    [InlineData(":- not holds(lit,3). " + Choice)]
    [InlineData("want(lit). unmet :- want(F), not holds(F,n). :- unmet. " + Choice)]
    [InlineData("goal(T) :- holds(lit,T). :- not 1 { goal(T) : step(T) }. " + Choice)]
    [InlineData("goal(T) :- holds(lit,T). :- #count { T : goal(T) } = 0. " + Choice)]
    [InlineData("last(n). :- last(T), not holds(lit,T). " + Choice + "#minimize { 1,A,T : occurs(A,T) }.")]
    [InlineData("final(T) :- step(T), not step(T+1). :- final(T), -holds(lit,T), not holds(lit,T). " + Choice, "goal")]
    [InlineData("goal(T) :- holds(lit,T). goal(T) :- holds(lit,T), holds(armed,T). :- not goal(n).", "goal")]
    [InlineData("""
        goal(T) :- holds(lit,T). success :- goal(T). :- not success.
        occurs(A,T) :- action(A), step(T), not goal(T), not -occurs(A,T).
        -occurs(A,T) :- action(A), step(T), not occurs(A,T).
        busy(T) :- occurs(A,T). :- step(T), not busy(T), busy(T+1). :- goal(T), step(U), U < T, not busy(U).
        """)]
    public void A_planning_module_gives_the_first_goal(string module, string goal = "lit")
    {
        Agent agent = new(LogicProgram.Parse(Lamp + module));
        AgentReply reply = agent.Tell(new AgentMessage());
        Assert.Empty(agent.Warnings);
        Assert.Equal((goal, "arm press"), (string.Join(' ', reply.Goal), string.Join(' ', reply.Plan)));
        Assert.Equal("press", Tell(agent, "happened wait, wait, wait, wait, arm").Next.ToString());
        Assert.Single(Tell(agent, "happened press; observe lit").Achieved);
    }

    [Fact]
    public void An_action_may_be_numbered_by_the_time_that_it_leads_to()
    {
        Agent agent = new(LogicProgram.Parse(Corridor));
        Assert.Empty(agent.Warnings);
        Assert.Equal("go(a,b) go(b,c) go(c,d)", string.Join(' ', agent.Tell(new AgentMessage()).Plan));
        AgentReply reply = Tell(agent, "happened go(a,b); observe at(b); ask at(a)");
        Assert.Equal((1, Verdict.No, 2), (reply.Step, reply.Beliefs.Values.Single(), reply.Plan.Count));
    }

    [Fact]
    public void The_condition_of_a_choice_binds_plans_that_are_kept()
    {
        Agent agent = new(LogicProgram.Parse(Corridor + "ever :- holds(at(a),T). :- ever, not ever."));
        Assert.Equal(3, agent.Tell(new AgentMessage()).Plan.Count);
        Assert.Throws<MessageRefusedException>(() => Tell(agent, "failed go(a,b)"));
        Assert.Equal("go(c,d)", string.Join(' ', Tell(agent, "failed go(b,c); happened go(a,b), go(b,c)").Plan));
    }

    [Fact]
    public void Parts_for_steps_and_predicates_of_any_name_are_read()
    {
        const string Text = """
            #include <incmode>.
            next(a,b; b,c). at(a,0).
            #program step(t).
            { go(Y,t) : at(X,t-1), next(X,Y) } = 1.
            at(Y,t) :- go(Y,t).
            at(X,t) :- at(X,t-1), not go(_,t).
            #program check(t).
            :- query(t), not at(c,t).
            """;
        Assert.Contains("--states", Refusal(Text));
        Agent agent = new(LogicProgram.Parse(Text), new AgentOptions { States = ["at/2"], Occurrences = ["go/2"] });
        AgentReply reply = agent.Tell(new AgentMessage());
        Assert.Equal(("at(c)", "go(b) go(c)"), (string.Join(' ', reply.Goal), string.Join(' ', reply.Plan)));
    }

    [Theory]
    [InlineData("""
        #const length = 1.
        t(0..length). next(T,T+1) :- t(T), T < length. action(a; b). holds(p,0).
        holds(q,U) :- occurs(a,T), next(T,U).
        holds(r,U) :- occurs(b,T), holds(q,T), next(T,U).
        holds(F,U) :- holds(F,T), next(T,U).
        occurs(A,T) :- action(A), t(T), T < length, not other(A,T).
        other(A,T) :- action(A), occurs(B,T), A != B.
        goal :- holds(r,length). :- not goal.
        """)]
    [InlineData("""
        step(1..5). action(a; b). holds(p,0).
        { occurs(A,T) : action(A) } = 1 :- step(T).
        caused(q,T) :- occurs(a,T).
        caused(r,T) :- occurs(b,T), holds(q,T-1).
        holds(F,T) :- caused(F,T).
        holds(F,T) :- holds(F,T-1), step(T).
        :- not holds(r,5).
        """)]
    public void Times_and_effects_may_pass_through_other_predicates(string text)
    {
        Agent agent = new(LogicProgram.Parse(text));
        Assert.Empty(agent.Warnings);
        Assert.Equal("a b", string.Join(' ', agent.Tell(new AgentMessage()).Plan));
        Assert.Single(Tell(agent, "happened b, b, b, b, b, a, b").Achieved);
    }

    [Fact]
    public void A_bound_by_the_next_step_does_not_hide_the_present()
    {
        Agent agent =
            new(LogicProgram.Parse(Lamp + "fluent(hot). holds(hot,T) :- holds(armed,T), step(T+1). -holds(hot,0)."));
        Assert.Empty(agent.Warnings);
        Assert.Equal(Verdict.Yes, Tell(agent, "happened arm; ask hot").Beliefs.Values.Single());
    }

    [Fact]
    public void A_cr_rule_that_names_the_present_is_the_only_diagnosis()
    {
        Agent agent = new(LogicProgram.Parse(Lamp + """
            exogenous_action(arm). occurs(arm,T) +- step(T), now(N), T < N. #defined now/1.
            """));
        AgentReply reply = Tell(agent, "happened wait; observe armed");
        Assert.Single(Assert.Single(reply.Explanations).Applied);
        Assert.Equal("arm at step 0", Assert.Single(reply.Causes).ToString());
    }

    [Fact]
    public void A_range_of_any_name_grows_with_the_constant_that_bounds_inertia()
    {
        Agent agent = new(LogicProgram.Parse(Lamp.Replace("step(", "tick(") + ":- occurs(wait,T), tick(T)."));
        Tell(agent, "happened arm, arm, arm, arm, arm");
        Assert.Throws<MessageRefusedException>(() => Tell(agent, "happened wait"));
    }

    [Theory]
    [InlineData("obs(1,2,3). :- occurs(wait,T), obs(X,Y,9).")]
    [InlineData("obs(3,4).")]
    [InlineData("time(0..23).")]
    [InlineData("now(raining). :- occurs(wait,T), now(raining).")]
    public void A_usual_name_may_mean_something_else(string rules)
    {
        Agent agent = new(LogicProgram.Parse(Lamp + rules));
        Assert.Empty(agent.Warnings);
        AgentReply reply = Tell(agent, "happened arm; observe armed; goal lit");
        Assert.Equal((1, "press"), (reply.Step, string.Join(' ', reply.Plan)));
        Assert.Throws<MessageRefusedException>(() => Tell(agent, "observe lit"));
    }

    [Fact]
    public void Steps_may_start_at_one()
    {
        string text = Lamp.Replace("step(0..n)", "step(1..n)").Replace(",0)", ",1)");
        AgentReply reply = Tell(new Agent(LogicProgram.Parse(text)), "happened arm; goal lit");
        Assert.Equal((2, "press"), (reply.Step, string.Join(' ', reply.Plan)));
    }

    [Fact]
    public void A_fluent_without_a_value_is_unknown_until_it_is_seen()
    {
        string text = Lamp.Replace("-holds(armed,0).", "") + Choice + ":- not holds(lit,n).";
        Agent agent = new(LogicProgram.Parse(text));
        Assert.Contains("no awareness axiom gives armed a first value", Assert.Single(agent.Warnings).Message);
        Assert.Equal(Verdict.Unknown, Tell(agent, "happened wait; ask armed").Beliefs.Values.Single());
        Assert.Equal(Verdict.Yes, Tell(agent, "observe armed; ask armed").Beliefs.Values.Single());
    }

    [Fact]
    public void An_unknown_clock_is_named_with_its_flag()
    {
        string text = Lamp + "present(0). occurs(A,T) :- hpd(A,T), present(N), T < N. #defined hpd/2.";
        Assert.Contains("--clock present", Refusal(text));
        Agent driven = new(LogicProgram.Parse(text), new AgentOptions { Clock = "present" });
        Assert.Equal(Verdict.Yes, Tell(driven, "happened arm; ask armed").Beliefs.Values.Single());
        Agent stopped = new(LogicProgram.Parse(text), new AgentOptions { Clock = "none" });
        Assert.Throws<MessageRefusedException>(() => Tell(stopped, "happened arm"));
    }

    [Theory]
    [InlineData("h(lit,T+1) :- occurs(press,T).", "holds/2 or h/2; --states")]
    [InlineData("time(0..9). :- occurs(wait,T), time(T).", "--horizon")]
    [InlineData("occurs(arm,T) +- step(T). goal(T) :- holds(lit,T). :- not goal(n). " +
        "occurs(press,T) +- step(T), not goal(T).", "--actions and --events")]
    public void Of_two_readings_none_is_guessed(string rules, string advice) =>
        Assert.Contains(advice, Refusal(Lamp + rules));

    [Theory]
    [InlineData("limit(50). occurs(A,T) :- hpd(A,T), limit(N), T < N. #defined hpd/2.")]
    [InlineData("val(power,5,T) :- holds(lit,T). :- occurs(wait,T), val(power,5,T).")]
    [InlineData("h(F,T) :- holds(F,T). o(A,T) :- occurs(A,T). :- h(lit,T), o(wait,T).")]
    [InlineData("mine(arm; press). occurs(A,T) +- mine(A), step(T).", "--actions and --events")]
    public void A_rule_that_can_be_taken_as_written_is_not_refused(string rules, string? warning = null)
    {
        Agent agent = new(LogicProgram.Parse(Lamp + rules));
        if (warning is not null) Assert.Contains(warning, Assert.Single(agent.Warnings).Message);
        Assert.Equal("arm press", string.Join(' ', Tell(agent, "happened wait, wait, wait, wait; goal lit").Plan));
        Assert.Single(Tell(agent, "happened arm, press; observe lit").Achieved);
    }

    [Fact]
    public void A_computed_bound_is_raised_where_it_is_written_whole()
    {
        string text = Lamp.Replace("0..n", "0..2*n").Replace("T < n", "T < 2*n");
        Agent agent = new(LogicProgram.Parse(text));
        Tell(agent, "happened arm, wait, wait, wait, wait, wait, wait");
        Assert.Equal(Verdict.Yes, Tell(agent, "happened press; ask lit").Beliefs.Values.Single());
        Assert.Contains("--horizon", Refusal(text + ":- occurs(wait,T), T < n."));
    }

    [Fact]
    public void No_plan_uses_an_action_that_is_listed_as_exo_action()
    {
        Agent agent = new(LogicProgram.Parse(Lamp + "exo_action(arm). occurs(A,T) +- exo_action(A), step(T)."));
        Assert.Single(Tell(agent, "goal lit").Blocked);
        Assert.Equal("press", Tell(agent, "happened wait; observe armed").Next.ToString());
    }

    [Fact]
    public void A_report_that_the_rules_leave_out_is_refused()
    {
        Agent agent = new(LogicProgram.Parse(Lamp + """
            occurs(A,T) :- hpd(A,T), A != arm. :- obs(F,true,T), -holds(F,T), F != lit. #defined hpd/2. #defined obs/3.
            """));
        Assert.Throws<MessageRefusedException>(() => Tell(agent, "happened arm"));
        Assert.Contains("does not hear lit",
            Assert.Throws<MessageRefusedException>(() => Tell(agent, "observe lit")).Message);
    }

    [Fact]
    public void A_program_that_has_an_answer_set_is_never_said_to_have_none()
    {
        string refusal = Refusal(Lamp + Choice + "\n:- not occurs(arm,1).");
        Assert.Contains("':- not occurs(arm,1).' (<text>:9) cannot be met", refusal);
        Assert.DoesNotContain("no answer set", refusal);
        Assert.Contains("no answer set, because of ':- -holds(lit,0).'", Refusal(Lamp + ":- -holds(lit,0)."));
    }

    [Fact]
    public void Many_unknown_fluents_and_a_later_fact_are_not_listed()
    {
        Agent agent = new(LogicProgram.Parse("""
            fluent(on(1..60)). action(press(1..60)). #defined step/1.
            holds(on(X),T+1) :- occurs(press(X),T). :- occurs(press(3),T), -holds(on(4),T).
            holds(F,T+1) :- holds(F,T), not -holds(F,T+1), step(T). -holds(F,T+1) :- -holds(F,T), not holds(F,T+1),
                step(T).
            holds(on(1),2).
            """));
        Assert.Equal("press(4) press(3)", string.Join(' ', Tell(agent, "goal on(3)").Plan));
        Assert.Equal(Verdict.No, Tell(agent, "failed press(3); ask on(4)").Beliefs.Values.Single());
    }

    [Fact]
    public void A_plan_after_a_long_past_with_many_unknown_fluents_takes_little_work()
    {
        int checks = 0;
        Limits counting = new() { Tuning = new Tuning { BeforeCheck = () => checks++ } };
        Agent agent = new(new ProgramBuilder { Limits = counting }.AddText("""
            fluent(on(1..60)). action(press(1..60)). #defined step/1. holds(on(1),2).
            holds(on(X),T+1) :- occurs(press(X),T).
            holds(F,T+1) :- holds(F,T), not -holds(F,T+1), step(T).
            -holds(F,T+1) :- -holds(F,T), not holds(F,T+1), step(T).
            """).Build());
        Tell(agent, "happened " + string.Join(", ", Enumerable.Repeat("press(2)", 20)));
        int forPast = checks;
        Assert.Equal("press(7)", Tell(agent, "goal on(7)").Next.ToString());
        Assert.InRange(checks - forPast, 0, 30 * forPast);
    }

    [Fact]
    public void Check_says_what_was_taken_for_what()
    {
        string file = scratch.Write("lamp.lp", Lamp + "-occurs(arm,2).");
        JsonElement report =
            Command.Run("agent", file, "--check", "--format", "json").Json;
        Assert.Equal("holds/2, with the fluents lit, armed", report.GetProperty("State").GetString());
        Assert.StartsWith("the constant n = 3, which ends step/1", report.GetProperty("Horizon").GetString());
        Assert.Contains("the reality check", report.GetProperty("Supplied").GetString());
        Assert.Contains("'-occurs(arm,2).'", report.GetProperty("Method").GetString());
    }

    private static string Refusal(string text) =>
        Assert.Throws<MessageRefusedException>(() => new Agent(LogicProgram.Parse(text))).Message;
}
