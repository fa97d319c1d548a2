using System.Text.RegularExpressions;

namespace CrProlog.Tests;

/// <summary>The command in place of clingo. The expected output is clingo 5.4's, where its search has no say.</summary>
public partial class ClingoCommandTests
{
    private const string Pair = "{ a; b }. :- not a.";
    private const string Tie = "1 { a; b; c }. #minimize { 1,a : a; 1,b : b; 5,c : c }.";
    private const string Cuts =
        "{ x(1..3); hidden }. :- not x(1), not x(2). :- not x(2), not x(3). :- x(1), x(2). #show x/1.";
    private const string DomRec = "0 --heuristic=Domain --enum-mode=domRec";

    [Theory]
    [InlineData(Pair, "0", 30, "SATISFIABLE|a|a b")]
    [InlineData("a, b.", "-n0", 30, "SATISFIABLE|a|b")]
    [InlineData("p(n).", "-c n=1+2 --out-atomf=%s.", 30, "SATISFIABLE|p(3).")]
    [InlineData("a. :- a.", "--conf=trendy --no-backprop -r no", 20, "UNSATISFIABLE")]
    [InlineData(Pair, "--enum-mode brave", 30, "Consequences: [2;2]|SATISFIABLE|a b")]
    [InlineData(Pair + " #project a/0.", "-e brave --project=show", 30, "Consequences: [2;2]|SATISFIABLE|a b")]
    [InlineData("{ a; b }. #project a/0.", "-e brave", 30, "Consequences: [1;1]|SATISFIABLE|a")]
    [InlineData(Pair + " #show a/0.", "0 --project", 30, "SATISFIABLE|a")]
    [InlineData(Tie + " :- b.", "--quiet=1", 30, "OPTIMUM FOUND|Optimization: 1|a")]
    [InlineData(Tie, "--opt-mode=optN -q1,2", 30, "OPTIMUM FOUND|a|b")]
    [InlineData(Tie, "0 --opt-mode=enum,2 -q0,2", 30, "OPTIMUM FOUND|a|a b|b")]
    [InlineData(Tie, "--opt-mode=opt,0", 20, "UNSATISFIABLE")]
    [InlineData(Tie + " :- b.", "--outf=1", 30, "ANSWER|COST 1|OPTIMUM|a.")]
    [InlineData(Tie, "1 -q", 10, "SATISFIABLE")]
    [InlineData(Tie, "--opt-mode=ignore -q", 10, "SATISFIABLE")]
    [InlineData(Cuts, DomRec + " --dom-mod=5,16", 30, "SATISFIABLE|x(1) x(3)|x(2)")]
    [InlineData(Cuts, DomRec + " --dom-mod=true", 30, "SATISFIABLE|x(1) x(3)|x(2) x(3)")]
    [InlineData(Cuts + " #heuristic x(I). [1,false]", DomRec, 30, "SATISFIABLE|x(1) x(3)|x(2)")]
    [InlineData("a.", "--text", 0, "a.")]
    public void It_prints_clingos_lines(string program, string flags, int code, string lines)
    {
        CommandResult result = Run(program, flags + " -V0");
        Assert.Equal((code, lines),
            (result.Code, string.Join('|', Answers.Sorted(result.Output.TrimEnd().Split('\n')))));
    }

    [Fact]
    public void The_summary_has_clingos_layout() => Assert.Equal($"""
        clingo version 5.4.1 (crprolog {Cli.CommandLine.Version})
        Reading from stdin
        Solving...
        Answer: 1
        a
        Optimization: 2
        Applied: r
        OPTIMUM FOUND

        Models       : 1
          Optimum    : yes
        Optimization : 2
        Calls        : 1
        Time         : Ts (Solving: Ts 1st Model: Ts Unsat: Ts)
        CPU Time     : Ts

        """, Seconds().Replace(Run("r: a +- . :- not a. #minimize { 2 : a }.", "").Output, "Ts"));

    [Fact]
    public void Json_has_a_call_for_each_step()
    {
        CommandResult result = Run("#include <incmode>. #show. #program check(t). :- query(t), t < 2.", "0 --outf=2");
        IEnumerable<bool> answered =
            result.Json.GetProperty("Call").EnumerateArray().Select(call => call.TryGetProperty("Witnesses", out _));
        Assert.Equal([false, false, true], answered);
        Assert.Equal((30, "SATISFIABLE"), (result.Code, result.Json.GetProperty("Result").GetString()));
    }

    [Theory]
    [InlineData("a v b.")]
    [InlineData("#hide. a.")]
    [InlineData("/* note */ a.")]
    [InlineData("a. :~ a. [1:2]")]
    [InlineData("a ← b.")]
    [InlineData("#show a/0, b/0.")]
    [InlineData("sorts #s = {a}. predicates p(#s). rules p(a).")]
    public void The_forms_of_other_tools_are_errors(string program)
    {
        Assert.Equal(0, Command.Piping(program, "solve", "-").Code);
        CommandResult result = Run(program, "--outf=2");
        Assert.Equal((65, "UNKNOWN"), (result.Code, result.Json.GetProperty("Result").GetString()));
    }

    [Theory]
    [InlineData("--supp-models", "--supp-models")]
    [InlineData("--solve-limit=10", "--solve-limit")]
    [InlineData("--output=reify", "--output=reify")]
    [InlineData(DomRec + " --dom-mod=5,opt", "--dom-mod=5,opt")]
    [InlineData("--opt", "ambiguous")]
    [InlineData("--modles=1", "did you mean models?")]
    [InlineData("0 -n 1", "multiple occurrences")]
    public void A_flag_that_is_not_built_is_refused_by_name(string flags, string cause)
    {
        CommandResult result = Run("a.", flags);
        Assert.Equal((1, ""), (result.Code, result.Output));
        Assert.Contains(cause, result.Errors);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("-W no-operation-undefined", true)]
    [InlineData("-W no-atom-undefined", false)]
    [InlineData("--warn=none", false)]
    public void Warnings_are_silenced_by_kind(string flags, bool warns) =>
        Assert.Equal(warns, Run("a :- missing.", flags).Errors.Contains("warning", StringComparison.Ordinal));

    private static CommandResult Run(string program, string flags) =>
        Command.Piping(program, ["clingo", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    [GeneratedRegex(@"\d+\.\d+s")]
    private static partial Regex Seconds();
}
