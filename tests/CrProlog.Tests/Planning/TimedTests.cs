using System.Globalization;

namespace CrProlog.Tests.Planning;

public class TimedTests
{
    private const string Light = """
        (:durative-action light :duration (= ?duration 5) :condition (at start (p))
          :effect (and (at start (not (p))) (at start (q)) (at end (not (q)))))
        """;

    private const string Work =
        "(:durative-action work :duration (= ?duration 4) :condition (over all (q)) :effect (at end (g)))";

    [Theory]
    [InlineData(Light + Work, "(p)", "0 light 5, 0.001 work 4")]
    [InlineData(Work, "(at 3 (q)) (at 5 (not (q))) (at 10 (q))", "10.001 work 4")]
    [InlineData(Work, "(at 3 (q)) (at 7 (not (q)))", "3 work 4")]
    [InlineData("(:durative-action work :duration (and (>= ?duration 2) (<= ?duration 9)) :condition (at end (q)) :effect (at end (g)))",
        "(at 6 (q))", "0 work 6.001")]
    [InlineData("(:durative-action work :duration (= ?duration (/ (x) 3)) :effect (at end (g)))", "(= (x) 2)",
        "0 work 0.667")]
    [InlineData("(:durative-action work :duration (= ?duration 0) :effect (at end (g)))", "", "0 work 0.001")]
    [InlineData("(:durative-action work :duration (= ?duration 2) :effect (and (at start (not (p))) (when (at start (p)) (at end (g)))))",
        "(p)", "0 work 2")]
    [InlineData("(:derived (r) (or (p) (q))) (:action flip :effect (q)) (:durative-action work :duration (= ?duration 2) "
        + ":condition (over all (r)) :effect (and (at start (not (p))) (at end (g))))", "(p)", "0 flip , 0.001 work 2")]
    [InlineData("(:durative-action fill :duration (= ?duration (- 9 (x))) :effect (and (at start (assign (x) 0)) (at end (increase (x) ?duration))))"
        + "(:action done :precondition (= (x) 7) :effect (g))", "(= (x) 2)", "0 fill 7, 7.001 done ")]
    public void A_plan_has_its_earliest_schedule(string actions, string init, string expected)
    {
        IEnumerable<string> steps = Read(actions, init).CheapestPlans().Single().Schedule!
            .Select(one => string.Create(CultureInfo.InvariantCulture, $"{one.Start} {one.Action} {one.Duration}"));
        Assert.Equal(expected, string.Join(", ", steps));
    }

