using CrProlog.Actions;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>What a plan is wanted for.</summary>
/// <param name="Dynamics">The domain, for the solver.</param>
/// <param name="Reduction">The domain, for searches over states.</param>
/// <param name="Goal">The literals to reach.</param>
/// <param name="MostSteps">A bound on the length, or null for none.</param>
/// <param name="Meter">Gets all the work.</param>
/// <param name="FirstStart">A state to start from. The goal holds there only if it does in every other.</param>
/// <param name="World">All the states that a plan must work from; null if there is only the first.</param>
internal sealed record PlanningProblem(Dynamics Dynamics, Reduction Reduction, FluentLiteral[] Goal, int? MostSteps, WorkMeter Meter,
    bool[] FirstStart, IPossibilities? World)
{
    private readonly Lazy<PlanningTask?> firstTask = new(() => Reduction.Reduce(FirstStart, Goal, Meter.Budget));

    public bool IsSolved => Array.TrueForAll(Goal, literal => FirstStart[literal.Fluent.Index] == literal.IsPositive);

    /// <summary>The task for the first start; null if that plainly has no plan.</summary>
    public PlanningTask? FirstTask => firstTask.Value;

    /// <summary>The operators that a cheapest plan may have.</summary>
    public TransitionSystem Usable => World is null && FirstTask is { } task ? task.System : Reduction.Whole;

    public long CostOf(ActionId[] actions) => actions.Sum(action => (long)Dynamics.Domain[action].Cost);

    public bool IsTooLong(ActionId[] plan) => plan.Length > MostSteps;
}
