using System.Collections.ObjectModel;
using System.Text.Json.Serialization;

namespace CrProlog;

/// <summary>What an explanation found.</summary>
public enum Finding
{
    /// <summary>There is no answer set, because some statements cannot hold together.</summary>
    Conflict,

    /// <summary>There is no answer set, because preferences beat every view.</summary>
    PreferencesCollide,

    /// <summary>The program has an answer.</summary>
    Consistent,

    /// <summary>The literal is in the answer.</summary>
    Holds,

    /// <summary>The literal, or the cr-rule, is not in the answer, but is in another.</summary>
    InAnotherAnswer,

    /// <summary>The literal is in no answer.</summary>
    InNoAnswer,

    /// <summary>The cr-rule is applied in the answer.</summary>
    Applied,

    /// <summary>No answer applies the cr-rule, because the program does with fewer cr-rules or at a lower cost.</summary>
    Unneeded,

    /// <summary>No answer applies the cr-rule, because it cannot be applied or does nothing to restore consistency.</summary>
    CannotHelp,

    /// <summary>No answer applies the cr-rule, because of a preference.</summary>
    Beaten,

    /// <summary>There is no answer set, and the reason was not found within <see cref="ExplainOptions.MaxWork"/>.</summary>
    Unexplained,

    /// <summary>The goal has a plan.</summary>
    HasPlan,

    /// <summary>It is proven that the goal has no plan.</summary>
    NoPlan,

    /// <summary>No plan for a timed task was found, but there may be one.</summary>
    NoPlanFound,
}

/// <summary>An answer, with what <c>#show</c> hides of it.</summary>
public sealed class AnswerDetails
{
    /// <summary>The details from their properties, as a serialiser needs them.</summary>
    [JsonConstructor]
    public AnswerDetails(long? number, Answer answer, IReadOnlyList<Term> allLiterals, IReadOnlyList<Term> assumed) =>
        (Number, Answer, AllLiterals, Assumed) = (number, answer, allLiterals, assumed);

    /// <summary>Its place in the list of answers, from 1; null if it was searched for directly.</summary>
    public long? Number { get; }

    /// <summary>The shown literals, the support and the costs.</summary>
    public Answer Answer { get; }

    /// <summary>Every literal of the answer set.</summary>
    public IReadOnlyList<Term> AllLiterals { get; }

    /// <summary>The literals that applied cr-rules have in their heads.</summary>
    public IReadOnlyList<Term> Assumed { get; }
}

/// <summary>The reply to one question put to the <see cref="Explainer"/>. It is immutable.</summary>
public sealed class Explanation
{
    /// <summary>What was found.</summary>
    public Finding Finding { get; init; }

    /// <summary>The finding, in English. The wording may change between versions.</summary>
    public string Summary { get; init; } = "";

    /// <summary>The roots of the argument.</summary>
    public IReadOnlyList<ExplanationNode> Reasons { get; init; } = [];

    /// <summary>The answer that it speaks of, then the one that it is compared with, if any.</summary>
    public IReadOnlyList<AnswerDetails> Answers { get; init; } = [];

    /// <summary>
    /// Statements that leave no view, whichever of the other statements are kept; without any one of them that is no longer so.
    /// For a cr-rule, it is the conflict that arises without the rule or with it. Empty if the finding rests on no conflict.
    /// </summary>
    public IReadOnlyList<RuleInstance> Conflict { get; init; } = [];

    /// <summary>Smallest sets of constraints and facts, or failing those of any statements, without which there is an answer.</summary>
    public IReadOnlyList<IReadOnlyList<RuleInstance>> Repairs { get; init; } = [];

    /// <summary>Whether there may be further repairs of the same size.</summary>
    public bool HasMoreRepairs { get; init; }

    /// <summary>Each way in which the explanation was cut short, in English.</summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>Whether there are no <see cref="Caveats"/>.</summary>
    public bool IsComplete => Caveats.Count == 0;

    /// <summary>The text of each input, by the name that <see cref="RuleInstance.File"/> gives.</summary>
    public IReadOnlyDictionary<string, string> Sources { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>What looked suspicious while grounding.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    /// <summary>The <see cref="Summary"/>.</summary>
    public override string ToString() => Summary;
}
