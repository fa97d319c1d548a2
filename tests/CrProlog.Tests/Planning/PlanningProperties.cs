using System.Globalization;
using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Planning;
using CrProlog.Tests.Actions;
using CrProlog.Transitions;
using CsCheck;

namespace CrProlog.Tests.Planning;

public class PlanningProperties
{
    internal const int MostSteps = 4;

    private static readonly Gen<RandomProblem> Problems =
        Gen.Int.Uniform.Select(seed => new RandomProblem(seed)).Where(reference => reference.Starts.Length > 0);

    [Theory, InlineData(false), InlineData(true)]
    public void The_first_plan_is_a_cheapest_one_and_there_is_none_only_when_that_is_true(bool races) =>
        Problems.Holds(races ? 250 : 400, reference =>
    {
        ActionSequence<Plan> plans = Read(reference, races).CheapestPlans(new PlanOptions { Goal = reference.Goal });
        Plan? plan = plans.FirstOrDefault();
        Assert.Equal(reference.LeastCost(), plan?.Cost);
        Assert.True(plan is null ? plans.IsComplete : plan.IsCheapest && reference.Works(Numbers(plan.Actions)));
    });

    [Theory, InlineData(false), InlineData(true)]
    public void The_list_has_the_cheapest_plans_that_are_short_enough(bool races) =>
        Problems.Holds(races ? 200 : 300, reference =>
    {
        PlanOptions options = new() { Goal = reference.Goal, MaxSteps = MostSteps };
        ActionSequence<Plan> plans = Read(reference, races).CheapestPlans(options);
        Plan[] listed = [.. plans];
        AssertListing(reference, [.. listed.Select(plan => Numbers(plan.Actions))]);
        if (listed is [] && plans.IsComplete) Assert.Null(reference.LeastCost());
        Assert.All(listed.Where(plan => plan.IsCheapest), plan => Assert.Equal(reference.LeastCost(), plan.Cost));
    });

    [Theory, InlineData(null, false), InlineData(2, false), InlineData(null, true), InlineData(2, true)]
    public void Improving_ends_with_a_cheapest_plan(int? mostSteps, bool races) =>
        Problems.Holds(races ? 120 : 200, reference =>
    {
        PlanOptions options = new() { Goal = reference.Goal, MaxSteps = mostSteps };
        ActionSequence<Plan> search = Read(reference, races).ImprovingPlans(options);
        Plan[] plans = [.. search];
        Assert.Equal(reference.LeastCost(mostSteps), plans.LastOrDefault()?.Cost);
        Assert.All(plans, plan => Assert.True(reference.Works(Numbers(plan.Actions)) && !(plan.Actions.Count > mostSteps)));
        Assert.All(plans, plan => Assert.Equal(plan.IsCheapest, plan.IsCheapest && plan.Cost == reference.LeastCost()));

        // Without polish, the last plan is shown before it is proven cheapest.
        if (mostSteps is null && plans is [.., var last]) Assert.True(races ? search.IsComplete : last.IsCheapest);
    });

    [Fact]
    public void The_states_of_a_plan_have_what_every_model_has() => Problems.Holds(150, reference =>
    {
        if (ActionDescription.Parse(reference.Text).Plans(reference.Goal).FirstOrDefault() is not { } plan) return;
        List<int[]> beliefs = [reference.Starts];
        foreach (int action in Numbers(plan.Actions))
            beliefs.Add(Array.ConvertAll(beliefs[^1], state => reference.Next(state, action)!.Value));
        Assert.Equal(beliefs.Select(states => Answers.Set(RandomProblem.Shared(states))), plan.States.Select(Answers.Set));
    });

