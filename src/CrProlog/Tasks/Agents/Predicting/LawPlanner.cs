using CrProlog.Collections;
using CrProlog.Planning;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Asks the planner for a cheapest plan, and for a quick one if that takes long. Where outcomes or readings can call
/// for different actions, it asks for a policy. The bounds are on counted work.
/// </summary>
internal sealed class LawPlanner(Dynamics dynamics, int? mostSteps, Budget budget)
{
    private const int MostVariants = 8;

    private readonly Dictionary<string, LawPlanner> variants = [];
    private readonly bool senses =
        dynamics.Domain.Actions.Exists(action => action.IsPlannable && action.Senses.Count > 0);
    private readonly bool hasOutcomes = dynamics.Domain.PlansOutcomes;

    public Dynamics Dynamics => dynamics;

    public Budget Budget => budget;

    /// <summary>
    /// The bound for what cannot do without one, such as a search by the solver. Plans themselves may have none.
    /// </summary>
    public int MostSteps => mostSteps ?? new ActionOptions().MaxSteps;

    /// <summary>The literals that must hold after every step.</summary>
    public FluentLiteral[] Keep { get; private init; } = [];

    /// <summary>Whether an outcome can do worse than change nothing.</summary>
    public bool HasRisks { get; } = dynamics.Domain.PlansOutcomes && !PlanningDomains.OnlyRetries(dynamics.Domain);

    private Domain Domain => dynamics.Domain;

    /// <summary>The domain without outcomes and with the kept literals, for the search for sequences.</summary>
    private SequencePlanner Sequential => field ??= SetUpSequential();

    private CaseSplit Split => field ??= new CaseSplit(Domain, budget);

    public long CostOf(Course course) => course.Actions.Sum(action => (long)Domain[action].Cost);

    public LawPlanner Keeping(FluentLiteral[] kept) => kept.SequenceEqual(Keep)
        ? this
        : Variant($"keep {KeyOf(kept)}", () => new LawPlanner(dynamics, mostSteps, budget) { Keep = kept });

    /// <summary>
    /// A planner for <see cref="PlanningDomains.WithPlannedEvents"/>, with as many steps again for the events.
    /// </summary>
    public LawPlanner WithEvents(HashSet<ActionId> events, FluentLiteral[] goal) =>
        Variant($"hope {string.Join(' ', events.Select(action => action.Index))} {KeyOf(goal)}", () =>
        {
            Domain wider = PlanningDomains.WithPlannedEvents(Domain, events, goal, MostSteps);
            Dynamics hopeful = new(wider, Diagnostics.Unheard(), budget);
            return new LawPlanner(hopeful, 2 * mostSteps, budget) { Keep = Keep };
        });

    /// <summary>A plan or a safe policy for all the states, which have the kept literals.</summary>
    public Course? From(StateSet states, FluentLiteral[] goal, SearchEffort effort, Budget work)
    {
        bool[]? only = PlanCheck.OnlyState(states);
        if (only is not null) effort = SearchEffort.Unbounded;
        if (HasRisks || (senses && only is null))
        {
            // A plan that leaves nothing to chance is better than a policy that costs as much even with luck.
            Course? policy = FindPolicy(states, goal, effort, work);
            if (policy is null || policy.Expected.All(expected => expected.Literals is [])) return policy;
            FoundPlan? certain = FindPlan(states, only, goal, SearchEffort.Brief, work);
            return certain?.Cost <= CostOf(policy) ? Course.Plain(certain.Actions) : policy;
        }

        FoundPlan? plan = FindPlan(states, only, goal, effort, work);
        if (!hasOutcomes) return Course.Plain(plan?.Actions);
        if (plan is not null)
            return HopedPaths.OfRetries(plan.Actions, states, Domain, Sequential.Dynamics)
                ?? FindPolicy(states, goal, effort, work);

        // A policy can do more than retry: learn the state from an outcome, or use an action that works in part.
        // That seldom helps, and proving that it does not can take very long.
        bool mayDoMore =
            only is null ? effort == SearchEffort.Unbounded : Domain.Actions.Exists(action => action.Choices.Count > 1);
        if (!mayDoMore || !MayReach(states, goal)) return null;
        return FindPolicy(states, goal, only is null ? SearchEffort.Bounded : SearchEffort.Brief, work);
    }

