using System.Globalization;
using CrProlog.Cli.Output;

namespace CrProlog.Cli.Html;

/// <summary>The pages of <c>ask</c> and <c>plan</c> for an action description.</summary>
internal static class DescriptionReport
{
    public const int MostResults = 20;

    /// <summary>The verdict with a model on each side that has one, and the models that were asked for.</summary>
    public static ExitCode WriteAnswer(Run run, ActionDescription description, string? query, long? modelCount)
    {
        List<(string Title, ActionModel Model)> shown = [];
        List<string> lines = [];
        ExitCode code = ExitCode.Answered;
        if (query is not null)
        {
            Entailment answer = run.Phase("solving", () => description.Ask(query, run.ActionOptions, run.Token));
            lines.Add($"{query}: {EntailmentReport.Words(answer)}");
            if (answer.Example is { } example) shown.Add(("True in this model", example));
            if (answer.Counterexample is { } other) shown.Add(("False in this model", other));
            code = EntailmentReport.ExitCodeOf(answer);
        }
        if (modelCount is { } wanted)
        {
            ModelListing listing = new(run, description, wanted is 0 or > MostResults ? MostResults : wanted);
            code = listing.List((title, model) => shown.Add((title, model)));
            lines.Add(listing.Summary(wanted is 0 or > MostResults ? "a page holds no more" : "-n 0 lists all"));
        }
        ReportPage.Write(run, new Report(lines[0])
        {
            IsNegative = shown.Count == 0,
            Details = lines[1..],
            AnswersHeading = "Models",
            Answers = [.. shown.Select(one => Column(one.Title, one.Model.Path.Select(Describe)))],
            Timelines = [.. shown.SelectMany(one => TimelinesOf(one.Title, one.Model, description))],
        });
        return code;
    }

    public static Timeline History(string title, ActionModel model, ActionDescription description)
    {
        ILookup<int, string> situations =
            model.Situations.ToLookup(entry => entry.Value, entry => entry.Key.ToString());
        TimelineAction[] actions = [.. model.Path.Select(step => new TimelineAction($"{step.Action}", step.IsAssumed))];
        IEnumerable<TimelineStep> steps = Steps(model.States.Select(state => Values(state, description)), actions);
        return new Timeline(title,
            [.. steps.Select((step, place) => step with { Situations = [.. situations[place]] })]);
    }

    public static Timeline Course(string title, Plan plan)
    {
        static FluentValue ValueOf(Term literal) =>
            new($"{(literal.IsNegated ? literal.Negate() : literal)}", !literal.IsNegated);
        TimelineAction[] actions = [.. plan.Actions.Select(action => new TimelineAction($"{action}"))];
        return new Timeline(title, [.. Steps(plan.States.Select(state => state.Select(ValueOf)), actions)]);
    }

    public static AnswerColumn Column(string title, IEnumerable<string> actions) =>
        new(title, [.. actions]) { IsSequence = true };

    private static string Describe(Occurrence step) => $"{step.Action}{(step.IsAssumed ? " (assumed)" : "")}";

    /// <summary>What has happened in a model, and then how the actions that the query supposes turn out.</summary>
    private static IEnumerable<Timeline> TimelinesOf(string title, ActionModel model, ActionDescription description)
    {
        yield return History(title, model, description);
        foreach (Supposition supposed in model.Suppositions)
        {
            TimelineAction[] actions = [.. supposed.Actions.Select((action, step) =>
                new TimelineAction(step + 1 < supposed.States.Count ? $"{action}" : $"{action} (not executable)"))];
            IEnumerable<TimelineStep> steps =
                Steps(supposed.States.Select(state => Values(state, description)), actions);
            yield return new Timeline($"{title}: the outcomes, starting {ModelWriter.Start(supposed)}", [.. steps]);
        }
    }

    private static IEnumerable<FluentValue> Values(IReadOnlyList<Term> trueFluents, ActionDescription description)
    {
        HashSet<Term> holding = [.. trueFluents];
        return description.Fluents.Select(fluent => new FluentValue(fluent.ToString(), holding.Contains(fluent)));
    }

    private static IEnumerable<TimelineStep> Steps(IEnumerable<IEnumerable<FluentValue>> states,
        TimelineAction[] actions) =>
        states.Select((values, step) => new TimelineStep(
            step.ToString(CultureInfo.InvariantCulture), [.. values], step < actions.Length ? [actions[step]] : []));
}
