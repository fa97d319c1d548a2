namespace CrProlog.Tests.Planning;

public class PddlAgentTests
{
    private const string House = PddlNamesAndReasonsTests.House;

    [Theory]
    [InlineData("(go hall Room-1)")]
    [InlineData("go(hall,Room-1)")]
    [InlineData("go(hall,room_1)")]
    [InlineData("0.000: (go hall room-1)  [5.000]")]
    public void Messages_read_what_plans_print(string action) =>
        Assert.Equal("go(room-1,2nd) pick-up(cup,2nd)", PlanAfter(House, $$"""{"happened": "{{action}}"}"""));

    [Fact]
    public void What_has_always_been_so_is_no_surprise()
    {
        AgentReply reply = Tell(new Agent(ActionDescription.Parse(House)), """
            {"observe": "door(room-1,2nd), (not (door hall attic)), -lies(cup,attic)", "failed": "go(hall,attic)",
             "ask": "door(hall,room-1), robot-at(attic)"}
            """);
        Assert.Equal([Verdict.Yes, Verdict.No], reply.Beliefs.Values);
        Assert.Empty(reply.Explanations);
    }

    [Fact]
    public void A_door_may_shut_behind_the_robot_and_open_again()
    {
        string[] messages =
        [
            """{"happened": "go(hall,room-1)", "observe": "-door(hall,room-1), -door(room-1,2nd), door(hall,2nd)"}""",
            """{"observe": "door(room-1,2nd), -door(room-1,hall)"}""",
        ];
        Assert.Equal("go(room-1,hall) go(hall,2nd) pick-up(cup,2nd)", PlanAfter(House, messages[0]));
        Assert.Equal("go(room-1,2nd) pick-up(cup,2nd)", PlanAfter(House, messages));
    }

    [Fact]
    public void A_new_object_counts_for_the_goal_and_outlives_a_restart()
    {
        string task =
            House.Replace("(:goal (holds cup))", "(:goal (forall (?t - thing) (holds ?t)))", StringComparison.Ordinal);
        using Scratch scratch = new();
        string path = Path.Combine(scratch.Folder, "history");
        const string Expected = "go(hall,shed) pick-up(plate-2,shed) go(shed,2nd) pick-up(cup,2nd)";
        using (var history = AgentHistory.Open(path, new Agent(ActionDescription.Parse(task))))
        {
            var seen = AgentMessage.FromJson("""{"observe": "lies(Plate-2,shed), door(hall,shed), door(shed,2nd)"}""");
            Assert.Equal(Expected, string.Join(' ', history.Tell(seen).Plan));
        }
        using var resumed = AgentHistory.Open(path, new Agent(ActionDescription.Parse(task)));
        Assert.Equal(Expected, string.Join(' ', resumed.Tell(new AgentMessage()).Plan));
    }

    [Fact]
    public void Many_new_objects_and_doors_may_be_told_at_once()
    {
        string[] rooms = ["hall", "room-1", "2nd", "attic"];
        IEnumerable<string> doors = rooms.SelectMany(_ => rooms, (from, to) => $"door({from},{to})");
        IEnumerable<string> plates = Enumerable.Range(1, 12).Select(number => $"lies(plate{number},Attic)");
        string seen = string.Join(", ", doors.Concat(plates));
        Assert.Equal("go(hall,2nd) pick-up(cup,2nd)", PlanAfter(House, $$"""{"observe": "{{seen}}"}"""));
    }

    [Fact]
    public void A_new_object_appears_now_if_it_cannot_have_been_there_before()
    {
        string task = House.Replace("(door ?a ?b))", "(door ?a ?b) (forall (?t - thing) (not (lies ?t ?a))))",
            StringComparison.Ordinal).Replace("(:action pick-up", "(:action sigh :effect (and)) (:action pick-up",
            StringComparison.Ordinal);
        Agent agent = new(ActionDescription.Parse(task), new AgentOptions { Events = ["sigh"] });
        Tell(agent, """{"happened": "go(hall,room-1)"}""");
        AgentReply reply = Tell(agent, """{"observe": "lies(plate,hall)", "ask": "lies(plate,hall)"}""");
        Assert.Equal([Verdict.Yes], reply.Beliefs.Values);
    }

    [Theory]
    [InlineData("door(cup,hall)")]
    [InlineData("-lies(cupp,hall)")]
    [InlineData("dor(hall,attic)")]
    public void An_observation_that_fits_no_declaration_is_refused(string literal) =>
        Assert.Throws<MessageRefusedException>(() => PlanAfter(House, $$"""{"observe": "{{literal}}"}"""));

    [Fact]
    public void An_action_that_does_nothing_can_still_be_told_and_asked_about()
    {
        string task = House.Replace("(:action go",
            "(:action wave :parameters (?r - room) :effect (when (door ?r ?r) (holds cup))) (:action go",
            StringComparison.Ordinal);
        Assert.StartsWith("go(hall,room-1)", PlanAfter(task, """{"happened": "wave(hall)"}"""), StringComparison.Ordinal);
        Assert.Equal(Verdict.Yes, ActionDescription.Parse(task).Ask("robot-at(hall) after [wave(hall)]").Verdict);
    }

    [Fact]
    public void A_plan_may_be_longer_than_the_bound_for_descriptions()
    {
        string rooms = string.Join(' ', Enumerable.Range(0, 60).Select(number => $"r{number}"));
        string doors = string.Concat(Enumerable.Range(0, 59).Select(number => $"(door r{number} r{number + 1})"));
        string task = House.Replace("attic - room", $"{rooms} - room", StringComparison.Ordinal)
            .Replace("(lies cup 2nd)", $"(door hall r0) {doors} (lies cup r59)", StringComparison.Ordinal);
        Assert.Equal(61, PlanAfter(task, "{}").Split(' ').Length);
    }

    private static AgentReply Tell(Agent agent, string message) => agent.Tell(AgentMessage.FromJson(message));

    private static string PlanAfter(string task, params string[] messages)
    {
        Agent agent = new(ActionDescription.Parse(task));
        return string.Join(' ', messages.Select(message => Tell(agent, message)).ToList()[^1].Plan);
    }
}
