using CrProlog.Planning;

namespace CrProlog.Tests.Planning;

public class PlanningTests
{
    private const string Trip = "cab causes there. cab costs 9. walk causes at_stop. bus causes there if at_stop. bus costs 2. #closed. ";

    // A robot with two hands takes balls from room a to room b.
    private const string Balls = """
        #const n = 8. ball(1..n). room(a;b). hand(left;right).
        fluent robot(R) if room(R). fluent in(B,R) if ball(B), room(R). fluent carry(B,H) if ball(B), hand(H).
        action go(R) if room(R). action pick(B,R,H), drop(B,R,H) if ball(B), room(R), hand(H).
        go(R) causes robot(R). -robot(Q) if robot(R), Q != R.
        pick(B,R,H) causes carry(B,H), -in(B,R). drop(B,R,H) causes in(B,R), -carry(B,H).
        impossible pick(B,R,H), drop(B,R,H) if -robot(R). impossible pick(B,R,H) if -in(B,R).
        impossible pick(B,R,H) if carry(C,H). impossible drop(B,R,H) if -carry(B,H).
        robot(a) at s0. in(B,a) at s0. #closed.
        """;

    [Fact]
    public void No_plan_has_an_action_whose_outcome_the_static_laws_leave_open()
    {
        ActionDescription description = ActionDescription.Parse("""
            fluent done, lit. defined fluent any. act causes done.
            lit if -any. any if lit. any if -lit.
            -done at s0. -lit at s0.
            """);
        Assert.Equal(Verdict.No, description.Ask("done after [act]").Verdict);
        Assert.Empty(description.Plans("done"));
    }

    [Fact]
    public void Eight_balls_take_23_steps() => Assert.Equal(23, ActionDescription.Parse(Balls).Plans(AllMoved(8)).First().Actions.Count);

    [Fact]
    public void A_quick_plan_has_no_bound_on_its_length_and_is_the_same_each_time()
    {
        string[] arguments = ["plan", "-", "--goal", AllMoved(20), "-c", "n=20", "--any"];
        CommandResult result = Command.Piping(Balls, arguments);
        Assert.EndsWith("cost 59, not proven cheapest\n", result.Output);
        Assert.Equal(result, Command.Piping(Balls, arguments));
    }

    [Fact]
    public void A_goal_that_is_impossible_for_one_ball_is_refuted_whatever_the_others_do()
    {
        ActionDescription balls = ActionDescription.From(new ProgramBuilder().AddText(Balls).SetConstant("n", 30));
        PlanOptions options = new() { Goal = "in(1,a), in(1,b)" };
        Assert.All([balls.CheapestPlans(options), balls.ImprovingPlans(options)], plans => Assert.True(!plans.Any() && plans.IsComplete));
    }

    [Fact]
    public void A_ball_in_an_unknown_room_cannot_be_fetched_whatever_the_others_do()
    {
        string lost = Balls.Replace("in(B,a) at s0.", "in(B,a) at s0 if B > 1. in(1,a) at s0 or in(1,b) at s0.");
        ActionDescription balls = ActionDescription.From(new ProgramBuilder().AddText(lost).SetConstant("n", 30));
        ActionSequence<Plan> plans = balls.ImprovingPlans(new PlanOptions { Goal = "carry(1,left)" });
        Assert.True(!plans.Any() && plans.IsComplete);
    }

    [Fact]
    public void A_plan_that_was_found_comes_before_the_cancellation()
    {
        using CancellationTokenSource stop = new();
        PlanOptions options = new() { Goal = AllMoved(20), Progress = new Watcher(report => report.BestCost is not null, stop.Cancel) };
        ActionDescription balls = ActionDescription.From(new ProgramBuilder().AddText(Balls).SetConstant("n", 20));
        List<Plan> plans = [];
        Assert.Throws<OperationCanceledException>(() =>
        {
            foreach (Plan plan in balls.ImprovingPlans(options, stop.Token)) plans.Add(plan);
        });
        Assert.False(Assert.Single(plans).IsCheapest);
    }

    [Fact]
    public void Needless_steps_are_removed_together_with_those_that_rest_on_them()
    {
        ActionDescription description = ActionDescription.Parse("""
            out causes away. back causes -away. impossible back if -away. work causes done. impossible work if away. #closed.
            """);
        PlanningProblem problem = PlanningProperties.ProblemOf(description, "done, -away", mostSteps: null)!;
        PlanningTask task = new(problem.Reduction.Whole, problem.FirstStart, problem.Goal, problem.Meter.Budget);
        Assert.Equal([2], NeedlessSteps.Remove(task, [0, 1, 2, 0, 1], problem.Meter));
    }

    [Fact]
    public void A_defined_fluent_does_not_keep_itself_true_around_a_loop()
    {
        ActionDescription wiring = ActionDescription.Load(Repository.Example("wiring.act"));
        Assert.Equal(Verdict.Yes, wiring.Ask("-live(shed) after [switch_off]").Verdict);
        Assert.Equal(Verdict.Yes, wiring.Ask("live(barn) after [cut(house,barn)]").Verdict);
        Assert.Equal([4, 4], wiring.Plans("-live(shed), live(house)").Select(plan => plan.Cost));
    }

