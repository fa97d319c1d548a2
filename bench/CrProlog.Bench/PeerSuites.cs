using System.Text.Json;

namespace CrProlog.Bench;

/// <summary>Every workload beside clingo, on one thread each.</summary>
internal sealed class ClingoSuite : ISuite
{
    public string Name => "clingo";

    public void Run(Harness harness) => Comparison.Print(harness, Workloads.All(), threads: 1);
}

/// <summary>The workloads that search, beside clingo's portfolio, on two threads each.</summary>
internal sealed class ThreadsSuite : ISuite
{
    public string Name => "threads";

    public void Run(Harness harness) => Comparison.Print(
        harness, Workloads.All().Where(workload => workload.Group == "search" || workload.Name.Contains("salesman") ||
            workload.Name.Contains("timetables")), threads: 2);
}

/// <summary>The problems that settings are chosen on, from four seeds, beside clingo.</summary>
internal sealed class TuningSuite : ISuite
{
    public string Name => "tuning";

    public void Run(Harness harness)
    {
        IEnumerable<Workload> workloads =
            Enumerable.Range(1, 4).SelectMany(seed => TuningSet.Of(seed).Select(task => task with { Name = $"{task.Name}, seed {seed}" }));
        harness.IsBrief = true;
        Comparison.Print(harness, workloads, threads: 1);
        harness.IsBrief = false;
    }
}

internal static class Comparison
{
    // Below this, memory is mostly the runtime's own.
    private const int LeastMegabytesCompared = 50;

    public static string[] Words(string flags) => flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public static void Print(Harness harness, IEnumerable<Workload> workloads, int threads)
    {
        List<(string Group, double Ratio)> ratios = [];
        double mostMemory = 0;
        Harness.Header("Task", "Ours, s", "clingo, s", "Ratio", "Ours, MB", "clingo, MB");
        foreach (Workload workload in workloads)
        {
            string program = harness.Write("ours.lp", workload.Program),
                peerProgram = harness.Write("peer.lp", workload.PeerProgram ?? workload.Program);
            Measurement ours = harness.Ours(["solve", program, "--format", "json", "--threads", $"{threads}", .. Words(workload.Flags)]);
            Measurement peer = workload.PeerFlags.DefaultIfEmpty("")
                .Select(flags => harness.Clingo([peerProgram, "-t", $"{threads}", .. Words(flags)])).MinBy(run => run.Seconds)!;
            if (!ours.TimedOut && !peer.TimedOut)
                harness.Check(Summary(ours.Json, workload) == Summary(peer.Json, workload), workload.Name);
            ratios.Add((workload.Group, ours.Seconds / peer.Seconds));
            if (Math.Max(ours.Megabytes, peer.Megabytes) > LeastMegabytesCompared)
                mostMemory = Math.Max(mostMemory, (double)ours.Megabytes / peer.Megabytes);
            Harness.Row($"{workload.Group}: {workload.Name}", ours.Time, peer.Time, $"{ratios[^1].Ratio:F2}", $"{ours.Megabytes}",
                $"{peer.Megabytes}");
        }
        IEnumerable<string> means =
            ratios.GroupBy(row => row.Group, row => row.Ratio).Select(group => $"{group.Key} {Harness.GeometricMean(group):F2}");
        Console.WriteLine($"\nGeometric mean of the ratios: {string.Join(", ", means)}. Worst: {ratios.Max(row => row.Ratio):F2}.");
        Console.WriteLine(mostMemory == 0
            ? $"No run passes {LeastMegabytesCompared} MB."
            : $"Where either passes {LeastMegabytesCompared} MB, our memory is at most {mostMemory:F2} times clingo's.");
    }

    /// <summary>What both engines must agree on: all answers of a complete list, else their number and what is unique about them.</summary>
    private static string Summary(JsonElement report, Workload workload)
    {
        JsonElement[] calls = [.. report.GetProperty("Call").EnumerateArray()];
        IEnumerable<JsonElement> witnesses = calls[^1].TryGetProperty("Witnesses", out JsonElement found) ? found.EnumerateArray() : [];
        string[][] answers = [.. witnesses.Select(witness => witness.GetProperty("Value").EnumerateArray().Select(atom => atom.GetString()!)
            .Order(StringComparer.Ordinal).ToArray())];
        if (workload.Flags.Contains("-n 0"))
            return string.Join('\n', answers.Select(answer => string.Join(' ', answer)).Order(StringComparer.Ordinal));
        if (report.GetProperty("Models").TryGetProperty("Costs", out JsonElement costs)) return string.Join(' ', costs.EnumerateArray());
        IEnumerable<string> unique = answers.Take(1).SelectMany(answer => answer).Where(atom => atom.Split('(')[0] is "total" or "last");
        return $"{calls.Length} {answers.Length} {string.Join(' ', unique)}";
    }
}
