using System.Text.Json;

namespace CrProlog.Agents;

/// <summary>
/// A line of a stored history: a message with what the agent then intended, a checkpoint, or a note of the knowledge.
/// Reading terms is slow, so each part is read only when it is asked for. A bad line raises a
/// <see cref="FormatException"/>.
/// </summary>
internal sealed class StoredLine
{
    private const string KnowledgeKey = "knowledge", CheckpointKey = "checkpoint", ThenKey = "then", KeptKey = "kept";

    private readonly string text;

    /// <param name="number">Its place in the file.</param>
    /// <param name="text">The line.</param>
    /// <param name="before">The checksum of the lines before it.</param>
    public StoredLine(int number, string text, Checksum before)
    {
        (Number, this.text, Before) = (number, text, before);
        (Knowledge, Checkpoint, HasAgenda, WasKept) = MessageFormat.Read(text, root => (
            root.TryGetProperty(KnowledgeKey, out JsonElement knowledge) ? knowledge.GetString() : null,
            root.TryGetProperty(CheckpointKey, out JsonElement checkpoint) ? checkpoint.GetString() : null,
            root.TryGetProperty(ThenKey, out _),
            root.TryGetProperty(KeptKey, out _)));
    }

    public int Number { get; }

    public Checksum Before { get; }

    /// <summary>The checksum of the knowledge under which the lines after it were written.</summary>
    public string? Knowledge { get; }

    /// <summary>In Base64, what a <see cref="CheckpointSeries"/> has written.</summary>
    public string? Checkpoint { get; }

    public bool IsMessage => Knowledge is null && Checkpoint is null;

    public bool HasAgenda { get; }

    /// <summary>
    /// Whether a deadline came before the message was taken in, so that it may yet have been refused.
    /// </summary>
    public bool WasKept { get; }

    public AgentMessage Message => MessageFormat.Read(text, root => MessageFormat.FromJson(root, ThenKey, KeptKey));

    public static string OfKnowledge(Checksum knowledge) =>
        MessageFormat.Line(json => json.WriteString(KnowledgeKey, knowledge.ToString()));

    public static string OfCheckpoint(byte[] bytes) =>
        MessageFormat.Line(json => json.WriteBase64String(CheckpointKey, bytes));

    /// <param name="message">The message.</param>
    /// <param name="agenda">What the agent intends after it; null if it is kept.</param>
    public static string OfMessage(AgentMessage message, Agenda? agenda) => MessageFormat.Line(json =>
    {
        MessageFormat.WriteFields(json, message with { Ask = [], Queries = [] });
        if (agenda is null)
        {
            json.WriteBoolean(KeptKey, true);
            return;
        }
        json.WriteStartObject(ThenKey);
        json.WriteStartArray("goals");
        foreach (WantedGoal goal in agenda.Goals)
        {
            json.WriteStartObject();
            MessageFormat.WriteFields(json, new AgentMessage { Goal = goal.Literals, Priority = goal.Priority });
            json.WriteEndObject();
        }
        json.WriteEndArray();
        MessageFormat.WriteTerms(json, "pursued", agenda.Pursued);
        MessageFormat.WriteTerms(json, "plan", agenda.Plan);
        MessageFormat.WriteTerms(json, "keep", agenda.Keep);
        if (agenda.Expected is not []) WriteExpected(json, agenda);
        json.WriteEndObject();
    });

    /// <summary>The first version of the format that can hold a message and the agenda after it.</summary>
    public static int VersionFor(AgentMessage message, Agenda agenda)
    {
        bool hasJoint = message.Happened.Concat(message.Failed).Concat(agenda.Plan).Any(action => action.IsJoint);
        return hasJoint || message.Keep.Count + agenda.Keep.Length + agenda.Expected.Length > 0 ? 3 : 2;
    }

    /// <summary>A plan with an action that there no longer is, is left out.</summary>
    /// <exception cref="MessageRefusedException">A goal has a fluent that there no longer is.</exception>
    public Agenda AgendaIn(Vocabulary vocabulary) => MessageFormat.Read(text, root =>
    {
        JsonElement then = root.GetProperty(ThenKey);
        Term[] Terms(string key) =>
            then.TryGetProperty(key, out JsonElement list) ? [.. MessageFormat.TermsOf(key, list)] : [];
        Term[] Literals(IEnumerable<Term> terms) => vocabulary.TermsOf(vocabulary.LiteralsOf(terms));
        IEnumerable<AgentMessage> wishes =
            then.GetProperty("goals").EnumerateArray().Select(goal => MessageFormat.FromJson(goal));
        WantedGoal[] goals = [.. wishes.Select(wish => new WantedGoal(Literals(wish.Goal), wish.Priority))];
        Term[] plan = Terms("plan");
        Agenda idle = new(goals, [], []) { Keep = Literals(Terms("keep")) };
        if (plan.Any(action => vocabulary.FindAction(action) is null)) return idle;

        Expectation<Term>[] expected = then.TryGetProperty("expected", out JsonElement steps)
            ? [.. steps.EnumerateArray().Select(ReadExpectation)]
            : [];
        if (expected.Length != 0 && expected.Length != plan.Length + 1)
            throw new FormatException("'expected' does not fit the plan");
        string? cover = then.TryGetProperty("policy", out JsonElement word) ? word.GetString() : null;
        return idle with
        {
            Pursued = Literals(Terms("pursued")),
            Plan = vocabulary.TermsOf(vocabulary.ActionsOf(plan)),
            Expected = expected,
            Cover = cover switch
            {
                "safe" => PolicyCover.AllStates,
                "assuming" => PolicyCover.OneState,
                _ => PolicyCover.None
            },
        };
    });

    private static void WriteExpected(Utf8JsonWriter json, Agenda agenda)
    {
        json.WriteStartArray("expected");
        foreach (Expectation<Term> step in agenda.Expected)
        {
            json.WriteStartObject();
            MessageFormat.WriteTerms(json, step.IsDue ? "due" : "later", step.Literals);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        if (agenda.Cover != PolicyCover.None)
            json.WriteString("policy", agenda.Cover == PolicyCover.AllStates ? "safe" : "assuming");
    }

    private static Expectation<Term> ReadExpectation(JsonElement step)
    {
        if (step.TryGetProperty("due", out JsonElement due)) return new(MessageFormat.TermsOf("due", due), IsDue: true);
        return step.TryGetProperty("later", out JsonElement later)
            ? new(MessageFormat.TermsOf("later", later), IsDue: false)
            : Expectation<Term>.None;
    }
}
