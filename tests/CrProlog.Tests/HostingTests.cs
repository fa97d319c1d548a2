using System.Text.Json;

namespace CrProlog.Tests;

/// <summary>What programs that run the command rely on: facts as data, and messages as data.</summary>
public class HostingTests
{
    [Theory]
    [InlineData("""[["p", 1, -2, "a", ["a"]]]""", """p(1,-2,"a",a)""")]
    [InlineData("""[["-p", ["", 1], ["", 1, 2], ["-f", ["#inf"]]]]""", "-p((1,),(1,2),-f(#inf))")]
    [InlineData("""[["p", "\"). evil. %"]]""", """p("\"). evil. %")""")]
    [InlineData("""[["p", ["n"]]]""", "p(n)")]
    [InlineData("\uFEFF[[\"p\"],]", "p")]
    public void Facts_arrive_as_the_terms_that_they_are(string facts, string answer)
    {
        using Scratch scratch = new();
        string file = scratch.Write("f.json", facts);
        CommandResult result = Command.Piping("#const n = 1.", "solve", "-", "--format", "sparc", "--facts", file);
        Assert.Equal($"{{{answer}}}\n", result.Output);
    }

    [Theory]
    [InlineData("", ":1:1: this is not valid JSON")]
    [InlineData("[[\"p\"]\n[\"q\"]]", ":2:1: this is not valid JSON")]
    [InlineData("""[["p"]] 1""", "not valid JSON")]
    [InlineData("""[["p", ["q" """, "not valid JSON")]
    [InlineData("""{"p": 1}""", "must be an array")]
    [InlineData("""[["p"], "q"]""", "fact 2: a fact is an array")]
    [InlineData("""[["p", 1.5]]""", "fact 1: a term is an integer")]
    [InlineData("""[["p", []]]""", "must start with a name")]
    [InlineData("""[["p. q"]]""", "'p. q' is not a name")]
    [InlineData("""[["p", "\ud800"]]""", "not valid Unicode")]
    public void Bad_facts_are_refused_with_their_place(string facts, string cause)
    {
        using Scratch scratch = new();
        CommandResult result = Command.Piping("", "solve", "-", "--facts", scratch.Write("f.json", facts));
        Assert.Equal(2, result.Code);
        Assert.Contains(cause, result.Errors);
    }

    [Fact]
    public void Each_message_is_one_line_of_json()
    {
        CommandResult result = Command.Piping("a.\np(X).\n  q(Y).", "solve", "-", "--messages", "json");
        JsonElement[] messages = [.. result.Errors.TrimEnd().Split('\n').Select(line => JsonDocument.Parse(line).RootElement)];
        string[] keys = ["Severity", "File", "Line", "Column"];
        Assert.Equal(["error <stdin> 2 3", "error <stdin> 3 5"], messages.Select(one => string.Join(' ', keys.Select(one.GetProperty))));
        string texts = string.Concat(messages.Select(one => one.GetProperty("Text") + "\n"));
        Assert.Equal(Command.Piping("a.\np(X).\n  q(Y).", "solve", "-").Errors, texts);
    }

    [Fact]
    public void A_message_about_the_whole_run_has_no_place()
    {
        JsonElement message = JsonDocument.Parse(Command.Run("solve", "-", "-c", "n", "--messages", "json").Errors).RootElement;
        Assert.Equal("error", message.GetProperty("Severity").GetString());
        Assert.Equal("-c takes name=value, not 'n'", message.GetProperty("Message").GetString());
        Assert.False(message.TryGetProperty("File", out _));
    }

    [Fact]
    public void Explanations_have_a_page()
    {
        const string Program = "#abducible a/0, b/0. wet :- a. wet :- b.";
        string page = Command.Piping(Program, "abduce", "-", "--observe", "wet", "-n", "0", "--format", "html").Output;
        Assert.Contains("<h1>2 explanations; the list is complete.</h1>", page);
        Assert.Contains("<code class='literal'>b</code>", page);
    }
}
