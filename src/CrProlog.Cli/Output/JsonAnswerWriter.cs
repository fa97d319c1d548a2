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
    private readonly SearchTimes times;
    private bool isStarted;
    private long call = 1, answeredCall = 1;
    private int lastSize;

    public JsonAnswerWriter(Run run)
    {
        this.run = run;
        json = run.Output.Json();
        times = new SearchTimes { EarlierCpuSeconds = run.Terminal.Client is null ? 0 : SearchTimes.CpuSeconds ?? 0 };
    }

    public Listing Listing { get; init; }

    private bool ListsConsequences => Listing is Listing.Brave or Listing.Cautious;

    public void StartSearch() => times.NoteStart(run.Seconds);

    public void Abandon(Ending ending) => Finish(ending);

    public void StartCall(long number)
    {
        answeredCall = number;
        if (run.Terminal.Client is null) OpenCall(number);
    }

    public void Write(Answer answer)
    {
        times.NoteAnswer(run.Seconds);
        lastSize = answer.Literals.Count;
        if (run.Terminal.Client is { } client)
        {
            WriteLine(answer, client);
            return;
        }
        Start();
        json.WriteStartObject();
        if (ListsConsequences) json.WriteConsequences(lastSize);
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
        json.WriteModels(new ModelTotals(ending.Count, ending.IsComplete)
        {
            Consequences = ListsConsequences && ending.Count > 0 ? (Listing.ToString(), lastSize) : null,
            Costs = ending.Costs,
            IsOptimum = true,
            Optimal = ending.Optimal,
        });
        if (ending.WasStopped) json.WriteNumber("INTERRUPTED", 1);
        json.WriteNumber("Calls", ending.Calls);
        if (ending.Count > 0) run.Raised?.WriteTo(json);
        json.WriteTimes(times.Until(run.Seconds, ending.IsComplete));
        if (run.Statistics.Count > 0) json.WriteNumbers("Stats", run.Statistics);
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
        if (answer.Costs.Count > 0) json.WriteCosts(answer.Costs);
        json.WriteEndObject();
    }
}
