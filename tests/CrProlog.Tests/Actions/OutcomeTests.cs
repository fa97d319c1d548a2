using System.Text.Json;

namespace CrProlog.Tests.Actions;

public class OutcomeTests
{
    private const string Bowl =
        "left causes spilled. right causes spilled. left & right causes lifted, -spilled. #closed. ";

    [Theory]
    [InlineData("toss causes heads or -heads.", "heads after [toss]", Verdict.Unknown)]
    [InlineData("toss causes heads or -heads.", "heads after [toss] or -heads after [toss]", Verdict.Yes)]
    [InlineData("toss causes heads or -heads.", "heads after [toss] implies heads after [toss, toss]", Verdict.Unknown)]
    [InlineData("toss causes heads or -heads.", "heads after [toss] implies heads after [toss] at s0", Verdict.Yes)]
    [InlineData("toss causes (heads, won) or (-heads, lost). false if lost. #closed.", "won after [toss]", Verdict.Yes)]
    [InlineData("grasp may cause held, -down. down at s0. #closed.", "held after [grasp] implies -down after [grasp]",
        Verdict.Yes)]
    [InlineData("toss may cause heads. flip causes heads, dent. toss occurs_at s0. heads at s1. #closed.",
        "currently dent", Verdict.No)]
    [InlineData("test determines ill.", "ill at s0 implies ill after [test]", Verdict.Yes)]
    [InlineData(Bowl, "-spilled after [right & left]", Verdict.Yes)]
    [InlineData(Bowl + "left & right occurs_at s0.", "left occurs_at s0", Verdict.No)]
    [InlineData(Bowl + "lifted at s1.", "left & right occurs_at s0", Verdict.Yes)]
    [InlineData(Bowl + "kick causes spilled.", "lifted after [left & right & kick]", Verdict.No)]
    [InlineData("o(1; 2). up(X) causes f(X) if o(X). impossible up(X) & up(Y) if o(X), o(Y).", "f(1) after [up(1)]",
        Verdict.Yes)]
    [InlineData("o(1; 2). up(X) causes f(X) if o(X). impossible up(X) & up(Y) if o(X), o(Y).",
        "f(1) after [up(1) & up(2)]", Verdict.No)]
    [InlineData("may causes cause. action may cause determines. fluent may, determines if 1 < 2.",
        "cause after [may]", Verdict.Yes)]
    public void A_query_has_this_answer(string text, string query, Verdict expected) =>
        Assert.Equal(expected, ActionDescription.Parse(text).Ask(query).Verdict);

    [Theory]
    [InlineData("a may causes f.", "expected 'cause' after 'may'")]
    [InlineData("a may cause f or g.", "without 'or'")]
    [InlineData("a & a causes f.", "has the part a twice")]
    [InlineData("a & b costs 3.", "the sum of its parts")]
    [InlineData("exogenous a & b.", "declare its parts")]
    [InlineData("f & g at s0.", "'and' joins facts")]
    [InlineData("defined fluent d. a causes f or d.", "no action can cause it")]
    [InlineData("a costs 600000000. b costs 600000000. a & b causes f.", "together cost more")]
    [InlineData("o(1..13). a causes f. a & b may cause -f, g(X) if o(X).", "more than 4096 combinations")]
    public void A_mistake_is_named(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<ProgramException>(() => ActionDescription.Parse(text)).Message,
            StringComparison.Ordinal);

    [Theory]
    [InlineData(Bowl, "lifted, -spilled", "[left & right]")]
    [InlineData(Bowl + "never left if -lifted.", "lifted", null)]
    [InlineData(Bowl + "exogenous left.", "lifted", null)]
    [InlineData("a causes f. b causes g. impossible a & b if f. #closed.", "f, g", "[a, b]")]
    public void Only_joint_actions_that_a_causal_law_names_are_planned(string text, string goal, string? plan) =>
        Assert.Equal(plan,
            ActionDescription.Parse(text).Plans(goal).Select(found => found.ToString()).Order().FirstOrDefault());

    [Fact]
    public void Independent_choices_are_not_multiplied_out()
    {
        const string Shake =
            "o(1..60). shake causes l(X) or r(X) if o(X). false if l(X), o(X), no_l(X). false if r(X), o(X), no_r(X).";
        Entailment answer = ActionDescription.Parse(Shake).Ask("currently no_l(7) implies not l(7) after [shake]");
        Assert.Equal(Verdict.Yes, answer.Verdict);
    }

    [Fact]
    public void A_long_recorded_path_with_outcomes_needs_no_horizon()
    {
        IEnumerable<string> steps = Enumerable.Range(0, 300).Select(step =>
            $"toss occurs_at s{step}. s{step} precedes s{step + 1}. {(step % 2 == 0 ? "-" : "")}heads at s{step + 1}.");
        Entailment answer =
            ActionDescription.Parse("toss causes heads or -heads. " + string.Join('\n', steps)).Ask("currently heads");
        Assert.Equal((Verdict.Yes, true, 300), (answer.Verdict, answer.IsComplete, answer.Horizon));
    }

    [Fact]
    public void An_open_answer_shows_the_outcomes_on_each_side()
    {
        Entailment answer = ActionDescription
            .Parse("grasp may cause held. lift causes up. impossible lift if -held. #closed.")
            .Ask("up after [grasp, lift]");
        Entailment stored = JsonSerializer.Deserialize<Entailment>(JsonSerializer.Serialize(answer))!;
        static string Show(ActionModel model) => string.Join(" ",
            Assert.Single(model.Suppositions).States.Select(state => $"{{{string.Join(", ", state)}}}"));
        Assert.Equal("{} {held} {held, up}", Show(stored.Example!));
        Assert.Equal("{} {}", Show(stored.Counterexample!));
    }

    [Fact]
    public void A_joint_action_is_a_term_that_reads_back()
    {
        Term joint = Term.Parse("right(1) & left & grip");
        Assert.Equal(("&", "grip & left & right(1)"), (joint.Name, joint.ToString()));
        Assert.Equal(joint, Term.Parse(joint.ToString()));
        Assert.Equal(Term.Number(2), Term.Parse("6 & 3"));
    }
}
