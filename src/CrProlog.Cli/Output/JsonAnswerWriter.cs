using System.Text.Json;
using CrProlog.Cli.Hosting;

namespace CrProlog.Cli.Output;

/// <summary>
/// clingo's <c>--outf=2</c> document, with <c>Applied</c> added. A client of <c>serve</c> gets each witness as a line of
/// its own, and then the document without them.
/// </summary>
internal sealed class JsonAnswerWriter : IAnswerWriter
{
    private readonly Run run;
    private readonly Utf8JsonWriter json;
    private bool isStarted;
    private readonly double earlierCpuSeconds;
    private long call = 1, answeredCall = 1;
    private int lastSize;

    // Seconds since the start of the run.
    private double? searchStart, firstAnswer, lastAnswer;

    public JsonAnswerWriter(Run run)
    {
        this.run = run;
        json = run.Output.Json();
        if (run.Terminal.Client is not null) earlierCpuSeconds = CpuSeconds;
    }

    public Listing Listing { get; init; }

    private bool ListsConsequences => Listing is Listing.Brave or Listing.Cautious;

    private double CpuSeconds => OperatingSystem.IsBrowser() ? run.Seconds : Environment.CpuUsage.TotalTime.TotalSeconds;

    public void StartSearch() => searchStart = run.Seconds;

    public void Abandon(Ending ending) => Finish(ending);

    public void StartCall(long number)
    {
        answeredCall = number;
        if (run.Terminal.Client is null) OpenCall(number);
    }

    public void Write(Answer answer)
    {
        (lastAnswer, lastSize) = (run.Seconds, answer.Literals.Count);
        firstAnswer ??= lastAnswer;
        if (run.Terminal.Client is { } client)
        {
            WriteLine(answer, client);
            return;
        }
        Start();
        json.WriteStartObject();
        if (ListsConsequences) WriteConsequences();
        WriteFields(answer);
        json.Flush();
    }

    public void Finish(Ending ending)
    {
        OpenCall(ending.Calls);
        json.WriteEndArray();
        if (ending.Unproven is { } unproven)
        {
            json.WriteStartObject("Unproven");
            WriteFields(unproven);
        }
        json.WriteEndObject();
        json.WriteEndArray();
        json.WriteString("Result", ending.Result);
        json.WriteStartObject("Models");
        json.WriteNumber("Number", ending.Count);
        json.WriteString("More", ending.IsComplete ? "no" : "yes");
        if (ListsConsequences && ending.Count > 0)
        {
            json.WriteString(Listing == Listing.Brave ? "Brave" : "Cautious", "yes");
            WriteConsequences();
        }
        if (ending.Costs.Count > 0)
        {
            json.WriteString("Optimum", "yes");
            json.WriteNumber("Optimal", ending.Optimal);
            WriteCosts(json, ending.Costs);
        }
        json.WriteEndObject();
        if (ending.WasStopped) json.WriteNumber("INTERRUPTED", 1);
        json.WriteNumber("Calls", ending.Calls);
        if (ending.Count > 0) run.Raised?.WriteTo(json);
        WriteTimes(ending);
        if (run.Statistics.Count > 0) WriteNumbers("Stats", run.Statistics);
        json.WriteEndObject();
        json.Flush();
        run.Output.WriteLine();
    }

    private void WriteLine(Answer answer, IClient client)
    {
        json.WriteStartObject();
        json.WriteStartObject("Witness");
        WriteFields(answer);
        json.WriteNumber("Step", answeredCall - 1);
        json.WriteEndObject();
        json.Flush();
        json.Reset();
        run.Output.WriteLine();
        if (client.WantsAnotherAnswer()) return;
        run.Output.Flush();
        client.AwaitDemand(run.Token);
    }

    private void OpenCall(long number)
    {
        Start();
        for (; call < number; call++)
        {
            json.WriteEndArray();
            json.WriteEndObject();
            json.WriteStartObject();
            json.WriteStartArray("Witnesses");
        }
    }

    private void Start()
    {
        if (isStarted) return;
        isStarted = true;
        json.WriteStartObject();
        json.WriteString("Solver", $"crprolog {CommandLine.Version}");
        json.WriteStartArray("Input");
        Array.ForEach(run.Files, json.WriteStringValue);
        json.WriteEndArray();
        json.WriteStartArray("Call");
        json.WriteStartObject();
        json.WriteStartArray("Witnesses");
    }

    private void WriteFields(Answer answer)
    {
        run.Output.WriteArray(json, "Value", answer.Literals);
        run.Output.WriteArray(json, "Applied", answer.Applied);
        if (answer.Costs.Count > 0) WriteCosts(json, answer.Costs);
        json.WriteEndObject();
    }

    // Consequences are written only once they are settled, so none is open.
    private void WriteConsequences() => WriteNumbers("Consequences", [("True", lastSize), ("Open", 0)]);

    private void WriteTimes(Ending ending)
    {
        double now = run.Seconds, start = searchStart ?? now;
        (string Name, double Seconds)[] times =
        [
            ("Total", now),
            ("Solve", now - start),
            ("Model", (firstAnswer ?? start) - start),
            ("Unsat", ending.IsComplete ? now - (lastAnswer ?? start) : 0),
            ("CPU", CpuSeconds - earlierCpuSeconds),
        ];
        WriteNumbers("Time", Array.ConvertAll(times, time => (time.Name, Math.Round(time.Seconds, 3))));
    }

    public static void WriteCosts(Utf8JsonWriter json, IReadOnlyList<long> costs)
    {
        json.WriteStartArray("Costs");
        foreach (long cost in costs) json.WriteNumberValue(cost);
        json.WriteEndArray();
    }

    private void WriteNumbers(string name, IReadOnlyList<(string Name, double Value)> numbers)
    {
        json.WriteStartObject(name);
        foreach ((string key, double value) in numbers) json.WriteNumber(key, value);
        json.WriteEndObject();
    }
}
