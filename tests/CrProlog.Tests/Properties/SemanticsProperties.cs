using System.Text;
using CrProlog.Tests.Reference;
using CsCheck;

namespace CrProlog.Tests.Properties;

public class SemanticsProperties
{
    private static readonly SolveOptions[] Modes =
    [
        .. from semantics in Enum.GetValues<Semantics>()
           from minimality in Enum.GetValues<Minimality>()
           select new SolveOptions { Semantics = semantics, Minimality = minimality, Threads = Property.Threads },
    ];

    [Fact]
    public void Plain_programs_have_the_stable_models_of_the_definition() => RandomPrograms.Plain.Holds(3000, program =>
        Assert.Equal(program.Lines(program.Answers(Semantics.Views, Minimality.Subset)), Answers.Of(program.ToString())));

    [Fact]
    public void Each_semantics_has_the_answers_of_its_definition() => RandomPrograms.Restoring.Holds(1000, program =>
    {
        GroundProgram ground = Thresholds.Parse(program.ToString()).Ground();
        foreach (SolveOptions mode in Modes)
        {
            string[] expected = program.Lines(Expected(program, mode)), first = ground.Solve(mode with { MaxAnswers = 1 }).Lines();
            Assert.Equal(expected, ground.Solve(mode).Lines());
            Assert.Equal(Math.Min(1, expected.Length), first.Length);
            Assert.Subset(expected.ToHashSet(), first.ToHashSet());
        }
    });

    [Fact]
    public void Supports_and_shown_sets_are_each_listed_once() => InEachMode(500, (program, ground, mode, expected) =>
    {
        Assert.Equal(
            Answers.Sorted(expected.Select(view => Answers.Set(view.Support)).Distinct()),
            Answers.Sorted(ground.Solve(mode with { Listing = Listing.Supports }).Select(answer => Answers.Set(answer.Applied))));
        Assert.Equal(
            Answers.Sorted(expected.Select(view => Answers.Set(program.Members(view.Set))).Distinct()),
            Answers.Sorted(ground.Solve(mode with { Listing = Listing.ShownSets }).Select(answer => Answers.Set(answer.Literals))));
    });

    [Fact]
    public void Consequences_are_the_union_and_the_intersection_of_the_answers() => InEachMode(500, (program, ground, mode, expected) =>
    {
        string[] Merged(Func<View, View, View> merge) => expected.Count == 0 ? [] : program.Lines([expected.Aggregate(merge)]);
        Assert.Equal(Merged((v, w) => new View(v.Set | w.Set, [.. v.Support.Union(w.Support)], [])),
            ground.Solve(mode with { Listing = Listing.Brave }).Lines());
        Assert.Equal(Merged((v, w) => new View(v.Set & w.Set, [.. v.Support.Intersect(w.Support)], [])),
            ground.Solve(mode with { Listing = Listing.Cautious }).Lines());
    });

    [Fact]
    public void A_query_is_yes_when_every_answer_has_it() => InEachMode(300, (program, ground, mode, expected) =>
    {
        bool InAll(string literal) => expected.TrueForAll(view => program.Members(view.Set).Contains(literal));
        Verdict verdict =
            expected.Count == 0 ? Verdict.Inconsistent : InAll("a") ? Verdict.Yes : InAll("-a") ? Verdict.No : Verdict.Unknown;
        Assert.Equal(verdict, ground.Ask("a", mode).Verdict);
        string[] values = [.. Enumerable.Range(1, 3).Where(x => expected.Count > 0 && InAll($"p({x})")).Select(x => $"{x}")];
        Assert.Equal(values, Answers.Sorted(ground.Ask("p(X)", mode).Bindings.Select(binding => binding["X"].ToString())));
    });

    [Fact]
    public void The_ground_text_has_the_same_answers() => InEachMode(500, (program, ground, mode, expected) =>
    {
        using MemoryStream text = new();
        ground.WriteText(text);
        Assert.Equal(program.Lines(expected), Answers.Of(Encoding.UTF8.GetString(text.ToArray()), mode));
    });

    [Fact]
    public void Aspif_read_back_has_the_same_answers() => RandomPrograms.Plain.Holds(300, program =>
    {
        using MemoryStream aspif = new();
        Thresholds.Parse(program.ToString()).Ground().WriteAspif(aspif);
        Assert.Equal(program.Lines(Expected(program, Modes[0])), Answers.Of(Encoding.UTF8.GetString(aspif.ToArray())));
    });

    private static List<View> Expected(ReferenceProgram program, SolveOptions mode) =>
        program.Answers(mode.Semantics, mode.Minimality!.Value);

    private static void InEachMode(int cases, Action<ReferenceProgram, GroundProgram, SolveOptions, List<View>> assertion) =>
        Gen.Select(Gen.Frequency((1, RandomPrograms.Plain), (2, RandomPrograms.Restoring)), Property.Among(Modes))
            .Holds(cases, drawn => assertion(drawn.Item1, Thresholds.Parse(drawn.Item1.ToString()).Ground(), drawn.Item2,
                Expected(drawn.Item1, drawn.Item2)));
}
