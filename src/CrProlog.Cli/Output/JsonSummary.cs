using System.Text.Json;

namespace CrProlog.Cli.Output;

/// <summary>What the <c>Models</c> object of clingo's JSON says.</summary>
/// <param name="Number">How many were found.</param>
/// <param name="IsExhausted">Whether there are no more.</param>
internal sealed record ModelTotals(long Number, bool IsExhausted)
{
    /// <summary>"Brave" or "Cautious", with the number of those if it is settled; null for a list of models.</summary>
    public (string Kind, long? Count)? Consequences { get; init; }

    /// <summary>The best costs found; empty without an optimisation.</summary>
    public IReadOnlyList<long> Costs { get; init; } = [];

    public bool IsOptimum { get; init; }

    /// <summary>How many models are proven optimal.</summary>
    public long Optimal { get; init; }
}

/// <summary>The parts of clingo's JSON that <c>solve</c> and <c>clingo</c> both write.</summary>
internal static class JsonSummary
{
    public static void WriteModels(this Utf8JsonWriter json, ModelTotals totals)
    {
        json.WriteStartObject("Models");
        json.WriteNumber("Number", totals.Number);
        json.WriteString("More", totals.IsExhausted ? "no" : "yes");
        if (totals.Consequences is var (kind, count))
        {
            json.WriteString(kind, count is null ? "unknown" : "yes");
            if (count is { } settled) json.WriteConsequences(settled);
        }
        if (totals.Costs.Count > 0)
        {
            json.WriteString("Optimum", totals.IsOptimum ? "yes" : "unknown");
            json.WriteNumber("Optimal", totals.Optimal);
            json.WriteCosts(totals.Costs);
        }
        json.WriteEndObject();
    }

    /// <summary>Consequences are written only once they are settled, so none is open.</summary>
    public static void WriteConsequences(this Utf8JsonWriter json, long count) =>
        json.WriteNumbers("Consequences", [("True", count), ("Open", 0)]);

    public static void WriteCosts(this Utf8JsonWriter json, IReadOnlyList<long> costs)
    {
        json.WriteStartArray("Costs");
        foreach (long cost in costs) json.WriteNumberValue(cost);
        json.WriteEndArray();
    }

    public static void WriteTimes(this Utf8JsonWriter json, (string Name, double Value)[] seconds) =>
        json.WriteNumbers("Time", Array.ConvertAll(seconds, time => (time.Name, Math.Round(time.Value, 3))));

    public static void WriteNumbers(
        this Utf8JsonWriter json, string name, IReadOnlyList<(string Name, double Value)> numbers)
    {
        json.WriteStartObject(name);
        foreach ((string key, double value) in numbers) json.WriteNumber(key, value);
        json.WriteEndObject();
    }
}
