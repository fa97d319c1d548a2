using System.Collections.Immutable;
using System.Diagnostics;
using CrProlog.Agents;
using CrProlog.Collections;
using CrProlog.Diagrams;

namespace CrProlog;

/// <summary>
/// The observe-think-act loop. Tell it what happened and what was seen; it explains any surprise, picks a goal, and
/// says what to do next. Without a deadline, the same messages always give the same replies. One agent serves one
/// thread at a time.
/// </summary>
public sealed partial class Agent
{
    private readonly Budget budget;
    private readonly TimeSpan? timeAllowed;
    private AgentState first;
    private long deadline;

    // What a deadline has interrupted: starting, taking in the first of the kept messages, or else deciding.
    private PausableWork? unfinished;

    /// <summary>
    /// An agent whose knowledge is an action description or a PDDL task. Its history starts with the description's
    /// facts.
    /// </summary>
    /// <exception cref="MessageRefusedException">
    /// Those facts have no model, or the options name an action that there is not.
    /// </exception>
    public Agent(ActionDescription description, AgentOptions? options = null,
        CancellationToken cancellationToken = default)
        : this(new Budget((description ?? throw new ArgumentNullException(nameof(description))).Limits,
            cancellationToken),
            budget => new DescriptionKnowledge(description.WithoutNumbers(), options ?? new(), budget))
    {
    }

    /// <summary>
    /// An agent whose knowledge is a CR-Prolog or SPARC program over <c>h/2</c> and <c>o/2</c>, or <c>holds/2</c> and
    /// <c>occurs/2</c>. The agent supplies <c>obs</c>, <c>hpd/2</c>, <c>now/1</c> and the steps.
    /// </summary>
    /// <exception cref="MessageRefusedException">
    /// The program has no answer set, or cannot hear what the agent tells it.
    /// </exception>
    public Agent(LogicProgram program, AgentOptions? options = null, CancellationToken cancellationToken = default)
        : this(new Budget((program ?? throw new ArgumentNullException(nameof(program))).Limits, cancellationToken),
            budget => new ProgramKnowledge(program, [], options ?? new(), budget))
    {
    }

    private Agent(Budget budget, Func<Budget, Knowledge> read)
    {
        this.budget = budget;
        long start = Stopwatch.GetTimestamp();
        Knowledge knowledge = read(budget);
        timeAllowed = knowledge.Options.Deadline;
        Warnings = knowledge.Warnings.AsReadOnly();
        first = State = AgentState.Unstarted(knowledge);
        SetDeadline(start);
        TryStart();
    }

    /// <summary>
    /// What to know about how the agent takes its knowledge, such as a rule that makes each message cost more than the
    /// last.
    /// </summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    internal AgentState State { get; private set; }

    internal bool IsNew => (ReferenceEquals(State, first) || !State.HasStarted) && Kept.IsEmpty;

    /// <summary>The messages that a deadline has left to be taken in, the oldest first.</summary>
    internal ImmutableList<AgentMessage> Kept { get; private set; } = [];

    /// <summary>Takes a message in. After any exception, cancellation included, the agent is as it was.</summary>
    /// <exception cref="MessageRefusedException">
    /// The message names something unknown, or contradicts the history.
    /// </exception>
    public AgentReply Tell(AgentMessage message, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(message);
        cancellationToken.ThrowIfCancellationRequested();
        SetDeadline(Stopwatch.GetTimestamp());
        AgentState.CheckForm(message);
        if (Kept.Append(message).All(one => State.FactsIn(one) is [])) State.Read(message);
        State.CheckDrop(message, Kept);
        return Change(() => Reply(message), cancellationToken);
    }

