using System.Collections.ObjectModel;
using CrProlog.Agents;

namespace CrProlog;

/// <summary>What an <see cref="Agent"/> makes of a message.</summary>
public sealed class AgentReply
{
    /// <summary>
    /// The number of recorded actions so far, and for a program also of the steps that passed without one.
    /// </summary>
    public int Step { get; init; }

    /// <summary>
    /// Empty unless the message was a surprise. Each covers the whole history, and so replaces any given earlier.
    /// </summary>
    public IReadOnlyList<Diagnosis> Explanations { get; init; } = [];

    /// <summary>Whether there are further explanations than those listed.</summary>
    public bool HasMoreExplanations { get; init; }

    /// <summary>
    /// Empty unless the message was a surprise. Each distinct explanation of that surprise alone, the likeliest first.
    /// </summary>
    public IReadOnlyList<Cause> Causes { get; init; } = [];

    /// <summary>Whether there may be further causes than the hundred listed.</summary>
    public bool HasMoreCauses { get; init; }

    /// <summary>
    /// For each literal that was asked: yes if it holds in every believed model, no if in none, and else unknown.
    /// </summary>
    public IReadOnlyDictionary<Term, Verdict> Beliefs { get; init; } = ReadOnlyDictionary<Term, Verdict>.Empty;

    /// <summary>The same for each of the <see cref="AgentMessage.Queries"/>, by its text.</summary>
    public IReadOnlyDictionary<string, Verdict> Answers { get; init; } = ReadOnlyDictionary<string, Verdict>.Empty;

    /// <summary>The goals that now hold. The agent no longer pursues them.</summary>
    public IReadOnlyList<IReadOnlyList<Term>> Achieved { get; init; } = [];

    /// <summary>
    /// The more urgent goals that have no plan within <see cref="AgentOptions.MaxSteps"/>. They are tried again next
    /// time.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Term>> Blocked { get; init; } = [];

    /// <summary>The most urgent goal that has a plan; empty if none has.</summary>
    public IReadOnlyList<Term> Goal { get; init; } = [];

    /// <summary>The actions still to do for that goal, if each has the outcome that is hoped for.</summary>
    public IReadOnlyList<Term> Plan { get; init; } = [];

    /// <summary>Whether the plan is new, and not what is left of the last one.</summary>
    public bool Replanned { get; init; }

    /// <summary>
    /// The literals that the plan counts on, although they are not known. Empty unless the agent explores.
    /// </summary>
    public IReadOnlyList<Term> Assuming { get; init; } = [];

    /// <summary>The events or cr-rules that the plan counts on. Empty unless the agent hopes.</summary>
    public IReadOnlyList<Term> Hoping { get; init; } = [];

    /// <summary>
    /// The fluents to observe before the next step: an outcome that it depends on, or what it assumes or hopes.
    /// </summary>
    public IReadOnlyList<Term> Look { get; init; } = [];

    /// <summary>
    /// The action to do now, which is executable in every believed model. Report it in
    /// <see cref="AgentMessage.Happened"/> once it is done.
    /// </summary>
    public Term? Next => Plan.Count > 0 && Look.Count == 0 ? Plan[0] : (Term?)null;

    /// <summary>
    /// Whether the <see cref="AgentOptions.Deadline"/> cut the reply short. It then has no plan, and may lack the rest.
    /// </summary>
    public bool IsIncomplete { get; init; }

    /// <summary>Why messages that were kept past their deadline have now been refused.</summary>
    public IReadOnlyList<string> Dropped { get; init; } = [];

    /// <param name="step">The step that the history has reached.</param>
    /// <param name="findings">What the messages have brought.</param>
    /// <param name="decision">Null if there was no time for one.</param>
    /// <param name="verdicts">The answers to what was asked.</param>
    internal static AgentReply Of(int step, Findings findings, Decision? decision, Verdicts verdicts)
    {
        Decision made = decision ?? new();
        return new AgentReply
        {
            Step = step,
            Explanations = [.. findings.Surprise?.Explanations ?? []],
            HasMoreExplanations = findings.Surprise?.HasMoreExplanations ?? false,
            Causes = [.. findings.Surprise?.Causes ?? []],
            HasMoreCauses = findings.Surprise?.HasMoreCauses ?? false,
            Beliefs = verdicts.OfLiterals.AsReadOnly<Term, Verdict>(),
            Answers = verdicts.OfQueries.AsReadOnly<string, Verdict>(),
            Achieved = [.. findings.Achieved.Select(Array.AsReadOnly)],
            Blocked = [.. made.Blocked.Select(Array.AsReadOnly)],
            Goal = [.. made.Goal],
            Plan = [.. made.Plan],
            Replanned = made.IsNew,
            Assuming = [.. made.Assuming],
            Hoping = [.. made.Hoping],
            Look = [.. made.Look],
            IsIncomplete = decision is null,
            Dropped = [.. findings.Dropped],
        };
    }
}
