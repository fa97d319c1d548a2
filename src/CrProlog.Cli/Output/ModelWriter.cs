using System.Text.Json;

namespace CrProlog.Cli.Output;

/// <summary>Writes one model of a description, as text or as JSON.</summary>
internal sealed class ModelWriter(LiveOutput output)
{
    /// <summary>Says from where a query supposes its actions.</summary>
    public static string Start(Supposition supposed) => supposed.Situation is { } situation ? $"at {situation}" : "now";

    public void WriteText(string title, ActionModel model)
    {
        ILookup<int, Term> situations = model.Situations.ToLookup(entry => entry.Value, entry => entry.Key);
        output.WriteLine(title);
        foreach ((int step, IReadOnlyList<Term> state) in model.States.Index())
        {
            WriteState(situations.Contains(step) ? string.Join(", ", situations[step]) + ": " : "", state);
            if (step == model.Path.Count) break;
            output.WriteLine($"    {model.Path[step].Action}{(model.Path[step].IsAssumed ? " (assumed)" : "")}");
        }
        foreach (Supposition supposed in model.Suppositions) WriteText(supposed);
    }

    public void WriteJson(Utf8JsonWriter json, ActionModel model)
    {
        json.WriteStartObject();
        output.WriteArray(json, "Path", [.. model.Path.Select(occurrence => occurrence.Action)]);
        json.WriteStartArray("Assumed");
        foreach (Occurrence assumed in model.Path.Where(occurrence => occurrence.IsAssumed))
            json.WriteNumberValue(assumed.Step);
        json.WriteEndArray();
        WriteStates(json, model.States);
        json.WriteStartObject("Situations");
        foreach ((Term situation, int position) in model.Situations) json.WriteNumber(situation.ToString(), position);
        json.WriteEndObject();
        if (model.Suppositions.Count > 0) WriteSuppositions(json, model.Suppositions);
        json.WriteEndObject();
    }

    private void WriteText(Supposition supposed)
    {
        output.WriteLine($"  with these outcomes, starting {Start(supposed)}:");
        foreach ((int step, Term action) in supposed.Actions.Take(supposed.States.Count).Index())
        {
            bool isExecutable = step + 1 < supposed.States.Count;
            output.WriteLine($"    {action}{(isExecutable ? "" : " (not executable)")}");
            if (isExecutable) WriteState("", supposed.States[step + 1]);
        }
    }

    private void WriteState(string label, IReadOnlyList<Term> state) =>
        output.WriteLine($"  {label}{{{string.Join(", ", state)}}}");

    private void WriteSuppositions(Utf8JsonWriter json, IReadOnlyList<Supposition> suppositions)
    {
        json.WriteStartArray("Suppositions");
        foreach (Supposition supposed in suppositions)
        {
            json.WriteStartObject();
            json.WriteString("Situation", supposed.Situation?.ToString());
            output.WriteArray(json, "Actions", supposed.Actions);
            WriteStates(json, supposed.States);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private void WriteStates(Utf8JsonWriter json, IReadOnlyList<IReadOnlyList<Term>> states)
    {
        json.WriteStartArray("States");
        foreach (IReadOnlyList<Term> state in states)
        {
            json.WriteStartArray();
            foreach (Term fluent in state) json.WriteStringValue(output.Format(fluent));
            json.WriteEndArray();
        }
        json.WriteEndArray();
    }
}
