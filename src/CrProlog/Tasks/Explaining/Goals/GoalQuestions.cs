using System.Globalization;
using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Planning;
using CrProlog.Transitions;

namespace CrProlog.Explaining;

/// <summary>Why a goal has no plan, or else one plan that it has. The description must have a model.</summary>
internal sealed class GoalQuestions
{
    private const int MostGoals = 5, MostStarts = 8;

    // The ticks of one search for a part of the goal, and of all of them.
    private const long TicksPerSearch = 3_000_000, TicksForSearches = 30_000_000;

    private readonly ActionDescription description;
    private readonly Domain domain;
    private readonly FluentLiteral[] goal;
    private readonly ModelSpace space;
    private readonly bool isExhaustive;
    private readonly Budget budget;
    private readonly List<string> caveats = [];
    private long ticksLeft = TicksForSearches;

    public GoalQuestions(ActionDescription description, ExplainOptions options, Budget budget)
    {
        // The reasons for PDDL go by the goal as it was written.
        (this.description, goal) = description.Pddl is not null && options.Goal is not null
            ? description.WithPddlGoal(options.Goal, budget)
            : description.WithGoal(options.Goal, budget);
        this.budget = budget;
        domain = this.description.History.Domain;
        space = new ModelSpace(this.description.History, options.Horizon, budget);
        isExhaustive = options.IsExhaustive;
    }

    public bool HasModel => space.Find();

    public Explanation Explain()
    {
        IPlanListing search = description.ListingFor(space, goal, mostSteps: null, budget);
        if (search.Improving().FirstOrDefault() is { } plan)
        {
            if (!space.IsComplete)
                caveats.Add($"Only paths of up to {Prose.Count(space.Horizon, "action")} were taken for the past.");
            ExplanationNode steps = Prose.Remark(plan.Actions is [] ? "the goal holds already" : "its actions");
            steps.Add(plan.Actions.Select(domain.TermOf)
                .Select(action => new ExplanationNode(NodeKind.Chosen, action.ToString(), action)));
            return Conclude(Finding.HasPlan, "The goal can be reached. This is one plan.", [steps]);
        }
        if (search.IsImpossible) return WhyNoPlan();
        caveats.Add("Not every time or duration was tried.");
        return Conclude(Finding.NoPlanFound, "No plan was found, and it is not proven that there is none.", []);
    }

    /// <summary>For a goal that is proven to have no plan.</summary>
    public Explanation WhyNoPlan()
    {
        bool[]? onlyStart = PlanCheck.OnlyState(space);
        if ((onlyStart ?? FindHopelessStart()) is not { } start) return NoCommonPlan();

        Predicate<FluentLiteral> isPossible = Reachability.From(domain, start, budget);
        List<Obstruction> reasons;
        Func<FluentLiteral, string> show = literal => domain.TermOf(literal).ToString();
        if (description.Pddl is { } task)
        {
            PddlConditionGrounder conditions = PddlGrounder.GroundAgain(task, budget);
            PddlObstructions lifted =
                new(task, conditions, literal => literal.Fluent.Index >= domain.FluentCount || isPossible(literal),
                    isStartKnown: onlyStart is not null, budget);
            reasons = [.. task.Goal.Conjuncts().Where(lifted.Fails).Take(MostGoals).Select(lifted.Of)];
            show = literal => ShowInPddl(literal, task, conditions, lifted.Wording);
        }
        else
        {
            LawObstructions laws = new(domain, isPossible, StartWording, budget);
            reasons = [.. goal.Where(literal => !isPossible(literal)).Take(MostGoals).Select(laws.Of)];
        }
        return reasons.Count > 0 ? Unreachable(reasons) : Narrow(start, show, isStartKnown: onlyStart is not null);
    }

    private Explanation Narrow(bool[] start, Func<FluentLiteral, string> show, bool isStartKnown)
    {
        Obstruction conflict = new GoalConflicts(domain, part => HasNoPlan(start, part), show).Of(goal);
        List<ExplanationNode> nodes = [conflict.Node];
        if (!isStartKnown)
            nodes.Add(Prose.Remark($"that is so from a start that may be the real one, in which {Doubts(start)}"));
        string? cause = conflict.Node.Children.Count > 0 ? conflict.Cause : null;
        if (domain.Time is { Scheduled: [_, ..] scheduled })
        {
            string[] changes = [.. scheduled.SelectMany(one => one.Event.Change.Laws,
                (one, law) => string.Create(CultureInfo.InvariantCulture, $"{show(law.Effect)} at {one.Time}"))];
            if (changes is not [])
                nodes.Add(Prose.Remark($"a plan has to fit around {Prose.List(changes, change => change)}"));
        }
        string summary = conflict.IsJoint
            ? $"The goals {conflict.Subject} cannot be reached together."
            : $"The goal {conflict.Subject} cannot be reached{(cause is null ? "" : $": {cause}")}.";
        return Conclude(Finding.NoPlan, summary, nodes);
    }

