using System.Text.Json;
using CrProlog.Cli.Protocol;

namespace CrProlog.Tests;

/// <summary>The lines of <c>crprolog serve</c>, as a client in any language sees them.</summary>
public class ProtocolTests
{
    private const string Endless = """ "texts": {"t": "{ p(1..80) }. #show."} """;

    [Fact]
    public void Answers_come_one_by_one_and_then_the_document()
    {
        JsonElement[] events = Serve(
            """{"run": ["solve", "t", "-n", "0", "--format", "json"], "texts": {"t": "a | b."}}""");

        Assert.Equal(["Witness", "Witness", "Result", "Exit"], events.Select(Kind));
        Assert.Equal(["a", "b"], Witnesses(events).Order());
        Assert.Equal("no", events[2].GetProperty("Result").GetProperty("Models").GetProperty("More").GetString());
    }

    [Fact]
    public void The_language_server_is_refused()
    {
        JsonElement[] events = Serve("""{"run": ["lsp"]}""");

        Assert.Contains("within", events[0].GetRawText());
        Assert.Equal([2], Exits(events));
    }

    [Fact]
    public void Other_output_comes_as_text()
    {
        JsonElement[] events = Serve(
            """{"run": ["solve", "t", "--format", "sparc"], "texts": {"t": "#show \"é\"."}}""");

        Assert.Equal("{\"é\"}", events[0].GetProperty("Text").GetString());
    }

    [Fact]
    public void A_search_gives_only_the_answers_that_were_asked_for()
    {
        JsonElement[] events = Serve(
            $$"""{"run": ["solve", "t", "-n", "0", "--format", "json"], "answers": 2, {{Endless}}}""",
            """{"more": 3}""");

        Assert.Equal(5, Witnesses(events).Count());
        Assert.Equal([3], Exits(events));
    }

    [Fact]
    public void A_stop_ends_the_task_before_it_and_not_the_one_after()
    {
        JsonElement[] events = Serve(
            $$"""{"run": ["solve", "t", "--format", "sparc", "-n", "0"], {{Endless}}}""",
            """{"stop": "mine"}""",
            """{"run": ["solve", "t"], "texts": {"t": "a."}}""");

        Assert.Equal([3, 0], Exits(events));
        Assert.Equal("mine", events.Single(one => Kind(one) == "Stopped").GetProperty("Stopped").GetString());
    }

    [Fact]
    public void An_agent_reads_input_lines_until_the_next_request()
    {
        JsonElement[] events = Serve(
            """{"run": ["agent", "t"], "texts": {"t": "go causes there. -there at s0."}}""",
            """{"input": {"goal": "there"}}""",
            """{"run": ["--version"]}""");

        Assert.Equal("go", events[0].GetProperty("Result").GetProperty("Next").GetString());
        Assert.Equal([0, 0], Exits(events));
    }

    [Fact]
    public void A_reasoner_keeps_its_functions_and_calls_each_once()
    {
        JsonElement[] events = Serve(
            """{"open": ["t"], "texts": {"t": "#external e. #program s(t). p(@f(1),t) :- e."}, "functions": ["f"]}""",
            """{"ground": ["s(1)"]}""",
            """{"return": ["x"]}""",
            """{"ground": ["s(2)"]}""",
            """{"setExternal": "e", "value": true}""",
            """{"solve": []}""");

        Assert.Single(events, one => Kind(one) == "Call");
        Assert.Equal(["e p(x,1) p(x,2)"], Witnesses(events));
        Assert.Equal([0, 0, 0, 0, 0], Exits(events));
    }

    [Theory]
    [InlineData("nonsense", "not valid JSON")]
    [InlineData("[]", "is a JSON object")]
    [InlineData("""{"walk": []}""", "one of these keys")]
    [InlineData("""{"run": [], "run": []}""", "not valid JSON")]
    [InlineData("""{"run": "solve t"}""", "takes an array of strings")]
    [InlineData("""{"run": ["solve", "t"], "text": {}}""", "\"text\" does not go with \"run\"")]
    [InlineData("""{"run": ["solve", "t"], "texts": {"t": "\ud800"}}""", "not valid Unicode")]
    [InlineData("""{"run": ["solve", "t"], "texts": {"\ud800": ""}}""", "not valid")]
    [InlineData("""{"run": ["solve", "t"], "texts": {"t": ""}, "facts": ["p. q"]}""", "not one ground term")]
    [InlineData("""{"run": ["solve", "t"], "texts": {"t": ""}, "facts": ["3"]}""", "3 is not an atom")]
    [InlineData("""{"run": ["solve", "t"], "texts": {"t": ""}, "functions": ["F"]}""", "cannot name a function")]
    [InlineData("""{"run": ["solve", "t"], "texts": {"t": "p(@f())."}, "functions": ["f"]}""", "no \"return\"")]
    [InlineData("""{"run": ["solve", "t"], "answers": -1}""", "a whole number")]
    [InlineData("""{"run": ["solve", "t"], "folder": "there is none"}""", "cannot work in the folder")]
    [InlineData("""{"run": ["solve", "t", "-n", "many"]}""", "-n takes")]
    [InlineData("""{"run": ["serve"]}""", "within 'serve'")]
    [InlineData("""{"solve": []}""", "send \"open\" first")]
    public void A_bad_request_is_refused_and_the_next_is_served(string request, string cause)
    {
        JsonElement[] events = Serve(request, """{"run": ["--version"]}""");

        JsonElement message = events.First(one => Kind(one) == "Message").GetProperty("Message");
        Assert.Equal("error", message.GetProperty("Severity").GetString());
        Assert.Contains(cause, message.GetProperty("Message").GetString());
        Assert.Equal([2, 0], Exits(events));
    }

    [Fact]
    public void A_line_that_is_not_utf8_is_refused() =>
        Assert.Equal("this line is not UTF-8", Request.Read([.. "{\"stop\": \""u8, 0xE9, .. "\"}"u8]).Fault);

    /// <summary>The events after the greeting.</summary>
    private static JsonElement[] Serve(params string[] requests)
    {
        CommandResult result = Command.Piping(string.Join("\r\n", requests), "serve");
        Assert.Equal((0, ""), (result.Code, result.Errors));
        JsonElement[] events = [.. result.Output.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line))];
        Assert.Equal(1, events[0].GetProperty("Protocol").GetInt32());
        return events[1..];
    }

    private static string Kind(JsonElement line) => line.EnumerateObject().First().Name;

    private static IEnumerable<int> Exits(JsonElement[] events) =>
        events.Where(one => Kind(one) == "Exit").Select(one => one.GetProperty("Exit").GetInt32());

    private static IEnumerable<string> Witnesses(JsonElement[] events) => events
        .Where(one => Kind(one) == "Witness")
        .Select(one => one.GetProperty("Witness").GetProperty("Value").EnumerateArray().Select(atom => $"{atom}"))
        .Select(atoms => string.Join(' ', atoms.Order(StringComparer.Ordinal)));
}
