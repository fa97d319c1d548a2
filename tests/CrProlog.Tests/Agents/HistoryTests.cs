using System.Text.Json;

namespace CrProlog.Tests.Agents;

public sealed class HistoryTests : IDisposable
{
    private const string Trip = """
        {"goal":["packed","at_airport"],"priority":2}
        {"goal":["-at_home"]}
        {"happened":["pack"],"observe":["-has_car"],"drop":["-at_home"]}

        """;

    private const string Header1 = "{\"format\":\"crprolog-history\",\"version\":1}\n";
    private const string TwoWays = "left causes there. right causes there. -there at s0.";
    private static readonly string Airport = Repository.Example("airport.act");

    private readonly Scratch scratch = new();

    private string NewPath => Path.Combine(scratch.Folder, "history");

    public void Dispose() => scratch.Dispose();

    // The first release wrote these files. Every later one must open them as they stand.
    [Theory]
    [InlineData("airport.jsonl", "examples/airport.act", 3, "rent drive", "")]
    [InlineData("circuit.jsonl", "examples/circuit-agent.lp", 3, "repair(b)", "")]
    [InlineData("gate.jsonl", "tests/CrProlog.Tests/Agents/Version1/gate.lp", 3, "", ":5: warning: what this message tells is left out")]
    public void Version_1_opens_whole_and_goes_on_as_version_2(string name, string knowledge, int step, string plan, string warning)
    {
        string stored = File.ReadAllText(Repository.PathOf($"tests/CrProlog.Tests/Agents/Version1/{name}")), path =
            scratch.Write(name, stored);
        Assert.Equal((0, stored), (Run("", path, Repository.PathOf(knowledge)).Code, File.ReadAllText(path)));

        CommandResult first = Run("{}", path, Repository.PathOf(knowledge));
        Assert.Contains($"resumed after {stored.Count('\n') - 1} stored", first.Errors);
        Assert.Contains(warning, first.Errors);
        Assert.Equal((step, plan), (first.Json.GetProperty("Step").GetInt32(), PlanOf(first)));
        Assert.StartsWith(stored.Replace("\"version\":1", "\"version\":2"), File.ReadAllText(path));
        Assert.Equal(first.Output, Run("{}", path, Repository.PathOf(knowledge)).Output);
    }

    [Fact]
    public void Only_accepted_messages_are_stored()
    {
        Run(Trip + "{\"observe\": \"-packed\"}\nnonsense\n", NewPath, Airport);
        Assert.Equal(Trip.Split('\n')[..^1], AgentHistory.Review(NewPath, new Agent(ActionDescription.Load(Airport)))
            .Select(one => one.Message.ToJson()));
    }

    [Fact]
    public void A_file_cut_anywhere_resumes_after_its_last_whole_message()
    {
        string expected = Run(Trip + "{}", NewPath, Airport).Output.Split('\n')[^2], whole = File.ReadAllText(NewPath);
        for (int length = 0; length < whole.LastIndexOf("{\"then\"", StringComparison.Ordinal); length += 11)
        {
            int kept = whole[..length].Split('\n')[..^1].Count(line => line.Contains("\"then\""));
            CommandResult rest = Run(string.Join('\n', Trip.Split('\n').Skip(kept)) + "{}", scratch.Write("cut", whole[..length]), Airport);
            Assert.Equal((0, expected), (rest.Code, rest.Output.Split('\n')[^2]));
        }
    }

    [Theory]
    [InlineData("my notes", "is not a history")]
    [InlineData("{\"format\":\"crprolog-history\",\"version\":4}\n", "has history format 4")]
    [InlineData(Header1 + Trip + "{\"happened\":[\"fly\"]}\n{\"ha", ":5: cannot resume: the description has no action fly")]
    [InlineData(Header1 + "{\"then\":3}\n", ":2: cannot resume")]
    public void A_file_that_cannot_be_resumed_is_left_alone(string content, string cause)
    {
        string path = scratch.Write("history", content);
        CommandResult result = Run("{}", path, Airport);
        Assert.Contains(cause, result.Errors);
        Assert.Equal((2, content), (result.Code, File.ReadAllText(path)));
    }

    [Fact]
    public void The_stored_plan_counts_and_not_the_one_that_would_be_found()
    {
        string knowledge = scratch.Write("ways.act", TwoWays), found = PlanOf(Run("{\"goal\": \"there\"}", NewPath, knowledge));
        string other = found == "left" ? "right" : "left";
        File.WriteAllText(NewPath, File.ReadAllText(NewPath).Replace($"[\"{found}\"]", $"[\"{other}\"]"));
        Assert.Equal(other, PlanOf(Run("{}", NewPath, knowledge)));
    }

