using System.Collections.Immutable;

namespace CrProlog.Agents;

/// <summary>What a history file holds, and the ways to bring a new agent up to it.</summary>
internal sealed class StoredHistory
{
    private readonly string path;
    private readonly List<StoredLine> lines = [];
    private readonly AgentState start;
    private readonly bool hasChanged;

    /// <exception cref="InvalidDataException">It is no history, or a line is malformed.</exception>
    public StoredHistory(HistoryFile file, AgentState start)
    {
        path = file.Path;
        this.start = start;
        Knowledge = Checksum.Of(start.Knowledge.Identify);
        foreach ((int number, string text) in file.Read())
        {
            lines.Add(At(number, () => new StoredLine(number, text, End)));
            End = End.With(text);
        }
        if (Messages.Any(line => !line.WasKept)) this.start = start.Started();
        StoredLine? note = lines.FindLast(line => line.Knowledge is not null);
        HasSameKnowledge = note?.Knowledge == Knowledge.ToString();
        hasChanged = note is not null && !HasSameKnowledge;
        if (hasChanged)
            Warn(note!.Number, "the knowledge has changed since this history was stored, so it is taken in again");
        if (file.TornLine is { } torn) Warn(torn, "this line was cut off before its end, and is dropped");
    }

    /// <summary>The checksum of the agent's knowledge.</summary>
    public Checksum Knowledge { get; }

    /// <summary>Whether the last lines were written under that.</summary>
    public bool HasSameKnowledge { get; }

    /// <summary>The checksum of all the lines.</summary>
    public Checksum End { get; } = Checksum.Empty;

    public List<string> Warnings { get; } = [];

    public IEnumerable<StoredLine> Messages => lines.Where(line => line.IsMessage);

    /// <summary>
    /// The belief comes from the last checkpoint and the messages after it. The goals and the plan are the stored ones,
    /// so they do not depend on what a solver would find first. Version 1 has neither, so its goals are worked out and
    /// a plan is made.
    /// </summary>
    /// <exception cref="InvalidDataException">A message does not fit the knowledge.</exception>
    public (AgentState State, ImmutableList<AgentMessage> Kept, CheckpointSeries? CheckpointSeries) Resume()
    {
        List<StoredLine> series = Series();
        (AgentState State, CheckpointSeries CheckpointSeries)? restored =
            series is [] ? null : CheckpointSeries.Restore(start, series);
        (AgentState state, int done) = restored is null ? (start, 0) : (restored.Value.State, series[^1].Number);

        StoredLine? decided = Messages.LastOrDefault(line => line.HasAgenda);
        List<StoredLine> later = [.. Messages.Where(line => line.Number > (decided?.Number ?? 0))];
        foreach (StoredLine line in Messages.Where(line => line.Number > done && line.Number <= decided?.Number))
            state = TakeIn(state, line, explains: false, wants: false);
        if (decided is not null)
            state = state with { Agenda = At(decided.Number, () => decided.AgendaIn(state.Knowledge.Vocabulary)) };

        // A policy was safe under the old knowledge, and without the messages whose surprises go unnoticed here.
        if (hasChanged || later.Exists(line => !line.WasKept))
            state = state with { Agenda = state.Agenda with { Cover = PolicyCover.None } };
        List<StoredLine> kept = [.. later.Reverse<StoredLine>().TakeWhile(line => line.WasKept).Reverse()];
        foreach (StoredLine line in later.SkipLast(kept.Count))
            state = TakeIn(state, line, explains: false, wants: true);
        if (later.Count > kept.Count) state = state.Pursuing(Decision.Of(state));
        return (state with { Findings = Findings.None }, [.. kept.Select(MessageOf)], restored?.CheckpointSeries);
    }

    /// <summary>
    /// Each message with what it brought, the plan that was stored with it, and the beliefs about each fluent that any
    /// names.
    /// </summary>
    /// <exception cref="InvalidDataException">A message does not fit the knowledge.</exception>
    public IEnumerable<(AgentMessage Message, AgentReply Reply)> Review()
    {
        IEnumerable<Term> named = Messages.Select(MessageOf)
            .SelectMany(message => message.Observed.Concat(message.Goal).Concat(message.Keep));
        Term[] fluents = [.. named.Select(literal => literal.IsNegated ? literal.Negate() : literal).Distinct()];
        Term[] known = [];
        AgentState state = start.Started();
        Vocabulary? vocabulary = null;
        foreach (StoredLine line in Messages)
        {
            state = TakeIn(state with { Findings = Findings.None }, line, explains: true, wants: true);
            if (vocabulary != state.Knowledge.Vocabulary)
                known = Array.FindAll(fluents, one => state.Knowledge.Vocabulary.FindLiteral(one) is not null);
            vocabulary = state.Knowledge.Vocabulary;
            Agenda agenda = line.HasAgenda ? At(line.Number, () => line.AgendaIn(vocabulary)) : new Agenda([], [], []);
            Decision decision = new()
            {
                Goal = agenda.Pursued,
                Plan = agenda.Plan,
                IsNew = !agenda.Plan.SequenceEqual(state.Agenda.Plan)
            };
            state = state.Pursuing(decision);
            Verdicts verdicts = new(state.Answer(known), []);
            yield return (MessageOf(line),
                AgentReply.Of(state.Belief.History.Step, state.Findings, decision, verdicts));
        }
    }

    private AgentMessage MessageOf(StoredLine line) => At(line.Number, () => line.Message);

    /// <summary>The last series of checkpoints, if it was written under the agent's knowledge.</summary>
    private List<StoredLine> Series()
    {
        int first = lines.FindLastIndex(line => line.Checkpoint is { } checkpoint
            && CheckpointSeries.StartsSeries(checkpoint));
        bool isCurrent = HasSameKnowledge && first > lines.FindLastIndex(line => line.Knowledge is not null);
        return isCurrent ? lines[first..].FindAll(line => line.Checkpoint is not null) : [];
    }

    private AgentState TakeIn(AgentState state, StoredLine line, bool explains, bool wants) => At(line.Number, () =>
    {
        try
        {
            AgentState heard = state.WithReport(line.Message, explains);
            return wants ? heard.WithGoals(line.Message) : heard;
        }
        catch (MessageRefusedException) when (line.WasKept)
        {
            return state;
        }
        catch (MessageRefusedException refusal) when (refusal.IsContradiction && !line.HasAgenda
            && state.Knowledge is ProgramKnowledge)
        {
            // An agent on a program could forget an observation when it wrote version 1, and then accept what
            // contradicts that.
            Warn(line.Number, $"what this message tells is left out: {refusal.Message}");
            return state.WithGoals(line.Message);
        }
    });

    private void Warn(int line, string message) => Warnings.Add($"{path}:{line}: warning: {message}");

    private T At<T>(int line, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception bad) when (bad is FormatException or MessageRefusedException)
        {
            string hint = hasChanged ? "; the knowledge has changed" : "";
            throw new InvalidDataException($"{path}:{line}: cannot resume: {bad.Message}{hint}");
        }
    }
}
