using CrProlog.Tests.Reference;
using CsCheck;

namespace CrProlog.Tests.Properties;

/// <summary>Solving, explaining and the report speak of the same answers, whichever techniques are at work.</summary>
public class AgreementProperties
{
    private const string FewShown = "\n#show. #show s(I) : x(I), I <= 6.";

    private const string Splittable = """
        d(1..6). { uses(X,Y) : d(Y) } = 1 :- d(X). { size(Y,Z) : d(Z) } :- d(Y).
        ok(X) :- uses(X,Y), size(Y,Z). :- d(X), not ok(X).
        """;

    private static Gen<string> Texts => Gen.Frequency(
        (3, RandomTexts.NonGround),
        (4, RandomTexts.NonGround.Select(text => $"{text}\n{Splittable}")),
        (1, RandomTexts.Hard.Select(text => text + FewShown)),
        (4, RandomPrograms.Restoring.Select(program => program.ToString())));

    [Fact]
    public void An_explanation_speaks_of_the_answer_that_solving_lists() => Texts.Holds(24, text =>
    {
        LogicProgram program = Thresholds.Parse(text, Thresholds.Lowest);
        foreach (int count in (int[])[1, 3])
        {
            SolveOptions options = new() { MaxAnswers = count };
            string[] solved = [.. program.Solve(options).Select(Line)];
            if (solved.Length == 0) return;
            IEnumerable<Explanation> report = Explainer.ExplainEach(program, new ExplainOptions { Solving = options });
            Assert.Equal(solved, report.Select(Line));
            if (solved.Length == count)
                Assert.Equal(solved[^1], Line(Explainer.Explain(program, new() { Answer = count })));
            if (count == 1) Assert.Equal(solved[0], Line(Explainer.Explain(program)));
        }
    });

    [Fact]
    public void Splitting_changes_no_conflict_and_no_reason() => RandomTexts.NonGround.Holds(4, rules =>
    {
        string text = $"{rules}\n{Splittable}\n:- size(2,_). :- size(a,_).";
        LogicProgram whole = LogicProgram.Parse(text), split = Thresholds.Parse(text, Thresholds.Lowest);
        Assert.Equal(Explainer.WhyNot(whole, "uses(1,2)").Finding, Explainer.WhyNot(split, "uses(1,2)").Finding);

        Explanation conflict = Explainer.Explain(Thresholds.Parse(text + " :- not uses(1,2).", Thresholds.Lowest));
        Assert.Equal(Finding.Conflict, conflict.Finding);
        Assert.NotEmpty(conflict.Conflict);
        Assert.DoesNotContain(conflict.Conflict, instance =>
            instance.Ground.Contains("#helper", StringComparison.Ordinal));
    });

    [Fact]
    public void The_hidden_atoms_of_an_explained_answer_are_an_answer_set() => RandomTexts.Hard.Holds(2, text =>
    {
        LogicProgram program = Thresholds.Parse(text + FewShown, Thresholds.Lowest);
        if (Explainer.Explain(program, new() { MaxWork = 0 }).Answers is not [var details]) return;
        Dictionary<Term, bool> values = Enumerable.Range(1, 60).Select(index => Term.Function("x", index))
            .Concat(details.AllLiterals).Distinct().ToDictionary(atom => atom, details.AllLiterals.Contains);
        Assert.Contains(Answers.Set(details.AllLiterals), Answers.Of(text, new() { Assumptions = values }));
    });

    [Fact]
    public void The_first_optimum_is_the_same_however_many_are_asked_for() =>
        RandomPrograms.Restoring.Holds(100, drawn =>
    {
        GroundProgram program = LogicProgram.Parse(drawn.ToString()).Ground();
        SolveOptions options = new() { Minimality = Minimality.Cardinality };
        Assert.Equal(program.Solve(options).Take(1).Lines(), program.Solve(options with { MaxAnswers = 1 }).Lines());
    });

    [Theory]
    [InlineData("size(4000000000,4000000000).", "Y*Z > 0")]
    [InlineData("size(far,wide).", "Y*Z > 0")]
    [InlineData("size(77,0).", "Y/Z >= 0")]
    [InlineData("size(4000000000,4000000000).", "not no(Y*Z)")]
    public void Splitting_does_no_arithmetic_on_rows_that_the_rule_never_reaches(string row, string test)
    {
        GroundProgram ground = Sizes(row, test).Ground();
        Assert.Empty(ground.Warnings);
        Assert.Equal(["ok(1) ok(2) ok(3)"], ground.Solve().Lines());
    }

    [Fact]
    public void Splitting_hides_no_fault_of_the_rule()
    {
        Assert.Equal("undefined-arithmetic", Assert.Single(Sizes("size(3,wide).", "Y*Z > 0").Ground().Warnings).Code);
        LogicProgram overflowing = Sizes("size(3,4000000000000000000).", "Y*Z > 0");
        Assert.Equal("overflow", Assert.Throws<ProgramException>(() => overflowing.Ground()).Diagnostics[^1].Code);
    }

    [Fact]
    public void The_page_gives_its_verdict_where_the_conflict_is_too_hard()
    {
        const string Pigeons = "1 { in(P,1..10) } 1 :- P = 1..11. :- in(P,H), in(Q,H), P < Q.";
        ExplainOptions options = new() { Solving = new() { MaxAnswers = 1 }, MaxWork = 1000 };
        Explanation explanation = Explainer.ExplainEach(LogicProgram.Parse(Pigeons), options).Single();
        Assert.Equal((Finding.Unexplained, "No answer set."), (explanation.Finding, explanation.Summary));
        Assert.False(explanation.IsComplete);
    }

    private static LogicProgram Sizes(string row, string test) => Thresholds.Parse($"""
        d(1..3). uses(X,Y) :- d(X), d(Y). size(Y,Z) :- d(Y), d(Z). size(1000..1100,1..3). {row}
        ok(X) :- uses(X,Y), size(Y,Z), {test}. #defined no/1. #show ok/1.
        """, Thresholds.Lowest);

    private static string Line(Answer answer) => Answers.Line(answer.Literals, answer.Applied);

    private static string Line(Explanation explanation) => Line(explanation.Answers[0].Answer);
}