    [Fact]
    public void Changed_knowledge_is_reported_once_and_counts()
    {
        Run("{\"happened\": \"left\"}", NewPath, scratch.Write("ways.act", TwoWays));
        string changed = scratch.Write("ways.act", TwoWays.Replace("left causes there", "left causes -there"));
        CommandResult result = Run("{\"ask\": \"there\"}", NewPath, changed);
        Assert.Contains("the knowledge has changed", result.Errors);
        Assert.Contains("\"there\":\"no\"", result.Output);
        Assert.DoesNotContain("changed", Run("{}", NewPath, changed).Errors);
    }

    [Fact]
    public void A_checkpoint_after_an_edited_line_is_passed_over()
    {
        Run("{\"happened\": \"pack\"}", NewPath, Airport);
        File.WriteAllText(NewPath, File.ReadAllText(NewPath).Replace("\"pack\"", "\"rent\""));
        Assert.Contains("\"packed\":\"no\"", Run("{\"ask\": \"packed\"}", NewPath, Airport).Output);
    }

    [Fact]
    public void What_was_learnt_is_known_again()
    {
        string knowledge = scratch.Write("pack.act", "thing(hat). fluent in(T) if thing(T). pack(T) causes in(T). #closed.");
        Run("{\"happened\": \"pack(hat)\"}\n{\"learn\": \"thing(axe)\"}\n{\"learn\": \"thing(map)\", \"happened\": \"pack(map)\"}",
            NewPath, knowledge);
        Assert.Equal("pack(axe)", PlanOf(Run("{\"goal\": \"in(axe), in(hat), in(map)\"}", NewPath, knowledge)));
    }

    [Fact]
    public void A_message_that_was_kept_is_taken_in_after_a_restart()
    {
        string path =
            scratch.Write("history", Header1.Replace('1', '2') + "{\"observe\":\"packed, -at_home, -at_airport\",\"kept\":true}\n" +
            "{\"observe\":\"-has_car\",\"goal\":\"at_airport\",\"kept\":true}\n");
        CommandResult result = Run("{}", path, Airport);
        Assert.Equal(("rent drive", 1), (PlanOf(result), result.Json.GetProperty("Dropped").GetArrayLength()));
        Assert.Equal("rent drive", PlanOf(Run("{}", path, Airport)));
    }

    [Fact]
    public void Resuming_and_the_next_surprise_do_not_go_through_the_history()
    {
        long checks = 0;
        Tuning counting = new() { TicksPerCheck = 16, BeforeCheck = () => checks++ };
        ActionDescription lamp = ActionDescription.From(new ProgramBuilder { Limits = new Limits { Tuning = counting } }
            .AddText("blow causes -lit. exogenous blow. mend causes lit. lit at s0."));
        long Live(int steps)
        {
            checks = 0;
            using AgentHistory history = AgentHistory.Open(NewPath, new Agent(lamp));
            for (int step = 1; step <= steps; step++)
                history.Tell(AgentMessage.FromPhrases($"happened mend; observe {(step % 10 == 0 ? "-" : "")}lit"));
            return checks;
        }
        long whole = Live(600);
        Assert.InRange(Live(10), 1, whole / 8);
    }

    [Fact]
    public void An_agent_that_is_resumed_after_each_message_replies_like_one_that_never_stopped()
    {
        foreach (int seed in Enumerable.Range(1_000_000 * Property.Seed, Property.Scaled(40)))
        {
            IListedWorld world = seed % 3 == 0 ? new ProgrammedWorld(seed) : new DescribedWorld(seed, hasOutcomes: seed % 3 == 1);
            if (world.Believed([]).Models.Count == 0) continue;
            Agent NewAgent() =>
                world.NewAgent(new AgentOptions { MaxSteps = 3, Hope = true }, new Tuning { SegmentLength = 2, RecentSegments = 1 });
            (Agent twin, Random random) = (NewAgent(), new Random(seed));
            File.Delete(NewPath);
            for (int count = 0; count < 8; count++)
            {
                AgentMessage message = Replies.RandomMessage(random, world);
                using AgentHistory history = AgentHistory.Open(NewPath, NewAgent());
                Assert.Equal($"{seed}: {Replies.Of(() => twin.Tell(message))}", $"{seed}: {Replies.Of(() => history.Tell(message))}");
            }
        }
    }

    private static string PlanOf(CommandResult result) =>
        string.Join(' ', result.Json.GetProperty("Plan").EnumerateArray().Select((JsonElement action) => action.GetString()));

    private static CommandResult Run(string messages, string path, string knowledge) =>
        Command.Piping(messages, "agent", knowledge, "--history", path);
}
