using CrProlog.Tests.Reference;
using CsCheck;

namespace CrProlog.Tests.Properties;

/// <summary>
/// Minimal and maximal answers, and bounds on costs, against their definitions over the list of all answers.
/// </summary>
public class SubsetProperties
{
    private static Gen<ReferenceProgram> Programs => Gen.OneOf(RandomPrograms.Plain, RandomPrograms.Restoring);

    [Fact]
    public void No_answer_has_a_smaller_or_larger_set() =>
        Gen.Select(Programs, Gen.Bool, Property.Among(Enum.GetValues<Semantics>()),
            Property.Among(Enum.GetValues<Minimality>()))
        .Holds(150, drawn =>
    {
        (ReferenceProgram program, bool wantsFew, Semantics semantics, Minimality minimality) = drawn;
        HashSet<string>[] all = [.. program.Lines(program.Answers(semantics, minimality))
            .Select(line => line.Split('/')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries).ToHashSet())];
        SolveOptions options = new()
        {
            Semantics = semantics,
            Minimality = minimality,
            Subsets = wantsFew ? SubsetChoice.Minimal : SubsetChoice.Maximal,
        };
        foreach (Limits limits in (Limits[])[Limits.Default, Thresholds.Lowest])
            Assert.Equal(Best(all, wantsFew), Sets(Thresholds.Parse(program.ToString(), limits).Solve(options)));
    });

    [Fact]
    public void Simplification_keeps_the_best_sets() => Gen.Select(RandomTexts.Hard, Gen.Bool).Holds(3, drawn =>
    {
        (string rules, bool wantsFew) = drawn;
        string text = rules + "\n#show. #show s(I) : x(I), I <= 7.";
        HashSet<string>[] all = [.. Answers.Of(text, new() { Listing = Listing.ShownSets })
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).ToHashSet())];
        SolveOptions options = new() { Subsets = wantsFew ? SubsetChoice.Minimal : SubsetChoice.Maximal };
        Assert.Equal(Best(all, wantsFew), Sets(Thresholds.Parse(text, Thresholds.Lowest).Solve(options)));
    });

    [Fact]
    public void A_bound_leaves_the_answers_that_cost_no_more() =>
        Gen.Select(Programs, Gen.Long[-3, 4].Array[1, 2]).Holds(100, drawn =>
    {
        (ReferenceProgram reference, long[] bound) = drawn;
        GroundProgram program = Thresholds.Parse(reference.ToString()).Ground();
        bool IsWithin(Answer answer) =>
            answer.Costs.Zip(bound, (cost, most) => cost - most).FirstOrDefault(gap => gap != 0) <= 0;
        Answer[] all = [.. program.Solve(new() { IsRanked = true })];
        Assert.Equal(all.Lines(), program.Solve(new() { SkipsOptimisation = true }).Lines());
        Assert.Equal(all.Where(IsWithin).Lines(),
            program.Solve(new() { SkipsOptimisation = true, MaxCosts = bound }).Lines());
        Assert.Equal(program.Solve().Where(IsWithin).Lines(), program.Solve(new() { MaxCosts = bound }).Lines());
    });

    [Theory]
    [InlineData("#heuristic a. [1,false] #heuristic b. [2,false]", SubsetChoice.Advised, "a|b")]
    [InlineData("#heuristic a. [1,level] #heuristic a. [1,sign]", SubsetChoice.Advised | SubsetChoice.Minimal, "a")]
    [InlineData("", SubsetChoice.Advised, "a|b|a b")]
    public void Advice_says_which_sets_are_best(string advice, SubsetChoice choice, string expected) =>
        Answers.Are(expected, $"1 {{ a; b }}. {advice}", new() { Subsets = choice });

    [Theory]
    [InlineData("#heuristic a : b. [1,false]")]
    [InlineData("#heuristic a. [1,level]")]
    public void Advice_that_names_no_best_sets_is_refused(string advice) => Assert.Throws<NotSupportedException>(() =>
        Answers.Of($"1 {{ a; b }}. {advice}", new() { Subsets = SubsetChoice.Advised }));

    private static string[] Best(HashSet<string>[] all, bool wantsFew) => Answers.Sorted(all
        .Where(set => !all.Any(other => wantsFew ? other.IsProperSubsetOf(set) : other.IsProperSupersetOf(set)))
        .Select(Answers.Set)
        .Distinct());

    private static string[] Sets(IEnumerable<Answer> answers) =>
        Answers.Sorted(answers.Select(answer => Answers.Set(answer.Literals)));
}
