using System.Text.RegularExpressions;

namespace CrProlog.Tests;

public partial class FirstHourTests
{
    private const string Sorts = "sorts\n#s = {a}.\n";

    [Theory]
    [InlineData("n(1). m(Y) :- n(X), Y is X+1.", "write Y = X+1", "n(1). m(Y) :- n(X), Y = X+1.")]
    [InlineData("q. p :- \\+ q.", "write 'not'", "q. p :- not q.")]
    [InlineData("q. p :- q, \\+q.", "write 'not'", "q. p :- q, not q.")]
    [InlineData("q. p :- !q.", "write 'not'", "q. p :- not q.")]
    [InlineData("q. p :- NOT q.", "lower case", "q. p :- not q.")]
    [InlineData("q. p :- q and q.", "','", "q. p :- q , q.")]
    [InlineData("q. p <- q, q.", "':-'", "q. p :- q, q.")]
    [InlineData("p :- 1 =< 2.", "'<='", "p :- 1 <= 2.")]
    [InlineData("p :- a \\== b.", "'!='", "p :- a != b.")]
    [InlineData("p :- 1 =\\= 2.", "'!='", "p :- 1 != 2.")]
    [InlineData("# it's a comment\np.", "'%'", "% it's a comment\np.")]
    [InlineData("p. // comment", "'%'", "p. % comment")]
    [InlineData("p.\n-- a comment", "'%'", "p.\n% a comment")]
    [InlineData("# const n = 1.", "without a blank", "#const n = 1.")]
    [InlineData("a\nb.", "full stop", "a.\nb.")]
    [InlineData(Sorts + "predicates\np(#s).\np(a).\n", "'rules'", Sorts + "predicates\np(#s).\nrules\np(a).\n")]
    [InlineData(Sorts + "predicates\np().\np :- not -p.\n", "'rules'",
        Sorts + "predicates\np().\nrules\np :- not -p.\n")]
    [InlineData(Sorts + "p(#s).\nrules\np(a).", "'predicates'", Sorts + "predicates\np(#s).\nrules\np(a).")]
    [InlineData(Sorts + "predicates\np(#s).\nrule\np(a).", "not 'rule'", Sorts + "predicates\np(#s).\nrules\np(a).")]
    [InlineData(Sorts + "predicates\np(#s).\nrules:\np(a).", "not 'rules:'",
        Sorts + "predicates\np(#s).\nrules\np(a).")]
    [InlineData("# my sorts\n" + Sorts + "predicates\np(# s).", "'%'", "% my sorts\n" + Sorts + "predicates\np(# s).")]
    [InlineData("#s = {a}.\npredicates\np(#s).", "'sorts'", Sorts + "predicates\np(#s).")]
    public void A_program_gets_the_fix_for_a_habit(string text, string advice, string mended)
    {
        AssertFix(Assert.Throws<ProgramException>(() => LogicProgram.Parse(text)), advice, mended);
        Assert.Empty(LogicProgram.Parse(mended).Warnings);
    }

    [Theory]
    [InlineData("a causes f. initially -f.", "'-f at s0'", "a causes f. -f at s0.")]
    [InlineData("a causes f, g(1,2). initially f, -g(1,2).", "at s0", "a causes f, g(1,2). f at s0 and -g(1,2) at s0.")]
    [InlineData("a causes f. initially not f.", "'-f at s0'", "a causes f. -f at s0.")]
    [InlineData("a may cause f, not g.", "write -g", "a may cause f, -g.")]
    [InlineData("a causes not f if not g.", "write -f", "a causes -f if not g.")]
    [InlineData("a causes f. caused g if f.", "static law", "a causes f. g if f.")]
    [InlineData("a causes f. nonexecutable a if f.", "impossible", "a causes f. impossible a if f.")]
    public void A_description_gets_the_fix_for_a_habit(string text, string advice, string mended)
    {
        AssertFix(Assert.Throws<ProgramException>(() => ActionDescription.Parse(text)), advice, mended);
        Assert.NotEmpty(ActionDescription.Parse(mended).Fluents);
    }

    [Fact]
    public void An_undefined_sort_is_not_taken_for_a_missing_section() => Assert.DoesNotContain(
        "missing", Assert.Throws<ProgramException>(() => LogicProgram.Parse(Sorts + "predicates\np(t).\nrules\n"))
            .Message);

    [Theory]
    [InlineData("solv a.lp", "did you mean solve?")]
    [InlineData("a.lp -n 0", "try 'crprolog solve a.lp -n 0'")]
    [InlineData("-n 0 a.lp", "try 'crprolog solve -n 0 a.lp'")]
    [InlineData("d.pddl p.pddl", "try 'crprolog plan d.pddl p.pddl'")]
    [InlineData("a.lp explain", "try 'crprolog explain a.lp'")]
    [InlineData("run a.lp", "the commands are solve")]
    [InlineData("solve - --modles 2", "did you mean --models?")]
    public void A_mistyped_command_line_gets_the_likely_one(string line, string advice)
    {
        CommandResult result = Command.Run(line.Split(' '));
        Assert.Equal(2, result.Code);
        Assert.Contains(advice, result.Errors);
    }

    [Theory]
    [InlineData("#const steps = 1. step(0..steps).", "did you mean steps?")]
    [InlineData("#const horizon = 1. t(0..horizon).", "its constants are horizon")]
    [InlineData("last(steps).", "did you mean steps?")]
    [InlineData("t(0..step).", null)]
    [InlineData("last(step).", null)]
    [InlineData("#const step = 1.", null)]
    [InlineData("sorts #s = 0..step. predicates rules", null)]
    public void A_constant_that_changes_nothing_gets_a_warning(string text, string? advice)
    {
        IReadOnlyList<Diagnostic> warnings = new ProgramBuilder().AddText(text).SetConstant("step", 5).Build().Warnings;
        if (advice is null) Assert.Empty(warnings);
        else Assert.EndsWith(advice, Assert.Single(warnings).Message);
    }

    [Fact]
    public void No_help_names_a_file_of_the_repository()
    {
        string help = Command.Run("--help").Output;
        string[] commands = [.. Listed().Matches(help[help.IndexOf("Commands:", StringComparison.Ordinal)..])
            .Select(match => match.Groups[1].Value).Where(name => name != "crprolog")];
        Assert.Contains("solve", commands);
        Assert.All(commands, command => Assert.DoesNotMatch("examples/|docs/", Command.Run(command, "--help").Output));
    }

    private static void AssertFix(ProgramException refusal, string advice, string mended)
    {
        Diagnostic error = Assert.Single(refusal.Diagnostics);
        Assert.Contains(advice, error.Message);
        (Syntax.Place place, string text) = error.Fix!;
        Assert.Equal(mended, place.Source.Text.Remove(place.Start, place.Length).Insert(place.Start, text));
    }

    [GeneratedRegex(@"^  (\w+)", RegexOptions.Multiline)]
    private static partial Regex Listed();
}