    /// <summary>Runs work that sets the agent's state, and takes that back if the work throws.</summary>
    internal T Change<T>(Func<T> work, CancellationToken cancellation)
    {
        (AgentState state, ImmutableList<AgentMessage> kept) = (State, Kept);
        budget.Cancellation = cancellation;
        try
        {
            return work();
        }
        catch (Exception failure)
        {
            Restore(state, kept);
            if (failure is DiagramOverflowException) throw LimitReachedException.Memory(budget.Limits);
            throw;
        }
    }

    internal void Restore(AgentState state, ImmutableList<AgentMessage> kept)
    {
        Abandon();
        (State, Kept) = (state, kept);
    }

    private void SetDeadline(long start)
    {
        if (timeAllowed is { } time) deadline = start + (long)(Math.Min(time.TotalSeconds, 1e8) * Stopwatch.Frequency);
    }

    /// <summary>Works out the belief before any message. False if the deadline came first.</summary>
    private bool TryStart()
    {
        if (State.HasStarted) return true;
        if (RunUntilDeadline(State.Started) is not { } started) return false;
        first = State = started;
        return true;
    }

    private void Abandon()
    {
        unfinished?.Abandon();
        unfinished = null;
    }

    private AgentReply Reply(AgentMessage message)
    {
        // What is being decided is out of date once there is news.
        if (State.HasStarted && Kept.IsEmpty && !message.OnlyAsks) Abandon();
        bool isDeciding = State.HasStarted && unfinished is not null;
        if (!message.OnlyAsks || (Kept.IsEmpty && !isDeciding)) Kept = Kept.Add(message);
        if (!TryStart()) return Report(null, Verdicts.None);
        while (!Kept.IsEmpty)
        {
            if (!TakeInFirst(isCurrent: Kept.Count == 1 && ReferenceEquals(Kept[0], message)))
                return Report(null, Verdicts.None);
        }

        AgentState state = State;
        Verdicts verdicts = Verdicts.None;
        if (message.Ask.Count + message.Queries.Count > 0)
        {
            Abandon();
            Verdicts Answer() => new(state.Answer(message.Ask), state.Answer(message.Queries));
            if (RunUntilDeadline(Answer) is not { } answers)
            {
                Abandon();
                return Report(null, Verdicts.None);
            }
            verdicts = answers;
        }
        Decision? decision = RunUntilDeadline(() => Decision.Of(state));
        if (decision is not null) State = state.Pursuing(decision);
        return Report(decision, verdicts);
    }

    /// <summary>
    /// False if the deadline came first. An earlier message can no longer be refused to its sender, so it is dropped.
    /// </summary>
    private bool TakeInFirst(bool isCurrent)
    {
        (AgentState state, AgentMessage message) = (State, Kept[0]);
        try
        {
            if (RunUntilDeadline(() => state.WithReport(message, explains: true).WithGoals(message)) is not { } next)
                return false;
            State = next;
        }
        catch (MessageRefusedException refusal) when (!isCurrent)
        {
            unfinished = null;
            Findings findings = state.Findings with { Dropped = [.. state.Findings.Dropped, refusal.Message] };
            State = state with { Findings = findings };
        }
        Kept = Kept.RemoveAt(0);
        return true;
    }

    /// <summary>
    /// Does a piece of work, or goes on with it if a deadline has interrupted it. Null if this one does.
    /// </summary>
    private T? RunUntilDeadline<T>(Func<T> work) where T : class
    {
        if (timeAllowed is null) return work();
        unfinished ??= new PausableWork(budget, work);
        var result = (T?)unfinished.RunUntil(deadline);
        if (result is not null) unfinished = null;
        return result;
    }

    private AgentReply Report(Decision? decision, Verdicts verdicts)
    {
        // Work that is paused will hand back the findings that it started from, so those wait for it.
        Findings findings = Kept.IsEmpty ? State.Findings : Findings.None;
        if (Kept.IsEmpty) State = State with { Findings = Findings.None };
        int step = State.Belief.History.Step + Kept.Sum(message => message.Happened.Count);
        return AgentReply.Of(step, findings, decision, verdicts);
    }
}
