namespace CrProlog.Tests.Diagnosing;

public class DiagnoserTests
{
    public const string Lamp = """
        part(bulb; fuse; plug).
        fault(P): broken(P) +- part(P).
        socket :- not broken(fuse), not broken(plug).
        radio :- not broken(fuse).
        lit :- socket, not broken(bulb).
        :- lit.
        #prior fault(bulb). [1,5]
        #prior fault(fuse). [1,9]
        #prior fault(plug). [1,17]
        #observable socket.
        #observable radio.
        """;

    // Each line carries a signal through its links.
    private const string Lines = """
        cut(L,I): open(L,I) +- L = 1..lines, I = 1..links.
        live(1..lines,0).
        live(L,I) :- live(L,I-1), I = 1..links, not open(L,I).
        #observable live(L,I).
        """;

    private const string Sparc = """
        sorts
        #part = {bulb, fuse}.
        predicates
        broken(#part). dead(#part). lit(). radio().
        rules
        fault(P): broken(P) :+ #part(P).
        lit :- not broken(bulb), not broken(fuse).
        radio :- not broken(fuse).
        dead(P) :- broken(P).
        :- lit.

        """;

    [Fact]
    public void Two_likely_faults_outrank_one_rare_fault() => Assert.Equal(["a b", "c"], Ranking(Diagnose(
        "a: p +- . b: q +- . c: r +- . p :- r. q :- r. :- not p. :- not q. #prior N : N = (a; b). [1,4] #prior c. [1,50]")));

    [Fact]
    public void A_result_brings_in_diagnoses_that_were_not_minimal()
    {
        Diagnoser diagnoser = Start(Lines + ":- live(1,links).", lines: 2, links: 2);
        Assert.True(diagnoser.TryObserve(Term.Parse("live(2,1)"), false));
        Assert.Equal(["cut(1,1) cut(2,1)", "cut(1,2) cut(2,1)"], Answers.Sorted(Ranking(diagnoser.Diagnose())));
        Assert.True(diagnoser.Undo());
        Assert.Equal(["cut(1,1)", "cut(1,2)"], Answers.Sorted(Ranking(diagnoser.Diagnose())));
    }

    [Theory]
    [InlineData("")]
    [InlineData("#prior cut(L,I). [1000+I,100000]")]
    public void A_million_diagnoses_are_halved_by_each_measurement(string priors)
    {
        Diagnoser diagnoser = Start(Lines + ":- live(L,links)." + priors, lines: 3, links: 100);
        DiagnosisReport first = diagnoser.Diagnose();
        Assert.True(first is { IsExact: true, Weighed: 1_000_000, Diagnoses.Count: 10 });
        Assert.InRange(first.Next!.Atom.Arguments[1].AsNumber(), 50, 52);
        if (priors != "") Assert.Equal("cut(1,100) cut(2,100) cut(3,100)", Ranking(first)[0]);

        long[] cuts = [7, 58, 93];
        int probes = 0;
        for (; diagnoser.Diagnose().Next?.Atom is { Arguments: [var line, var link] } atom; probes++)
            Assert.True(diagnoser.TryObserve(atom, link.AsNumber() < cuts[line.AsNumber() - 1]));
        Assert.Equal(["cut(1,7) cut(2,58) cut(3,93)"], Ranking(diagnoser.Diagnose()));

        // Halving takes 20 or 21.
        Assert.InRange(probes, 1, 24);
    }

