using CrProlog.Collections;
using CrProlog.Planning;
using CrProlog.Transitions;
using CsCheck;

namespace CrProlog.Tests.Planning;

public class SymmetryProperties
{
    private static readonly Gen<RandomProblem> Problems = Gen.Int.Uniform
        .Select(seed => new RandomProblem(seed, isSymmetric: true))
        .Where(reference => reference.Starts.Length > 0);

    [Theory, InlineData(0, null), InlineData(1500, null), InlineData(0, 3)]
    public void A_search_with_symmetries_finds_a_cheapest_plan(long workBefore, int? mostSteps)
    {
        Tuning tuning = Forced with { WorkBeforeTaskSymmetries = workBefore };
        int symmetric = 0;
        Problems.Holds(500, reference =>
        {
            PlanningProblem? problem =
                PlanningProperties.ProblemOf(ActionDescription.Parse(reference.Text), reference.Goal, null);
            if (problem is not { World: null, FirstTask: { } task }) return;
            WorkMeter meter = new(new Budget(new Limits { Tuning = tuning }, default));
            int[]? plan = new CheapestSearch(task, meter, mostSteps).Next();
            Assert.Equal(reference.LeastCost(mostSteps), plan is null ? null : task.CostOf(plan));
            if (plan is null) return;
            Assert.True(reference.Works(Numbers(task.ActionsOf(plan).Select(problem.Dynamics.Domain.TermOf))));
            if (new SymmetrySearch(task, meter).Next() is not null) symmetric++;
        });
        Assert.True(symmetric > 20, $"only {symmetric} tasks with a plan had a symmetry");
    }

    [Fact]
    public void Symmetries_take_no_plan_off_the_list() => Problems.Holds(150, reference =>
    {
        PlanOptions options = new() { Goal = reference.Goal, MaxSteps = PlanningProperties.MostSteps };
        ActionDescription description = Read(reference.Text, Forced);
        PlanningProperties.AssertListing(reference,
            [.. description.CheapestPlans(options).Select(plan => Numbers(plan.Actions))]);
    });

    [Theory, InlineData(0), InlineData(20_000)]
    public void Parcels_and_vans_that_differ_in_a_cost_or_a_number_are_told_apart(long workBefore) =>
        Gen.Int.Uniform.Select(seed => new RandomDelivery(new Random(seed))).Holds(60, reference =>
    {
        Plan? plan =
            Read(reference.ToString(), Forced with { WorkBeforeTaskSymmetries = workBefore }).CheapestPlans().FirstOrDefault();
        Assert.Equal(reference.LeastCost(), plan?.Cost);
        if (plan is not null) Assert.Equal(plan.Cost, reference.CostOf(plan.Actions));
    });

    [Fact]
    public void Interchangeable_objects_do_not_multiply_the_states()
    {
        const string Text = """
            (define (domain lamps) (:predicates (fitted ?lamp) (held ?lamp) (free))
              (:action take :parameters (?lamp) :precondition (free) :effect (and (held ?lamp) (not (free))))
              (:action fit :parameters (?lamp) :precondition (held ?lamp)
                  :effect (and (fitted ?lamp) (not (held ?lamp))))
              (:action rest :precondition (forall (?lamp) (not (held ?lamp))) :effect (free)))
            (define (problem hall) (:domain lamps) (:objects a b c d e f g h i j k l m n o p) (:init (free))
              (:goal (forall (?lamp) (fitted ?lamp))))
            """;
        string goal = string.Join(", ", "abcdefghijklmnop".Select(lamp => $"fitted({lamp})"));
        PlanningTask task = PlanningProperties.ProblemOf(ActionDescription.Parse(Text), goal, null)!.FirstTask!;
        WorkMeter meter = new(new Budget(new Limits { Tuning = Forced }, default));
        Assert.Equal(47, new CheapestSearch(task, meter).Next()!.Length);
        Assert.InRange(meter.States, 47, 200);
    }

    private static Tuning Forced =>
        new() { WorkBeforeTaskSymmetries = 0, TaskSymmetryHandicap = 0, WorkBeforePlanSolver = long.MaxValue / 2 };

    private static ActionDescription Read(string text, Tuning tuning) =>
        ActionDescription.From(new ProgramBuilder { Limits = new Limits { Tuning = tuning } }.AddText(text));

    private static int[] Numbers(IEnumerable<Term> actions) => PlanningProperties.Numbers(actions);
}
