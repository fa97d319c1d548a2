using System.Collections.Immutable;
using CrProlog.Agents;

namespace CrProlog;

/// <summary>
/// An <see cref="Agent"/> with a file that stores each message it accepts. After a restart or a kill, a new agent goes
/// on from there with the same beliefs, goals and plan. While it is open, tell the agent things only through it.
/// </summary>
public sealed class AgentHistory : IDisposable
{
    private readonly Agent agent;
    private readonly HistoryFile file;
    private Checksum? unnotedKnowledge;
    private Checksum lines;
    private CheckpointSeries? checkpoints;

    private AgentHistory(Agent agent, HistoryFile file)
    {
        StoredHistory stored = new(file, agent.State);
        (AgentState state, ImmutableList<AgentMessage> kept, checkpoints) = stored.Resume();
        file.Mend();
        agent.Restore(state, kept);
        this.agent = agent;
        this.file = file;
        lines = stored.End;
        unnotedKnowledge = stored.HasSameKnowledge ? null : stored.Knowledge;
        Count = stored.Messages.Count();
        Warnings = stored.Warnings.AsReadOnly();
    }

    /// <summary>The number of stored messages.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// What opening it found, such as that the knowledge has changed or that the last line was cut off.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Opens or creates a file, locks it, and brings a new agent up to it. After an exception both are as they were.
    /// </summary>
    /// <exception cref="IOException">The file cannot be opened, or is in use.</exception>
    /// <exception cref="InvalidDataException">It is no history, or it does not fit the agent's knowledge.</exception>
    /// <exception cref="ArgumentException">The agent has been told something.</exception>
    public static AgentHistory Open(string path, Agent agent, CancellationToken cancellationToken = default)
    {
        RequireNew(agent);
        HistoryFile file = new(path, FileAccess.ReadWrite);
        try
        {
            return agent.Change(() => new AgentHistory(agent, file), cancellationToken);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Goes through a file without changing it or the agent. Each reply has the surprise and the goals achieved, the
    /// plan if one was stored, and the beliefs about every fluent that the history names.
    /// </summary>
    /// <inheritdoc cref="Open"/>
    public static IEnumerable<(AgentMessage Message, AgentReply Reply)> Review(string path, Agent agent,
        CancellationToken cancellationToken = default)
    {
        RequireNew(agent);
        using HistoryFile file = new(path, FileAccess.Read);
        return Replies(agent.Change(() => new StoredHistory(file, agent.State), cancellationToken));

        IEnumerable<(AgentMessage, AgentReply)> Replies(StoredHistory stored)
        {
            using IEnumerator<(AgentMessage, AgentReply)> replies = stored.Review().GetEnumerator();
            while (agent.Change(replies.MoveNext, cancellationToken)) yield return replies.Current;
        }
    }

    /// <summary>
    /// Tells the agent a message, and returns once that is on the disk. After any exception the agent is as it was.
    /// </summary>
    /// <exception cref="MessageRefusedException">
    /// The message names something unknown, or contradicts the history.
    /// </exception>
    /// <exception cref="IOException">It cannot be stored.</exception>
    public AgentReply Tell(AgentMessage message, CancellationToken cancellationToken = default) => agent.Change(() =>
    {
        AgentReply reply = agent.Tell(message, cancellationToken);
        Store(message);
        return reply;
    }, cancellationToken);

    /// <summary>Closes the file.</summary>
    public void Dispose() => file.Dispose();

    private static void RequireNew(Agent agent)
    {
        ArgumentNullException.ThrowIfNull(agent);
        if (!agent.IsNew) throw new ArgumentException(
            "A stored history needs an agent that has not been told anything.", nameof(agent));

        // A start that the deadline has paused must end, since a file is read without a deadline.
        agent.Restore(agent.State, []);
    }

    private void Store(AgentMessage message)
    {
        AgentState state = agent.State;
        List<string> added = unnotedKnowledge is { } knowledge ? [StoredLine.OfKnowledge(knowledge)] : [];
        added.Add(StoredLine.OfMessage(message, agent.Kept.IsEmpty ? state.Agenda : null));
        Checksum Sum() => added.Aggregate(lines, (sum, line) => sum.With(line));

        // A series whose checkpoint may not have reached the disk cannot go on.
        (CheckpointSeries? series, checkpoints) = (checkpoints, null);
        if (series?.Knowledge != state.Knowledge) series = new CheckpointSeries(state.Knowledge);
        if (agent.Kept.IsEmpty && series.IsBehind(state.Belief))
            added.Add(StoredLine.OfCheckpoint(series.Write(state, Sum())));
        file.Append(added, StoredLine.VersionFor(message, state.Agenda));
        (checkpoints, lines, unnotedKnowledge) = (series, Sum(), null);
        Count++;
    }
}
