using System.Diagnostics.CodeAnalysis;
using System.IO.Pipelines;
using System.Text.Json;
using StreamJsonRpc;

namespace CrProlog.Cli.Editing;

/// <summary>
/// Speaks the Language Server Protocol on two streams, and hands each request to the class that answers it. Requests
/// start in the order of their arrival. Those that read a whole program go on in the background.
/// </summary>
internal sealed class LanguageServer
{
    private const string Capabilities = $$"""
        {
          "textDocumentSync": { "openClose": true, "change": 2, "save": true },
          "codeActionProvider": { "codeActionKinds": ["quickfix", "source"] },
          "completionProvider": { "triggerCharacters": ["#", "?"] },
          "definitionProvider": true,
          "documentHighlightProvider": true,
          "documentSymbolProvider": true,
          "executeCommandProvider": { "commands": ["{{Questions.Solve}}", "{{Questions.Why}}", "{{Questions.Stop}}"] },
          "hoverProvider": true,
          "referencesProvider": true,
          "renameProvider": { "prepareProvider": true }
        }
        """;

    private readonly Workspace workspace = new();
    private readonly TaskCompletionSource exit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly JsonRpc connection;
    private readonly BackgroundChecker checker;
    private readonly Questions questions;
    private bool isShutDown;

    private LanguageServer(JsonRpc connection, Limits limits)
    {
        this.connection = connection;
        Client client = new(connection);
        Findings findings = new(workspace, limits);
        checker = new BackgroundChecker(workspace, findings, client);
        questions = new Questions(workspace, checker, client, limits);
        AddLifecycle();
        AddRequests(findings);
    }

    /// <summary>
    /// Serves until the client says "exit" or goes away. Returns whether it had asked for a shutdown first.
    /// </summary>
    public static bool Serve(Terminal terminal, CancellationToken interrupt)
    {
        using SystemTextJsonFormatter formatter = NewFormatter();
        var input = PipeReader.Create(terminal.Input, new StreamPipeReaderOptions(leaveOpen: true));
        var output = PipeWriter.Create(terminal.Output, new StreamPipeWriterOptions(leaveOpen: true));
        using JsonRpc connection = new(new HeaderDelimitedMessageHandler(output, input, formatter));
        LanguageServer server = new(connection, terminal.Limits);

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        Task checking = Task.Run(() => server.checker.RunAsync(stop.Token), CancellationToken.None);
        connection.StartListening();
        Task.WaitAny([connection.Completion, server.exit.Task, checking], CancellationToken.None);
        stop.Cancel();
        server.questions.Discard();
        if (connection.Completion.Exception?.GetBaseException() is { } broken)
            throw new UsageException($"the input does not follow the Language Server Protocol: {broken.Message}");
        return server.isShutDown;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Every type has generated metadata.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Every type has generated metadata.")]
    private static SystemTextJsonFormatter NewFormatter() => new()
    {
        JsonSerializerOptions = new JsonSerializerOptions(ProtocolJson.Default.Options),
    };

    private void AddLifecycle()
    {
        On("initialize", (InitializeParameters request) => Initialize(request));
        On("shutdown", () =>
        {
            isShutDown = true;
            questions.Discard();
        });
        On("exit", () => exit.TrySetResult());
        On("textDocument/didOpen", (DocumentParameters note) =>
        {
            workspace.Refresh();
            checker.Changed(workspace.Open(note.TextDocument).Path);
        });
        On("textDocument/didChange", (ChangeParameters note) => Change(note));
        On("textDocument/didSave", (DocumentParameters _) => CheckAllAgain());
        On("workspace/didChangeWatchedFiles", (JsonElement _) => CheckAllAgain());
        On("textDocument/didClose", (DocumentParameters note) =>
        {
            Document document = DocumentOf(note.TextDocument);
            workspace.Close(document);
            workspace.Refresh();
            checker.Closed(document);
        });
    }

    private void AddRequests(Findings findings)
    {
        Navigation navigation = new(workspace);
        Renaming renaming = new(navigation, findings);
        OnPosition("textDocument/definition", navigation.Definitions);
        OnPosition("textDocument/documentHighlight", Navigation.Highlights);
        OnPosition("textDocument/hover", new Hovers(navigation).At);
        OnPosition("textDocument/completion", new Completions(navigation).At);
        OnPosition("textDocument/prepareRename", Renaming.Prepare);
        On("textDocument/references", (ReferenceParameters request) =>
            navigation.References(
                DocumentOf(request.TextDocument), request.Position, request.Context?.IncludeDeclaration ?? true));
        On("textDocument/rename", (RenameParameters request, CancellationToken cancellation) =>
        {
            Document document = DocumentOf(request.TextDocument);
            return Task.Run(
                () => renaming.Rename(document, request.Position, request.NewName, cancellation), cancellation);
        });
        On("textDocument/documentSymbol", (DocumentParameters request) =>
            DocumentOutline.Of(DocumentOf(request.TextDocument)));
        On("textDocument/codeAction", (ActionParameters request, CancellationToken cancellation) =>
        {
            Document document = DocumentOf(request.TextDocument);
            return Task.Run(
                () => CodeActions.For(document, request, checker.ProblemsOf(document, cancellation)), cancellation);
        });
        On("workspace/executeCommand", ExecuteAsync);
    }

    private void On(string method, Delegate handler) => connection.AddLocalRpcMethod(
        handler.Method, handler.Target,
        new JsonRpcMethodAttribute(method) { UseSingleObjectParameterDeserialization = true });

    private void OnPosition<T>(string method, Func<Document, Position, T> answer) =>
        On(method, (PositionParameters request) => answer(DocumentOf(request.TextDocument), request.Position));

    private Document DocumentOf(DocumentId id) =>
        workspace.FindByUri(id.Uri) ?? throw Client.Refusal($"{id.Uri} is not open.");

    private InitializeResult Initialize(InitializeParameters request)
    {
        IEnumerable<string?> roots = request.WorkspaceFolders?.Select(folder => folder.Uri) ?? [];
        workspace.Roots = [.. roots.Append(request.RootUri).Select(FileUris.PathOf).OfType<string>().Distinct()];
        questions.WantsHtml = request.InitializationOptions is { ValueKind: JsonValueKind.Object } options &&
            options.TryGetProperty("reports", out JsonElement reports) && reports.ToString() == "html";
        return new InitializeResult(JsonElement.Parse(Capabilities), new ServerInfo("crprolog", CommandLine.Version));
    }

    private void Change(ChangeParameters note)
    {
        Document document = DocumentOf(note.TextDocument);
        foreach (ContentChange change in note.ContentChanges)
            document = document.Changed(change, note.TextDocument.Version);
        workspace.Update(document);
        questions.Discard();
        checker.Changed(document.Path);
    }

    private void CheckAllAgain()
    {
        workspace.Refresh();
        foreach (Document document in workspace.OpenDocuments) checker.Changed(document.Path);
    }

    private async Task<CommandReport?> ExecuteAsync(CommandParameters request, CancellationToken cancellation)
    {
        if (request.Command == Questions.Stop)
        {
            questions.Discard();
            return null;
        }
        if (request is not { Command: Questions.Solve or Questions.Why, Arguments: [{ Uri: not null } target] })
            throw Client.Refusal(
                $"The commands {Questions.Solve} and {Questions.Why} take one argument, with a uri and a position.");
        return await questions.RunAsync(
            request.Command, DocumentOf(new DocumentId(target.Uri)), target.Position, cancellation);
    }
}
