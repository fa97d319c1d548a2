using System.Text.Json;

namespace CrProlog.Tests.Planning;

public class PddlCommandTests
{
    private static readonly string Domain = Repository.Example("ward-domain.pddl"),
        Problem = Repository.Example("ward-problem.pddl");

    [Fact]
    public void Popf_prints_the_plan_and_nothing_after_it()
    {
        CommandResult result = Command.Run("popf", "-T", "-h", "-v1", "-x60", Domain, Problem);
        Assert.Matches(@"^;;;; Solution Found\n; Time \d+\.\d\d\n(\d+\.\d{3}: \([a-z0-9 -]+\)  \[\d+\.\d{3}\]\n){7}\z",
            result.Output.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void Popf_checks_a_domain_with_an_empty_problem()
    {
        using Scratch scratch = new();
        string path = scratch.Write("void.pddl", "(define (problem void) (:domain plansys2))");
        Assert.StartsWith(";;;; Solution Found", Command.Run("popf", Domain, path).Output,
            StringComparison.Ordinal);
        string broken = File.ReadAllText(Domain).Replace("(socket ?p))", "(sockets ?p))", StringComparison.Ordinal);
        Assert.Equal("", Command.Piping(broken, "popf", "-", path).Output);
    }

    [Fact]
    public void Json_has_the_times_and_html_a_bar_for_each_action()
    {
        string[] arguments = ["plan", Domain, Problem, "--any", "--goal", "(at ada room-1)", "--format"];
        JsonElement json = Command.Run([.. arguments, "json"]).Json;
        Assert.Equal(15, json.GetProperty("Makespan").GetDouble());
        Assert.Equal("""[{"Action":"drive(ada,kitchen,room-1)","Start":0,"Duration":15}]""", json.GetProperty("Schedule").GetRawText());
        Assert.False(json.GetProperty("Cheapest").GetBoolean());
        Assert.Contains("<i style='left:0%;width:100%", Command.Run([.. arguments, "html"]).Output,
            StringComparison.Ordinal);
    }
}
