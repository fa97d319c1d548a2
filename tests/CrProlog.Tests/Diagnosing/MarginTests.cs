using System.Text;

namespace CrProlog.Tests.Diagnosing;

/// <summary>
/// Forces sampling on programs that are too large to list, and holds its margin against the exact figures.
/// </summary>
public class MarginTests
{
    private static readonly DiagnosisTuning Sampling =
        Methods.WithoutDiagrams with { MostDraws = 2500, HastyDraws = 2500 };

    [Fact]
    public void Symmetric_parts_get_equal_shares()
    {
        DiagnosisReport report =
            Diagnose("f(T,P): out(T) +- T = 1..6, P = 1..4. :- T = 1..6, not out(T).", Sampling, false);
        Assert.True(report is { IsExact: false, Count: null, Margin: > 0 and < 0.06, Suspects.Count: 24 });
        Assert.All(report.Suspects, suspect => Assert.Equal(0.25, suspect.Probability, report.Margin));
    }

    /// <summary>The three diagnoses have odds of 1 to 99, 1 to 999 and 1 to 999.</summary>
    [Fact]
    public void A_likely_fault_that_explains_nothing_hides_no_rare_one()
    {
        const string Text = """
            idle: other +-. a: out +-. b: out +-. c: out +-. :- not out.
            #prior idle. [400,1000] #prior a. [10,1000] #prior b. [1,1000] #prior c. [1,1000]
            """;
        LogicProgram program = Methods.Parse(Text, Methods.WithoutDiagrams);
        DiagnosisReport report = new Diagnoser(program, new() { MaxDiagnoses = 1, SampleSize = 2 }).Diagnose();
        Assert.False(report.IsExact);
        Assert.Equal(3, report.Suspects.Count);
        Assert.Equal(0.835, report.Suspects.Max(suspect => suspect.Probability), 0.03);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void The_margin_holds_on_random_networks(bool hasNegation, bool isPosterior)
    {
        List<double> margins = [];
        for (int seed = 0; seed < Property.Scaled(5); seed++)
        {
            string program = Network(new Random(1000 * Property.Seed + seed), hasNegation, hasChoice: seed % 5 == 4);
            DiagnosisReport exact =
                Diagnose(program, Methods.Usual with { ModestCompilingTicks = 100_000_000 }, isPosterior);
            DiagnosisReport sampled = Diagnose(program, Sampling, isPosterior);
            AssertWithinMargin(exact, sampled);
            if (!sampled.IsExact) margins.Add(sampled.Margin);
        }

        // A margin that says nothing would always hold.
        Assert.Contains(margins, margin => margin < 0.15);
    }

    /// <summary>Beside one likely fault there are 30^12 large diagnoses, which together outweigh it.</summary>
    [Theory]
    [InlineData("1e-6", false)]
    [InlineData("0.01", true)]
    public void The_margin_holds_where_many_large_diagnoses_outweigh_a_likely_one(string prior, bool isPosterior)
    {
        string program = $"""
            likely: top +- . trigger: armed +- . #prior trigger. [{prior}]
            f(G,P): down(G) +- G = 1..12, P = 1..30. #prior f(G,P). [0.1]
            top :- armed, down(G) : G = 1..12. :- not top.
            """;
        DiagnosisReport sampled = Diagnose(program, Sampling with { MostDraws = 10_000 }, isPosterior);
        AssertWithinMargin(Diagnose(program, Methods.Usual, isPosterior), sampled);
        Assert.False(sampled.IsExact);
    }

    /// <summary>Four readings make a fault with a chance of one in a million 99% certain.</summary>
    [Fact]
    public void The_margin_holds_where_readings_point_at_a_fault_that_is_never_drawn()
    {
        static DiagnosisReport AfterReadings(DiagnosisTuning tuning)
        {
            const string Text = "f(M): ab(M) +- M = 1..3. #prior f(1). [1e-6] #observable ab(1). [1,0.01]";
            Diagnoser diagnoser = new(Methods.Parse(Text, tuning), new() { Posterior = true });
            diagnoser.TryObserveAll(Enumerable.Repeat(KeyValuePair.Create(Term.Parse("ab(1)"), true), 4));
            return diagnoser.Diagnose();
        }

        AssertWithinMargin(AfterReadings(Methods.Usual), AfterReadings(Sampling));
    }

    private static void AssertWithinMargin(DiagnosisReport exact, DiagnosisReport sampled)
    {
        Assert.True(exact.IsExact);
        Dictionary<Term, double> estimates =
            sampled.Suspects.ToDictionary(suspect => suspect.Name, suspect => suspect.Probability);
        foreach (Suspect suspect in exact.Suspects)
            Assert.Equal(suspect.Probability, estimates.GetValueOrDefault(suspect.Name), sampled.Margin + 1e-9);
    }

    private static DiagnosisReport Diagnose(string program, DiagnosisTuning tuning, bool isPosterior) =>
        new Diagnoser(Methods.Parse(program, tuning), new() { Posterior = isPosterior, SampleSize = 10 }).Diagnose();

    /// <summary>
    /// Gates over shared inputs, of which the last three have failed. Priors differ by up to a hundredfold.
    /// </summary>
    private static string Network(Random random, bool hasNegation, bool hasChoice)
    {
        const int Faults = 28, Nodes = 56;
        StringBuilder text = new(hasChoice ? "{ n(0) } :- n(1).\n" : "");
        for (int fault = 0; fault < Faults; fault++)
            text.Append($"f({fault}): n({fault}) +- . #prior f({fault}). [{(int)Math.Pow(100, random.NextDouble())},1000]\n".AsSpan());
        for (int gate = Faults; gate < Nodes; gate++)
        {
            string[] inputs =
                [.. Enumerable.Range(0, gate).OrderBy(_ => random.Next()).Take(4).Select(node => $"n({node})")];
            string third = hasNegation ? $"{inputs[2]}, not {inputs[3]}" : inputs[2];
            text.Append(gate % 3 == 0
                ? $"n({gate}) :- 2 {{ {string.Join("; ", inputs)} }}.\n"
                : $"n({gate}) :- {inputs[0]}, {inputs[1]}. n({gate}) :- {third}.\n");
        }
        return $"{text} :- G = {Nodes - 3}..{Nodes - 1}, not n(G).";
    }
}
