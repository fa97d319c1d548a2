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
        if (withCosts && model.IsConsequences) json.WriteConsequences(model.Answer.Literals.Count);
        if (withCosts && model.Costs.Count > 0) json.WriteCosts(model.Costs);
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
        long? settled = summary.IsExhausted ? summary.KnownConsequences : null;
        json.WriteModels(new ModelTotals(summary.Models, summary.IsExhausted)
        {
            Consequences = summary.Consequences is { } kind ? (kind, settled) : null,
            Costs = summary.HasBestCosts ? summary.Costs : [],
            IsOptimum = summary.IsOptimum,
            Optimal = summary.Optimal,
        });
        json.WriteNumber("Calls", Math.Max(1, summary.Calls));
        json.WriteTimes(summary.Times.Until(run.Seconds, summary.IsExhausted));
        if (!display.HasStatistics || summary.Statistics is not { } statistics) return;
        json.WriteStartObject("Stats");
        json.WriteStartObject("Core");
        json.WriteNumber("Choices", statistics.Choices);
        json.WriteNumber("Conflicts", statistics.Conflicts);
        json.WriteEndObject();
        json.WriteEndObject();
    }
}