    private Explanation Unreachable(List<Obstruction> reasons)
    {
        Obstruction first = reasons[0];
        string cause = first.Fact is { } fact
            ? $"it {fact}"
            : first.Cause ?? "each way to it needs something that only it leads to";
        return Conclude(Finding.NoPlan, $"The goal {first.Subject} cannot be reached: {cause}.",
            reasons.Select(reason => reason.Node));
    }

    private Explanation NoCommonPlan()
    {
        FluentLiteral[] open = [.. OpenFluents().Select(fluent => fluent.Positive)];
        string unknown = Prose.List(open, literal => domain.TermOf(literal).ToString());
        return Conclude(Finding.NoPlan,
            $"No one sequence of actions reaches the goal whatever the values of {unknown} are.", [Prose.Remark(
            "each state that was tried has a plan of its own, so it may help to know more about the present")]);
    }

    /// <summary>A state that the world may be in, and that has no plan even for itself.</summary>
    private bool[]? FindHopelessStart()
    {
        ActionId[] plan = [];
        for (int tried = 0; tried < MostStarts; tried++)
        {
            if (PlanCheck.FindCounterexample(description.History.Dynamics, space, plan, goal) is not { } start) break;
            PlanSearch search = description.PlannerFor(budget).From(start, goal, mostSteps: null, budget);
            if (new QuickPlans(search.Problem).FindFirst().Next() is not { } own) return start;
            plan = own;
        }
        return null;
    }

    private bool HasNoPlan(bool[] start, FluentLiteral[] part)
    {
        bool Search(Budget allowed)
        {
            if (domain.Time is null)
                return new QuickPlans(description.PlannerFor(budget).From(start, part, mostSteps: null, allowed)
                    .Problem).FindFirst().Next() is null;
            FirstSchedule first = new(new TimedProblem(domain, start, part, mostSteps: null, new WorkMeter(allowed)));
            return first.Search.Next() is null && first.IsImpossible;
        }

        long before = budget.Work;
        bool hasNone = false;
        bool hasEnded = isExhaustive
            ? budget.TryWithin(long.MaxValue, Search, out hasNone)
            : ticksLeft > 0 && budget.TryWithin(TicksPerSearch, Search, out hasNone);
        ticksLeft -= budget.Work - before;
        const string CutShort =
            "Fewer conditions than those named may be enough to rule a plan out; --exhaustive finds out.";
        if (!hasEnded && !caveats.Contains(CutShort)) caveats.Add(CutShort);
        return hasEnded && hasNone;
    }

    private IEnumerable<Fluent> OpenFluents()
    {
        Grounding.GroundLit[] settled = space.Settle(space.State);
        return Fluent.Range(domain[Role.Fluent].Count).Where(fluent => !settled[fluent.Index].IsConstant);
    }

    private string Doubts(bool[] start) =>
        Prose.List([.. OpenFluents()], fluent => domain.TermOf(fluent.WithValue(start[fluent.Index])).ToString());

    /// <summary>For a literal that is false in one of the states that the world may be in.</summary>
    private string StartWording(FluentLiteral literal)
    {
        string when = space.Horizon == 0 ? "at s0" : "now";
        return space.Find(Dynamics.Value(space.State, literal))
            ? $"is not known to hold {when}"
            : $"does not hold {when}";
    }

    private string ShowInPddl(FluentLiteral literal, PddlTask task, PddlConditionGrounder conditions,
        PddlWording wording)
    {
        if (literal.Fluent.Index < domain[Role.Fluent].Count) return domain.TermOf(literal).ToString();
        if (task.Goal.Conjuncts()
            .FirstOrDefault(part => conditions.Ground(part)?.Contains(literal) == true) is { } written)
            return wording.Show(written);
        if (!domain.Numbers.Tests.TryGetValue(literal.Fluent, out NumericTest? test)) return "a compound condition";
        return (literal.IsPositive ? "" : "not ") + PddlWording.Show(test, domain.Numbers);
    }

    private Explanation Conclude(Finding finding, string summary, IEnumerable<ExplanationNode> reasons) => new()
    {
        Finding = finding,
        Summary = summary,
        Reasons = [.. reasons],
        Caveats = [.. caveats],
        Sources = description.Inputs.Texts.DistinctBy(file => file.Name)
            .ToDictionary(file => file.Name, file => file.Text).AsReadOnly(),
    };
}
