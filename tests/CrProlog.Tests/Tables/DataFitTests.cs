namespace CrProlog.Tests.Tables;

/// <summary>The warnings for facts from outside that cannot match the program.</summary>
public class DataFitTests
{
    [Theory]
    [InlineData("ok :- seen(kitchen).", "seen(\"kitchen\")", "unmatched-data")]
    [InlineData("ok :- seen(kitchen).", "seen(\"Kitchen\")", "unmatched-data")]
    [InlineData("ok :- seen(\"kitchen\").", "seen(kitchen)", "unmatched-data")]
    [InlineData("room(kitchen). at(X) :- seen(X). ok :- at(Y), room(Y).", "seen(\"kitchen\")", "unmatched-data")]
    [InlineData("ok :- seen(X), X != kitchen.", "seen(\"kitchen\")", "unmatched-data")]
    [InlineData("ok :- seen(at(kitchen,_)).", "seen(at(\"kitchen\",1))", "unmatched-data")]
    [InlineData("room(1..5). ok :- seen(X), room(X).", "seen(\"3\")", "unmatched-data")]
    [InlineData("ok :- seen(\"3\").", "seen(3)", "unmatched-data")]
    [InlineData("ok :- seen(X), seen(X,_).", "seen(hall) seen(\"hall\",1)", "unmatched-data")]
    [InlineData("ok :- seen(X), X > 10.", "seen(\"3\")", "mixed-comparison unmatched-data")]
    [InlineData("far(X) :- seen(X). ok :- far(X), 10 <= X.", "seen(\"2.5\")", "mixed-comparison")]
    [InlineData("ok :- seen(X), X > 10.", "seen(unknown)", "mixed-comparison")]
    [InlineData("{ a; b }. :- seen(X), #count { 1 : a; 2 : b } > X.", "seen(\"1\")", "mixed-comparison")]
    [InlineData("ok :- #max { X : seen(X) } > 10.", "seen(\"3\")", "mixed-comparison")]
    [InlineData("ok :- seen(kitchen,_).", "seen(kitchen,\"kitchen\")", "")]
    [InlineData("ok :- seen(kitchen). ok :- seen(\"kitchen\").", "seen(\"kitchen\")", "")]
    [InlineData("ok :- seen(size,X), X > 2.", "seen(size,3) seen(colour,\"red\")", "")]
    [InlineData("ok :- seen(X), seen(Y), X < Y.", "seen(1) seen(hall)", "")]
    [InlineData("#show X : seen(X). #show kitchen.", "seen(\"kitchen\")", "")]
    [InlineData("ok :- seen(_), \"own\" > 1.", "seen(1)", "")]
    public void Each_way_of_giving_facts_gets_the_same_warnings(string rules, string given, string expected)
    {
        string text = rules + " #defined seen/1. #defined seen/2.";
        Term[] facts = [.. given.Split(' ').Select(Term.Parse)];
        LogicProgram built =
            facts.Aggregate(new ProgramBuilder().AddText(text), (builder, fact) => builder.AddFact(fact)).Build();
        Assert.Equal(expected, Codes([.. built.Warnings, .. built.Ground().Warnings]));
        Assert.Equal(expected, Codes(LogicProgram.Parse(text).GroundWith(facts).Warnings));

        Reasoner reasoner = new(LogicProgram.Parse(text));
        _ = reasoner.Solve().Any();
        reasoner.AddFacts(facts);
        Assert.Equal(expected, Codes(reasoner.Warnings));
    }

    [Fact]
    public void Descriptions_and_open_programs_are_checked_too()
    {
        static ProgramBuilder With(string text) =>
            new ProgramBuilder().AddText(text).AddFact("room", Term.Text("kitchen"));
        const string Description = "go(R) causes at(R) if room(R). cook causes fed if at(kitchen).";
        Assert.Contains("unmatched-data", Codes(ActionDescription.From(With(Description)).Warnings));
        Assert.Contains("unmatched-data",
            Codes(OpenProgram.From(With("#abducible a/0. ok :- a, room(kitchen).")).Warnings));
    }

    private static string Codes(IEnumerable<Diagnostic> warnings) =>
        Answers.Set(warnings.Select(warning => warning.Code));
}
