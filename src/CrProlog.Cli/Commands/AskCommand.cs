using System.CommandLine;
using System.Text.Json;
using CrProlog.Cli.Html;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Commands;

internal sealed class AskCommand : TaskCommand
{
    private const string CutShort = "unknown (stopped; the search is incomplete)";

    private readonly Option<string> format = Flags.Format("text", "json", "html");
    private readonly Option<string> query =
        new("--query", "-q")
        {
            Description = "What to ask. Without it, queries are read line by line.",
            HelpName = "QUERY"
        };
    private readonly Option<bool> listModels =
        new("--list-models") { Description = "For a description: lists its models, all unless -n says otherwise." };
    private readonly QueryRoute route = new();
    private readonly RaiseFlag raise = new();
    private readonly Flags flags;

    public AskCommand(Flags flags) : base("ask", "Says whether a query follows: yes, no or unknown.",
        "ask PROGRAM --query canCross")
    {
        this.flags = flags;
        Accept(flags,
            [query, route.Credulous, raise.Option, flags.Horizon, listModels, flags.Count, .. flags.Search, format]);
    }

    public override ExitCode Execute(Run run)
    {
        bool lists = run.Get(listModels), prompts = run.Get(query) is null && !lists;
        if (prompts && run.Files.Contains("-"))
            throw new UsageException("standard input cannot hold both the program and the queries; use --query");
        if (prompts && run.Get(format) == "html")
            throw new UsageException("a page answers one query; give it with --query");
        if (!lists && run.Get(flags.Count) is not null)
            throw new UsageException("-n counts the models of --list-models");
        try
        {
            Func<string?, ExitCode> answer = Descriptions.AreGiven(run) ? OpenDescription(run) : OpenProgram(run);
            return prompts ? Prompt(run, answer) : answer(run.Get(query));
        }
        catch (Exception stopped) when (Run.IsStop(stopped))
        {
            if (run.Get(format) == "html") ReportPage.Write(run, new Report(CutShort));
            else Write(run, null);
            return run.ReportStop(stopped);
        }
    }

    /// <summary>Writes a result as one line of JSON; null is a search that was cut short.</summary>
    public static void WriteJson(Run run, QueryResult? result)
    {
        using (Utf8JsonWriter json = run.Output.Json(indented: false))
        {
            json.WriteStartObject();
            json.WriteString("Answer", (result?.Verdict ?? Verdict.Unknown).Word());
            json.WriteBoolean("Complete", result is not null);
            if (result?.Bindings is { Count: > 0 } bindings) WriteBindings(json, bindings);
            if (result is not null) run.Raised?.WriteTo(json);
            json.WriteEndObject();
        }
        run.Output.WriteLine();
    }

    private Func<string?, ExitCode> OpenDescription(Run run)
    {
        run.Refuse("logic programs, and this is an action description", route.Credulous, raise.Option, flags.Semantics,
            flags.Minimality);
        ActionDescription description = Descriptions.Read(run);
        long? modelCount = run.Get(listModels) ? run.Get(flags.Count) ?? 0 : null;
        if (run.Get(format) == "html") return text => DescriptionReport.WriteAnswer(run, description, text, modelCount);
        return new EntailmentReport(run, description, run.Get(format) == "json", modelCount).Write;
    }

    private Func<string?, ExitCode> OpenProgram(Run run)
    {
        run.Refuse("action descriptions, and this is a logic program", flags.Horizon, listModels);
        raise.Settle(run);
        Func<string, QueryResult> ask = route.Open(run);
        if (run.Raised is { } raised && run.Get(format) is null or "text") run.Output.WriteLine($"{raised}");
        return text =>
        {
            QueryResult result = run.Phase("solving", () => ask(text!));
            if (run.Get(format) == "html") QueryReport.Write(run, route.WhollyGrounded, text!, result);
            else Write(run, result);
            return result.ToExitCode();
        };
    }

    /// <summary>
    /// Answers each line until "exit" or the end. A bad query does not end it, but from a script it sets the exit code.
    /// </summary>
    private ExitCode Prompt(Run run, Func<string, ExitCode> answer)
    {
        using StreamReader lines = new(run.Terminal.Input, leaveOpen: true);
        ExitCode worst = ExitCode.Answered;
        while (run.ReadLine(lines, "?- ")?.Trim() is { } line && line is not ("exit" or "exit." or "quit" or "quit."))
        {
            try
            {
                if (line.Length > 0 && line[0] != '%' && answer(line) is var code && code > worst) worst = code;
            }
            catch (ProgramException bad)
            {
                run.Report(bad.Diagnostics);
                if (run.Get(format) == "json")
                    WriteError(run, bad.Diagnostics.First(message => message.IsError).Message);
                if (!run.Terminal.InputIsTyped) worst = ExitCode.BadInput;
            }
        }
        return worst;
    }

    // A client waits for one line for each query.
    private static void WriteError(Run run, string cause)
    {
        run.Output.WriteLine($"{{\"Error\":\"{JsonEncodedText.Encode(cause)}\"}}");
        run.Output.Flush();
    }

    /// <summary>Writes a result; null is a search that was cut short.</summary>
    private void Write(Run run, QueryResult? result)
    {
        if (run.Get(format) == "json")
        {
            WriteJson(run, result);
        }
        else
        {
            run.Output.WriteLine(result?.Verdict.Word() ?? CutShort);
            foreach (string line in result?.BindingLines() ?? []) run.Output.WriteLine(line);
        }
        run.Output.Flush();
    }

    private static void WriteBindings(Utf8JsonWriter json, IReadOnlyList<IReadOnlyDictionary<string, Term>> bindings)
    {
        json.WriteStartArray("Bindings");
        foreach (IReadOnlyDictionary<string, Term> binding in bindings)
        {
            json.WriteStartObject();
            foreach ((string variable, Term value) in binding) json.WriteString(variable, value.ToString());
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
