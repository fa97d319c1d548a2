using System.Globalization;
using CrProlog.Cli.Explanations;

namespace CrProlog.Cli.Html;

/// <summary>Turns the explanations of a logic program into the parts of a page.</summary>
internal static class ProgramReport
{
    public const int PageLines = 1500;

    /// <summary>For a page that gives a conflict although nobody asked for one.</summary>
    public const long WorkForConflict = 8_000_000;

    public static Report Of(Explanation explanation, bool isFull = false)
    {
        Outline outline = Outline.Of(explanation.Reasons, isFull ? null : PageLines);
        bool hasNoAnswer = explanation.Finding is Finding.Conflict or Finding.PreferencesCollide or Finding.Unexplained;
        return new Report(explanation.Summary)
        {
            IsNegative = hasNoAnswer || explanation.Finding is Finding.NoPlan or Finding.NoPlanFound,
            Notes = [.. explanation.Caveats.Select(caveat => $"Incomplete. {caveat}")],
            Answers = [.. explanation.Answers.Select(details => Column(details.Title(), details.Answer))],
            Timelines = [.. explanation.Answers.Select(TimelineOf).OfType<Timeline>()],
            Preferences = Edges(hasNoAnswer ? [CitedPreferences(explanation)] : [.. explanation.Answers.Select(PreferencesOf)]),
            Arguments = outline.Roots.Count == 0 ? [] : [new Argument("", outline)],
            LeadsWithArguments = true,
            RepairsHeading = explanation.RepairsHeading(),
            Repairs = explanation.Repairs,
            Sources = explanation.Sources,
            Conflict = explanation.Conflict,
        };
    }

    public static AnswerColumn Column(string title, Answer answer) => new(title, [.. answer.Literals.Select(literal => literal.ToString())])
    {
        Support = [.. answer.Applied.Select(name => name.ToString())],
        Costs = answer.Costs,
    };

    public static List<(string Better, string Worse)> Preferences(IEnumerable<Term> literals) =>
        [.. literals.Where(literal => literal is { Name: "prefer", IsNegated: false, Arguments.Count: 2 })
            .Select(literal => (literal.Arguments[0].ToString(), literal.Arguments[1].ToString())).Distinct()];

    public static List<PreferenceArrow> Edges(IReadOnlyList<List<(string Better, string Worse)>> ofEachAnswer) =>
        [.. ofEachAnswer.SelectMany(pairs => pairs).CountBy(pair => pair)
            .Select(pair => new PreferenceArrow(pair.Key.Better, pair.Key.Worse, pair.Value == ofEachAnswer.Count))];

    /// <summary>
    /// Reads <c>h(F,T)</c>, <c>holds(F,T)</c>, <c>o(A,T)</c> and <c>occurs(A,T)</c> with a number for T; null without any.
    /// </summary>
    public static Timeline? TimelineOf(AnswerDetails details)
    {
        HashSet<Term> assumed = [.. details.Assumed];
        SortedDictionary<long, (List<FluentValue> Fluents, List<TimelineAction> Actions)> steps = [];
        foreach (Term literal in details.AllLiterals)
        {
            bool isFluent = literal.Name is "h" or "holds", isAction = literal is { Name: "o" or "occurs", IsNegated: false };
            if (!(isFluent || isAction) || literal.Arguments is not [var what, { Kind: TermKind.Number } time]) continue;
            if (!steps.TryGetValue(time.AsNumber(), out var step)) steps[time.AsNumber()] = step = ([], []);
            bool isAssumed = assumed.Contains(literal);
            if (isAction) step.Actions.Add(new TimelineAction(what.ToString(), isAssumed));
            else if (Negated(what) is not { } positive) step.Fluents.Add(new FluentValue(what.ToString(), !literal.IsNegated, isAssumed));
            else if (!literal.IsNegated) step.Fluents.Add(new FluentValue(positive.ToString(), false, isAssumed));
        }
        if (steps.Count == 0) return null;
        IEnumerable<TimelineStep> columns =
            steps.Select(step => new TimelineStep(step.Key.ToString(CultureInfo.InvariantCulture), step.Value.Fluents, step.Value.Actions));
        return new Timeline(details.Title(), [.. columns]);
    }

    /// <summary>The f of <c>-f</c> or <c>neg(f)</c>; null for any other term.</summary>
    private static Term? Negated(Term fluent)
    {
        if (fluent.IsNegated) return fluent.Negate();
        return fluent is { Name: "neg", Arguments: [var inner] } ? inner : default(Term?);
    }

    private static List<(string Better, string Worse)> PreferencesOf(AnswerDetails details) => Preferences(details.AllLiterals);

    private static List<(string Better, string Worse)> CitedPreferences(Explanation explanation)
    {
        IEnumerable<ExplanationNode> present = Outline.Heights(explanation.Reasons).Keys.Where(node => node.Kind != NodeKind.Absent);
        return Preferences(present.Select(node => node.Literal).OfType<Term>());
    }
}
