using System.Globalization;

namespace CrProlog.Cli.Html;

/// <summary>
/// The page of a stored history: its surprises with their causes, and what was done and believed at each step.
/// </summary>
internal sealed class AgentReport
{
    private const int StepsPerTimeline = 12, MostTimelines = 50, MostSurprises = 500, MostCauses = 10;

    // Only the last steps are kept, each with the beliefs after the last message at it.
    private readonly OrderedDictionary<int, Column> columns = [];
    private readonly List<SurpriseRow> surprises = [];
    private int messages, achieved;
    private AgentReply? last;

    public static Report Of(IEnumerable<(AgentMessage Message, AgentReply Reply)> history)
    {
        AgentReport report = new();
        foreach ((AgentMessage message, AgentReply reply) in history) report.Add(message, reply);
        return report.Page();
    }

    private static string List(IEnumerable<Term> terms) => string.Join(", ", terms);

    private static string Count(int number, string noun) => $"{number} {noun}{(number == 1 ? "" : "s")}";

    private Column At(int step) =>
        columns.TryGetValue(step, out Column? column) ? column : columns[step] = new Column();

    private void Add(AgentMessage message, AgentReply reply)
    {
        foreach ((int index, Term action) in message.Happened.Index())
        {
            int step = Math.Max(0, reply.Step - message.Happened.Count + index);
            At(step).Actions.Add(new TimelineAction(action.ToString()));
        }
        Column now = At(reply.Step);
        now.Actions.AddRange(message.Failed.Select(action => new TimelineAction($"{action} failed")));
        now.Labels.AddRange(message.Learn.Select(fact => $"learnt {fact}"));
        if (message.Drop.Count > 0) now.Labels.Add($"drop {List(message.Drop)}");
        if (message.Keep.Count > 0) now.Labels.Add($"keep {List(message.Keep)}");
        if (message.Goal.Count > 0) now.Labels.Add($"goal {List(message.Goal)}");
        now.Labels.AddRange(reply.Achieved.Select(goal => $"achieved {List(goal)}"));
        now.Beliefs = reply.Beliefs;
        if (reply.Causes.Count > 0) AddSurprise(reply);

        while (columns.Count > StepsPerTimeline * MostTimelines) columns.RemoveAt(0);
        (messages, achieved, last) = (messages + 1, achieved + reply.Achieved.Count, reply);
    }

    /// <summary>The likeliest cause stands at the latest step that it may have had.</summary>
    private void AddSurprise(AgentReply reply)
    {
        At(reply.Step).Labels.Add("surprise");
        foreach (CausePart part in reply.Causes[0].Parts.Where(part => part.Kind == CauseKind.Action))
            columns.GetValueOrDefault(part.To)?.Actions.Insert(0,
                new TimelineAction(part.Subject.ToString(), IsAssumed: true));
        List<string> causes = [.. reply.Causes.Take(MostCauses).Select(cause => cause.ToString())];
        if (reply.Causes.Count > MostCauses || reply.HasMoreCauses) causes.Add("and others");
        surprises.Add(new SurpriseRow(reply.Step, causes));
    }

    private Report Page()
    {
        List<string> notes = [];
        if (columns.Count > 0 && columns.GetAt(0).Key > 0)
            notes.Add($"The timeline starts at step {columns.GetAt(0).Key}.");
        if (surprises.Count > MostSurprises) notes.Add($"Only the last {MostSurprises} surprises are listed.");
        string plan = last is { Plan.Count: > 0 }
            ? $"The plan for {List(last.Goal)} is [{List(last.Plan)}]."
            : "There is no stored plan.";
        return new Report($"{Count(last?.Step ?? 0, "step")}, {Count(surprises.Count, "surprise")}")
        {
            Details = [$"{Count(messages, "message")}, {Count(achieved, "goal")} achieved. {plan}"],
            Notes = notes,
            Surprises = [.. surprises.TakeLast(MostSurprises)],
            Timelines = [.. columns.Chunk(StepsPerTimeline).Select(TimelineOf)],
        };
    }

    private static Timeline TimelineOf(KeyValuePair<int, Column>[] steps)
    {
        static TimelineStep StepOf(KeyValuePair<int, Column> step)
        {
            IEnumerable<KeyValuePair<Term, Verdict>> known =
                step.Value.Beliefs.Where(belief => belief.Value != Verdict.Unknown);
            FluentValue[] fluents =
                [.. known.Select(belief => new FluentValue(belief.Key.ToString(), belief.Value == Verdict.Yes))];
            string label = step.Key.ToString(CultureInfo.InvariantCulture);
            return new TimelineStep(label, fluents, step.Value.Actions) { Situations = step.Value.Labels };
        }
        return new Timeline($"Believed at steps {steps[0].Key} to {steps[^1].Key}", [.. steps.Select(StepOf)]);
    }

    private sealed class Column
    {
        public List<TimelineAction> Actions { get; } = [];

        public List<string> Labels { get; } = [];

        public IReadOnlyDictionary<Term, Verdict> Beliefs { get; set; } = new Dictionary<Term, Verdict>();
    }
}
