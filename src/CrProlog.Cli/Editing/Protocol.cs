using System.Text.Json;
using System.Text.Json.Serialization;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace CrProlog.Cli.Editing;

// The parts of the Language Server Protocol 3.17 that the server uses. Lines count from 0, and columns in UTF-16 units
// from 0.

internal sealed record Position(int Line, int Character);

internal sealed record TextRange(Position Start, Position End);

internal sealed record Location(string Uri, TextRange Range);

internal sealed record TextEdit(TextRange Range, string NewText);

internal sealed record WorkspaceEdit(Dictionary<string, TextEdit[]> Changes);

internal sealed record DocumentId(string Uri, int? Version = null, string? LanguageId = null, string? Text = null);

internal sealed record ContentChange(string Text, TextRange? Range = null);

internal sealed record DocumentParameters(DocumentId TextDocument);

internal sealed record ChangeParameters(DocumentId TextDocument, ContentChange[] ContentChanges);

internal sealed record PositionParameters(DocumentId TextDocument, Position Position);

internal sealed record ReferenceContext(bool IncludeDeclaration);

internal sealed record ReferenceParameters(
    DocumentId TextDocument, Position Position, ReferenceContext? Context = null);

internal sealed record RenameParameters(DocumentId TextDocument, Position Position, string NewName);

internal sealed record ActionContext(string[]? Only = null);

internal sealed record ActionParameters(DocumentId TextDocument, TextRange Range, ActionContext? Context = null);

/// <summary>What the server's commands take as their one argument.</summary>
internal sealed record CommandTarget(string Uri, Position? Position = null);

internal sealed record CommandParameters(string Command, CommandTarget[]? Arguments = null);

internal sealed record CommandCall(string Title, string Command, CommandTarget[] Arguments);

/// <summary>
/// The result of a command. The content is a page if the client has asked for HTML, and otherwise plain text.
/// </summary>
internal sealed record CommandReport(string Title, string Content, bool IsHtml);

internal sealed record CodeAction(string Title, string Kind)
{
    public Mark[]? Diagnostics { get; init; }

    public bool? IsPreferred { get; init; }

    public WorkspaceEdit? Edit { get; init; }

    public CommandCall? Command { get; init; }
}

/// <summary>The protocol uses these numbers both for diagnostics and for messages.</summary>
internal enum Level { Error = 1, Warning = 2, Information = 3 }

/// <summary>What the protocol calls a diagnostic.</summary>
internal sealed record Mark(TextRange Range, Level Severity, string Code, string Message)
{
    public string Source { get; } = "crprolog";

    public RelatedPlace[]? RelatedInformation { get; init; }
}

internal sealed record RelatedPlace(Location Location, string Message);

internal sealed record MessageChoice(string Title);

internal sealed record MarkupContent(string Kind, string Value);

internal sealed record Hover(MarkupContent Contents, TextRange Range);

internal sealed record Highlight(TextRange Range);

internal enum CompletionKind
{
    Function = 3, Variable = 6, Class = 7, Module = 9, Value = 12, Keyword = 14, Constant = 21, Event = 23,
}

internal sealed record CompletionItem(string Label, CompletionKind Kind, TextEdit TextEdit)
{
    public string? Detail { get; init; }

    public string? Documentation { get; init; }
}

internal sealed record CompletionList(bool IsIncomplete, CompletionItem[] Items);

internal enum SymbolKind { Module = 2, Class = 5, Property = 7, Function = 12, Constant = 14, Key = 20, Event = 24 }

internal sealed record DocumentSymbol(
    string Name, string Detail, SymbolKind Kind, TextRange Range, TextRange SelectionRange);

internal sealed record WorkspaceFolder(string Uri);

internal sealed record InitializeParameters(
    string? RootUri = null, WorkspaceFolder[]? WorkspaceFolders = null, JsonElement InitializationOptions = default);

internal sealed record ServerInfo(string Name, string Version);

internal sealed record InitializeResult(JsonElement Capabilities, ServerInfo ServerInfo);

[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(ActionParameters))]
[JsonSerializable(typeof(ChangeParameters))]
[JsonSerializable(typeof(CodeAction[]))]
[JsonSerializable(typeof(CommandParameters))]
[JsonSerializable(typeof(CommandReport))]
[JsonSerializable(typeof(CommonErrorData))]
[JsonSerializable(typeof(CompletionList))]
[JsonSerializable(typeof(DocumentParameters))]
[JsonSerializable(typeof(DocumentSymbol[]))]
[JsonSerializable(typeof(Highlight[]))]
[JsonSerializable(typeof(Hover))]
[JsonSerializable(typeof(InitializeParameters))]
[JsonSerializable(typeof(InitializeResult))]
[JsonSerializable(typeof(Location[]))]
[JsonSerializable(typeof(object))]
[JsonSerializable(typeof(PositionParameters))]
[JsonSerializable(typeof(ReferenceParameters))]
[JsonSerializable(typeof(RenameParameters))]
[JsonSerializable(typeof(RequestId))]
[JsonSerializable(typeof(MessageChoice[]))]
internal sealed partial class ProtocolJson : JsonSerializerContext;
