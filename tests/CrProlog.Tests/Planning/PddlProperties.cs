using CsCheck;

namespace CrProlog.Tests.Planning;

public class PddlProperties
{
    [Theory, InlineData(false), InlineData(true)]
    public void Plans_are_valid_and_cheapest_by_the_lifted_formulas(bool hasLowestThresholds)
    {
        int solvable = 0;
        Gen.Int.Uniform.Select(seed => new RandomPddl(seed)).Holds(300, reference =>
        {
            ProgramBuilder builder = new() { Limits = hasLowestThresholds ? Thresholds.Lowest : Limits.Default };
            ActionDescription task =
                ActionDescription.From(builder.AddText(reference.Problem).AddText(reference.Domain));
            (Plan? cheapest, Plan? quick) = (task.CheapestPlans().FirstOrDefault(), task.ImprovingPlans().FirstOrDefault());
            Assert.Equal(reference.LeastCost(), cheapest?.Cost);
            Assert.Equal(cheapest is null, quick is null);
            Assert.All(new[] { cheapest, quick }.OfType<Plan>(), plan => Assert.Equal(plan.Cost, reference.CostOf(plan.Actions)));
            if (cheapest is { Actions.Count: > 0 }) solvable++;
        });
        Assert.True(solvable > 100, $"only {solvable} tasks needed a plan");
    }
}