    [Fact]
    public void Ask_knows_the_defined_fluents_after_any_actions() => Problems.Holds(150, reference =>
    {
        int[] actions = reference.Sequence(2);
        int?[] ends = Array.ConvertAll(reference.Starts,
            start => actions.Aggregate((int?)start, (state, action) => state is { } known ? reference.Next(known, action) : null));
        ActionDescription description = ActionDescription.Parse(reference.Text);
        foreach (string literal in new[] { "f5", "-f6", "f7", "-f7" })
        {
            int count = ends.Count(end => end is { } state && RandomProblem.Shared([state]).Contains(literal));
            Verdict verdict = description.Ask($"{literal} after {RandomProblem.Show(actions)}").Verdict;
            Assert.Equal((count == ends.Length, count == 0), (verdict == Verdict.Yes, verdict == Verdict.No));
        }
    });

    // A* is done with a small problem before the other searches have had a turn, so these are run directly.
    [Fact]
    public void Greedy_search_finds_a_plan_if_there_is_one_and_then_only_cheaper_ones() => Problems.Holds(400, reference =>
    {
        if (ProblemOf(reference, mostSteps: null) is not { } problem) return;
        QuickPlans quick = new(problem);
        ActionId[]? first = quick.FindFirst().Next();
        Assert.Equal(reference.LeastCost() is null, first is null);
        if (first is null) return;
        ActionId[][] plans = [first, .. All(quick.Improve())];
        Assert.All(plans, plan => Assert.True(reference.Works(Numbers(problem, plan))));
        Assert.Equal(plans.Select(problem.CostOf).Distinct().OrderDescending(), plans.Select(problem.CostOf));
        Assert.Equal(reference.LeastCost(), problem.CostOf(plans[^1]));
    });

    [Fact]
    public void Every_greedy_strategy_finds_a_plan_if_there_is_one() => Problems.Holds(200, reference =>
    {
        if (ProblemOf(reference, mostSteps: null) is not { World: null, FirstTask: { } task } problem) return;
        Landmark[] landmarks = LandmarkGraph.Of(task, new StateSpace(task, problem.Meter).Start, problem.Meter);
        GreedyStrategy[] strategies = [GreedyStrategy.NovelPreferred, GreedyStrategy.NovelAny, GreedyStrategy.ByCost(weight: 2)];
        foreach (GreedyStrategy strategy in strategies)
        {
            GreedySearch search = new(task, landmarks, strategy, long.MaxValue, problem.Meter);
            Assert.Equal(reference.LeastCost() is not null,
                search.Next() is { } plan && reference.Works(Numbers(problem, task.ActionsOf(plan))));
        }
    });

    [Fact]
    public void A_refutation_is_found_only_where_there_is_no_plan()
    {
        int refuted = 0;
        Problems.Holds(600, reference =>
        {
            if (ProblemOf(reference, mostSteps: null) is not { FirstTask: { } task } problem) return;
            Refutation refutation = new(task, problem.Meter);
            Assert.Null(refutation.Next());
            if (!refutation.IsProven) return;
            Assert.Null(reference.LeastCost());
            refuted++;
        });
        Assert.NotEqual(0, refuted);
    }

    [Fact]
    public void The_solver_lists_the_shortest_plans() => Problems.Holds(500, reference =>
    {
        if (ProblemOf(reference, MostSteps) is not { Usable.CountsSteps: true } problem) return;
        ShortestBySolver solver = new(problem, () => 0);
        AssertListing(reference, [.. All(solver.Plans()).Select(plan => Numbers(problem, plan))]);
        Assert.False(solver.LowerBound > reference.LeastCost());
        if (solver.IsImpossible) Assert.Null(reference.LeastCost());
    });

    [Fact]
    public void Counting_actions_finds_a_shortest_plan_from_one_state() => Problems.Holds(600, reference =>
    {
        if (ProblemOf(reference, MostSteps) is not { World: null, Usable.CountsSteps: true, FirstTask: { } task } problem) return;
        ActionCounts counts = new(problem, ShortestBySolver.Landmarks(task, problem.Meter), problem.Meter.Budget);
        ActionId[]? plan = null;
        while (plan is null && counts.Least <= MostSteps) plan = counts.Advance(long.MaxValue);
        Assert.Equal(reference.LeastCost(MostSteps), plan is null ? null : problem.CostOf(plan));
        Assert.True(plan is null || reference.Works(Numbers(problem, plan)));
    });

