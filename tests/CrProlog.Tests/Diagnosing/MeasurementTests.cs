namespace CrProlog.Tests.Diagnosing;

public sealed class MeasurementTests : IDisposable
{
    private const string Tank = """
        f(leak): leak +- . f(valve): stuck +- . f(sensor): blind +- .
        :- not leak, not stuck, not blind.
        level(low) :- leak, not blind. level(high) :- stuck, not leak, not blind.
        #prior f(leak). [1,5] #prior f(valve). [1,9] #prior f(sensor). [1,9]
        #observable level(V) as gauge.
        #observable leak.
        """;

    private readonly Scratch scratch = new();

    public static TheoryData<bool> BothMethods => [true, false];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(BothMethods))]
    public void A_gauge_is_one_question_that_tells_more_than_a_bit(bool compiles)
    {
        Diagnoser diagnoser = Start(Tank, compiles);
        Probe gauge = diagnoser.Diagnose().Next!;
        Assert.True(gauge is { Kind: ProbeKind.Gauge, Atom.Name: "gauge" });
        Assert.Equal(1.5, gauge.Information, 1e-9);
        Assert.Equal([0.5, 0.25, 0.25], gauge.Outcomes.Select(outcome => outcome.Chance));
        foreach ((ProbeOutcome outcome, string fault) in gauge.Outcomes.Zip(["f(leak)", "f(valve)", "f(sensor)"]))
        {
            Assert.True(diagnoser.TryObserveAll(outcome.Results));
            Assert.Equal(fault, Answers.Set(Assert.Single(diagnoser.Diagnose().Diagnoses).Applied));
            diagnoser.Undo();
        }
        diagnoser.Skip([gauge.Atom]);
        Assert.Equal("leak", diagnoser.Diagnose().Next!.Atom.Name);
    }

    [Theory]
    [MemberData(nameof(BothMethods))]
    public void A_diagnosis_that_leaves_a_gauge_open_counts_equally_for_its_values(bool compiles)
    {
        const string Loose =
            "a: p +- . b: q +- . :- not p, not q. v(1) :- p, not q. 1 { v(1..3) } 1 :- q. #observable v(X) as g.";
        Probe gauge = Start(Loose, compiles).Diagnose().Next!;
        Assert.Equal([4, 1, 1, 0], gauge.Outcomes.Select(outcome => Math.Round(6 * outcome.Chance, 9)));
    }

    [Fact]
    public void A_person_names_the_value_of_a_gauge()
    {
        string said = Command.Piping("yes\nhigh\n", "diagnose", scratch.Write("tank.lp", Tank), "--interactive").Output;
        Assert.Contains("What does gauge show? (level(low), level(high), none, cannot measure, undo, quit)\nRefused: say one", said);
        Assert.EndsWith("100%  f(valve)\n", said);
    }

    // Replacing blindly costs 2 + 50 * 3/7 + 60 * 1/7 = 32, and after trying the radio 2 * 5/7 + 50 * 2/7 + 60 * 1/7.
    // That saves 7.7, which is less than the test costs. With a bulb that costs 20, it saves 12.9.
    [Theory]
    [InlineData(2, true, "fault(bulb)")]
    [InlineData(2, false, "fault(bulb)")]
    [InlineData(20, true, "radio")]
    [InlineData(20, false, "radio")]
    public void A_part_is_replaced_where_that_is_cheaper_than_measuring(int bulbCost, bool compiles, string expected)
    {
        string lamp = DiagnoserTests.Lamp.Replace("socket.\n#", "socket. [20]\n#").Replace("observable radio.",
            "observable radio. [8]");
        Diagnoser diagnoser =
            Start($"{lamp} #repair fault(bulb). [{bulbCost}] #repair fault(fuse). [50] #repair fault(plug). [60]", compiles);
        Assert.Equal(expected, $"{diagnoser.Diagnose().Next!.Atom}");
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    [InlineData(false, true)]
    public void Without_measurements_parts_are_replaced_by_their_chance_for_their_cost(bool compiles, bool isPosterior)
    {
        Diagnoser diagnoser =
            Start("f(1..3): out +- . :- not out. #prior f(N). [N,10] #repair f(N). [N*N*N]", compiles, isPosterior);
        List<string> replaced = [];
        while (diagnoser.Diagnose().Next is { Kind: ProbeKind.Replacement } part)
        {
            replaced.Add($"{part.Atom}");
            Assert.True(diagnoser.TryObserve(part.Atom, false));
        }
        Assert.Equal(["f(1)", "f(2)"], replaced);
        Assert.Equal("f(3)", Answers.Set(Assert.Single(diagnoser.Diagnose().Diagnoses).Applied));
    }

    [Theory]
    [InlineData("#prior r. [0.02]", 0.02)]
    [InlineData("#prior r. [1e-6]", 1e-6)]
    [InlineData("#prior r. [2.5E-3] #prior r. [1,400]", 0.0025)]
    [InlineData("rate(\"0.75\"). #prior r : rate(R). [R]", 0.75)]
    public void With_no_symptom_the_posterior_is_the_prior(string directive, double chance)
    {
        DiagnosisReport report = Start($"r: p +- . {directive}", compiles: true, isPosterior: true).Diagnose();
        Assert.Empty(report.Diagnoses);
        Assert.Equal(1, report.Evidence);
        Assert.Equal(chance, Assert.Single(report.Suspects).Probability, 1e-15);
    }

    [Theory]
    [InlineData("prefer(r,s).", "preferences")]
    [InlineData(":~ p. [1]", "weak constraints")]
    public void The_posterior_refuses_by_name(string statement, string name)
    {
        ProgramException refusal =
            Assert.Throws<ProgramException>(() => Start($"r: p +- . s: p +- .\n{statement}", true, true));
        Assert.Contains(name, refusal.Diagnostics[0].Message);
        Assert.Equal(2, refusal.Diagnostics[0].Line);
    }

    [Fact]
    public void Diagnoses_too_rare_for_a_double_keep_their_shares()
    {
        DiagnosisReport report =
            Start("f(G,I): p(G) +- G = 1..100, I = 1..2. :- G = 1..100, not p(G). #prior f(G,I). [1e-9]", true).Diagnose();
        Assert.Equal(System.Numerics.BigInteger.Pow(2, 100), report.Count);
        Assert.All(report.Suspects, suspect => Assert.Equal(0.5, suspect.Probability, 1e-9));
    }

    private static Diagnoser Start(string program, bool compiles, bool isPosterior = false) =>
        new(Methods.Parse(program, compiles ? Methods.Usual : Methods.WithoutDiagrams),
            new() { Posterior = isPosterior });

    /// <summary>No fault makes the second tank leak, so its alarm is false, which has a chance of 0.2.</summary>
    [Theory]
    [InlineData("leak(T) : tank(T)", 0)]
    [InlineData("leak(2)", 1)]
    public void A_test_that_can_be_wrong_may_read_yes_for_an_atom_that_cannot_hold(string subject, int warnings)
    {
        string text = $"tank(1..2). seal: leak(1) +- . #observable {subject}. [1,0.2]";
        Diagnoser diagnoser = new(LogicProgram.Parse(text), new() { Posterior = true });
        Assert.True(diagnoser.TryObserve(Term.Parse("leak(2)"), true));
        Assert.Equal(0.2, diagnoser.Diagnose().Evidence!.Value, 1e-12);
        Assert.Equal(warnings, diagnoser.Warnings.Count);
    }
}
