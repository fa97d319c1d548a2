namespace CrProlog.Cli.Output;

/// <summary>When a search began and found its answers, in seconds since the start of the run.</summary>
internal sealed class SearchTimes
{
    private double? start, firstAnswer, lastAnswer;

    /// <summary>What the process had used before this run, if it serves several.</summary>
    public double EarlierCpuSeconds { get; init; }

    /// <summary>A browser does not tell.</summary>
    public static double? CpuSeconds => OperatingSystem.IsBrowser() ? null : Environment.CpuUsage.TotalTime.TotalSeconds;

    public void NoteStart(double now) => start = now;

    public void NoteAnswer(double now)
    {
        firstAnswer ??= now;
        lastAnswer = now;
    }

    /// <summary>
    /// Under clingo's names: the seconds in all, of the search, until the first answer, after the last, and of the
    /// processor.
    /// </summary>
    public (string Name, double Value)[] Until(double now, bool isExhausted)
    {
        double begun = start ?? now;
        return
        [
            ("Total", now),
            ("Solve", now - begun),
            ("Model", (firstAnswer ?? begun) - begun),
            ("Unsat", isExhausted ? now - (lastAnswer ?? begun) : 0),
            ("CPU", CpuSeconds - EarlierCpuSeconds ?? now),
        ];
    }
}
