namespace CrProlog.Tests.Html;

public class ReportTests
{
    [NeedsToolFact("chromium")]
    public void The_page_of_solve_compares_the_answers_and_links_derivations_to_the_source()
    {
        string page = Command.Run("solve", Repository.Example("greenhouse.lp"), "-n", "0", "--format", "html").Output;
        Assert.Equal(
            [
                "2 answers; the list is complete.", "r(kink,0)|r(leak,0)", "o(kink,0)|o(leak,0)", "o(open_valve,0)|o(pump,1)",
                    "kink assumed|leak assumed",
                "hose_ok|true|false|false", "2", "r(kink,0)", "false", "true", "r(E,T): o(E,T) +- rare(E), step(T).", "0",
            ],
            Browser.Probe(page, """
                say(texts("h1"));
                say(texts(".support .chip").split("|").sort().join("|"));
                say(texts(".differences .has"));
                say(texts(".answer:first-child .literal:not(.has)"));
                say(texts(".actions .assumed").split("|").sort().join("|"));
                say([...all(".timeline").find(table => table.textContent.includes("kink")).querySelectorAll("tbody tr")[1].cells].map(cell => cell.textContent).join("|"));
                say(all("svg .edge").length);
                say(texts("svg .applied text"));
                const premise = one(".Assumed .Fact");
                say(premise.checkVisibility());
                one("button[data-open=true]").click();
                say(premise.checkVisibility());
                one(".Assumed a.place").click();
                say(texts(".cited"));
                say(performance.getEntriesByType("resource").length);
                """));
    }

    [NeedsToolFact("chromium")]
    public void The_page_of_a_conflict_marks_its_lines_and_scrolls_to_them()
    {
        CommandResult result = Command.Piping($"a.\nx.{new string('\n', 300)}:- a,\n  not b.", "explain", "-", "--format", "html");
        Assert.Equal(1, result.Code);
        Assert.Equal(["a.|:- a,|not b.", "2", ":- a,|not b.", "true", "0"], Browser.Probe(result.Output, """
            say(texts(".listing .conflict"));
            say(all("#repairs li").length);
            one(".Constraint a.place").click();
            say(texts(".cited"));
            say(one(".cited").getBoundingClientRect().top < one("aside").getBoundingClientRect().bottom);
            say(all("a").filter(link => !document.getElementById(link.hash.slice(1))).length);
            """));
    }

    [NeedsToolFact("chromium")]
    public void The_users_text_stays_text()
    {
        const string Text = "\"</script><script>document.title='changed'</script><img src=x><!-- &amp; '\"";
        string program = $"r({Text}): o({Text},0) +- . :- not o({Text},0). h({Text},0). prefer(r({Text}),r(2)). r(2): b +- . % </style>";
        Assert.Equal(["1", "0", "- - crprolog", program, $"r({Text})", Text], Browser.Probe(Command.Piping(program, "solve", "-", "--format", "html").Output, """
            say(document.scripts.length - 1);
            say(document.images.length);
            say(document.title);
            say(texts(".listing code"));
            say(texts(".support .chip"));
            say(texts(".timeline th code"));
            """));
    }

    [Theory]
    [InlineData("a. b. c | d.", true)]
    [InlineData("a | b.", false)]
    [InlineData("a. b.", false)]
    [InlineData("n(1..8). 1 { at(X) : n(X) } 1.", false)]
    [InlineData("n(1..8). 1 { q(X,Y) : n(Y) } 1 :- n(X). :- q(X,Y), q(Z,Y), X < Z.", false)]
    public void Differences_get_a_table_only_if_it_is_small_and_full(string program, bool hasTable) => Assert.Equal(
        hasTable, Command.Piping(program, "solve", "-", "-n=10", "--format", "html").Output.Contains("<table class='differences'"));

    [Fact]
    public void A_long_answer_is_listed_whole_and_derived_in_part()
    {
        string page = Command.Piping("p(1..2000). z :- p(1).", "solve", "-", "--format", "html").Output;
        Assert.Contains("p(1999) p(2000)", page);
        Assert.Contains("z follows from this rule", page);
        Assert.Contains("at most 500 literals", page);
    }

    [Fact]
    public void A_page_refers_to_nothing_outside_itself() =>
        Assert.DoesNotMatch(@"src=|<link|@import|https?:|url\((?!#)|href='(?!#)",
            Command.Run("explain", Repository.Example("greenhouse.lp"), "--format", "html").Output);

    [Theory]
    [InlineData("a. :- a.", "-n=1", 1, "this constraint forbids a")]
    [InlineData("{ p(1..10) }.", "-n=0", 0, "100 answers; there may be more")]
    [InlineData("a | b. c.", "--consequences=cautious", 0, "<h1>In every answer.</h1>")]
    [InlineData("{ a }. :~ not a. [3] :~ a. [2]", "-n=0", 0, "1 optimal answer; the list is complete.")]
    [InlineData("asp 1 0 0\n1 0 1 1 0 0\n4 1 a 1 1\n0\n", "-n=1", 0, ">a</code>")]
    [InlineData("n(0). n(X+1) :- n(X).", "--max-rounds=50", 3, "the list is incomplete")]
    [InlineData("holds(neg(f),0). occurs(a,0).", "-n=1", 0, "<code>f</code></th><td class='false'>")]
    public void Solve_writes_a_whole_page_however_it_ends(string program, string flag, int code, string part)
    {
        CommandResult result = Command.Piping(program, "solve", "-", flag, "--format", "html");
        Assert.Equal(code, result.Code);
        Assert.Contains(part, result.Output);
        Assert.EndsWith("</html>\n", result.Output);
    }

    [NeedsToolFact("chromium")]
    public void The_page_of_plan_shows_the_past_with_what_it_assumes_and_then_the_plan()
    {
        string page = Command.Piping("-has_car at s1.", "plan", Repository.Example("airport.act"), "-", "-g", "at_airport", "--format",
            "html").Output;
        Assert.Equal(["A shortest plan for at_airport", "rent|drive", "hit assumed", "s0|s1|||", "has_car|false|true|true"], Browser.Probe(page, """
            say(texts("h1"));
            say(texts(".sequence li"));
            say(texts(".actions .assumed"));
            say(texts(".situation"));
            const rows = [...all(".timeline")[1].querySelectorAll("tr")].map(row => [...row.cells].map(cell => cell.textContent).join("|"));
            say(rows.find(row => row.startsWith("has_car")));
            """));
    }

    [Theory]
    [InlineData("shoot causes -alive. wait causes late. s0 precedes s1.", "currently late", 0, "False in this model")]
    [InlineData("f at s0. -f at s0.", "currently f", 1, "currently f: inconsistent")]
    [InlineData("a. b :- a.", "b", 0, "b follows from this rule")]
    [InlineData("p(1..2).", "p(X)", 0, "X = 2")]
    [InlineData("even(0). even(s(s(X))) :- even(X).", "even(s(s(0)))", 0, "even(s(s(0))): yes")]
    public void Ask_writes_a_whole_page_for_every_kind_of_input(string input, string query, int code, string part)
    {
        CommandResult result = Command.Piping(input, "ask", "-", "--query", query, "--format", "html");
        Assert.Equal(code, result.Code);
        Assert.Contains(part, result.Output);
        Assert.EndsWith("</html>\n", result.Output);
    }
}