    [Fact]
    public void A_search_that_has_no_room_for_its_cuts_still_finds_a_cheapest_plan() => Problems.Holds(200, reference =>
    {
        if (ProblemOf(reference, mostSteps: null) is not { World: null, FirstTask: { } task }) return;
        CheapestSearch search = new(task, new WorkMeter(new Budget(Thresholds.Lowest, default)));
        int[]? plan = search.Next(afterEachPiece: () => Assert.False(search.LowerBound > reference.LeastCost()));
        Assert.Equal(reference.LeastCost(), plan is null ? null : task.CostOf(plan));
    });

    [Fact]
    public void A_reduction_that_was_prepared_for_another_goal_gives_the_same_task() => Problems.Holds(200, reference =>
    {
        if (ProblemOf(reference, mostSteps: null) is not { } problem) return;
        Budget budget = problem.Meter.Budget;
        Reduction narrow = new(problem.Reduction.Whole, budget, usualGoal: []);
        PlanningTask? task = narrow.Reduce(problem.FirstStart, problem.Goal, budget);
        Assert.Equal(problem.FirstTask?.Start, task?.Start);
        Assert.Equal(problem.FirstTask?.Relaxed.Size, task?.Relaxed.Size);
    });

    /// <summary>With the lowest thresholds, all the searches take turns from the start.</summary>
    private static ActionDescription Read(RandomProblem reference, bool races) => ActionDescription.From(
        new ProgramBuilder { Limits = races ? Thresholds.Lowest : Limits.Default }.AddText(reference.Text));

    private static IEnumerable<ActionId[]> All(ISearch<ActionId[]> search)
    {
        while (search.Next() is { } plan) yield return plan;
    }

    internal static int[] Numbers(IEnumerable<Term> actions) =>
        [.. actions.Select(one => int.Parse(one.Name[1..], CultureInfo.InvariantCulture))];

    private static int[] Numbers(PlanningProblem problem, ActionId[] actions) =>
        Numbers(actions.Select(problem.Dynamics.Domain.TermOf));

    /// <summary>Null if the goal holds already, since no search is started then.</summary>
    internal static PlanningProblem? ProblemOf(ActionDescription description, string goalText, int? mostSteps)
    {
        (HistoryFacts history, Budget budget) = (description.History, new Budget(Limits.Default, default));
        FluentLiteral[] goal = Phrases.Goal(history.Domain, goalText, budget);
        ModelSpace world = new(history, horizon: null, budget);
        PlanningProblem problem = new Planner(history.Dynamics, budget).From(world, goal, mostSteps, budget).Problem;
        return problem.IsSolved ? null : problem;
    }

    private static PlanningProblem? ProblemOf(RandomProblem reference, int? mostSteps) =>
        ProblemOf(ActionDescription.Parse(reference.Text), reference.Goal, mostSteps);

    /// <summary>Only cheapest plans, each once, and all of those from which no step can be left out.</summary>
    internal static void AssertListing(RandomProblem reference, int[][] listed)
    {
        List<int[]> cheapest = reference.LeastCost(MostSteps) is { } cost ? reference.PlansCosting(cost, MostSteps) : [];
        bool IsPadded(int[] plan) => cheapest.Exists(other => other.Length < plan.Length && RandomDescription.IsSubsequence(other, plan));
        IEnumerable<int[]> needed = reference.HasFreeActions ? cheapest.Where(plan => !IsPadded(plan)) : cheapest;
        string[] shown = Array.ConvertAll(listed, RandomProblem.Show);
        Assert.Equal(shown.Distinct(), shown);
        Assert.Empty(shown.Except(cheapest.Select(RandomProblem.Show)));
        Assert.Empty(needed.Select(RandomProblem.Show).Except(shown));
    }
}
