namespace CrProlog.Tests.Diagnosing;

/// <summary>Systems made of many parts that have little to do with each other.</summary>
public class PartsTests
{
    private const string Machines = """
        f(M,P): broken(M,P) +- machine(M), P = (fuse; bulb; tuner).
        mains: out +- .
        socket(M) :- machine(M), not out, not broken(M,fuse).
        lit(M) :- socket(M), not broken(M,bulb).
        radio(M) :- socket(M), not broken(M,tuner).
        :- lit(M). :- radio(M).
        #observable socket(M).
        """;

    /// <summary>Either the mains are out, or each machine has a blown fuse or two other faults.</summary>
    [Fact]
    public void Machines_with_two_symptoms_and_a_common_supply_are_weighed_exactly()
    {
        DiagnosisTuning tuning = Methods.Usual with { CompilingTicks = 1_000_000 };
        DiagnosisReport report = new Diagnoser(Methods.Parse($"machine(1..40). {Machines}", tuning)).Diagnose();
        Assert.Equal((1L << 40) + 1, report.Count);
    }

    /// <summary>Beside the mains, the other diagnoses have a chance of about 1e-400.</summary>
    [Fact]
    public void Diagnoses_too_unlikely_for_a_double_can_still_be_told_apart()
    {
        DiagnosisReport report = new Diagnoser(LogicProgram.Parse($"machine(1..200). {Machines}" +
            "#observable broken(M,fuse).")).Diagnose();
        Assert.Equal(DiagnosisStatus.Open, report.Status);
    }

    /// <summary>In each, two inverters in a row give the wrong bit, so one of them is faulty.</summary>
    [Fact]
    public void Many_small_circuits_are_weighed_exactly()
    {
        const string Text = """
            circuit(1..500). f(C,G): ab(C,G) +- circuit(C), G = 1..2.
            high(C,G) :- circuit(C), G = 1..2, not high(C,G-1), not ab(C,G).
            high(C,G) :- high(C,G-1), ab(C,G).
            :- circuit(C), not high(C,2).
            """;
        DiagnosisReport report = new Diagnoser(LogicProgram.Parse(Text)).Diagnose();
        Assert.Equal(System.Numerics.BigInteger.Pow(2, 500), report.Count);
        Assert.All(report.Suspects, suspect => Assert.Equal(0.5, suspect.Probability, 1e-9));
    }
}
