using System.Text.Json.Nodes;

namespace CrProlog.Tests.Editing;

public class LanguageServerTests
{
    private const string Domain = """
        (define (domain lamps) (:types lamp)
          (:predicates
            ; Whether it shines.
            (lit ?l - lamp))
          (:action switch-on :parameters (?l - lamp) :effect (lit ?l)))
        """;

    private const string Problem = "(define (problem one) (:domain lamps) (:objects a - lamp) (:init) (:goal (lit a)))";

    [Fact]
    public void A_mark_comes_with_its_fix_and_goes_with_the_edit()
    {
        using TestEditor editor = new();
        JsonArray marks = editor.Open("a.lp", "name(\"💡\"). broken(x).\r\nok :- name(\"💡\"), not borken(x).");
        Assert.Equal(["undefined-predicate 1:22-1:31"], Summaries(marks));
        JsonNode fix = editor.At("codeAction", "a.lp", "borken")![0]!;
        Assert.EndsWith("not broken(x).", editor.Applied(fix["edit"])["a.lp"]);
        editor.Replace("a.lp", "borken", "broken");
        Assert.Empty(editor.NextMarks("a.lp"));
    }

    [Fact]
    public void An_included_file_is_read_as_part_of_its_includer_and_as_it_is_typed()
    {
        using TestEditor editor = new();
        editor.Save("main.lp", "#include \"lib/rules.lp\".\nedge(1,2).");
        editor.Save("lib/rules.lp", "");
        Assert.Empty(editor.Open("lib/rules.lp", "path(X,Y) :- edge(X,Y)."));
        Assert.Empty(editor.Open("main.lp", "#include \"lib/rules.lp\".\nedge(1,2). far :- path(1,2)."));
        editor.Replace("lib/rules.lp", "edge(X,Y)", "edge(X,1)");
        Assert.Equal(["unsafe-variable 0:7-0:8"], Summaries(editor.NextMarks("lib/rules.lp")));
        Assert.Equal(["unsafe-variable 0:10-0:22"], Summaries(editor.NextMarks("main.lp")));
    }

    [Fact]
    public void Renaming_reaches_every_program_that_shares_the_name_and_no_other()
    {
        using TestEditor editor = new();
        editor.Save("the parts.lp", "part(a). part(a,b).");
        editor.Save("two.lp", "#include \"the parts.lp\". -part(b). own. p(part(a)). #show part/1.");
        editor.Save("alone.lp", "part(c).");
        editor.Open("one.lp", "#include \"the parts.lp\". own :- part(a). % part(a)");
        Assert.Equal(["the parts.lp 0:0-0:4"], editor.Places(editor.At("definition", "one.lp", "part(a)")));
        Assert.Equal(
            new Dictionary<string, string>
            {
                ["one.lp"] = "#include \"the parts.lp\". own :- piece(a). % part(a)",
                ["the parts.lp"] = "piece(a). part(a,b).",
                ["two.lp"] = "#include \"the parts.lp\". -piece(b). own. p(part(a)). #show piece/1.",
            },
            editor.Applied(editor.At("rename", "one.lp", "part(a)", "piece")));
        Assert.Equal(["one.lp"], editor.Applied(editor.At("rename", "one.lp", "own", "mine")).Keys);
    }

    [Theory]
    [InlineData("p(X) :-", "Big", "cannot be the name")]
    [InlineData("p(X) :-", "not", "cannot be the name")]
    [InlineData("p(X) :-", "a b", "cannot be the name")]
    [InlineData("p(X) :-", "", "cannot be the name")]
    [InlineData("p(X) :-", "r", "already used, on line 1")]
    [InlineData("X", "Y", "already used")]
    [InlineData("X", "x", "cannot be the name")]
    [InlineData("q(X", "prefer", "meaning of its own")]
    public void A_new_name_that_would_change_the_meaning_is_refused(string at, string newName, string reason)
    {
        using TestEditor editor = new();
        editor.Open("a.lp", "p(X) :- q(X,Y). q(1,2). r(1).");
        Assert.Contains(reason, (string)editor.At("rename", "a.lp", at, newName)!);
    }

    [Theory]
    [InlineData("sorts #s = [b][1..2]. predicates p(#s). rules p(b1).", "b1", "would cause a new problem")]
    [InlineData("sorts #s = [b][1..2]. predicates p(#s). rules p(b1).", "b]", "would cause a new problem")]
    [InlineData("#maxint = 2. sorts #s = {a}. predicates p(#nat). rules p(1).", "nat", "would cause a new problem")]
    [InlineData("#include <incmode>. #program check(t). #external query(t).", "query", "meaning of its own")]
    [InlineData("#include <incmode>. #program check(t). p(t).", "check", "no name here")]
    public void A_name_that_the_language_gives_is_not_renamed(string text, string at, string reason)
    {
        using TestEditor editor = new();
        editor.Open("a.lp", text);
        Assert.Contains(reason, (string)editor.At("rename", "a.lp", at, "other")!);
    }

    [Fact]
    public void Sparc_shows_sorts_on_hover_and_in_completion()
    {
        using TestEditor editor = new();
        editor.Open("a.sp", "sorts\n#room = {hall}.\npredicates\n% Where it is.\nat(#room).\n" +
            "rules\n-at(Room) :- not at(Room), #ro");
        Assert.Equal(
            "predicate `at/1`\n\nWhere it is.\n\n```crprolog\nat(#room).\n#room = {hall}.\n```",
            (string)editor.At("hover", "a.sp", "at(Room)")!["contents"]!["value"]!);
        Assert.StartsWith(
            "variable `Room` of `#room`", (string)editor.At("hover", "a.sp", "Room)")!["contents"]!["value"]!);
        string[] labels = Fields(editor.At("completion", "a.sp", " #ro")!["items"], "label");
        Assert.Superset(new HashSet<string> { "#room", "at", "hall", "Room", "display" }, labels.ToHashSet());
        Assert.Equal(["#room", "at/1"], Fields(editor.At("documentSymbol", "a.sp", ""), "name"));
    }

