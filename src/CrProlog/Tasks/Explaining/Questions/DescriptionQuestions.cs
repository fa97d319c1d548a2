using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Explaining;

/// <summary>Why an action description has no model, or else one model that it has.</summary>
internal sealed class DescriptionQuestions(ActionDescription description, ExplainOptions options, Budget budget)
{
    private readonly Domain domain = description.History.Domain;
    private readonly DescriptionWording wording = new(description.History.Domain);
    private readonly List<string> caveats = [];

    public Explanation Explain()
    {
        if (description.HasGoal || options.Goal is not null)
        {
            if (description.Branches) throw new NotSupportedException("this goal calls for a policy; 'plan' says why it has none");
            GoalQuestions questions = new(description, options, budget);
            if (questions.HasModel) return questions.Explain();
            if (description.HasGoal) throw new NotSupportedException("no initial state fits what this problem says about it");
        }
        Budget required = budget.Child();
        ModelSpace whole = new(description.History, options.Horizon, required);
        if (whole.Find())
            return Conclude(Finding.Consistent, "The description is consistent. This is one of its models.", Steps(whole.Read()));

        OptionalSearches searches = new(budget, required, options, caveats);
        DescriptionConflict conflict = new(whole, options.Horizon);
        searches.Run(allowed => conflict.Minimise(options.IsExhaustive, allowed),
            "the conflict is real, but may have statements that it does not need");
        string tried = $"Only paths of up to {Prose.Count(conflict.Length, "action")} were tried";
        if (!whole.IsComplete) caveats.Add($"{tried}; a longer one may be a model's.");
        else if (!conflict.IsProven) caveats.Add($"{tried} for the conflict. The whole description has no model of any length.");

        List<GroundStatement> members = conflict.Members.FindAll(member => !(conflict.TakesOrderAsGiven && member.Fact is Precedes));
        List<ExplanationNode> reasons = Arrange(members, conflict.TakesOrderAsGiven);
        searches.Run(allowed => reasons.AddRange(new MissingCauses(domain, members, allowed).Explain()),
            "it is not shown which laws could have helped");
        List<GroundStatement> written = members.FindAll(member => !DescriptionWording.IsImplied(member));
        List<GroundStatement> repairs = [];
        bool foundAll = false;
        if (options.MaxRepairs > 0)
            searches.Run(allowed => foundAll = FindRepairs(written, repairs, allowed), "the search for repairs did not finish");

        string cause = members.Count == 1 ? "this statement cannot hold" : "these statements cannot hold together";
        bool hasMoreRepairs = !foundAll || conflict.TakesOrderAsGiven;
        return Conclude(Finding.Conflict, $"No model: {cause}.", reasons, written, repairs, hasMoreRepairs);
    }

    private static IEnumerable<ExplanationNode> Steps(ActionModel model)
    {
        ILookup<int, Term> situations = model.Situations.ToLookup(entry => entry.Value, entry => entry.Key);
        ExplanationNode path = Prose.Remark("its states and actions");
        foreach ((int position, IReadOnlyList<Term> state) in model.States.Index())
        {
            string label = situations.Contains(position) ? $"{string.Join(", ", situations[position])}: " : "";
            path.Add(Prose.Remark($"{label}{{{string.Join(", ", state)}}}"));
            if (position == model.Path.Count) break;
            (Term action, _, bool isAssumed) = model.Path[position];
            if (isAssumed) path.Add(new ExplanationNode(NodeKind.Assumed, $"{action} is assumed", action));
            else path.Add(new ExplanationNode(NodeKind.Fact, $"{action} is recorded", action));
        }
        return [path];
    }

    private List<ExplanationNode> Arrange(List<GroundStatement> members, bool takesOrderAsGiven)
    {
        List<GroundStatement> facts = members.FindAll(member => member.Fact is not null);
        List<GroundStatement> laws = members.FindAll(member => member.Fact is null);
        string clash = facts.Count == 1 ? "this fact cannot be true" : "these facts cannot all be true";
        if (takesOrderAsGiven) clash += ", given the order of the situations";
        List<ExplanationNode> reasons = [];
        if (facts.Count > 0) reasons.Add(new ExplanationNode(NodeKind.Contradiction, clash).Add(facts.Select(wording.Node)));
        string heading = facts.Count > 0 ? "since the laws say" : "no state obeys these laws";
        if (laws.Count > 0) reasons.Add(Prose.Remark(heading).Add(laws.Select(wording.Node)));
        return reasons;
    }

    /// <summary>
    /// Finds single facts and constraints without which there is a model, and returns whether those are all the smallest repairs.
    /// The order of the situations is a description's clock, so it comes last.
    /// </summary>
    private bool FindRepairs(List<GroundStatement> members, List<GroundStatement> repairs, Budget allowed)
    {
        IEnumerable<GroundStatement> candidates = members.Where(member => member.Effects is []).OrderBy(member => member.Fact is Precedes);
        foreach (GroundStatement candidate in candidates)
        {
            if (repairs.Count == options.MaxRepairs) return false;
            IEnumerable<GroundStatement> rest = domain.Statements.Where(statement => !ReferenceEquals(statement, candidate));
            HistoryFacts history = Subdescription.Of(domain, rest, groups: [], domain.IsClosed, allowed);
            if (new ModelSpace(history, options.Horizon, allowed).Find()) repairs.Add(candidate);
        }
        return repairs.Count > 0;
    }

    private Explanation Conclude(Finding finding, string summary, IEnumerable<ExplanationNode> reasons,
        List<GroundStatement>? conflict = null, List<GroundStatement>? repairs = null, bool hasMoreRepairs = false)
    {
        IEnumerable<SourceText> files = domain.Statements.Select(statement => statement.Place.Source).DistinctBy(file => file.Name);
        return new Explanation
        {
            Finding = finding,
            Summary = summary,
            Reasons = [.. reasons],
            Conflict = [.. (conflict ?? []).Select(wording.Quote)],
            Repairs = [.. (repairs ?? []).Select(IReadOnlyList<RuleInstance> (repair) => [wording.Quote(repair)])],
            HasMoreRepairs = hasMoreRepairs,
            Caveats = [.. caveats],
            Sources = files.ToDictionary(file => file.Name, file => file.Text).AsReadOnly(),
        };
    }
}
