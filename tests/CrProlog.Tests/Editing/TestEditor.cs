using System.Collections.Concurrent;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CrProlog.Cli;

namespace CrProlog.Tests.Editing;

/// <summary>Plays an editor to <c>crprolog lsp</c>, which runs in this process on a folder of its own.</summary>
internal sealed class TestEditor : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Scratch scratch = new();
    private readonly Pipe toServer = new(), fromServer = new();
    private readonly BlockingCollection<JsonNode> heard = [];
    private readonly List<JsonNode> passedOver = [];
    private readonly Dictionary<string, string> texts = [];
    private readonly Task<int> server;
    private int lastId;

    public TestEditor(bool wantsHtml = false)
    {
        Terminal terminal = new(toServer.Reader.AsStream(), fromServer.Writer.AsStream(), TextWriter.Null);
        server =
            Task.Factory.StartNew(() => CommandLine.Run(["lsp"], terminal, default), TaskCreationOptions.LongRunning);
        new Thread(Listen) { IsBackground = true }.Start();
        var initializationOptions = new { reports = wantsHtml ? "html" : "text" };
        Ask("initialize", new { rootUri = UriOf(""), initializationOptions });
    }

    /// <summary>A range as LINE:COLUMN-LINE:COLUMN, from 0.</summary>
    public static string Span(JsonNode? range) =>
        $"{range!["start"]!["line"]}:{range["start"]!["character"]}-" +
        $"{range["end"]!["line"]}:{range["end"]!["character"]}";

    public string UriOf(string name) => new Uri(Path.Combine(scratch.Folder, name)).AbsoluteUri;

    public void Save(string name, string text) => scratch.Write(name, texts[name] = text);

    /// <summary>Opens a text without saving it, and returns its marks.</summary>
    public JsonArray Open(string name, string text)
    {
        texts[name] = text;
        Tell("textDocument/didOpen", new { textDocument = new { uri = UriOf(name), version = 1, text } });
        return NextMarks(name);
    }

    /// <summary>Types a text over the first occurrence of another.</summary>
    public void Replace(string name, string old, string text)
    {
        int start = texts[name].IndexOf(old, StringComparison.Ordinal);
        var range = new { start = PositionOf(name, start), end = PositionOf(name, start + old.Length) };
        texts[name] = texts[name].Remove(start, old.Length).Insert(start, text);
        var textDocument = new { uri = UriOf(name), version = ++lastId };
        Tell("textDocument/didChange", new { textDocument, contentChanges = new[] { new { range, text } } });
    }

    public JsonArray NextMarks(string name) => Await(message =>
        (string?)message["method"] == "textDocument/publishDiagnostics" &&
            (string?)message["params"]!["uri"] == UriOf(name))
        ["params"]!["diagnostics"]!.AsArray();

    /// <summary>
    /// Sends a request about the first occurrence of a text, and returns the result, or the message of the error.
    /// </summary>
    public JsonNode? At(string method, string name, string needle, string? newName = null)
    {
        object position = PositionOf(name, texts[name].IndexOf(needle, StringComparison.Ordinal));
        var range = new { start = position, end = position };
        return Ask(
            $"textDocument/{method}", new { textDocument = new { uri = UriOf(name) }, position, range, newName });
    }

    /// <summary>Starts one of the server's commands, and returns the request's number.</summary>
    public int Start(string command, string name, string needle = "")
    {
        object position = PositionOf(name, texts[name].IndexOf(needle, StringComparison.Ordinal));
        return Send(
            "workspace/executeCommand", new { command, arguments = new[] { new { uri = UriOf(name), position } } });
    }

    public JsonNode? Reply(int id)
    {
        JsonNode reply = Await(message => message["method"] is null && (int?)message["id"] == id);
        return reply["error"]?["message"] ?? reply["result"];
    }

    /// <summary>Answers the server's next question with one of its choices, and returns them all.</summary>
    public string[] Choose(string title)
    {
        JsonNode question = Await(message => (string?)message["method"] == "window/showMessageRequest");
        Write(new { jsonrpc = "2.0", id = question["id"], result = new { title } });
        return [.. question["params"]!["actions"]!.AsArray().Select(choice => (string)choice!["title"]!)];
    }

    /// <summary>Locations as NAME LINE:COLUMN-LINE:COLUMN.</summary>
    public string[] Places(JsonNode? locations) =>
        [.. locations!.AsArray().Select(place => $"{NameOf((string)place!["uri"]!)} {Span(place["range"])}")];

    /// <summary>The text of each file that an edit changes, after that edit.</summary>
    public Dictionary<string, string> Applied(JsonNode? edit) => edit!["changes"]!.AsObject().ToDictionary(
        file => NameOf(file.Key),
        file => file.Value!.AsArray().Reverse().Aggregate(texts[NameOf(file.Key)], (text, change) =>
            text[..OffsetOf(text, change!["range"]!["start"]!)] + change["newText"] +
            text[OffsetOf(text, change["range"]!["end"]!)..]));

    public JsonNode? Ask(string method, object? parameters) => Reply(Send(method, parameters));

    public int Exit()
    {
        Tell("exit", null);
        Assert.True(server.Wait(Patience));
        return server.Result;
    }

    public void Dispose()
    {
        toServer.Writer.Complete();
        server.Wait(Patience);
        fromServer.Writer.Complete();
        scratch.Dispose();
    }

    private static int OffsetOf(string text, JsonNode position) =>
        text.Split('\n').Take((int)position["line"]!).Sum(line => line.Length + 1) + (int)position["character"]!;

    private string NameOf(string uri) =>
        Path.GetRelativePath(scratch.Folder, new Uri(uri).LocalPath).Replace('\\', '/');

    private object PositionOf(string name, int offset)
    {
        string before = texts[name][..offset];
        return new { line = before.Count('\n'), character = offset - before.LastIndexOf('\n') - 1 };
    }

    private int Send(string method, object? parameters)
    {
        Write(new { jsonrpc = "2.0", id = ++lastId, method, @params = parameters });
        return lastId;
    }

    private void Tell(string method, object? parameters) =>
        Write(new { jsonrpc = "2.0", method, @params = parameters });

    private void Write(object message)
    {
        byte[] body = JsonSerializer.SerializeToUtf8Bytes(message);
        toServer.Writer.AsStream()
            .Write([.. Encoding.ASCII.GetBytes($"Content-Length: {body.Length}\r\n\r\n"), .. body]);
    }

    private JsonNode Await(Predicate<JsonNode> isWanted)
    {
        while (!passedOver.Exists(isWanted))
        {
            bool hasSpoken = heard.TryTake(out JsonNode? message, Patience);
            Assert.True(hasSpoken, $"The server said only: {string.Join('\n', passedOver)}");
            passedOver.Add(message!);
        }
        JsonNode wanted = passedOver.Find(isWanted)!;
        passedOver.Remove(wanted);
        return wanted;
    }

    // Latin-1 maps each byte to one character, so the header's length counts characters too.
    private void Listen()
    {
        using StreamReader reader = new(fromServer.Reader.AsStream(), Encoding.Latin1);
        while (reader.ReadLine() is { } header)
        {
            char[] body = new char[int.Parse(header.Split(':')[1], System.Globalization.CultureInfo.InvariantCulture)];
            reader.ReadLine();
            reader.ReadBlock(body);
            heard.Add(JsonNode.Parse(Encoding.Latin1.GetBytes(body))!);
        }
    }
}
