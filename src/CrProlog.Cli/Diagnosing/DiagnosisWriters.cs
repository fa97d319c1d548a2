using System.Globalization;
using System.Text.Json;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Diagnosing;

internal interface IDiagnosisWriter
{
    /// <summary>Writes a report that nothing follows.</summary>
    void Write(DiagnosisReport report);

    /// <summary>Writes a report in a dialogue.</summary>
    void Ask(DiagnosisReport report);

    /// <summary>Says why a line of a dialogue changed nothing.</summary>
    void Refuse(string cause, long line, DiagnosisReport unchanged);
}

internal sealed class TextDiagnosis(LiveOutput output) : IDiagnosisWriter
{
    private const int FewestSuspects = 10;

    private bool hasAsked;

    public void Write(DiagnosisReport report)
    {
        WriteRanking(report);
        if (DiagnosisWording.Advice(report) is { } advice) output.WriteLine(advice);
    }

    public void Ask(DiagnosisReport report)
    {
        if (hasAsked) output.WriteLine();
        hasAsked = true;
        Write(report);
        WriteQuestion(report);
    }

    public void Refuse(string cause, long line, DiagnosisReport unchanged)
    {
        output.WriteLine($"Refused: {cause}{(cause.EndsWith('?') ? "" : ".")}");
        WriteQuestion(unchanged);
    }

    private void WriteQuestion(DiagnosisReport report)
    {
        if (report.Next is not { } next) return;
        (string before, string after) = DiagnosisWording.Question(next);
        IEnumerable<string> answers = next.Outcomes.Select(outcome => DiagnosisWording.Answer(next, outcome));
        string unable = next.Kind == ProbeKind.Replacement ? "cannot" : "cannot measure";
        output.WriteLine($"{before}{next.Atom}{after} ({string.Join(", ", answers)}, {unable}, undo, quit)");
    }

    private void WriteRanking(DiagnosisReport report)
    {
        if (report.Observed.Count > 0) output.WriteLine($"Observed: {DiagnosisWording.Literals(report.Observed)}");
        if (report.Skipped.Count > 0) output.WriteLine($"Cannot be measured: {string.Join(", ", report.Skipped)}");
        output.WriteLine(DiagnosisWording.Extent(report));
        foreach (RankedDiagnosis diagnosis in report.Diagnoses) WriteRow(diagnosis.Probability, DiagnosisWording.Faults(diagnosis));
        WriteSuspects(report);
        if (DiagnosisWording.Evidence(report) is { } evidence) output.WriteLine(evidence);
        foreach (string caveat in DiagnosisWording.Caveats(report)) output.WriteLine(caveat);
    }

    private void WriteSuspects(DiagnosisReport report)
    {
        bool wouldRepeatDiagnoses = report.Evidence is null &&
            (report.Weighed < 2 || (!report.HasMore && report.Diagnoses.All(diagnosis => diagnosis.Applied.Count == 1)));
        if (wouldRepeatDiagnoses || report.Suspects.Count == 0) return;
        int shown = Math.Min(report.Suspects.Count, Math.Max(FewestSuspects, report.Diagnoses.Count));
        output.WriteLine(shown < report.Suspects.Count ? $"The {shown} likeliest of {report.Suspects.Count} suspects:" : "Suspects:");
        foreach (Suspect suspect in report.Suspects.Take(shown)) WriteRow(suspect.Probability, $"{suspect.Name}");
    }

    private void WriteRow(double probability, string text) => output.WriteLine($"{DiagnosisWording.Percent(probability),8}  {text}");
}

internal sealed class JsonDiagnosis(LiveOutput output, bool isOneLine) : IDiagnosisWriter
{
    public void Write(DiagnosisReport report) => WriteObject(report, refusal: null);

    public void Ask(DiagnosisReport report) => Write(report);

    public void Refuse(string cause, long line, DiagnosisReport unchanged) => WriteObject(unchanged, (cause, line));

    private static void WriteNext(Utf8JsonWriter json, Probe? next)
    {
        json.WriteString("Next", next?.Atom.ToString());
        if (next is null)
        {
            json.WriteNull("Probe");
            return;
        }
        json.WriteStartObject("Probe");
        json.WriteNumber("ChanceTrue", next.ChanceTrue);
        json.WriteNumber("ChanceFalse", next.ChanceFalse);
        json.WriteNumber("Information", next.Information);
        json.WriteNumber("Cost", next.Cost);
        json.WriteString("Kind", next.Kind.ToString().ToLowerInvariant());
        json.WriteNumber("ChanceOfError", next.ChanceOfError);
        json.WriteStartArray("Outcomes");
        foreach (ProbeOutcome outcome in next.Outcomes)
        {
            json.WriteStartObject();
            json.WriteString("Observe", DiagnosisWording.Literals(outcome.Results));
            json.WriteNumber("Chance", outcome.Chance);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private void WriteObject(DiagnosisReport report, (string Cause, long Line)? refusal)
    {
        using (Utf8JsonWriter json = output.Json(indented: !isOneLine))
        {
            json.WriteStartObject();
            if (refusal is var (cause, line))
            {
                json.WriteString("Error", cause);
                json.WriteNumber("Line", line);
            }
            json.WriteString("Status", report.Status.ToString().ToLowerInvariant());
            WriteRanking(json, report);
            WriteNext(json, report.Next);
            json.WriteStartArray("Observed");
            foreach (KeyValuePair<Term, bool> result in report.Observed) json.WriteStringValue(DiagnosisWording.Literal(result));
            json.WriteEndArray();
            output.WriteArray(json, "Skipped", report.Skipped);
            json.WriteEndObject();
        }
        output.WriteLine();
    }

    private void WriteRanking(Utf8JsonWriter json, DiagnosisReport report)
    {
        json.WriteStartArray("Diagnoses");
        foreach (RankedDiagnosis diagnosis in report.Diagnoses)
        {
            json.WriteStartObject();
            output.WriteArray(json, "Applied", diagnosis.Applied);
            json.WriteNumber("Probability", diagnosis.Probability);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteBoolean("More", report.HasMore);
        json.WriteNumber("Ranked", report.Ranked);
        json.WriteNumber("Weighed", report.Weighed);
        json.WriteBoolean("Unweighed", report.HasUnweighed);
        json.WriteBoolean("Exact", report.IsExact);
        json.WritePropertyName("Count");
        json.WriteRawValue(report.Count?.ToString(CultureInfo.InvariantCulture) ?? "null");
        json.WriteNumber("Margin", report.Margin);
        if (report.Evidence is { } evidence) json.WriteNumber("Evidence", evidence);
        json.WriteStartArray("Suspects");
        foreach (Suspect suspect in report.Suspects)
        {
            json.WriteStartObject();
            json.WriteString("Name", output.Format(suspect.Name));
            json.WriteNumber("Probability", suspect.Probability);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