    /// <summary>
    /// False if the agent's own actions plainly lead to the goal from none of the states, with any luck.
    /// </summary>
    public bool MayReach(StateSet states, FluentLiteral[] goal)
    {
        Domain domain = Split.AppliesTo(states) ? Split.Domain : Domain;
        EventReach reach =
            new(domain, states.State, [.. domain.ActionIds.Where(action => domain[action].IsPlannable)], budget);
        return goal.All(literal => reach.Before(literal) == 0);
    }

    /// <summary>
    /// The plan with what it expects, if it reaches the goal once each action is tried until it works.
    /// </summary>
    public Course? WithRetries(StateSet states, ActionId[] plan, FluentLiteral[] goal)
    {
        if (!hasOutcomes || HasRisks) return null;
        Dynamics sure = Sequential.Dynamics;
        return states.AllHave(PlanCheck.Works(sure, states, plan, goal))
            ? HopedPaths.OfRetries(plan, states, Domain, sure)
            : null;
    }

    private static string KeyOf(FluentLiteral[] literals) =>
        string.Join(' ', literals.Select(literal => literal.Index));

    private LawPlanner Variant(string key, Func<LawPlanner> create)
    {
        if (variants.TryGetValue(key, out LawPlanner? known)) return known;
        if (variants.Count == MostVariants) variants.Clear();
        return variants[key] = create();
    }

    private SequencePlanner SetUpSequential()
    {
        Domain domain = PlanningDomains.Keeping(hasOutcomes
            ? PlanningDomains.WithoutOutcomes(Domain, retries: !HasRisks)
            : Domain, Keep);
        Dynamics sure = domain == Domain ? dynamics : new Dynamics(domain, Diagnostics.Unheard(), budget);
        return new SequencePlanner(sure, budget);
    }

    private FoundPlan? FindPlan(StateSet states, bool[]? only, FluentLiteral[] goal, SearchEffort effort, Budget work)
    {
        CaseSplit? split = only is not null && Sequential.Split.AppliesTo(states) ? Sequential.Split : null;
        Planner planner = split is null ? Sequential.Plain : Sequential.ByCases;
        PlanSearch Search(Budget own) =>
            only is null ? planner.From(states, goal, mostSteps, own) : planner.From(only, goal, mostSteps, own);
        FoundPlan? plan = BestOrAny(effort, work,
            (isQuick, own) => (isQuick ? Search(own).Improving() : Search(own).Cheapest()).FirstOrDefault());
        return plan is null || split is null ? plan : plan with { Actions = split.Unsplit(plan.Actions) };
    }

    private Course? FindPolicy(StateSet states, FluentLiteral[] goal, SearchEffort effort, Budget work)
    {
        FoundPolicy? Search(bool isQuick, Budget own)
        {
            PolicySettings settings = new() { SeesOutcomes = true, IsQuick = isQuick, Keep = Keep };
            try
            {
                return PolicyPlanner.Find(Domain, states, goal, settings, own).Policy;
            }
            catch (LimitReachedException) when (effort != SearchEffort.Unbounded)
            {
                // The sets of states have grown too large. A plan for one of them can stand in.
                return null;
            }
        }
        FoundPolicy? policy = BestOrAny(effort, work, Search);
        return policy is null || policy.HopedPath(0).Length > mostSteps ? null : HopedPaths.Of(policy, Domain);
    }

    /// <summary>Searches for the best result, and for a quick one if that takes more than the effort allows.</summary>
    private static T? BestOrAny<T>(SearchEffort effort, Budget work, Func<bool, Budget, T?> search) where T : class
    {
        long usual = work.Tuning.CheapestPlanTicks;
        (long forBest, long forAny) = effort switch
        {
            SearchEffort.Brief => (usual / 20, 0),
            SearchEffort.Bounded => (usual / 4, usual / 4),
            _ => (usual, long.MaxValue),
        };
        if (!work.TryWithin(forBest, own => search(false, own), out T? result) && forAny > 0)
            work.TryWithin(forAny, own => search(true, own), out result);

        // A search that is cancelled still hands over its best result so far.
        work.Cancellation.ThrowIfCancellationRequested();
        return result;
    }
}