    [Fact]
    public void A_window_that_is_too_short_is_proven_to_be()
    {
        ActionSequence<Plan> plans = Read(Work, "(at 3 (q)) (at 6.999 (not (q)))").ImprovingPlans();
        Assert.Empty(plans);
        Assert.Contains("-q at 6.999", Explainer.WhyNoPlan(plans)!.Reasons[^1].Text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_task_whose_actions_must_start_together_is_not_called_unsolvable()
    {
        ActionSequence<Plan> plans = Read("""
            (:durative-action left :duration (= ?duration 1) :condition (over all (q)) :effect (and (at start (p)) (at end (g))))
            (:durative-action right :duration (= ?duration 1) :condition (over all (p)) :effect (at start (q)))
            """, "").ImprovingPlans();
        Assert.True(plans.Any() || !plans.IsComplete);
    }

    [Theory]
    [InlineData("minimize (x)", "[slow]", 1.25)]
    [InlineData("minimize (+ (* 2 (x)) 10 (total-time))", "[slow]", 13.5)]
    [InlineData("maximize (- 7 (x))", "[slow]", 5.75)]
    [InlineData("maximize (x)", "[slow, fast]", 4.25)]
    [InlineData("minimize (* (- (x) 3) (- (x) 3))", "[fast]", 0)]
    public void A_metric_may_be_any_expression(string metric, string expected, double value)
    {
        Plan plan = Read("""
            (:action fast :precondition (not (p)) :effect (and (g) (p) (increase (x) 3)))
            (:action slow :precondition (and (not (p)) (not (q))) :effect (and (g) (q) (increase (x) 1.25)))
            """, "(= (x) 0)", $"(:metric {metric})").CheapestPlans().First();
        Assert.Equal((expected, value, true), (plan.ToString(), plan.Value, plan.IsCheapest));
    }

    [Theory]
    [InlineData("(total-time)", "fast", 1)]
    [InlineData("(+ (total-time) (* 2 (x)))", "slow", 6)]
    public void A_timed_metric_weighs_time_against_cost(string metric, string action, double value)
    {
        Plan plan = Read("""
            (:durative-action fast :duration (= ?duration 1) :effect (at end (and (g) (increase (x) 3))))
            (:durative-action slow :duration (= ?duration 5) :effect (at end (and (g) (increase (x) 0.5))))
            """, "(= (x) 0)", $"(:metric minimize {metric})").CheapestPlans().Single();
        Assert.Equal(($"[{action}]", value, false), (plan.ToString(), plan.Value, plan.IsCheapest));
    }

    [Fact]
    public void The_estimates_see_how_far_a_number_is_from_its_goal()
    {
        string noise = string.Concat(Enumerable.Range(1, 9)
            .Select(step => $"(:action swing{step} :effect (and (increase (y) {step}) (decrease (x) 0.5)))"));
        ActionDescription task =
            Read(noise + "(:action up :effect (increase (x) 0.1)) (:action done :precondition (and (>= (x) 30) (> (y) 0)) :effect (g))",
                "(= (x) 0) (= (y) 0)");
        long states = 0;
        Plan plan = task.ImprovingPlans(
            new PlanOptions { Progress = new Reports(progress => states = progress.States) }).First();
        Assert.Equal(307, plan.Actions.Count);
        Assert.InRange(states, 307, 20_000);
    }

    [Fact]
    public void An_action_that_gives_nothing_can_make_the_plan_last_until_the_goal_comes()
    {
        Plan plan = Read("(:durative-action idle :duration (= ?duration 2) :effect (at end (q)))", "(at 5 (g))")
            .CheapestPlans().Single();
        Assert.Equal(("[idle]", 5.0), (plan.ToString(), plan.Value));
    }

    [Fact]
    public void Only_plans_follow_changing_numbers()
    {
        ActionDescription task =
            Read("(:action up :precondition (< (x) 1) :effect (and (g) (increase (x) 1)))", "(= (x) 0)");
        Assert.Contains("x is a numeric fluent", Assert.Throws<ProgramException>(() => new Agent(task)).Message,
            StringComparison.Ordinal);
        Assert.Throws<ProgramException>(() => task.Ask("g after [up]"));
        Assert.Equal(Verdict.Yes, Read(Work, "(q)").Ask("g after [work]").Verdict);
    }

    [Fact]
    public void A_policy_is_refused_where_only_the_given_goal_reads_a_changing_number()
    {
        ActionDescription task = Read("(:action up :effect (and (g) (increase (x) 1)))", "(= (x) 0)");
        PlanOptions options = new() { Goal = "(>= (x) 3)" };
        Assert.Equal(3, task.CheapestPlans(options).First().Actions.Count);
        Assert.Contains("x is a numeric fluent", Assert.Throws<ProgramException>(() => task.FindPolicy(options)).Message,
            StringComparison.Ordinal);
    }

    private static ActionDescription Read(string actions, string init, string metric = "") => ActionDescription.From(
        new ProgramBuilder { Limits = new Limits { Tuning = new Tuning { WorkOnBestPlan = 200_000, LeastPolishWork = 0 } } }.AddText($"""
            (define (domain d) (:predicates (p) (q) (r) (g)) (:functions (x) (y)) {actions})
            (define (problem one) (:domain d) (:init {init}) (:goal (g)) {metric})
            """));

    private sealed class Reports(Action<PlanProgress> report) : IProgress<PlanProgress>
    {
        public void Report(PlanProgress value) => report(value);
    }
}
