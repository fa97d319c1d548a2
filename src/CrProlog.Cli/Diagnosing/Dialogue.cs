namespace CrProlog.Cli.Diagnosing;

/// <summary>Asks for one measurement after another. A line that is refused changes nothing, and does not end the dialogue.</summary>
internal sealed class Dialogue(Run run, Diagnoser diagnoser, IDiagnosisWriter writer)
{
    private DiagnosisReport Report => diagnoser.Diagnose(run.Token);

    public ExitCode Hold()
    {
        using StreamReader lines = new(run.Terminal.Input, leaveOpen: true);
        bool isPerson = run.Terminal.InputIsTyped && writer is TextDiagnosis;
        ExitCode code = ExitCode.Answered;
        run.Progress.Dispose();
        writer.Ask(Report);
        for (long number = 1; Read(lines) is { } line and not ("exit" or "quit" or "q"); number++)
        {
            if (line.Length == 0 && isPerson && Report.Next is null) break;
            if (line.Length == 0) continue;
            if (Take(line) is { } refusal)
            {
                writer.Refuse(refusal, number, Report);
                if (!run.Terminal.InputIsTyped) code = ExitCode.BadInput;
            }
            else writer.Ask(Report);
            run.ReportNew(diagnoser.Warnings);
        }
        return code;
    }

    private string? Read(TextReader lines)
    {
        run.Output.Flush();
        string prompt = writer is TextDiagnosis && Report.Next is null ? "Enter ends, and undo goes back. > " : "> ";
        return run.ReadLine(lines, prompt)?.Trim().Trim('\uFEFF', '\x1A');
    }

    /// <summary>Null if the line is accepted, else why it is not.</summary>
    private string? Take(string line)
    {
        if (line.Contains('\0') || line.Contains('\uFFFD')) return "this line is not UTF-8";
        try
        {
            bool isJson = writer is JsonDiagnosis || line[0] == '{';
            return Take(isJson ? DiagnosisMessage.FromJson(line) : DiagnosisMessage.FromReply(line, Report.Next));
        }
        catch (Exception bad) when (bad is FormatException or ArgumentException)
        {
            return bad.Message;
        }
    }

    private string? Take(DiagnosisMessage message)
    {
        if (message.IsUndo) return diagnoser.Undo() ? null : "there is nothing to undo";
        if (message.Skipped.Length > 0) diagnoser.Skip(message.Skipped, run.Token);
        bool isAccepted = message.Observed.Length == 0 || diagnoser.TryObserveAll(message.Observed, run.Token);
        return isAccepted ? null : DiagnosisWording.Contradiction(message.Observed);
    }
}
