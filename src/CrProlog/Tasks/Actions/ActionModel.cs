using System.Text.Json.Serialization;

namespace CrProlog;

/// <summary>An action at its place in a history.</summary>
/// <param name="Action">What happened.</param>
/// <param name="Step">The number of steps before it.</param>
/// <param name="IsAssumed">Whether nobody recorded it, so that it is there only because the facts need it.</param>
public sealed record Occurrence(Term Action, int Step, bool IsAssumed);

/// <summary>One model of an action description: a way that things may have gone.</summary>
public sealed class ActionModel
{
    /// <summary>A model with these parts, such as one that was stored.</summary>
    [JsonConstructor]
    public ActionModel(IReadOnlyList<Occurrence> path, IReadOnlyList<IReadOnlyList<Term>> states,
        IReadOnlyDictionary<Term, int> situations) =>
        (Path, States, Situations) = (path, states, situations);

    /// <summary>The actual path, in order.</summary>
    public IReadOnlyList<Occurrence> Path { get; }

    /// <summary>The fluents that hold initially and after each action; the others are false.</summary>
    public IReadOnlyList<IReadOnlyList<Term>> States { get; }

    /// <summary>For each situation, the number of actions before it.</summary>
    public IReadOnlyDictionary<Term, int> Situations { get; }

    /// <summary>
    /// In the answer to a query such as <c>heads after [toss]</c>: how its actions turn out in this model. Only
    /// sequences with an action that has several outcomes are listed.
    /// </summary>
    public IReadOnlyList<Supposition> Suppositions { get; init => field = value ?? []; } = [];
}

/// <summary>Actions that a query supposes to be done, with one run of their outcomes.</summary>
/// <param name="situation">The value of <see cref="Situation"/>.</param>
/// <param name="actions">The value of <see cref="Actions"/>.</param>
/// <param name="states">The value of <see cref="States"/>.</param>
public sealed class Supposition(Term? situation, IReadOnlyList<Term> actions, IReadOnlyList<IReadOnlyList<Term>> states)
{
    /// <summary>Where the actions start; null for the present.</summary>
    public Term? Situation => situation;

    /// <summary>The actions, in order.</summary>
    public IReadOnlyList<Term> Actions => actions;

    /// <summary>
    /// The true fluents at first and after each action. The list ends before an action that is not executable.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Term>> States => states;
}

/// <summary>The result of asking an action description.</summary>
public sealed class Entailment
{
    /// <summary>
    /// A result with these parts, such as one that was stored. With both models it is always complete.
    /// </summary>
    [JsonConstructor]
    public Entailment(ActionModel? example, ActionModel? counterexample, bool isComplete, int horizon, bool usedSearch)
    {
        (Example, Counterexample, Horizon, UsedSearch) = (example, counterexample, horizon, usedSearch);
        Verdict = (example, counterexample) switch
        {
            (null, null) => Verdict.Inconsistent,
            (null, _) => Verdict.No,
            (_, null) => Verdict.Yes,
            _ => Verdict.Unknown,
        };
        IsComplete = isComplete || Verdict == Verdict.Unknown;
    }

    /// <summary>Yes if the query is true in every model, no if it is false in every one.</summary>
    public Verdict Verdict { get; }

    /// <summary>Whether no model longer than <see cref="Horizon"/> could change the verdict.</summary>
    public bool IsComplete { get; }

    /// <summary>The length of the longest paths considered.</summary>
    public int Horizon { get; }

    /// <summary>
    /// False when evaluating the description was enough, as it is with an explicit path from a known initial state.
    /// </summary>
    public bool UsedSearch { get; }

    /// <summary>A model in which the query is true, if there is one.</summary>
    public ActionModel? Example { get; }

    /// <summary>A model in which the query is false, if there is one.</summary>
    public ActionModel? Counterexample { get; }
}

/// <summary>Bounds for reasoning about actions.</summary>
public sealed record ActionOptions
{
    /// <summary>
    /// The most actions in a model's path, up to 100,000. Null, the default, allows 12 more than the facts plainly
    /// need. Fewer are searched when that is proven to be enough.
    /// </summary>
    public int? Horizon
    {
        get;
        init => field = value is { } horizon ? Bounded(horizon) : null;
    }

    /// <summary>The most actions in a plan, up to 100,000. The default is 50.</summary>
    public int MaxSteps
    {
        get;
        init => field = Bounded(value);
    } = 50;

    /// <summary>A number of actions, if it is within the range that every such bound has.</summary>
    internal static int Bounded(int value) =>
        value is >= 0 and <= 100_000 ? value : throw new ArgumentOutOfRangeException(nameof(value));
}