    [Fact]
    public void A_description_keeps_its_keywords_apart_from_its_names()
    {
        using TestEditor editor = new();
        editor.Open("a.act", "go causes at(home) if -at(home).\n-at(home) at s0.");
        Assert.Equal(
            "go causes in(home) if -in(home).\n-in(home) at s0.",
            editor.Applied(editor.At("rename", "a.act", "at(", "in"))["a.act"]);
        Assert.Contains("determines", Fields(editor.At("completion", "a.act", "causes")!["items"], "label"));
    }

    [Fact]
    public void A_pddl_problem_finds_its_domain()
    {
        using TestEditor editor = new();
        Assert.Empty(editor.Open("domain.pddl", Domain));
        Assert.Empty(editor.Open("tasks/one.pddl", Problem));
        Assert.Equal(["domain.pddl 3:5-3:8"], editor.Places(editor.At("definition", "tasks/one.pddl", "lit")));
        Assert.Contains("Whether it shines.", editor.At("hover", "tasks/one.pddl", "lit")!.ToJsonString());
        Assert.Equal(
            Problem.Replace("lit", "is-on"),
            editor.Applied(editor.At("rename", "domain.pddl", "lit", "is-on"))["tasks/one.pddl"]);
        Assert.Contains(
            "switch-on", (string)editor.Reply(editor.Start("crprolog.solve", "tasks/one.pddl"))!["content"]!);
        editor.Replace("tasks/one.pddl", "(lit a)", "(lit b)");
        Assert.Equal(["pddl-undeclared 0:78-0:79"], Summaries(editor.NextMarks("tasks/one.pddl")));
    }

    [Theory]
    [InlineData("a.lp", "p(1). q.\nr(X) :- p(X).\n:- r(X).", "0:0-0:5 1:0-1:13 2:0-2:8")]
    [InlineData("a.act", "load causes loaded.\nloaded at s0.\n-loaded at s0.", "1:0-1:13 2:0-2:14")]
    public void Solving_marks_the_conflict_until_the_next_edit(string name, string text, string ranges)
    {
        using TestEditor editor = new(wantsHtml: true);
        editor.Open(name, text);
        Assert.StartsWith("<!DOCTYPE html>", (string)editor.Reply(editor.Start("crprolog.solve", name))!["content"]!);
        Assert.Equal(ranges.Split(' ').Select(range => $"conflict {range}"), Summaries(editor.NextMarks(name)));
        editor.Replace(name, "\n", "\n\n");
        Assert.Empty(editor.NextMarks(name));
    }

    [Fact]
    public void Why_explains_a_literal_and_asks_which_instance_is_meant()
    {
        using TestEditor editor = new();
        editor.Open("a.lp", "p(1..3). q(a,X) :- p(X), X > 1. q(b,1). r :- q(a,1).");
        Assert.Contains(
            "q(a,1) is in no answer",
            (string)editor.Reply(editor.Start("crprolog.why", "a.lp", "q(a,1)"))!["content"]!);
        int question = editor.Start("crprolog.why", "a.lp", "q(a,X)");
        Assert.Equal(["q(a,2)", "q(a,3)"], editor.Choose("q(a,3)"));
        Assert.Contains("X = 3", (string)editor.Reply(question)!["content"]!);
    }

    [Fact]
    public void Requests_are_answered_during_a_search_and_an_edit_stops_it()
    {
        using TestEditor editor = new();
        editor.Open("a.lp", "n(0). n(X+1) :- n(X).");
        int search = editor.Start("crprolog.solve", "a.lp");
        Assert.Equal(3, editor.Places(editor.At("references", "a.lp", "n")).Length);
        editor.Replace("a.lp", "0", "1");
        Assert.Null(editor.Reply(search));
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public void The_exit_code_says_whether_it_was_shut_down(bool shutsDown, int code)
    {
        using TestEditor editor = new();
        if (shutsDown) Assert.Null(editor.Ask("shutdown", null));
        Assert.Equal(code, editor.Exit());
    }

    [Fact]
    public void Input_that_is_no_protocol_is_an_error() =>
        Assert.Contains("Language Server Protocol", Command.Piping("Content-Length: 3\r\n\r\nabc", "lsp").Errors);

    private static string[] Summaries(JsonArray marks) =>
        [.. marks.Select(mark => $"{mark!["code"]} {TestEditor.Span(mark["range"])}")];

    private static string[] Fields(JsonNode? items, string field) =>
        [.. items!.AsArray().Select(item => (string)item![field]!)];

    [Fact]
    public void The_unsaved_text_decides_whether_a_file_is_a_description()
    {
        using TestEditor editor = new();
        editor.Save("a.txt", "shoot causes -alive. alive at s0.");
        editor.Open("a.txt", "a. :- a.");
        Assert.Contains("No answer set", (string)editor.Reply(editor.Start("crprolog.solve", "a.txt"))!["content"]!);
    }

    [Fact]
    public void A_file_is_checked_again_when_it_is_no_longer_included()
    {
        using TestEditor editor = new();
        editor.Open("main.lp", "#include \"rules.lp\". edge(1,2).");
        Assert.Empty(editor.Open("rules.lp", "path(X,Y) :- edge(X,Y)."));
        editor.Replace("main.lp", "#include \"rules.lp\".", "");
        Assert.Contains("edge/2", (string)Assert.Single(editor.NextMarks("rules.lp"))!["message"]!);
    }
}
