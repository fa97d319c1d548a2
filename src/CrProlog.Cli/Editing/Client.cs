using StreamJsonRpc;

namespace CrProlog.Cli.Editing;

/// <summary>What the server says to the editor of its own accord. Messages arrive in the order of the calls.</summary>
internal sealed class Client(JsonRpc connection)
{
    // The protocol's code for a request that was understood, but cannot be carried out.
    private const int RequestFailed = -32803;

    private readonly Lock gate = new();
    private Task lastSent = Task.CompletedTask;

    /// <summary>Thrown from a request, it has the editor show the reason.</summary>
    public static LocalRpcException Refusal(string reason) => new(reason) { ErrorCode = RequestFailed };

    public void Publish(Document document, Mark[] marks)
    {
        Dictionary<string, object?> arguments = new() { ["uri"] = document.Uri, ["diagnostics"] = marks };
        if (document.Version is { } version) arguments["version"] = version;
        Notify("textDocument/publishDiagnostics", arguments);
    }

    public void Show(Level level, string message) =>
        Notify("window/showMessage", new() { ["type"] = level, ["message"] = message });

    public void Log(string message) =>
        Notify("window/logMessage", new() { ["type"] = Level.Error, ["message"] = message });

    /// <summary>Lets the user pick one of the choices. Null if the question was dismissed.</summary>
    public async Task<string?> AskAsync(string question, IEnumerable<string> choices, CancellationToken cancellation)
    {
        Dictionary<string, object?> arguments = new()
        {
            ["type"] = Level.Information,
            ["message"] = question,
            ["actions"] = choices.Select(choice => new MessageChoice(choice)).ToArray(),
        };
        Task<MessageChoice?> reply = connection.InvokeWithParameterObjectAsync<MessageChoice?>(
            "window/showMessageRequest", arguments, null, CancellationToken.None);
        return (await reply.WaitAsync(cancellation))?.Title;
    }

    // Arguments go by name in a dictionary, since the connection would need reflection to take a record apart.
    private void Notify(string method, Dictionary<string, object?> arguments)
    {
        Task Send(Task _) => connection.NotifyWithParameterObjectAsync(method, arguments, null);
        lock (gate) lastSent = lastSent.ContinueWith(Send, TaskScheduler.Default).Unwrap();
    }
}
