using System.Text.Json;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Agents;

/// <summary>Writes each reply at once: as one line of JSON, or as sentences.</summary>
internal sealed class ReplyWriter(LiveOutput output, bool isJson, bool explores, bool hopes)
{
    public void Write(AgentReply reply)
    {
        if (isJson) WriteObject(json => WriteFields(json, reply));
        else WriteSentences(reply);
        output.Flush();
    }

    public void WriteError(long line, string cause)
    {
        if (!isJson) output.WriteLine($"Refused: {cause}.");
        else WriteObject(json =>
        {
            json.WriteString("Error", cause);
            json.WriteNumber("Line", line);
        });
        output.Flush();
    }

    private static string List(IEnumerable<Term> terms) => string.Join(", ", terms);

    private void WriteObject(Action<Utf8JsonWriter> writeFields)
    {
        using (Utf8JsonWriter json = output.Json(indented: false))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }
        output.WriteLine();
    }

    private void WriteFields(Utf8JsonWriter json, AgentReply reply)
    {
        json.WriteNumber("Step", reply.Step);
        json.WriteStartArray("Explanations");
        foreach (Diagnosis diagnosis in reply.Explanations) WriteDiagnosis(json, diagnosis);
        json.WriteEndArray();
        if (reply.HasMoreExplanations) json.WriteBoolean("MoreExplanations", true);
        json.WriteStartArray("Causes");
        foreach (Cause cause in reply.Causes) WriteCause(json, cause);
        json.WriteEndArray();
        if (reply.HasMoreCauses) json.WriteBoolean("MoreCauses", true);
        if (reply.Beliefs.Count + reply.Answers.Count > 0)
        {
            json.WriteStartObject("Beliefs");
            foreach ((Term literal, Verdict verdict) in reply.Beliefs)
                json.WriteString(literal.ToString(), verdict.Word());
            foreach ((string query, Verdict verdict) in reply.Answers) json.WriteString(query, verdict.Word());
            json.WriteEndObject();
        }

        WriteStrings(json, "Achieved", reply.Achieved.Select(List));
        WriteStrings(json, "Blocked", reply.Blocked.Select(List));
        json.WriteString("Goal", reply.Goal.Count > 0 ? List(reply.Goal) : null);
        output.WriteArray(json, "Plan", reply.Plan);
        json.WriteBoolean("Replanned", reply.Replanned);
        json.WriteString("Next", reply.Next?.ToString());
        if (explores) output.WriteArray(json, "Assuming", reply.Assuming);
        if (hopes) output.WriteArray(json, "Hoping", reply.Hoping);
        if (explores || reply.Look.Count > 0) output.WriteArray(json, "Look", reply.Look);
        if (reply.IsIncomplete) json.WriteBoolean("Incomplete", true);
        if (reply.Dropped.Count > 0) WriteStrings(json, "Dropped", reply.Dropped);
    }

    private static void WriteStrings(Utf8JsonWriter json, string key, IEnumerable<string> strings)
    {
        json.WriteStartArray(key);
        foreach (string text in strings) json.WriteStringValue(text);
        json.WriteEndArray();
    }

    private void WriteDiagnosis(Utf8JsonWriter json, Diagnosis diagnosis)
    {
        json.WriteStartObject();
        json.WriteStartArray("Assumed");
        foreach (Occurrence occurrence in diagnosis.Assumed)
        {
            json.WriteStartObject();
            json.WriteString("Action", output.Format(occurrence.Action));
            json.WriteNumber("Step", occurrence.Step);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        output.WriteArray(json, "Applied", diagnosis.Applied);
        if (diagnosis.Defaults.Count > 0) output.WriteArray(json, "Defaults", diagnosis.Defaults);
        json.WriteEndObject();
    }

    private void WriteCause(Utf8JsonWriter json, Cause cause)
    {
        json.WriteStartArray();
        foreach (CausePart part in cause.Parts)
        {
            json.WriteStartObject();
            json.WriteString(part.Kind.ToString(), output.Format(part.Subject));
            if (part.Kind == CauseKind.Action)
            {
                json.WriteNumber("From", part.From);
                json.WriteNumber("To", part.To);
            }
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private void WriteSentences(AgentReply reply)
    {
        foreach (string cause in reply.Dropped) output.WriteLine($"An earlier message is refused: {cause}.");
        if (reply.Causes.Count > 0) output.WriteLine("That is a surprise. It is explained by:");
        foreach ((int index, Cause cause) in reply.Causes.Index())
            output.WriteLine($"  {(index > 0 ? "or " : "")}{cause}");
        if (reply.HasMoreCauses) output.WriteLine("  or others");
        foreach ((Term literal, Verdict verdict) in reply.Beliefs) output.WriteLine($"{literal}: {verdict.Word()}");
        foreach ((string query, Verdict verdict) in reply.Answers) output.WriteLine($"{query}: {verdict.Word()}");
        foreach (IReadOnlyList<Term> goal in reply.Achieved) output.WriteLine($"Achieved: {List(goal)}");
        foreach (IReadOnlyList<Term> goal in reply.Blocked)
            output.WriteLine($"No plan within --max-steps for: {List(goal)}");
        if (reply.Plan.Count > 0)
            output.WriteLine($"{(reply.Replanned ? "New plan" : "Plan")} for {List(reply.Goal)}: [{List(reply.Plan)}]");
        if (reply.Assuming.Count > 0) output.WriteLine($"It assumes: {List(reply.Assuming)}");
        if (reply.Hoping.Count > 0) output.WriteLine($"It hopes for: {List(reply.Hoping)}");
        string advice = reply switch
        {
            { IsIncomplete: true } => "The deadline came first; an empty message lets the work go on.",
            { Next: { } next } => $"Next: {next}",
            { Look.Count: > 0 } => $"Look at: {List(reply.Look)}",
            _ => "Nothing to do.",
        };
        output.WriteLine($"Step {reply.Step}. {advice}");
    }
}
