using System.Diagnostics;
using System.Text.Json;

namespace CrProlog.Bench;

/// <summary>A group of measurements that generates its own inputs, checks the answers and prints Markdown tables.</summary>
internal interface ISuite
{
    string Name { get; }

    void Run(Harness harness);
}

/// <summary>One process's wall time, peak memory and output. A run that timed out counts as twice the limit.</summary>
internal sealed record Measurement(double Seconds, long Megabytes, bool TimedOut, string Output)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    public string Time => TimedOut ? $"over {Seconds / 2}" : Seconds < 1 ? $"{Seconds:F3}" : $"{Seconds:F2}";
}

/// <summary>Runs whole processes in a scratch folder, one at a time.</summary>
internal sealed class Harness(string executable) : IDisposable
{
    /// <summary>For a suite of many problems, where luck matters more than the clock's noise: one run each, and a shorter limit.</summary>
    public bool IsBrief { get; set; }

    public string Executable => executable;

    public string Folder { get; } = Directory.CreateTempSubdirectory("crprolog-bench").FullName;

    public int Wrong { get; private set; }

    public int LimitSeconds => IsBrief ? 5 : 30;

    public static void Header(params string[] columns)
    {
        Console.WriteLine();
        Row(columns);
        Row([.. columns.Select((_, i) => i == 0 ? "---" : "---:")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    /// <summary>Writes an input file and returns its path.</summary>
    public string Write(string name, string text)
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    public Measurement Ours(params string[] arguments) => Measure(executable, arguments);

    public Measurement Clingo(params string[] arguments) => Measure("clingo", ["--outf=2", "-Wnone", .. arguments]);

    /// <summary>The median of five runs if one takes under a second, else that one run.</summary>
    public Measurement Measure(string tool, params string[] arguments)
    {
        Measurement first = Once(tool, arguments);
        return first.Seconds >= 1 || IsBrief
            ? first
            : Enumerable.Range(0, 4).Select(_ => Once(tool, arguments)).Append(first).OrderBy(run => run.Seconds).ElementAt(2);
    }

    public void Check(bool isRight, string what)
    {
        if (isRight) return;
        Wrong++;
        Console.Error.WriteLine($"WRONG: {what}");
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    /// <summary>One run. Its output goes to a file, so that no reader competes with the process for a core.</summary>
    public Measurement Once(string tool, string[] arguments)
    {
        const int TimeoutExit = 124;
        string[] script = ["-c", $"exec /usr/bin/time -q -f %M -o memory timeout {LimitSeconds} \"$@\" >output 2>errors </dev/null", "sh"];
        long start = Stopwatch.GetTimestamp();
        using Process process = Process.Start(new ProcessStartInfo("sh", [.. script, tool, .. arguments]) { WorkingDirectory = Folder })!;
        process.WaitForExit();
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        bool timedOut = process.ExitCode == TimeoutExit;
        long kilobytes = long.Parse(File.ReadAllText(Path.Combine(Folder, "memory")), System.Globalization.CultureInfo.InvariantCulture);
        return new Measurement(timedOut ? 2 * LimitSeconds : seconds, kilobytes / 1024, timedOut,
            File.ReadAllText(Path.Combine(Folder, "output")));
    }
}
