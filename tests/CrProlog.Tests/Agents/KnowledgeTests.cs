using System.Text.Json;
using static CrProlog.Tests.Agents.Replies;

namespace CrProlog.Tests.Agents;

/// <summary>The kinds of knowledge that an agent takes, and what it makes of them.</summary>
public sealed class KnowledgeTests : IDisposable
{
    private const string Textbook = """
        #const n = 1.
        step(0..n). room(a; b; c). next(a,b; b,a; b,c; c,b).
        fluent(inertial,in(R)) :- room(R).
        fluent(inertial,shut). fluent(defined,free).
        agent_action(go(R)) :- room(R).
        agent_action(open). exogenous_action(slam).
        holds(in(R),I+1) :- occurs(go(R),I), I < n.
        -holds(shut,I+1) :- occurs(open,I), I < n.
        holds(shut,I+1) :- occurs(slam,I), I < n.
        -holds(in(Q),I) :- holds(in(R),I), room(Q), Q != R.
        holds(free,I) :- -holds(shut,I).
        -holds(F,I) :- fluent(defined,F), step(I), not holds(F,I).
        -occurs(go(R),I) :- holds(in(Q),I), room(R), not next(Q,R).
        -occurs(go(c),I) :- -holds(free,I).
        holds(F,I+1) :- fluent(inertial,F), holds(F,I), not -holds(F,I+1), I < n.
        -holds(F,I+1) :- fluent(inertial,F), -holds(F,I), not holds(F,I+1), I < n.
        occurs(A,I) :- hpd(A,I).
        :- obs(F,true,I), -holds(F,I).
        :- obs(F,false,I), holds(F,I).
        holds(in(a),0). -holds(shut,0).

        """;

