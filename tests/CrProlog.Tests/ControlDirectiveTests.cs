namespace CrProlog.Tests;

/// <summary>Externals, advice, the incremental mode and cost levels, at their edges.</summary>
public class ControlDirectiveTests
{
    [Theory]
    [InlineData("", "[true]", "e")]
    [InlineData("[true]", "", "")]
    [InlineData("", "[free]", "|e")]
    [InlineData("[free]", "[release]", "")]
    public void A_later_step_sets_an_external_anew(string first, string later, string expected)
    {
        Reasoner reasoner = new(LogicProgram.Parse($"#external e. {first}\n#program step. #external e. {later}"));
        _ = reasoner.Solve().Lines();
        reasoner.Ground("step");
        Assert.Equal(expected.Split('|'), reasoner.Solve().Lines());
    }

    [Fact]
    public void The_last_value_of_an_external_outlives_a_new_grounding()
    {
        Reasoner reasoner = new(LogicProgram.Parse("""
            #external e. calm :- not storm. #defined storm/0.
            #program off. #external e.
            #program on. #external e. [true]
            """));
        reasoner.Ground("off");
        reasoner.Ground("on");
        reasoner.Ground("on");
        reasoner.AddFacts([Term.Function("storm")]);
        Assert.Equal(["e storm"], reasoner.Solve().Lines());
    }

    [Fact]
    public void A_new_fact_can_give_an_external_its_value()
    {
        Reasoner reasoner = new(LogicProgram.Parse("#external e. #external e : key. [true] #defined key/0."));
        Assert.Equal([""], reasoner.Solve().Lines());
        reasoner.AddFacts([Term.Function("key")]);
        Assert.Equal(["e key"], reasoner.Solve().Lines());
    }

    [Theory]
    [InlineData("#heuristic tea. [2,true] #heuristic coffee. [1,true]", "tea")]
    [InlineData("#heuristic tea. [1,true] #heuristic coffee. [2,true]", "coffee")]
    [InlineData("#heuristic tea. [2,true] #heuristic coffee. [1@9,true]", "tea")]
    [InlineData("#heuristic tea. [3,true] #heuristic tea. [1@1,true] #heuristic coffee. [2,true]", "coffee")]
    [InlineData("#heuristic coffee. [5,false] #heuristic tea. [-1,sign]", "tea")]
    public void Of_atoms_that_share_a_variable_the_higher_level_decides(string advice, string first) =>
        Answers.Are(first, $"tea :- not coffee. coffee :- not tea. {advice}", new() { MaxAnswers = 1 });

    [Theory]
    [InlineData("#external alarm. [ture]\nquiet :- not alarm.")]
    [InlineData("#external alarm.\n[ture]\nquiet :- not alarm.")]
    [InlineData("#external alarm. [1]\nquiet :- not alarm.")]
    [InlineData("#external alarm. [\"true\"]\nquiet :- not alarm.")]
    [InlineData("#const n = 1. [defualt]\nquiet :- n = 1.")]
    public void A_misspelt_word_in_brackets_is_no_sign_of_an_old_dialect(string text)
    {
        Diagnostic error = Assert.Single(Assert.Throws<ProgramException>(() => LogicProgram.Parse(text)).Diagnostics);
        Assert.StartsWith("expected", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_a_step_there_is_no_verdict()
    {
        CommandResult result =
            Command.Piping("#include <incmode>. #const imax = 0. ready.", "solve", "-", "--format", "json");
        Assert.Equal((3, "UNKNOWN"), (result.Code, result.Json.GetProperty("Result").GetString()));
    }

    [Fact]
    public void An_empty_cost_level_keeps_its_place()
    {
        const string Aspif = "asp 1 0 0\n1 0 1 1 0 0\n2 1 0\n2 0 1 1 4\n0\n";
        Assert.Equal([0, 4], LogicProgram.Parse(Aspif).Solve().Single().Costs);
        Assert.Equal([0, 4], LogicProgram.Parse(Command.Piping(Aspif, "ground", "-").Output).Solve().Single().Costs);
    }
}
