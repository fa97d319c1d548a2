namespace CrProlog.Cli.Output;

/// <summary>How a list of answers ended.</summary>
/// <param name="Count">The answers written.</param>
/// <param name="IsComplete">Whether there are no others.</param>
/// <param name="WasStopped">Whether a limit or an interrupt ended it.</param>
/// <param name="Costs">The optimum, if there are weak constraints and an answer.</param>
/// <param name="Unproven">What had been found but not proven when it stopped.</param>
internal sealed record Ending(long Count, bool IsComplete, bool WasStopped, IReadOnlyList<long> Costs, Answer? Unproven = null)
{
    public const string NoStep = "No step was taken, so it is not known whether there is an answer set.";

    /// <summary>The solver calls begun; with <c>#include &lt;incmode&gt;</c>, the steps.</summary>
    public long Calls { get; init; } = 1;

    /// <summary>The call, from 1, that the last answer came from.</summary>
    public long AnsweredCall { get; init; } = 1;

    /// <summary>How many of the last call's answers cost the optimum. Fewer than all only if they are ranked.</summary>
    public long Optimal { get; init; }

    /// <summary>As in clingo, it speaks of the last call.</summary>
    public string Result => (HasAnswer: Count > 0 && AnsweredCall == Calls, IsComplete, Unproven) switch
    {
        (true, _, _) => Costs.Count > 0 ? "OPTIMUM FOUND" : "SATISFIABLE",
        (false, true, _) => "UNSATISFIABLE",
        (false, false, null) => "UNKNOWN",
        _ => "SATISFIABLE",
    };

    public ExitCode ExitCode => (WasStopped, Count) switch
    {
        (true, _) => ExitCode.Stopped,
        _ when Calls == 0 => ExitCode.Stopped,
        (_, 0) => ExitCode.NoAnswer,
        _ => ExitCode.Answered,
    };
}

/// <summary>One output format for a list of answers.</summary>
internal interface IAnswerWriter
{
    /// <summary>Comes before the first answer of a call. Calls count from 1, and those without an answer are skipped.</summary>
    void StartCall(long number)
    {
    }

    void Write(Answer answer);

    /// <summary>Comes once the program is read, and grounded unless it has steps.</summary>
    void StartSearch()
    {
    }

    void Finish(Ending ending);

    /// <summary>Comes in place of <see cref="Finish"/> when the program has an error.</summary>
    void Abandon(Ending ending)
    {
    }
}

/// <param name="run">Takes the output.</param>
/// <param name="heading">What to call the single result of a search for consequences; null for a list of answers.</param>
internal sealed class TextAnswerWriter(Run run, string? heading) : IAnswerWriter
{
    private readonly LiveOutput output = run.Output;
    private long count;

    public bool IsRanked { get; init; }

    public void StartCall(long number)
    {
        if (count == 0 && run.Raised is { } raised) output.WriteLine($"{raised}\n");
        if (number > 1) output.WriteLine($"Step {number - 1}\n");
    }

    public void Write(Answer answer) => Write(heading ?? $"Answer {++count}", answer);

    public void Finish(Ending ending)
    {
        if (ending.Unproven is { } unproven)
        {
            string claim = IsRanked && count > 0 ? "next" : "optimal";
            Write(heading is null ? $"Best so far, not proven {claim}" : $"{heading}, of the answers seen so far", unproven);
        }
        string found = $"{ending.Count} {(ending.Costs.Count > 0 && !IsRanked ? "optimal " : "")}answer{(ending.Count == 1 ? "" : "s")}";
        output.WriteLine(ending switch
        {
            { WasStopped: true } =>
                heading is null ? $"Stopped after {found}; the list is incomplete." : "Stopped; the result is incomplete.",
            { Calls: 0 } => Ending.NoStep,
            { Count: 0, Calls: > 1 } => $"No answer set in steps 0 to {ending.Calls - 1}.",
            { Count: 0 } => "No answer set.",
            _ when ending.AnsweredCall < ending.Calls => $"{found}; step {ending.Calls - 1} has none.",
            _ when heading is not null => "The result is complete.",
            { IsComplete: true } => $"{found}; the list is complete.",
            _ => $"{found}; there may be more (-n 0 lists all).",
        });
    }

    private void Write(string title, Answer answer)
    {
        output.Write(title);
        output.Write(":\n"u8);
        WriteLines(output, answer);
    }

    /// <summary>The literals, the support, the cost and an empty line.</summary>
    public static void WriteLines(LiveOutput output, Answer answer)
    {
        output.Write(answer.Literals, " "u8);
        if (answer.Applied.Count > 0)
        {
            output.Write("\nApplied: "u8);
            output.Write(answer.Applied, " "u8);
        }
        if (answer.Costs.Count > 0) output.Write($"\nCost: {string.Join(' ', answer.Costs)}");
        output.Write("\n\n"u8);
    }
}

/// <summary>
/// Standard output has only the <c>{a, b}</c> lines that scripts for SPARC read; anything else to say goes to standard error.
/// </summary>
internal sealed class SparcAnswerWriter(Run run) : IAnswerWriter
{
    public void StartCall(long number)
    {
        if (run.Raised is { } raised) run.Say($"crprolog: raised {raised.Name} to {raised.Value}");
    }

    public void Write(Answer answer)
    {
        run.Output.Write("{"u8);
        run.Output.Write(answer.Literals, ", "u8);
        run.Output.Write("}\n"u8);
    }

    public void Finish(Ending ending)
    {
        run.Output.Flush();
        if (ending.Unproven is { } unproven) run.Say($"crprolog: found but not proven: {{{string.Join(", ", unproven.Literals)}}}");
        if (ending.WasStopped) run.Say("crprolog: the list is incomplete");
        else if (ending.Calls == 0) run.Say("crprolog: no step was taken");
        else if (ending.Count == 0) run.Say("crprolog: no answer set");
    }
}