    private const string Domain = """
        (define (domain fetch) (:requirements :strips :typing :negative-preconditions :disjunctive-preconditions) (:types spot)
          (:predicates (ball-at ?s - spot) (in-hand) (resting))
          (:action pick-up :parameters (?s - spot) :precondition (ball-at ?s) :effect (and (in-hand) (not (ball-at ?s))))
          (:action sit-down :precondition (in-hand) :effect (resting))
          (:action roll-off :parameters (?s ?t - spot) :precondition (ball-at ?s) :effect (and (not (ball-at ?s)) (ball-at ?t))))
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_textbook_program_gets_planning_and_diagnosis_and_outgrows_its_horizon()
    {
        Agent agent = new(LogicProgram.Parse(Textbook));
        Assert.Empty(agent.Warnings);
        Assert.Equal("go(b) go(c)", string.Join(' ', Tell(agent, "goal in(c)").Plan));
        AgentReply reply = Tell(agent, "happened go(b); failed go(c); ask free");
        Assert.Equal(("slam at step 0", "open go(c)"), (Assert.Single(reply.Causes).ToString(), string.Join(' ', reply.Plan)));
        Assert.Equal(Verdict.No, reply.Beliefs[Term.Parse("free")]);
        Assert.Single(Tell(agent, "happened open, go(c)").Achieved);
        Assert.Equal("go(d)", string.Join(' ', Tell(agent, "learn room(d), next(c,d); goal in(d)").Plan));
    }

    [Theory]
    [InlineData("visited :- holds(in(b),I). -occurs(open,I) :- visited, step(I).")]
    [InlineData("seen(I+1) :- holds(in(b),I), I < n. seen(I+1) :- seen(I), I < n. -occurs(open,I) :- seen(I).")]
    [InlineData("-occurs(open,I) :- holds(in(b),J), step(I), J < I.")]
    [InlineData("-occurs(open,I) :- step(I), I > 1.")]
    [InlineData("-occurs(open,2).")]
    public void A_rule_that_reads_more_than_the_last_state_is_obeyed_and_named(string rules)
    {
        Agent agent = new(LogicProgram.Parse(Textbook + rules), new AgentOptions { MaxSteps = 1 });
        Assert.Equal(Textbook.Count('\n') + 1, Assert.Single(agent.Warnings).Line);
        Assert.Single(Tell(agent, "happened go(b), go(a); observe shut; goal -shut").Blocked);
    }

    [Fact]
    public void A_sort_that_is_named_must_exist() =>
        Assert.Contains("did you mean exogenous_action?", Assert.Throws<MessageRefusedException>(
        () => new Agent(LogicProgram.Parse(Textbook), new AgentOptions { Events = ["exogenous_actoin"] })).Message);

    [Fact]
    public void A_sensor_may_be_wrong_where_a_rule_says_so()
    {
        string doubting = Textbook.Replace("-holds(F,I).\n:- obs", "-holds(F,I), not glitch(I).\n:- obs") + "bad(I): glitch(I) +- step(I).";
        AgentReply reply = Tell(new Agent(LogicProgram.Parse(doubting)), "happened go(b), go(a); observe in(c); ask in(c)");
        Assert.Equal(("the rule bad(2) applies", Verdict.No), (Assert.Single(reply.Causes).ToString(), reply.Beliefs[Term.Parse("in(c)")]));
    }

    [Fact]
    public void Preferences_choose_among_plans()
    {
        string Plan(string better, string worse) => Assert.Single(Tell(new Agent(LogicProgram.Parse($"""
            fluent(there). a_act(walk; ride). -h(there,0). h(there,T+1) :- o(A,T). o(A,T) :- hpd(A,T).
            h(F,T+1) :- h(F,T), not -h(F,T+1), step(T). -h(F,T+1) :- -h(F,T), not h(F,T+1), step(T).
            do(A,T): o(A,T) +- a_act(A), step(T), now(N), T >= N. prefer(do({better},T),do({worse},T)) :- step(T).
            """)), "goal there").Plan).Name;
        Assert.Equal(("walk", "ride"), (Plan("walk", "ride"), Plan("ride", "walk")));
    }

    [Theory]
    [InlineData("(in-hand)")]
    [InlineData("(or (in-hand) (resting))")]
    public void A_PDDL_problem_brings_its_goal_and_its_names(string goal)
    {
        string problem =
            $"(define (problem one) (:domain fetch) (:objects top-step lawn - spot) (:init (ball-at top-step)) (:goal {goal}))";
        string[] replies =
            Command.Piping("{}\n{\"failed\": \"pick-up(top-step)\"}\n{\"happened\": \"pick_up(lawn)\", \"ask\": \"in-hand\"}", "agent",
            scratch.Write("domain.pddl", Domain), scratch.Write("problem.pddl", problem), "--events", "roll-off").Output.Split('\n');
        Assert.Contains("\"Next\":\"pick-up(top-step)\"", replies[0]);
        Assert.Contains("\"Causes\":[[{\"Action\":\"roll-off(top-step,lawn)\",\"From\":0,\"To\":0}]]", replies[1]);
        Assert.Contains("\"Beliefs\":{\"in-hand\":\"yes\"}", replies[2]);
        Assert.Equal(1, JsonDocument.Parse(replies[2]).RootElement.GetProperty("Achieved").GetArrayLength());
    }

    [Fact]
    public void A_description_may_tell_a_history_of_its_own()
    {
        Agent agent = new(ActionDescription.Parse("""
            on causes lit if bulb. blow causes -bulb, -lit. exogenous blow. mend causes bulb.
            bulb at s0. -lit at s0. on occurs_at s0. s0 precedes s1. lit at s1.
            """));
        AgentReply reply = Tell(agent, "happened on; observe -lit; goal lit");
        Assert.Equal((2, "blow between steps 1 and 2", 2), (reply.Step, Assert.Single(reply.Causes).ToString(), reply.Plan.Count));
    }

    [Fact]
    public void Many_timings_of_two_causes_do_not_hide_a_third()
    {
        Agent agent = new(ActionDescription.Parse("""
            part(bulb; fuse; plug). fluent ok(P) if part(P). action wait. default ok(plug).
            break(P) causes -ok(P). exogenous break(P) if part(P). -lit if -ok(P). ok(bulb; fuse) at s0.
            lit if ok(bulb), ok(fuse), ok(plug).
            """));
        AgentReply reply =
            agent.Tell(new AgentMessage { Happened = [.. Enumerable.Repeat(Term.Parse("wait"), 70)], Observed = [Term.Parse("-lit")] });
        Assert.Equal("the default ok(plug) did not hold", Assert.Single(reply.Causes).ToString());
        Assert.Equal(["break(bulb) between steps 0 and 70", "break(fuse) between steps 0 and 70"], Tell(agent, "observe ok(plug)")
            .Causes.Select(one => one.ToString()));
    }

    [Theory]
    [InlineData("learn ok(bulb)", "cannot learn that: ok/1 is a background fact")]
    [InlineData("learn broken(bulb)", "nothing would explain the history")]
    public void What_cannot_be_learnt_changes_nothing(string message, string cause)
    {
        Agent agent = new(ActionDescription.Parse("#defined broken/1. use causes ok(bulb). impossible use if broken(bulb)."));
        Tell(agent, "happened use");
        Assert.Contains(cause, Assert.Throws<MessageRefusedException>(() => Tell(agent, message)).Message);
        Assert.Equal(2, Tell(agent, "happened use").Step);
    }

    [Fact]
    public void A_stored_history_is_shown_as_a_timeline_with_its_surprises()
    {
        string[] command = ["agent", Repository.Example("airport.act"), "--history", Path.Combine(scratch.Folder, "history")];
        Command.Piping(File.ReadAllText(Repository.Example("airport.jsonl")), command);
        string stored = File.ReadAllText(command[^1]), page = Command.Run([.. command, "--format", "html"]).Output;
        Assert.Contains("<h1>3 steps, 1 surprise</h1>", page);
        Assert.Contains("hit between steps 0 and 1", page);
        Assert.Contains("<code class='chip assumed'>hit ", page);
        Assert.Equal(stored, File.ReadAllText(command[^1]));
        Assert.Contains("needs --history", Command.Run([.. command[..2], "--format", "html"]).Errors);
    }
}
