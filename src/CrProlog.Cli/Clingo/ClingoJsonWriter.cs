using System.Text.Json;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Clingo;

/// <summary>clingo's <c>--outf=2</c>. As there, a call without printed models has no <c>Witnesses</c>.</summary>
internal sealed class ClingoJsonWriter(Run run, ClingoDisplay display) : IClingoWriter
{
    private readonly Utf8JsonWriter json = run.Output.Json();
    private bool hasCall, hasWitnesses;

    public void Start(IReadOnlyList<string> inputs)
    {
        json.WriteStartObject();
        json.WriteString("Solver", ClingoCommand.Title);
        json.WriteStartArray("Input");
        foreach (string input in inputs) json.WriteStringValue(input);
        json.WriteEndArray();
        json.WriteStartArray("Call");
    }

    public void StartCall()
    {
        EndCall();
        json.WriteStartObject();
        hasCall = true;
    }

    public void Write(ClingoModel model, bool withLiterals, bool withCosts)
    {
        if (!hasWitnesses) json.WriteStartArray("Witnesses");
        hasWitnesses = true;
        json.WriteStartObject();
        if (withLiterals) run.Output.WriteArray(json, "Value", model.Answer.Literals);
        if (withLiterals && model.Answer.Applied.Count > 0)
            run.Output.WriteArray(json, "Applied", model.Answer.Applied);
        if (withCosts && model.IsConsequences) WriteConsequences(model.Answer.Literals.Count);
        if (withCosts && model.Costs.Count > 0) JsonAnswerWriter.WriteCosts(json, model.Costs);
        json.WriteEndObject();
        json.Flush();
    }

    public void Finish(ClingoSummary summary)
    {
        if (!hasCall) StartCall();
        EndCall();
        json.WriteEndArray();
        json.WriteString("Result", summary.Result);
        if (!display.IsTerse || display.HasStatistics) WriteSummary(summary);
        json.WriteEndObject();
        json.Flush();
        run.Output.WriteLine();
    }

    private void EndCall()
    {
        if (hasWitnesses) json.WriteEndArray();
        if (hasCall) json.WriteEndObject();
        hasWitnesses = false;
    }

    private void WriteSummary(ClingoSummary summary)
    {
        if (summary.Interruption is { } interruption) json.WriteNumber(interruption, 1);
        json.WriteStartObject("Models");
        json.WriteNumber("Number", summary.Models);
        json.WriteString("More", summary.IsExhausted ? "no" : "yes");
        if (summary.Consequences is { } kind) json.WriteString(kind, summary.IsExhausted ? "yes" : "unknown");
        if (summary.Consequences is not null && summary.IsExhausted) WriteConsequences(summary.KnownConsequences);
        if (summary.HasBestCosts)
        {
            json.WriteString("Optimum", summary.IsOptimum ? "yes" : "unknown");
            json.WriteNumber("Optimal", summary.Optimal);
            JsonAnswerWriter.WriteCosts(json, summary.Costs);
        }
        json.WriteEndObject();
        json.WriteNumber("Calls", Math.Max(1, summary.Calls));
        json.WriteStartObject("Time");
        foreach ((string name, double seconds) in summary.Times(run.Seconds))
            json.WriteNumber(name, Math.Round(seconds, 3));
        json.WriteEndObject();
        if (!display.HasStatistics || summary.Statistics is not { } statistics) return;
        json.WriteStartObject("Stats");
        json.WriteStartObject("Core");
        json.WriteNumber("Choices", statistics.Choices);
        json.WriteNumber("Conflicts", statistics.Conflicts);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private void WriteConsequences(long count)
    {
        json.WriteStartObject("Consequences");
        json.WriteNumber("True", count);
        json.WriteNumber("Open", 0);
        json.WriteEndObject();
    }
}
