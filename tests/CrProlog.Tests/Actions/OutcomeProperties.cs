using CsCheck;

namespace CrProlog.Tests.Actions;

public class OutcomeProperties
{
    private const int Horizon = 3;
    private static readonly ActionOptions Options = new() { Horizon = Horizon };

    private static Gen<RandomOutcomeHistory> Histories =>
        Gen.Int.Uniform.Select(seed => new RandomOutcomeHistory(seed));

    [Fact]
    public void Models_and_answers_match_the_definitions() => Histories.Holds(120, reference =>
    {
        ActionDescription description = ActionDescription.Parse(reference.Text);
        ActionSequence<ActionModel> found = description.Models(Options);
        string[] listed = Answers.Sorted(found.Select(Show));
        List<Course> models = reference.Models(found.IsComplete ? Horizon + 1 : Horizon);
        Assert.Equal(Answers.Sorted(models.Select(Show)), listed);
        for (int i = 0; i < 4; i++)
        {
            (string query, Func<Course, IEnumerable<bool>> truthsIn) = reference.Query();
            HashSet<bool> truths = [.. models.SelectMany(truthsIn)];
            Verdict expected = (truths.Contains(true), truths.Contains(false)) switch
            {
                (true, true) => Verdict.Unknown,
                (true, false) => Verdict.Yes,
                (false, true) => Verdict.No,
                (false, false) => Verdict.Inconsistent,
            };
            Assert.Equal((query, expected), (query, description.Ask(query, Options).Verdict));
        }
    });

    /// <summary>Parts of a description are judged by <c>Models</c>, which is held to brute force above.</summary>
    [Fact]
    public void A_conflict_has_no_model_and_a_repair_gives_one() => Histories.Holds(20, reference =>
    {
        static bool HasModel(IEnumerable<string> lines) =>
            ActionDescription.Parse(string.Join('\n', lines)).Models(Options).Any();

        string[] all = reference.Text.Split('\n');
        ExplainOptions options = new() { Horizon = Horizon };
        Explanation explanation = Explainer.ExplainDescription(ActionDescription.Parse(reference.Text), options);
        Assert.Equal(reference.Models(Horizon).Count > 0, explanation.Finding == Finding.Consistent);
        if (explanation.Finding == Finding.Consistent) return;

        // The first line declares the names.
        string[] conflict = [all[0], .. explanation.Conflict.Select(member => member.Ground)];
        Assert.False(HasModel(conflict));
        foreach (string other in all.Skip(1)) Assert.False(HasModel([.. conflict, other]));
        foreach (RuleInstance repair in explanation.Repairs.Select(Assert.Single))
            Assert.True(HasModel(all.Where((_, index) => index + 1 != repair.Line)));
    });

    private static string Show(IEnumerable<int> states, IEnumerable<string> path, IEnumerable<int> places) =>
        $"states {string.Join(' ', states)}, path [{string.Join(", ", path)}], places {string.Join(' ', places)}";

    private static string Show(Course model) =>
        Show(model.States, model.Path.Select(RandomStepLaws.ActionName), model.Places);

    private static string Show(ActionModel model) => Show(
        model.States.Select(state => state.Sum(fluent => 1 << (fluent.Name[1] - '0'))),
        model.Path.Select(step => step.Action.ToString()),
        model.Situations.OrderBy(entry => entry.Key).Select(entry => entry.Value));
}
