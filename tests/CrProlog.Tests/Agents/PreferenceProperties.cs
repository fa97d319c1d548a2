using CrProlog.Agents;

namespace CrProlog.Tests.Agents;

/// <summary>With preferences, an agent skips solving the history only where that would give the same beliefs.</summary>
public class PreferenceProperties
{
    private const int Messages = 6;

    // A key is in one of four places, and each but the first needs a cr-rule.
    private const string Key = """
        place(1..4). fluent(in(P)) :- place(P). fluent(near; rang). agent_action(wait; shake; approach).
        exogenous_action(shift(2..4)).
        -holds(near,0). -holds(rang,0). holds(in(1),0) :- not moved. moved :- holds(in(P),0), P > 1.
        start(P): holds(in(P),0) +- place(P), P > 1.
        event(A,T): occurs(A,T) +- exogenous_action(A), step(T), now(N), T < N.
        -holds(in(P),T) :- holds(in(Q),T), place(P), P != Q.
        holds(in(P),T+1) :- occurs(shift(P),T). :- occurs(shift(P),T), -holds(near,T).
        holds(near,T+1) :- occurs(approach,T).
        holds(rang,T+1) :- occurs(shake,T), holds(in(2),T).
        holds(F,T+1) :- holds(F,T), not -holds(F,T+1), step(T). -holds(F,T+1) :- -holds(F,T), not holds(F,T+1), step(T).
        #defined step/1. #defined now/1.

        """;

    // With this rule, a view that has the key in the second place is mostly not believed.
    private const string Rare = " :- holds(in(2),0), not rare. rare +- .";

    private static readonly string[] Preferences =
    [
        "prefer(start(2),start(3)).", "prefer(start(2),start(4)).", "prefer(start(3),start(4)).",
        "prefer(start(4),start(2)).",
        "prefer(event(shift(2),T),event(shift(3),T)) :- step(T).", "prefer(start(3),event(shift(4),T)) :- step(T).",
        "prefer(event(shift(2),T),start(3)) :- step(T).", ":~ holds(in(3),0). [1]",
    ];

    private static readonly string[] Actions = ["wait", "shake", "shake", "approach"];
    private static readonly string[] Sightings = ["", "-in(1)", "-in(2)", "-in(3)", "in(4)", "-rang", "-rang"];

    [Fact]
    public void Skipping_the_solver_changes_no_belief()
    {
        const int Cases = 60;
        int skipped = 0;
        foreach (int seed in Enumerable.Range(1_000_000 * Property.Seed, Property.Scaled(Cases)))
        {
            Random random = new(seed);
            string text = Key + string.Join(' ', random.GetItems(Preferences, 2)) + (seed % 3 == 0 ? "" : Rare);
            AgentOptions options = new() { Minimality = seed % 2 == 0 ? Minimality.Subset : Minimality.Cardinality };
            Agent agent = new(LogicProgram.Parse(text), options);

            // An agent that lists no states solves the whole history for each message.
            Limits solving = new() { Tuning = new Tuning { MostListedStates = 0 } };
            Agent twin = new(new ProgramBuilder { Limits = solving }.AddText(text).Build(), options);
            for (int count = 0; count < Messages; count++)
            {
                string seen = count == 0 ? "-in(1)" : random.GetItems(Sightings, 1)[0];
                string message =
                    $"happened {random.GetItems(Actions, 1)[0]}; observe {seen}; ask in(1), in(2), in(3), in(4), rang";
                Assert.Equal($"{seed}: {BeliefsAfter(twin, message)}", $"{seed}: {BeliefsAfter(agent, message)}");
                skipped += agent.State.Belief is SolvedAnswers { IsWorthStoring: false } ? 1 : 0;
            }
        }
        Assert.InRange(skipped, Cases / 4, int.MaxValue);
    }

    [Fact]
    public void Predicted_news_can_free_a_name_that_an_unbelieved_view_beat()
    {
        Agent agent = new(LogicProgram.Parse(Key + "prefer(start(2),start(3))." + Rare),
            new AgentOptions { Minimality = Minimality.Cardinality });
        Assert.Equal("Yes", BeliefsAfter(agent, "observe -in(1); ask in(4)"));
        Assert.Equal("Unknown", BeliefsAfter(agent, "happened shake; observe -rang; ask in(4)"));
    }

    [Fact]
    public void Predicted_news_can_make_a_cheaper_support_minimal()
    {
        // The support {a, b} weighs nothing, but it is not minimal while {a} is a view.
        Agent agent = new(LogicProgram.Parse("""
            fluent(at(1..3)). action(wait). #defined step/1. a: p +- . b: q +- p. c: r +- not p. :- not p, not r.
            holds(at(1),0) :- p, not q. holds(at(2),0) :- r. holds(at(3),0) :- q.
            -holds(F,0) :- fluent(F), not holds(F,0).
            holds(F,T+1) :- holds(F,T), step(T). -holds(F,T+1) :- -holds(F,T), step(T).
            :- occurs(wait,T), not holds(at(_),T).
            :~ holds(at(1),0). [2]
            :~ holds(at(2),0). [1]
            """));
        Assert.Equal("Yes", BeliefsAfter(agent, "ask at(2)"));
        Assert.Equal("Yes", BeliefsAfter(agent, "happened wait; observe -at(1); ask at(3)"));
    }

    private static string BeliefsAfter(Agent agent, string phrases)
    {
        try
        {
            return string.Join(' ', Replies.Tell(agent, phrases).Beliefs.Values);
        }
        catch (MessageRefusedException refusal) when (refusal.IsContradiction)
        {
            return "refused";
        }
    }
}
