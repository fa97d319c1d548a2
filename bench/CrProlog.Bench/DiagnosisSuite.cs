using System.Diagnostics;
using System.Text.Json;

namespace CrProlog.Bench;

/// <summary>
/// Finds planted faults by answering the questions of <c>diagnose</c>. A question after the first must cost at most half of a fresh
/// listing of 100 smallest diagnoses on the same facts.
/// </summary>
internal sealed class DiagnosisSuite : ISuite
{
    private const double Target = 0.5;
    private const int QuestionsPerFreshSolve = 3;

    public string Name => "diagnosis";

    public void Run(Harness harness)
    {
        Harness.Header("Circuit, with 1, 2 and 3 faults", "Gates", "Probes", "First question, ms", "Later question, ms", "Longest, ms",
            "Fresh solve, ms", "Ratio");
        Measure(harness, "256-bit adder", FaultyCircuit.Adder(256));
        Measure(harness, "random logic", FaultyCircuit.RandomLogic(3000));
        Measure(harness, "8-bit multiplier", FaultyCircuit.Multiplier(8));
    }

    private static void Measure(Harness harness, string name, FaultyCircuit circuit)
    {
        List<double> first = [], later = [], fresh = [];
        for (int faults = 1; faults <= 3; faults++)
        {
            circuit.Plant(faults, new Random(faults));
            string program = harness.Write("circuit.lp", circuit.ToString());
            (List<double> seconds, List<string> constraints) = Converse(harness, program, circuit);
            first.Add(seconds[0]);
            later.AddRange(seconds[1..]);
            for (int known = 1; known <= constraints.Count; known += QuestionsPerFreshSolve)
            {
                string results = harness.Write("results.lp", string.Join('\n', constraints[..known]));
                fresh.Add(harness.Ours("solve", program, results, "--minimality", "cardinality", "--supports", "-n", "100").Seconds);
            }
        }
        double ratio = later.Average() / fresh.Average();
        harness.Check(ratio <= Target, $"{name}: a later question takes {ratio:F2} of a fresh solve");
        Harness.Row(name, $"{circuit.Gates}", $"{later.Count}", $"{1000 * first.Average():F0}", $"{1000 * later.Average():F1}",
            $"{1000 * later.Max():F0}", $"{1000 * fresh.Average():F0}", $"{ratio:F2}");
    }

    /// <summary>The time of each reply, and each result as a constraint.</summary>
    private static (List<double> Seconds, List<string> Constraints) Converse(Harness harness, string program, FaultyCircuit circuit)
    {
        (List<double> seconds, List<string> constraints) = ([], []);
        string[] arguments = ["diagnose", program, "--interactive", "--format", "json", "--time-limit", $"{harness.LimitSeconds}"];
        Stopwatch watch = Stopwatch.StartNew();
        using Process process = Process.Start(
            new ProcessStartInfo(harness.Executable, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        JsonElement reply = Read();
        while (reply.GetProperty("Next").GetString() is { } asked)
        {
            bool holds = circuit.IsHigh(Term.Parse(asked).Arguments[0].AsNumber());
            constraints.Add(holds ? $":- not {asked}." : $":- {asked}.");
            watch.Restart();
            process.StandardInput.WriteLine($$"""{"observe": ["{{(holds ? "" : "not ")}}{{asked}}"]}""");
            reply = Read();
        }
        process.StandardInput.Close();
        process.WaitForExit();
        harness.Check(BlamesOnlyBrokenGates(reply, circuit), $"the dialogue ended with {reply.GetProperty("Diagnoses")}");
        return (seconds, constraints);

        JsonElement Read()
        {
            string line = process.StandardOutput.ReadLine()!;
            seconds.Add(watch.Elapsed.TotalSeconds);
            return JsonDocument.Parse(line).RootElement;
        }
    }

    private static bool BlamesOnlyBrokenGates(JsonElement reply, FaultyCircuit circuit) =>
        reply.GetProperty("Status").GetString() == "identified" &&
        reply.GetProperty("Suspects").EnumerateArray()
            .All(suspect => circuit.IsBroken(Term.Parse(suspect.GetProperty(nameof(Suspect.Name)).GetString()!).Arguments[0].AsNumber()));
}
