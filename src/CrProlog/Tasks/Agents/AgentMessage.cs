using CrProlog.Agents;

namespace CrProlog;

/// <summary>
/// What an <see cref="Agent"/> is told at one time. The parts count in this order, and each may be empty.
/// </summary>
public sealed record AgentMessage
{
    /// <summary>
    /// Background facts to add to the knowledge, such as that there is a further object. They have held all along.
    /// </summary>
    public IReadOnlyList<Term> Learn { get; init; } = [];

    /// <summary>
    /// The actions that have happened since the last message, in order: the agent's own and any others that were seen.
    /// </summary>
    public IReadOnlyList<Term> Happened { get; init; } = [];

    /// <summary>The actions that were then tried, and were not executable.</summary>
    public IReadOnlyList<Term> Failed { get; init; } = [];

    /// <summary>The fluent literals seen to hold after that.</summary>
    public IReadOnlyList<Term> Observed { get; init; } = [];

    /// <summary>The literals of a goal to give up, or literals to keep no longer.</summary>
    public IReadOnlyList<Term> Drop { get; init; } = [];

    /// <summary>
    /// Literals that every plan must keep true until they are dropped. Restoring one comes before all goals.
    /// </summary>
    public IReadOnlyList<Term> Keep { get; init; } = [];

    /// <summary>The literals of a goal to adopt, or to give a new priority.</summary>
    public IReadOnlyList<Term> Goal { get; init; } = [];

    /// <summary>That goal's priority. Higher is more urgent; of equals the older goes first.</summary>
    public int Priority { get; init; }

    /// <summary>The fluent literals to answer in <see cref="AgentReply.Beliefs"/>.</summary>
    public IReadOnlyList<Term> Ask { get; init; } = [];

    /// <summary>
    /// Queries of the action language, such as <c>up after [grasp, lift]</c>, for <see cref="AgentReply.Answers"/>.
    /// </summary>
    public IReadOnlyList<string> Queries { get; init; } = [];

    /// <summary>Whether it leaves the knowledge, the history and the goals as they are.</summary>
    internal bool OnlyAsks =>
        Learn.Count + Happened.Count + Failed.Count + Observed.Count + Drop.Count + Keep.Count + Goal.Count == 0;

    /// <summary>
    /// Reads what a person types, such as <c>happened pack; observe -has_car; goal packed; priority 2</c>.
    /// </summary>
    /// <exception cref="FormatException">The text is no message.</exception>
    public static AgentMessage FromPhrases(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return MessageFormat.FromPhrases(text);
    }

    /// <summary>Reads a JSON object such as <c>{"happened": "pack", "observe": ["-has_car"]}</c>.</summary>
    /// <exception cref="FormatException">The text is no message.</exception>
    public static AgentMessage FromJson(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return MessageFormat.FromJson(json);
    }

    /// <summary>The message as one line of JSON.</summary>
    public string ToJson() => MessageFormat.Line(json => MessageFormat.WriteFields(json, this));
}

/// <summary>
/// The agent refuses a message, because it is malformed or nothing can explain it. The agent is as it was before.
/// </summary>
public sealed class MessageRefusedException : Exception
{
    internal MessageRefusedException(string message) : base(message)
    {
    }

    /// <summary>
    /// Whether it was understood, and no model fits it. Otherwise it is malformed or names something unknown.
    /// </summary>
    public bool IsContradiction { get; private init; }

    internal static MessageRefusedException Contradiction(string message) => new(message) { IsContradiction = true };
}
