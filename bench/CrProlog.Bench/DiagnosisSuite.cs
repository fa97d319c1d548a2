using System.Diagnostics;
using System.Text.Json;

namespace CrProlog.Bench;

/// <summary>
/// Finds planted faults by answering the questions of <c>diagnose</c>. No question may take a second. A later
/// question that needs no sample must also cost at most half of a fresh listing of 100 smallest diagnoses on the same
/// facts. That listing weighs nothing, so it is no measure for a question that samples.
/// </summary>
internal sealed class DiagnosisSuite : ISuite
{
    private const double MostSeconds = 1, MostOfFreshSolve = 0.5;
    private const int QuestionsPerFreshSolve = 3;

    public string Name => "diagnosis";

    public void Run(Harness harness)
    {
        Harness.Header("Circuit, with 1, 2 and 3 faults", "Gates", "Probes", "First question, ms", "Later question, ms", "Longest, ms",
            "Later and exact, ms", "Fresh solve, ms", "Ratio");
        Measure(harness, "256-bit adder", FaultyCircuit.Adder(256));
        Measure(harness, "random logic", FaultyCircuit.RandomLogic(3000));
        Measure(harness, "8-bit multiplier", FaultyCircuit.Multiplier(8));
        if (!Directory.Exists(IscasCircuit.Folder))
        {
            Console.WriteLine($"The ISCAS circuits are skipped, since there is no {IscasCircuit.Folder}.");
            return;
        }
        Harness.Header("ISCAS circuit, with 2, 3 and 4 stuck gates", "Gates", "Probes", "Mean question, ms", "Longest, ms",
            "Questions with a margin of 1");
        foreach (string name in (string[])["c1908", "c6288", "c7552"]) MeasureStuckGates(harness, name);
    }

    private static void MeasureStuckGates(Harness harness, string name)
    {
        IscasCircuit circuit = new(name);
        List<Reply> all = [];
        int probes = 0;
        for (int faults = 2; faults <= 4; faults++)
        {
            string program = harness.Write("circuit.lp", circuit.Plant(faults, new Random(faults)));
            (List<Reply> replies, List<string> results) = Converse(harness, program, circuit.IsHigh, circuit.IsBroken);
            all.AddRange(replies);
            probes += results.Count;
        }
        List<double> seconds = all.ConvertAll(reply => reply.Seconds);
        harness.Check(seconds.Max() < MostSeconds, $"{name}: a question takes {seconds.Max():F2} s");
        Harness.Row(name, $"{circuit.Gates}", $"{probes}", $"{1000 * seconds.Average():F0}", $"{1000 * seconds.Max():F0}",
            $"{all.Count(reply => reply.Margin >= 1)} of {all.Count}");
    }

    private static void Measure(Harness harness, string name, FaultyCircuit circuit)
    {
        List<double> first = [], later = [], exact = [], fresh = [];
        for (int faults = 1; faults <= 3; faults++)
        {
            circuit.Plant(faults, new Random(faults));
            string program = harness.Write("circuit.lp", circuit.ToString());
            (List<Reply> replies, List<string> constraints) =
                Converse(harness, program, wire => circuit.IsHigh(wire.AsNumber()), gate => circuit.IsBroken(gate.AsNumber()));
            first.Add(replies[0].Seconds);
            later.AddRange(replies[1..].Select(reply => reply.Seconds));
            exact.AddRange(replies[1..].Where(reply => reply.Margin == 0).Select(reply => reply.Seconds));
            for (int known = 1; known <= constraints.Count; known += QuestionsPerFreshSolve)
            {
                string results = harness.Write("results.lp", string.Join('\n', constraints[..known]));
                fresh.Add(harness.Ours("solve", program, results, "--minimality", "cardinality", "--supports", "-n", "100").Seconds);
            }
        }
        double ratio = exact.Average() / fresh.Average();
        harness.Check(ratio <= MostOfFreshSolve, $"{name}: a later exact question takes {ratio:F2} of a fresh solve");
        double longest = first.Concat(later).Max();
        harness.Check(longest < MostSeconds, $"{name}: a question takes {longest:F2} s");
        Harness.Row(name, $"{circuit.Gates}", $"{later.Count}", $"{1000 * first.Average():F0}", $"{1000 * later.Average():F1}",
            $"{1000 * later.Max():F0}", $"{1000 * exact.Average():F1}", $"{1000 * fresh.Average():F0}", $"{ratio:F2}");
    }

    /// <summary>Each reply, and each result as a constraint.</summary>
    private static (List<Reply> Replies, List<string> Constraints) Converse(Harness harness, string program,
        Func<Term, bool> isHigh, Func<Term, bool> isBroken)
    {
        List<Reply> replies = [];
        List<string> constraints = [];
        string[] arguments = ["diagnose", program, "--interactive", "--format", "json", "--time-limit", $"{harness.LimitSeconds}"];
        Stopwatch watch = Stopwatch.StartNew();
        using Process process = Process.Start(
            new ProcessStartInfo(harness.Executable, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        JsonElement reply = Read();
        while (reply.GetProperty("Next").GetString() is { } asked)
        {
            bool holds = isHigh(Term.Parse(asked).Arguments[0]);
            constraints.Add(holds ? $":- not {asked}." : $":- {asked}.");
            watch.Restart();
            process.StandardInput.WriteLine($$"""{"observe": ["{{(holds ? "" : "not ")}}{{asked}}"]}""");
            reply = Read();
        }
        process.StandardInput.Close();
        process.WaitForExit();
        harness.Check(BlamesOnlyBrokenGates(reply, isBroken), $"the dialogue ended with {reply.GetProperty("Diagnoses")}");
        return (replies, constraints);

        JsonElement Read()
        {
            string line = process.StandardOutput.ReadLine()!;
            double seconds = watch.Elapsed.TotalSeconds;
            JsonElement json = JsonDocument.Parse(line).RootElement;
            replies.Add(new Reply(seconds, json.GetProperty("Margin").GetDouble()));
            return json;
        }
    }

    private static bool BlamesOnlyBrokenGates(JsonElement reply, Func<Term, bool> isBroken) =>
        reply.GetProperty("Status").GetString() == "identified" &&
        reply.GetProperty("Suspects").EnumerateArray()
            .All(suspect => isBroken(Term.Parse(suspect.GetProperty(nameof(Suspect.Name)).GetString()!).Arguments[0]));

    private sealed record Reply(double Seconds, double Margin);
}
