using CsCheck;

namespace CrProlog.Tests.Planning;

public class PolicyProperties
{
    private static readonly Gen<RandomBranchingProblem> Problems =
        Gen.Int.Uniform.Select(seed => new RandomBranchingProblem(seed)).Where(reference => reference.IsConsistent);

    // A small problem is otherwise solved by the search for a nearby belief alone.
    [Theory, InlineData(false), InlineData(true)]
    public void A_valid_policy_is_found_if_there_is_one(bool plansFar)
    {
        int branching = 0;
        Problems.Holds(400, reference =>
        {
            ProgramBuilder builder = new() { Limits = plansFar ? Thresholds.Lowest : Limits.Default };
            ActionDescription description = ActionDescription.From(builder.AddText(reference.Text));
            PolicyResult result = description.FindPolicy(new PlanOptions { Goal = reference.Goal });

            Assert.Equal(reference.HasPolicy(), result.Policy is not null);
            Assert.Equal(result.Policy is null, result.IsComplete);
            if (result.Policy is not { } policy) return;
            reference.Check(policy);
            if (policy.Nodes.Any(node => node.Next.Count > 1)) branching++;
        });
        Assert.InRange(branching, 10, int.MaxValue);
    }
}
