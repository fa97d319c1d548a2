using System.Text.Json;
using CrProlog.Cli.Html;
using CrProlog.Cli.Policies;

namespace CrProlog.Cli.Output;

/// <summary>Finds a policy for <c>plan</c>, and writes it or why there is none.</summary>
/// <param name="run">The run.</param>
/// <param name="format">"json", "html", or anything else for text.</param>
internal sealed class PolicyReport(Run run, string? format)
{
    public ExitCode Write(ActionDescription description, PlanOptions options, bool isQuick)
    {
        PolicyResult? result = null;
        ExitCode code;
        try
        {
            result = run.Phase("solving", () =>
                isQuick ? description.FindAnyPolicy(options, run.Token) : description.FindPolicy(options, run.Token));
            code = result switch
            {
                { Policy: not null } => ExitCode.Answered,
                { IsComplete: true } => ExitCode.NoAnswer,
                _ => ExitCode.Stopped,
            };
        }
        catch (Exception stopped) when (Run.IsStop(stopped))
        {
            code = run.ReportStop(stopped);
        }
        if (result?.Policy is { } policy) run.Note("policy nodes", policy.Nodes.Count);
        if (format == "json") WriteJson(result);
        else if (format == "html") WritePage(result, options.Goal);
        else WriteText(result);
        return code;
    }

    /// <summary>
    /// What limits the result, or why there is no policy. The result is null if the search was stopped.
    /// </summary>
    private static string? NoteOn(PolicyResult? result) => result switch
    {
        null => "stopped; the search is incomplete",
        { Policy: not null, CoversAllModels: true } => null,
        { Policy: not null } => $"checked {EntailmentReport.UpTo(result.Horizon)}",
        { IsConsistent: false, IsComplete: true } => "no policy: the description has no model",
        { IsConsistent: false } => $"no policy: the description has no model ({EntailmentReport.UpTo(result.Horizon)})",
        { IsComplete: false } => "no policy was found, and the search could not prove that there is none",
        { RiskyAction: { } action } =>
            $"no policy: {action} may lead to {string.Join(", ", result.UnavoidableOutcome)}, " +
            "which leaves no safe way to the goal, and no other way is safe either",
        _ => "no policy: no way to the goal works in every case that may arise. If any fluent is unknown at the start, " +
            "or any action senses, a policy may branch only on what its actions sense",
    };

    private void WriteText(PolicyResult? result)
    {
        if (result?.Policy is { } policy)
        {
            foreach (string line in PolicyListing.Lines(policy)) run.Output.WriteLine(line);
        }
        if (NoteOn(result) is { } note) run.Output.WriteLine(note);
    }

    private void WritePage(PolicyResult? result, string? goal)
    {
        string found = result?.Policy is null ? "No policy" : "A policy";
        ReportPage.Write(run, new Report(goal is null ? found : $"{found} for {goal}")
        {
            IsNegative = result?.Policy is null,
            Notes = NoteOn(result) is { } note ? [note] : [],
            Policy = result?.Policy,
        });
    }

    private void WriteJson(PolicyResult? result)
    {
        using (Utf8JsonWriter json = run.Output.Json(indented: false))
        {
            json.WriteStartObject();
            json.WritePropertyName("Policy");
            if (result?.Policy is { } policy) WriteNodes(json, policy);
            else json.WriteNullValue();
            bool isComplete =
                result is { Policy: null, IsComplete: true } or { Policy: not null, CoversAllModels: true };
            json.WriteBoolean("Complete", isComplete);
            if (result is not null) json.WriteNumber("Horizon", result.Horizon);
            if (result is { Policy: null, RiskyAction: { } action })
            {
                json.WriteString("RiskyAction", run.Output.Format(action));
                run.Output.WriteArray(json, "UnavoidableOutcome", result.UnavoidableOutcome);
            }
            if (NoteOn(result) is { } note) json.WriteString("Note", note);
            json.WriteEndObject();
        }
        run.Output.WriteLine();
    }

    private void WriteNodes(Utf8JsonWriter json, Policy policy)
    {
        json.WriteStartArray();
        foreach (PolicyNode node in policy.Nodes)
        {
            json.WriteStartObject();
            if (node.Action is { } action)
            {
                json.WriteString("Action", run.Output.Format(action));
                WriteBranches(json, node.Next);
            }
            else json.WriteNull("Action");
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private void WriteBranches(Utf8JsonWriter json, IReadOnlyList<PolicyBranch> branches)
    {
        json.WriteStartArray("Next");
        foreach (PolicyBranch branch in branches)
        {
            json.WriteStartObject();
            run.Output.WriteArray(json, "If", branch.If);
            json.WriteNumber("Go", branch.Go);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
