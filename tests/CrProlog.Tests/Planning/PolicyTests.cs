namespace CrProlog.Tests.Planning;

public class PolicyTests
{
    [Fact]
    public void What_may_fail_is_tried_again() => Assert.Equal(
        ["grasp: holding 1, 0", "lift: 2", ":"],
        Lines("grasp may cause holding. lift causes up. impossible lift if -holding. #closed.", "up"));

    [Fact]
    public void A_loop_does_not_wait_for_what_a_hidden_fault_prevents()
    {
        string[] lines = Lines("""
            grasp may cause holding if -jammed. grasp determines holding.
            oil causes -jammed. oil costs 5.
            -holding at s0.
            """, "holding");
        Assert.Contains(lines, line => line.StartsWith("oil:", StringComparison.Ordinal));
    }

    [Fact]
    public void The_outcome_that_cannot_be_avoided_is_named()
    {
        PolicyResult result = Find("wade causes across or swept_away. impossible wade if swept_away. #closed.", "across");
        Assert.Equal((null, true, "wade"), (result.Policy, result.IsComplete, result.RiskyAction.ToString()));
        Assert.Equal("swept_away", Assert.Single(result.UnavoidableOutcome).ToString());
    }

    [Fact]
    public void Branches_join_so_that_a_trillion_starts_need_few_nodes()
    {
        string[] lines = Lines("""
            room(0..40). door(D) :- room(D), D < 40.
            look(D) determines open(D) if door(D).
            impossible look(D) if door(D), -in(D).
            unlock(D) causes open(D) if door(D).
            impossible unlock(D) if door(D), open(D).
            pass(D) causes in(D+1), -in(D) if door(D).
            impossible pass(D) if door(D), -in(D).
            impossible pass(D) if door(D), -open(D).
            in(0) at s0.
            -in(R) at s0 if room(R), R > 0.
            """, "in(40)");
        Assert.Equal(3 * 40 + 1, lines.Length);
    }

    [Fact]
    public void Outcomes_that_bear_on_nothing_are_not_branched_on() => Assert.Equal(
        ["drive: 1", ":"],
        Lines("part(1..30). drive causes there. drive may cause rattles(P) if part(P). #closed.", "there"));

    [Fact]
    public void Effects_that_only_rule_out_outcomes_are_not_branched_on() => Assert.Equal(
        ["shake: left(20) 1, 0", ":"],
        Lines("""
            part(1..40). shake causes left(X) or right(X) if part(X). shake causes -right(X) if part(X), stuck(X).
            stuck(1..5) at s0. #closed.
            """, "left(20)"));

    [Fact]
    public void A_sequence_is_refused_where_outcomes_differ() =>
        Assert.Throws<InvalidOperationException>(() => ActionDescription.Parse("toss may cause heads. #closed.").Plans("heads"));

    private static PolicyResult Find(string text, string goal) =>
        ActionDescription.Parse(text).FindPolicy(new PlanOptions { Goal = goal });

    private static string[] Lines(string text, string goal)
    {
        static string Show(PolicyBranch branch) => string.Concat(branch.If.Select(literal => $" {literal}")) + $" {branch.Go}";
        return [.. Find(text, goal).Policy!.Nodes.Select(node => $"{node.Action}:{string.Join(",", node.Next.Select(Show))}")];
    }
}
