using System.Globalization;
using CsCheck;

namespace CrProlog.Tests.Planning;

public class TimedProperties
{
    private static readonly Tuning Brief =
        new()
        {
            NeedsDeepStack = false,
            LeastPolishWork = 20_000,
            WorkOnBestPlan = 100_000,
            MostWorkOnAllSchedules = 1_000_000
        };

    [Fact]
    public void Numeric_plans_are_valid_and_cheapest()
    {
        int solvable = 0;
        Gen.Int.Uniform.Select(seed => new RandomTimedTask(new Random(seed), isTimed: false)).Holds(300, task =>
        {
            ActionDescription description = Read(task, Brief);
            decimal? least = new ReferenceTimedPlanner(task).LeastCost();
            ActionSequence<Plan> cheapest = description.CheapestPlans();
            Plan? best = cheapest.FirstOrDefault(), quick = description.ImprovingPlans().FirstOrDefault();
            Assert.Equal(least, (decimal?)best?.Value);
            Assert.Equal(least is null, quick is null);
            Assert.True(best?.IsCheapest ?? cheapest.IsComplete);
            foreach (Plan plan in new[] { best, quick }.OfType<Plan>())
            {
                RandomAction[] steps =
                    [.. plan.Actions.Select(action => task.Actions[ReferenceTimedPlanner.NumberOf(action)])];
                NumericState? last = steps.Aggregate((NumericState?)task.Start,
                    (state, step) => state is { } before ? ReferenceTimedPlanner.After(before, [step.Start]) : null);
                Assert.True(last is { } reached && task.Goal.In(reached));
                Assert.Equal(steps.Sum(step => step.Cost), (decimal)plan.Value);
            }
            if (best is null) Assert.Equal(Finding.NoPlan, Explainer.WhyNoPlan(cheapest)?.Finding);
            else solvable++;
        });
        Assert.True(solvable > 50, $"only {solvable} tasks had a plan");
    }

    [Theory]
    [InlineData(20_000_000)]
    [InlineData(0)]
    public void Timed_plans_are_valid_and_none_is_denied(long workBeforeSplitting)
    {
        int solvable = 0, missed = 0, unsolvable = 0, refuted = 0;
        Gen.Int.Uniform.Select(seed => new RandomTimedTask(new Random(seed), isTimed: true)).Holds(250, task =>
        {
            ReferenceTimedPlanner reference = new(task);
            int? least = reference.LeastMakespan();
            ActionSequence<Plan> plans =
                Read(task, Brief with { WorkBeforeSplitting = workBeforeSplitting }).CheapestPlans();
            Plan? plan = plans.FirstOrDefault();
            if (least is null) unsolvable++;
            else solvable++;
            if (plan is not null)
            {
                string shown = string.Join(' ', plan.Schedule!.Select(one =>
                    string.Create(CultureInfo.InvariantCulture, $"{one.Start}:{one.Action}[{one.Duration}]")));
                Assert.True(reference.IsValid(plan.Schedule!), shown);
                Assert.True(Math.Round(1000 * plan.Value) >= least, shown);
                Assert.Equal(plan.Makespan, plan.Value);
                Assert.Equal(plan.Actions.Count + 1, plan.States.Count(state => state is not null));
            }
            else if (plans.IsComplete)
            {
                Assert.Null(least);
                Assert.Equal(Finding.NoPlan, Explainer.WhyNoPlan(plans)?.Finding);
                refuted++;
            }
            else if (least is not null) missed++;
        });
        Assert.True(solvable > 45 && missed == 0 && refuted >= 0.85 * unsolvable,
            $"missed {missed} of {solvable} plans, and refuted {refuted} of {unsolvable} tasks without one");
    }

    private static ActionDescription Read(RandomTimedTask task, Tuning tuning) =>
        ActionDescription.From(new ProgramBuilder { Limits = new Limits { Tuning = tuning } }.AddText(task.ToString()));
}
