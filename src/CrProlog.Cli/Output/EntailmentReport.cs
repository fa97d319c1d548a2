using System.Text.Json;

namespace CrProlog.Cli.Output;

/// <summary>Answers a query about a description, and lists its models.</summary>
/// <param name="run">The run.</param>
/// <param name="description">What to ask.</param>
/// <param name="isJson">Whether to write JSON.</param>
/// <param name="modelCount">How many models to list: 0 for all, null for none.</param>
internal sealed class EntailmentReport(Run run, ActionDescription description, bool isJson, long? modelCount)
{
    public static string UpTo(int horizon) => $"for histories of up to {horizon} actions; --horizon raises that";

    public static string Words(Entailment answer) =>
        answer.Verdict.Word() + (answer.IsComplete ? "" : $" ({UpTo(answer.Horizon)})");

    public static ExitCode ExitCodeOf(Entailment answer) => answer switch
    {
        { Verdict: not Verdict.Inconsistent } => ExitCode.Answered,
        { IsComplete: true } => ExitCode.NoAnswer,
        _ => ExitCode.Stopped,
    };

    public ExitCode Write(string? query)
    {
        Entailment? answer =
            query is null ? null : run.Phase("solving", () => description.Ask(query, run.ActionOptions, run.Token));
        using Utf8JsonWriter? json = isJson ? run.Output.Json(indented: false) : null;
        json?.WriteStartObject();
        if (answer is not null) WriteAnswer(json, answer);
        ExitCode code =
            modelCount is { } most ? WriteModels(json, most, withBounds: answer is null) : ExitCodeOf(answer!);
        json?.WriteEndObject();
        json?.Flush();
        if (isJson) run.Output.WriteLine();
        run.Output.Flush();
        return code;
    }

    private void WriteAnswer(Utf8JsonWriter? json, Entailment answer)
    {
        if (json is null) run.Output.WriteLine(Words(answer));
        json?.WriteString("Answer", answer.Verdict.Word());
        json?.WriteBoolean("Complete", answer.IsComplete);
        json?.WriteNumber("Horizon", answer.Horizon);
        json?.WriteBoolean("Searched", answer.UsedSearch);
        if (answer.Verdict != Verdict.Unknown) return;
        json?.WritePropertyName("TrueIn");
        WriteModel(json, "True in this model:", answer.Example!);
        json?.WritePropertyName("FalseIn");
        WriteModel(json, "False in this model:", answer.Counterexample!);
    }

    private ExitCode WriteModels(Utf8JsonWriter? json, long most, bool withBounds)
    {
        ModelListing listing = new(run, description, most);
        json?.WriteStartArray("Models");
        ExitCode code = listing.List((title, model) =>
        {
            WriteModel(json, $"{title}:", model);
            json?.Flush();
            run.Output.Commit();
        });
        json?.WriteEndArray();
        json?.WriteString("More", listing.Models.IsComplete ? "no" : "yes");
        if (withBounds) json?.WriteBoolean("Complete", !listing.WasStopped && listing.Models.CoversAllModels);
        if (withBounds) json?.WriteNumber("Horizon", listing.Models.Horizon);
        if (json is null) run.Output.WriteLine(listing.Summary("-n 0 lists all"));
        return code;
    }

    private void WriteModel(Utf8JsonWriter? json, string title, ActionModel model)
    {
        ModelWriter writer = new(run.Output);
        if (json is null) writer.WriteText(title, model);
        else writer.WriteJson(json, model);
    }
}
