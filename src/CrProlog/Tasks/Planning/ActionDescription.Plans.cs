using CrProlog.Actions;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Planning;
using CrProlog.Transitions;

namespace CrProlog;

// Chooses the search for a description's plans, and turns what it finds into public plans.
public sealed partial class ActionDescription
{
    // A plan's states use the solver of its search, perhaps from another thread.
    private static T Alone<T>(Lock gate, Func<T> work)
    {
        lock (gate) return work();
    }

    private ActionSequence<Plan> SearchPlans(PlanOptions options, Func<IPlanListing, IEnumerable<FoundPlan>> run,
        CancellationToken cancellation)
    {
        (ActionDescription description, FluentLiteral[] goal) =
            WithGoal(options.Goal, new Budget(Limits, cancellation));
        if (History.Domain.PlansOutcomes)
            throw new InvalidOperationException(
                $"An action has several outcomes, so a plan must branch. Use {nameof(FindPolicy)}.");
        return new(results => description.ListPlans(results, goal, options, run, cancellation));
    }

    private IEnumerable<Plan> ListPlans(ActionSequence<Plan> results, FluentLiteral[] goal, PlanOptions options,
        Func<IPlanListing, IEnumerable<FoundPlan>> run, CancellationToken cancellation)
    {
        ModelSpace space = Open(results, options.Horizon, cancellation);
        if (!results.IsConsistent)
        {
            results.IsComplete = space.IsComplete;
            yield break;
        }
        Budget budget = space.Circuit.Budget;
        IPlanListing search = ListingFor(space, goal, options.MaxSteps, budget);
        search.Progress = options.Progress;
        using IEnumerator<FoundPlan> plans = run(search).GetEnumerator();
        Lock gate = new();
        FoundPlan? last = null;
        while (Alone(gate, plans.MoveNext))
        {
            FoundPlan plan = plans.Current;
            last = plan;
            budget.ChargeAllocations();
            yield return Publish(plan, () => Alone(gate, () => StatesAlong(space, plan)));
            budget.Resume();
        }

        // Further models could only rule out more plans.
        results.IsComplete = last is null ? search.IsImpossible : space.IsComplete && search.IsBest(last);
        if (last is null && results.IsComplete) results.Refuted = (this, options);
    }

    /// <summary>The search for a goal. A task with numbers or time has one start.</summary>
    internal IPlanListing ListingFor(ModelSpace space, FluentLiteral[] goal, int? mostSteps, Budget budget)
    {
        Domain domain = History.Domain;
        if (domain.Time is not null)
        {
            TimedProblem timed = new(domain, PlanCheck.AnyState(space), goal, mostSteps, new WorkMeter(budget));
            return new BestEffortListing(new TimedSearch(timed), timed.Meter);
        }
        PlanSearch search = PlannerFor(budget).From(space, goal, mostSteps, budget);
        return domain.Metric is { IsSumOfCosts: false }
            ? new BestEffortListing(new MetricSearch(search.Problem), search.Problem.Meter)
            : search;
    }

    private Plan Publish(FoundPlan plan, Func<IReadOnlyList<IReadOnlyList<Term>>> findStates)
    {
        Domain domain = History.Domain;
        ScheduledAction Timed(TimedAction one) => new(domain.TermOf(one.Action), Ticks.ToUnits(one.Start),
            domain[one.Action].Timing!.Course is null ? null : Ticks.ToUnits(one.End - one.Start));

        long cost = plan.Value is { } value ? (long)Math.Ceiling(value) : plan.Cost;
        return new Plan([.. plan.Actions.Select(domain.TermOf)], cost, plan.IsCheapest, findStates)
        {
            Value = plan.Value ?? plan.Cost,
            Schedule = plan.Schedule?.Select(Timed).ToArray().AsReadOnly(),
        };
    }

    private List<IReadOnlyList<Term>> StatesAlong(ModelSpace space, FoundPlan plan)
    {
        Domain domain = History.Domain;
        if (domain.Time is not null || domain.Numbers.Matter)
            return new PlanCourse(domain, PlanCheck.AnyState(space), new WorkMeter(space.Circuit.Budget))
                .States(plan.Actions, plan.Schedule);

        List<GroundLit[]> states = [space.State];
        foreach (ActionId action in plan.Actions)
            states.Add(History.Dynamics.Step(space.Circuit, states[^1], [new Move(action, GroundLit.True)], []));
        return states.ConvertAll(IReadOnlyList<Term> (state) => domain.KnownIn(space.Settle(state)));
    }

    /// <summary>
    /// The literals of a goal, and the description that has them. PDDL is read anew for a goal that is more than a list
    /// of its fluents, such as a condition on numbers or an atom that cannot be reached.
    /// </summary>
    internal (ActionDescription Description, FluentLiteral[] Goal) WithGoal(string? goal, Budget budget)
    {
        Domain domain = History.Domain;
        if (goal is null) return (this,
            domain.Goal ?? throw new ArgumentException("A description that is not PDDL needs a goal.", nameof(goal)));
        try
        {
            return (this, Phrases.Goal(domain, goal, budget));
        }
        catch (ProgramException) when (Pddl is not null)
        {
            return WithPddlGoal(goal, budget);
        }
    }

    /// <summary>The same PDDL with another goal in its problem.</summary>
    internal (ActionDescription Description, FluentLiteral[] Goal) WithPddlGoal(string goal, Budget budget)
    {
        ActionDescription amended = goal == Amendments.Goal ? this : Amended(Amendments with { Goal = goal }, budget);
        return (amended, amended.History.Domain.Goal!);
    }
}
