using System.Collections.ObjectModel;
using CrProlog.Cli.Explanations;

namespace CrProlog.Cli.Html;

/// <summary>Everything on one page. All strings are plain text, and a part that is left empty does not appear.</summary>
internal sealed record Report(string Headline)
{
    /// <summary>Whether the headline is bad news, such as that there is no answer.</summary>
    public bool IsNegative { get; init; }

    /// <summary>Lines that go on from the headline.</summary>
    public IReadOnlyList<string> Details { get; init; } = [];

    /// <summary>Warnings below the headline, such as that the result is incomplete.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public string AnswersHeading { get; init; } = "Answers";

    public IReadOnlyList<AnswerColumn> Answers { get; init; } = [];

    /// <summary>The diagnoses now, and after each result of the next few measurements.</summary>
    public DecisionNode? Decisions { get; init; }

    public Policy? Policy { get; init; }

    public IReadOnlyList<SurpriseRow> Surprises { get; init; } = [];

    /// <summary>The actions of a timed plan.</summary>
    public IReadOnlyList<ScheduledAction> Schedule { get; init; } = [];

    public IReadOnlyList<Timeline> Timelines { get; init; } = [];

    public IReadOnlyList<PreferenceArrow> Preferences { get; init; } = [];

    public IReadOnlyList<Argument> Arguments { get; init; } = [];

    /// <summary>Whether the arguments are the point of the page, and so come first.</summary>
    public bool LeadsWithArguments { get; init; }

    public string RepairsHeading { get; init; } = "";

    public IReadOnlyList<IReadOnlyList<RuleInstance>> Repairs { get; init; } = [];

    /// <summary>The text of each file, by name.</summary>
    public IReadOnlyDictionary<string, string> Sources { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The statements to mark in the source.</summary>
    public IReadOnlyList<RuleInstance> Conflict { get; init; } = [];
}

/// <summary>One answer, plan or binding.</summary>
internal sealed record AnswerColumn(string Title, IReadOnlyList<string> Items)
{
    /// <summary>Whether the order of the items matters, as in a plan, so that they are listed and not compared.</summary>
    public bool IsSequence { get; init; }

    public IReadOnlyList<string> Support { get; init; } = [];

    public IReadOnlyList<long> Costs { get; init; } = [];
}

internal sealed record Timeline(string Title, IReadOnlyList<TimelineStep> Steps);

/// <summary>A state, and the actions that lead from it to the next. A fluent that it does not list is unknown there.</summary>
internal sealed record TimelineStep(string Label, IReadOnlyList<FluentValue> Fluents, IReadOnlyList<TimelineAction> Actions)
{
    public IReadOnlyList<string> Situations { get; init; } = [];
}

internal sealed record FluentValue(string Name, bool Holds, bool IsAssumed = false);

internal sealed record TimelineAction(string Name, bool IsAssumed = false);

internal sealed record PreferenceArrow(string Better, string Worse, bool HoldsEverywhere);

/// <summary>A titled explanation.</summary>
internal sealed record Argument(string Title, Outline Outline);
