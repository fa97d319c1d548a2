using System.Text.Json;
using CrProlog.Tests.Reference;

namespace CrProlog.Tests.Properties;

public class ClingoProperties
{
    [NeedsToolFact("clingo")]
    public void Non_ground_programs_have_the_answer_sets_that_clingo_finds() =>
        RandomTexts.NonGround.Holds(1000, text => Clingo.AssertSame(text, text));

    [NeedsToolFact("clingo")]
    public void Harder_programs_have_the_answer_sets_that_clingo_finds() => RandomTexts.Hard.Holds(40, text => Clingo.AssertSame(text, text));

    [NeedsToolFact("gringo")]
    public void Aspif_passes_both_ways() => RandomTexts.NonGround.Holds(60, text =>
    {
        Clingo.AssertSame(text, Tools.Run("gringo", text, "-Wnone").Output);
        Clingo.AssertSame(Command.Piping(text, "ground", "-", "--format", "aspif").Output, text, "--mode=clasp");
    });

    [NeedsToolFact("clingo")]
    public void Diagnoses_are_the_minimal_models_that_clingo_finds() => RandomTexts.Circuit.Holds(40, circuit =>
    {
        string[] minimal = Clingo.Witnesses(Tools.Run("clingo", circuit + "{ r(G) } :- gate(G,_).", "--outf=2", "0", "--heuristic=Domain",
            "--enum-mode=domRec", "--dom-mod=5,16").Json);
        string[] smallest = [.. minimal.GroupBy(diagnosis => diagnosis.Count('(')).MinBy(size => size.Key)!];
        GroundProgram ground = Thresholds.Parse(circuit + "r(G): r(G) +- gate(G,_).").Ground();
        foreach (Listing listing in new[] { Listing.Answers, Listing.Supports, Listing.ShownSets })
        {
            SolveOptions options = new() { Listing = listing, Threads = Property.Threads };
            Assert.Equal(minimal, Answers.Sorted(ground.Solve(options).Select(answer => Answers.Set(answer.Literals))));
            Assert.Equal(smallest, Answers.Sorted(ground.Solve(options with { Minimality = Minimality.Cardinality })
                .Select(answer => Answers.Set(answer.Applied))));
        }
    });

    [NeedsToolFact("clingo")]
    public void Hiding_atoms_lets_the_solver_eliminate_them_and_keeps_the_shown_sets() => RandomTexts.Hard.Holds(30, hard =>
    {
        string text = hard + "\n#show. #show s(I) : x(I), I <= 7.";
        JsonElement report = Tools.Run("clingo", text, "--outf=2", "0", "--project", "--opt-mode=optN",
            hard.Contains("#minimize") ? "--quiet=1" : "--quiet=0").Json;
        Assert.Equal(Clingo.Witnesses(report).Distinct(), Answers.Of(text, new SolveOptions { Listing = Listing.ShownSets }));
    });
}
