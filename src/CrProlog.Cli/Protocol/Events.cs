using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using CrProlog.Cli.Hosting;

namespace CrProlog.Cli.Protocol;

/// <summary>Writes the lines that the client reads. Any thread may call it, and each line goes out whole.</summary>
internal sealed class Events(Stream output)
{
    private const int ProtocolVersion = 1, LargestKeptBuffer = 1 << 20;

    private readonly Lock gate = new();
    private ArrayBufferWriter<byte> unsent = new();

    public void Ready() => Send(json =>
    {
        json.WriteNumber("Protocol", ProtocolVersion);
        json.WriteString("Version", CommandLine.Version);
    });

    public void Exit(int code) => Send(json => json.WriteNumber("Exit", code));

    public void Stopped(JsonElement mark) => Send(json =>
    {
        json.WritePropertyName("Stopped");
        json.WriteRawValue(mark.GetRawText(), skipInputValidation: true);
    });

    public void Call(string function, IReadOnlyList<Term> arguments) => Send(json =>
    {
        json.WriteString("Call", function);
        json.WriteStartArray("Arguments");
        foreach (Term argument in arguments) json.WriteStringValue(argument.ToString());
        json.WriteEndArray();
    });

    /// <summary>
    /// Sends a line of standard error. It is plain text only if the command line could not be parsed.
    /// </summary>
    public void Message(string line) => Send(json =>
    {
        json.WritePropertyName("Message");
        bool isJson = line.StartsWith("{\"", StringComparison.Ordinal);
        json.WriteRawValue(isJson ? line : JsonMessages.Line(line, code: null));
    });

    /// <summary>Sends whole lines of standard output, each as a witness, a result or text.</summary>
    public void Output(ReadOnlySpan<byte> lines)
    {
        lock (gate)
        {
            foreach (Range range in lines.Split((byte)'\n')) AppendOutput(lines[range].TrimEnd((byte)'\r'));
            Flush();
        }
    }

    private static bool IsJsonObject(ReadOnlySpan<byte> line)
    {
        if (!line.StartsWith("{\""u8)) return false;
        Utf8JsonReader json = new(line, new JsonReaderOptions { MaxDepth = int.MaxValue });
        try
        {
            return json.Read() && json.TrySkip() && !json.Read();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private void AppendOutput(ReadOnlySpan<byte> line)
    {
        if (!IsJsonObject(line))
        {
            string text = Encoding.UTF8.GetString(line);
            Append(json => json.WriteString("Text", text));
            return;
        }
        bool isEvent = line.StartsWith("{\"Witness\":"u8);
        if (!isEvent) unsent.Write("{\"Result\":"u8);
        unsent.Write(line);
        unsent.Write(isEvent ? "\n"u8 : "}\n"u8);
    }

    private void Send(Action<Utf8JsonWriter> writeFields)
    {
        lock (gate)
        {
            Append(writeFields);
            Flush();
        }
    }

    private void Append(Action<Utf8JsonWriter> writeFields)
    {
        using (Utf8JsonWriter json = new(unsent, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }
        unsent.Write("\n"u8);
    }

    private void Flush()
    {
        output.Write(unsent.WrittenSpan);
        if (unsent.Capacity > LargestKeptBuffer) unsent = new ArrayBufferWriter<byte>();
        else unsent.ResetWrittenCount();
    }
}