    [Fact]
    public void A_list_whose_negligible_end_is_not_proven_says_so()
    {
        LogicProgram program = Methods.Parse("""
            part(G,I): p(G) +- G = 1..4, I = 1..6. whole: all +- . p(1..4) :- all. :- G = 1..4, not p(G).
            #prior part(G,I). [I,1000+G]
            """, Methods.WithoutDiagrams, Thresholds.Lowest);
        Assert.True(new Diagnoser(program).Diagnose() is { Ranked: >= 1 and < 10, Diagnoses.Count: 10 });
        Assert.True(new Diagnoser(program, new() { SampleSize = 10 }).Diagnose() is { Ranked: 10, Diagnoses.Count: 10 });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_unlikely_dissenter_among_many_alike_is_found(bool compiles)
    {
        DiagnosisReport report = Diagnose("""
            usual(I): noise +- I = 1..1000. odd: smoke +- . noise :- smoke. :- not noise.
            #prior odd. [1,1000000000]
            #observable smoke.
            """, compiles);
        Assert.Equal("smoke", report.Next!.Atom.ToString());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Many_diagnoses_that_nothing_tells_apart_end_it(bool compiles)
    {
        DiagnosisReport report =
            Diagnose("r(G,I): noise(G) +- G = 1..20, I = 1..3. :- G = 1..20, not noise(G). #observable noise(G).", compiles);
        Assert.True(report is { Status: DiagnosisStatus.Indistinguishable, Next: null });
        Assert.Equal(compiles ? 3_486_784_401 : null, (long?)report.Count);
    }

    // The number of minimal cuts between opposite corners of a grid of four by four.
    [Fact]
    public void A_network_that_rules_recurse_through_is_counted_exactly() => Assert.Equal(348, Diagnose("""
        link((X,Y),(X+1,Y)) :- X = 1..3, Y = 1..4. link((X,Y),(X,Y+1)) :- X = 1..4, Y = 1..3.
        cut(A,B): down(A,B) +- link(A,B).
        on((1,1)). on(B) :- on(A), link(A,B), not down(A,B). on(A) :- on(B), link(A,B), not down(A,B).
        :- on((4,4)).
        """).Count);

    [Fact]
    public void Two_measurements_can_tell_what_neither_does_alone()
    {
        Diagnoser diagnoser = new(LogicProgram.Parse("""
            { coin; x }. same: s +- . differs: d +- . :- not s, not d. y :- s, x. y :- d, not x.
            #observable coin. #observable x. [3] #observable y. [2]
            """));
        Assert.True(diagnoser.Diagnose().Next is { Atom.Name: "y", Information: 0 });
        diagnoser.TryObserve(Term.Function("y"), true);
        Assert.True(diagnoser.Diagnose().Next is { Atom.Name: "x", Information: 1 });
    }

    [Fact]
    public void A_result_that_removes_the_preferred_diagnosis_lets_the_other_return()
    {
        Diagnoser diagnoser = new(LogicProgram.Parse(Lamp + " prefer(fault(plug), fault(bulb))."));
        Assert.Equal(["fault(fuse)", "fault(plug)"], Ranking(diagnoser.Diagnose()));
        diagnoser.TryObserve(Term.Function("socket"), true);
        Assert.Equal(["fault(bulb)"], Ranking(diagnoser.Diagnose()));
    }

    [Theory]
    [InlineData("#prior fault(fuse). [1,10] #observable dead(P) : #part(P).")]
    [InlineData("#prior fault(P) : #part(P), P != bulb. [1,10] #observable dead(P).")]
    [InlineData("display #prior fault(fuse). [1,10] #observable dead(bulb). [2] lit.")]
    public void Sparc_programs_take_the_directives(string directives)
    {
        DiagnosisReport report = Diagnose(Sparc + directives);
        Assert.Equal(["fault(fuse)", "fault(bulb)"], Ranking(report));
        Assert.Equal(11 / 12.0, report.Diagnoses[0].Probability, 1e-9);
        Assert.Equal("dead", report.Next!.Atom.Name);
    }

    [Fact]
    public void A_sort_keeps_its_name()
    {
        const string Sorted = "sorts #prior = {a}. #observable = #prior + {b}. predicates p(#observable). rules p(X) :- #prior(X). ";
        Answers.Are("#prior(a) p(a)", Sorted + "display p. #prior.");
        Assert.Contains("#prior is a sort", Assert.Throws<ProgramException>(() => LogicProgram.Parse(Sorted + "#prior r. [1,5]")).Message);
    }

    [Fact]
    public void Other_tasks_ground_nothing_for_the_directives()
    {
        static string GroundText(string program)
        {
            using MemoryStream text = new();
            LogicProgram.Parse(program).Ground().WriteText(text);
            return System.Text.Encoding.UTF8.GetString(text.ToArray());
        }
        Assert.Equal(GroundText(Lamp[..Lamp.IndexOf("#prior", StringComparison.Ordinal)]),
            GroundText(Lamp + "#prior fault(P) : broken(P). [7,2] #observable broken(P) : not lit. [free]"));
    }

    [Theory]
    [InlineData("#prior r. [1,2]", "below one half")]
    [InlineData("#prior r. [0,9]", "above zero")]
    [InlineData("#prior r. [a,9]", "is a in 9")]
    [InlineData("#prior r.", "expected the chance")]
    [InlineData("#prior r. [1,9] #prior r. [2,18] #prior r. [1,8]", "1 in 8 here, and 1 in 9 on line 2")]
    [InlineData("#prior r : not p. [N,9]", "unsafe")]
    [InlineData("#observable p. [0]", "positive integer")]
    [InlineData("#observable p. #observable p. [2]", "the cost 2 here, and 1 on line 2")]
    [InlineData("#prior r. [1.5]", "is 1.5, but it must be a chance")]
    [InlineData("#prior r. [1e-999]", "must be a chance")]
    [InlineData("#prior r. [-1,-9]", "must be a chance")]
    [InlineData("#prior r. [0.6]", "--posterior")]
    [InlineData("#prior r. [0.1] q(0.1).", "no decimals")]
    [InlineData("#observable p. [1.5]", "is 1.5, but it must be a positive integer")]
    [InlineData("#observable p. [1,0.1]", "needs the posterior")]
    [InlineData("#observable p. [1,2]", "chance of error")]
    [InlineData("q :- p. #observable p as g. #observable q as g.", "p and q both hold")]
    [InlineData("#observable p as g. [1,0.1]", "only a test for yes or no")]
    [InlineData("#repair r. [0]", "positive integer")]
    [InlineData("p: q +- . #repair p. [1]", "neither an atom")]
    [InlineData("#program step(t). q(t).", "#program parts")]
    public void A_bad_directive_is_an_error_with_its_place(string directive, string cause)
    {
        ProgramException failure = Assert.Throws<ProgramException>(() => Diagnose($"r: p +- .\n{directive}"));
        Diagnostic error = failure.Diagnostics.First(each => each.IsError);
        Assert.Contains(cause, error.Message);
        Assert.Equal(2, error.Line);
    }

    [Theory]
    [InlineData("#prior fault(blub). [1,5]", "did you mean fault(bulb)")]
    [InlineData("#prior fualt(P). [1,5]", "no instance")]
    [InlineData("#observable broken(blub).", "no instance")]
    [InlineData("#observable lit : socket.", "do not settle")]
    public void A_doubtful_directive_gets_a_warning(string directive, string cause) =>
        Assert.Contains(cause, Assert.Single(new Diagnoser(LogicProgram.Parse($"{Lamp} {directive}")).Warnings).Message);

    private static DiagnosisReport Diagnose(string program, bool compiles = true) =>
        new Diagnoser(Methods.Parse(program, compiles ? Methods.Usual : Methods.WithoutDiagrams)).Diagnose();

    private static string[] Ranking(DiagnosisReport report) => [.. report.Diagnoses.Select(diagnosis => Answers.Set(diagnosis.Applied))];

    private static Diagnoser Start(string program, int lines, int links) =>
        new(LogicProgram.Parse($"#const lines = {lines}. #const links = {links}. {program}"));
}