    [Fact]
    public void An_unrecorded_action_is_assumed_for_a_change_in_a_defined_fluent()
    {
        ActionDescription lamp = ActionDescription.Parse("defined fluent lit. lit if on. press causes on. -lit at s0. lit at s1.");
        Assert.Equal("press", Assert.Single(Assert.Single(lamp.Models()).Path).Action.ToString());
    }

    [Fact]
    public void A_latch_that_leaves_some_outcomes_open_still_has_its_short_models()
    {
        ActionDescription latch = ActionDescription.Parse("""
            defined fluent live. live if shut. -shut if -live. press causes shut. wait causes waited. shut at s0. -waited at s0. shut at s1.
            """);
        Assert.Contains("leave the outcome of wait open", Assert.Single(latch.Warnings).Message);
        Assert.Empty(Assert.Single(latch.Models(new ActionOptions { Horizon = 2 })).Path);
    }

    [Fact]
    public void The_new_words_are_still_names() => Assert.Equal("[costs]", ActionDescription.Parse("""
        action costs. fluent defined, fluent. costs causes defined. impossible costs if fluent. -fluent at s0. costs costs 2.
        """).Plans("defined").Single().ToString());

    [Fact]
    public void Connectives_may_be_written_as_symbols() => Assert.Equal(Verdict.Yes, ActionDescription
        .Parse("a causes f ∧ g if p ∧ q. p at s0 ∧ (p at s0 ⊃ q at s0). p at s0 ∨ f at s0.").Ask("f after [a] ∧ g after [a]").Verdict);

    [Theory]
    [InlineData("a causes f. a costs -1.", "1:21", "a would cost -1")]
    [InlineData("a causes f. a costs much.", "1:21", "a would cost much")]
    [InlineData("a causes f. a costs 1. a costs 2.", "1:32", "both 1 and 2")]
    [InlineData("a causes f. a costs 2 if f.", "1:26", "only background facts")]
    [InlineData("a causes f. a cost 2.", "1:15", "did you mean costs?")]
    [InlineData("defined fluent d. a causes d.", "1:19", "no action can cause it")]
    [InlineData("defined fluent d. -d if f.", "1:19", "false just where no law derives it")]
    [InlineData("defined fluent d, e. d if -e. e if d.", "1:22", "depends on itself through the negation -e")]
    [InlineData("fluent d. defined fluent d.", "1:11", "declared both")]
    [InlineData("defined d.", "1:1", "'defined fluent'")]
    public void A_mistake_is_reported_at_its_place(string text, string place, string cause)
    {
        Diagnostic error = Assert.Throws<ProgramException>(() => ActionDescription.Parse(text)).Diagnostics.First(one => one.IsError);
        Assert.Contains(cause, error.Message);
        Assert.Equal(place, $"{error.Line}:{error.Column}");
    }

    [Theory]
    [InlineData(0, "[walk, bus]\ncost 3\n", "")]
    [InlineData(0, "[walk, bus]\ncost 3, proven cheapest\n", "--any")]
    [InlineData(0, "(walk)\n(bus)\n; cost = 3 (general cost)\n", "--format pddl")]
    [InlineData(0, "\"Cost\":3,\"Cheapest\":true", "--format json")]
    [InlineData(0, "[cab]\ncost 9\na plan of more than 1 steps may cost less", "--max-steps 1")]
    [InlineData(0, "[cab]\ncost 9, not proven cheapest\n", "--any --max-steps 1")]
    [InlineData(0, "Cost 3, proven cheapest.", "--any --time-limit 60 --format html")]
    [InlineData(3, "; no plan of up to 0 steps", "--format pddl --max-steps 0")]
    [InlineData(2, "--any gives one plan", "--any -n 2")]
    public void The_command_says_what_a_plan_costs_and_how_far_that_is_proven(int code, string says, string flags)
    {
        CommandResult result =
            Command.Piping(Trip, ["plan", "-", "--goal", "there", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Contains(says, result.Output + result.Errors);
        Assert.Equal(code, result.Code);
    }

    [Fact]
    public void A_description_needs_a_goal_and_pddl_on_standard_input_does_not()
    {
        Assert.Contains("--goal is required", Command.Piping(Trip, "plan", "-").Errors);
        string both =
            File.ReadAllText(Repository.Example("delivery-domain.pddl")) + File.ReadAllText(Repository.Example("delivery-problem.pddl"));
        Assert.Equal(11, Command.Piping(both, "plan", "-", "--format", "json").Json.GetProperty("Cost").GetInt32());
    }

    private static string AllMoved(int balls) => string.Join(", ", Enumerable.Range(1, balls).Select(ball => $"in({ball},b)"));

    private sealed class Watcher(Predicate<PlanProgress> when, Action act) : IProgress<PlanProgress>
    {
        public void Report(PlanProgress value)
        {
            if (when(value)) act();
        }
    }
}
