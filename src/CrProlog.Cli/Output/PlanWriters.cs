using System.Text.Json;
using CrProlog.Cli.Html;

namespace CrProlog.Cli.Output;

internal interface IPlanWriter
{
    void Write(Plan plan);

    void Finish(PlanOutcome outcome);
}

internal sealed class TextPlanWriter(Run run) : IPlanWriter
{
    public void Write(Plan plan)
    {
        if (plan.Schedule is null or []) run.Output.WriteLine(plan.ToString());
        foreach (ScheduledAction one in plan.Schedule ?? [])
            run.Output.WriteLine(PlanText.Line(one.Action.ToString(), one.Start, one.Duration));
    }

    public void Finish(PlanOutcome outcome)
    {
        if (outcome.Quality is { } quality) run.Output.WriteLine($"{outcome.Measure}, {quality}");
        else if (!outcome.HasUnitCosts) run.Output.WriteLine(outcome.Measure);
        if (outcome.Note is { } note) run.Output.WriteLine(note);
        if (outcome.Reason is { } reason) run.Output.WriteLine(reason);
    }
}

/// <summary>The plan file that validators and executives read. All but the actions are comments.</summary>
internal sealed class PddlPlanWriter(Run run) : IPlanWriter
{
    private bool hasWritten;

    public void Write(Plan plan)
    {
        if (hasWritten) run.Output.WriteLine();
        hasWritten = true;
        if (plan is { Schedule: { } schedule, Makespan: { } makespan })
        {
            foreach (ScheduledAction one in schedule)
                run.Output.WriteLine(PlanText.Line(PlanText.Pddl(one.Action), one.Start, one.Duration));
            run.Output.WriteLine($"; makespan = {PlanText.Time(makespan)}");
            if (plan.Value != makespan) run.Output.WriteLine($"; metric = {PlanText.Number(plan.Value)}");
            return;
        }
        foreach (Term action in plan.Actions) run.Output.WriteLine(PlanText.Pddl(action));
        run.Output.WriteLine(
            $"; cost = {PlanText.Number(plan.Value)} ({(plan.Value == plan.Actions.Count ? "unit" : "general")} cost)");
    }

    public void Finish(PlanOutcome outcome)
    {
        if (outcome.Quality is { } quality) run.Output.WriteLine($"; {quality}");
        if (outcome.Note is { } note) run.Output.WriteLine($"; {note}");
        if (outcome.Reason is { } reason) run.Output.WriteLine($"; {reason}");
    }
}

/// <summary>Writes nothing before the first result, so that bad input leaves no half of a document.</summary>
internal sealed class JsonPlanWriter(Run run) : IPlanWriter
{
    private Utf8JsonWriter? opened;

    public void Write(Plan plan)
    {
        Utf8JsonWriter json = Open();
        json.WriteStartArray();
        foreach (Term action in plan.Actions) json.WriteStringValue(run.Output.Format(action));
        json.WriteEndArray();
        json.Flush();
    }

    public void Finish(PlanOutcome outcome)
    {
        using (Utf8JsonWriter json = Open())
        {
            json.WriteEndArray();
            json.WriteBoolean("Complete", outcome.IsComplete);
            json.WriteString("More",
                outcome.IsComplete && (outcome.Count == 0 || outcome.Count != run.Count) ? "no" : "yes");
            if (outcome.Horizon is { } horizon) json.WriteNumber("Horizon", horizon);
            if (outcome.Cost is { } cost)
            {
                if (double.IsNaN(cost)) json.WriteNull("Cost");
                else json.WriteNumber("Cost", cost);
                json.WriteBoolean("Cheapest", outcome.IsCheapest);
            }
            if (outcome.TimedPlan is { } timed) WriteSchedule(json, timed);
            if (outcome.Note is { } note) json.WriteString("Note", note);
            if (outcome.Reason is { } reason) json.WriteString("Reason", reason);
            json.WriteEndObject();
        }
        run.Output.WriteLine();
    }

    private void WriteSchedule(Utf8JsonWriter json, Plan plan)
    {
        json.WriteNumber("Makespan", plan.Makespan!.Value);
        json.WriteStartArray("Schedule");
        foreach (ScheduledAction one in plan.Schedule!)
        {
            json.WriteStartObject();
            json.WriteString("Action", run.Output.Format(one.Action));
            json.WriteNumber("Start", one.Start);
            if (one.Duration is { } duration) json.WriteNumber("Duration", duration);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private Utf8JsonWriter Open()
    {
        if (opened is not null) return opened;
        opened = run.Output.Json(indented: false);
        opened.WriteStartObject();
        opened.WriteStartArray("Plans");
        return opened;
    }
}

internal sealed class HtmlPlanWriter(Run run, string? goal) : IPlanWriter
{
    private readonly List<AnswerColumn> columns = [];
    private readonly List<Timeline> timelines = [];
    private Plan? prepared;

    /// <summary>Shows one way in which the present may have come about, if anything has happened.</summary>
    public void WritePast(ActionDescription description)
    {
        if (!description.HasGoal
            && description.Models(run.ActionOptions, run.Token).FirstOrDefault() is { Path.Count: > 0 } model)
            timelines.Add(DescriptionReport.History("So far, in one model", model, description));
    }

    /// <summary>Works out a plan's states now, since that cannot be done once the time is up.</summary>
    public void Prepare(Plan plan)
    {
        if (plan.Schedule is null) _ = plan.States;
        prepared = plan;
    }

    public void Write(Plan plan)
    {
        columns.Add(DescriptionReport.Column($"Plan {columns.Count + 1}",
            plan.Actions.Select(action => action.ToString())));
        if (plan.Schedule is not null) return;
        if (plan == prepared || !run.Token.IsCancellationRequested)
            timelines.Add(DescriptionReport.Course(columns[^1].Title, plan));
    }

    public void Finish(PlanOutcome outcome)
    {
        string best = outcome.HasUnitCosts ? "shortest" : "cheapest";
        string found = columns.Count switch
        {
            0 => "No plan",
            1 when outcome.IsQuick || outcome is { Quality: not null, IsCheapest: false } => "A plan",
            1 => $"A {best} plan",
            var count => $"{count} {best} plans",
        };
        List<string> details = [];
        string measure = char.ToUpperInvariant(outcome.Measure[0]) + outcome.Measure[1..];
        if (outcome.Quality is { } quality) details.Add($"{measure}, {quality}.");
        else if (!outcome.HasUnitCosts) details.Add($"{measure}.");
        if (outcome.Reason is { } reason) details.Add(reason);
        if (columns.Count == DescriptionReport.MostResults) details.Add("There may be more, but a page holds no more.");
        ReportPage.Write(run, new Report(goal is null ? found : $"{found} for {goal}")
        {
            IsNegative = columns.Count == 0,
            Details = details,
            Notes = outcome.Note is { } note ? [note] : [],
            AnswersHeading = "Plans",
            Answers = columns,
            Timelines = timelines,
            Schedule = outcome.TimedPlan?.Schedule ?? [],
        });
    }
}
