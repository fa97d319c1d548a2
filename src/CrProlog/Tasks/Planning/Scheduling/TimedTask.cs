using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// A timed problem as a task for the ordinary searches, without its times. Some actions are split into a start and an
/// end, with a fluent that holds between the two, and the others are single steps. Scheduled events are a chain of
/// operators.
/// </summary>
internal sealed class TimedTask
{
    private TimedTask(TimedProblem problem, PlanningTask task, List<TimedStep> allSteps)
    {
        Problem = problem;
        Task = task;
        Steps = Array.ConvertAll(task.Operators, one => allSteps[one.Action.Index]);
        Planner = new GreedyPlanner(task, problem.Meter);
    }

    public TimedProblem Problem { get; }

    public PlanningTask Task { get; }

    /// <summary>What each operator stands for.</summary>
    public TimedStep[] Steps { get; }

    public GreedyPlanner Planner { get; }

    /// <summary>Whether every sequence that reaches the goal has a schedule.</summary>
    public bool AlwaysFits =>
        Problem.Frame.Scheduled is [] && Array.TrueForAll(Steps, step => step.Kind == StepKind.Whole);

    /// <summary>Null if the goal is out of reach even when nothing is ever undone.</summary>
    public static TimedTask? Of(TimedProblem problem, IReadOnlyList<ActionId> split) =>
        new Builder(problem, split).Build();

    /// <summary>The ticks that an operator's action may take from a state.</summary>
    public DurationRange DurationOf(int number, StateSpace space, ReadOnlySpan<int> state)
    {
        TimedStep step = Steps[number];
        if (!step.BeginsAction || Problem.Domain[step.Action].Timing!.Course is not { } course) return default;
        return DurationRange.Of(course, space.Numbers?.ValuesIn(state) ?? Problem.FirstValues);
    }

    private sealed class Builder(TimedProblem problem, IReadOnlyList<ActionId> split)
    {
        // The families of the added fluents. An unasked one is a goal only while the task is cut down.
        private const int Unasked = -2;
        private const int Asked = -3;

        private readonly Domain domain = problem.Domain;
        private readonly Budget budget = problem.Meter.Budget;
        private readonly List<int> families = [.. TransitionSystem.FamiliesOf(problem.Domain)];
        private readonly List<FluentLiteral> goal = [.. problem.Goal];
        private readonly List<TimedStep> steps = [];
        private readonly List<PackedAction> operators = [];
        private readonly List<FluentLiteral[]> exclusions = [];
        private readonly List<(int Variable, Fluent Runs)> guards = [];

        // Holds if an action has ended since the last scheduled event. Null if no such event bears on the goal.
        private Fluent? hasLasted;

        public TimedTask? Build()
        {
            if (problem.GoalVariables.Any(problem.Deadlines.Changes)) AddLasting();
            foreach (ActionId action in split) AddSplit(action);
            ILookup<int, Fluent> guardians = guards.ToLookup(guard => guard.Variable, guard => guard.Runs);
            foreach (ActionId action in domain.ActionIds.Except(split)) AddWhole(action, guardians);
            AddScheduled();

            bool[] isDefined = [.. Fluent.Range(families.Count).Select(domain.Defined.Contains)];
            TransitionSystem system =
                new([.. families], isDefined, [.. operators], [], [.. domain.Definitions], [.. exclusions], []);
            Reduction reduction = new(system.With(domain.Numbers, budget), budget);
            problem.Meter.Spend(16L * reduction.Size);
            bool[] start = [.. problem.Start, .. new bool[families.Count - problem.Start.Length]];
            if (reduction.Reduce(start, [.. goal], budget) is not { } task) return null;

            FluentLiteral[] asked =
                Array.FindAll(task.Goal, literal => task.System.Families[literal.Fluent.Index] != Unasked);
            if (asked.Length < task.Goal.Length) task = new PlanningTask(task.System, task.Start, asked, budget);
            return new TimedTask(problem, task, steps);
        }

        /// <summary>
        /// The goal is read when the last action ends, so a plan may need an action only in order to last until a
        /// scheduled event. This fluent keeps every action in the task, and makes the state after one a new state.
        /// </summary>
        private void AddLasting()
        {
            hasLasted = AddFluent(Unasked);
            goal.Add(hasLasted.Value.Positive);
        }

        /// <summary>
        /// The estimates ask for the end of an action only if it has conditions. Else ending early would look like
        /// progress.
        /// </summary>
        private void AddSplit(ActionId action)
        {
            Timing timing = domain[action].Timing!;
            (GroundAction start, TimedCourse course) = (timing.Start.Change, timing.Course!);
            GroundAction end = course.End.Change;
            Fluent runs = AddFluent(course.EndsFreely ? Unasked : Asked);
            goal.Add(runs.Negative);
            exclusions.AddRange(course.Invariant.Select(literal => new[] { runs.Positive, literal.Opposite }));
            guards.AddRange(course.End.Touches.Where(touch => touch.Kind == TouchKind.Guards)
                .Select(touch => (touch.Variable, runs)));

            bool MustHoldBefore(FluentLiteral literal) =>
                !domain.IsComputed(literal.Fluent) && !start.Laws.Exists(law => law.Effect == literal);
            Add(new TimedStep(StepKind.Start, action.Index), start,
                [runs.Negative, .. course.Invariant.Where(MustHoldBefore)], runs.Positive);
            Add(new TimedStep(StepKind.End, action.Index), end, [runs.Positive, .. course.Invariant], runs.Negative);
        }

        /// <summary>
        /// The state between its start and end is never built, so it waits for the actions whose invariants it could
        /// break there.
        /// </summary>
        private void AddWhole(ActionId action, ILookup<int, Fluent> guardians)
        {
            Timing timing = domain[action].Timing!;
            IEnumerable<Touch> hidden = timing.Course is null || guardians.Count == 0
                ? [] : timing.Start.Touches.Where(touch => touch.Writes);
            FluentLiteral[] needs =
                [.. hidden.SelectMany(touch => guardians[touch.Variable]).Select(runs => runs.Negative).Distinct()];
            Add(new TimedStep(StepKind.Whole, action.Index), domain[action], needs, effect: null);
        }

        private void AddScheduled()
        {
            Fluent? previous = null;
            foreach ((int number, ScheduledEvent scheduled) in problem.Frame.Scheduled.Index())
            {
                Fluent passed = AddFluent(Unasked);
                FluentLiteral[] needs = previous is { } earlier
                    ? [passed.Negative, earlier.Positive]
                    : [passed.Negative];
                Add(new TimedStep(StepKind.Scheduled, number), scheduled.Event.Change, needs, passed.Positive);
                previous = passed;
            }

            // The conjunction never holds. An exclusion is relevant whatever the goal, so it keeps the whole chain in
            // the task.
            if (previous is { } last) exclusions.Add([last.Positive, last.Negative]);
        }

        private Fluent AddFluent(int family)
        {
            families.Add(family);
            return new Fluent(families.Count - 1);
        }

        private void Add(TimedStep step, GroundAction change, FluentLiteral[] needs, FluentLiteral? effect)
        {
            budget.Tick(1 + change.Laws.Count + needs.Length);
            if (!change.IsPlannable) return;
            int weight = step.BeginsAction
                ? problem.WeightOf(problem.BadnessOf(problem.UsualDuration(step.Action), domain[step.Action].Cost))
                : 0;
            Law[] laws = effect is { } literal ? [.. change.Laws, new Law(literal, [])] : [.. change.Laws];
            if (hasLasted is { } lasted && step.Kind != StepKind.Start)
                laws = [.. laws, new Law(lasted.WithValue(step.Kind != StepKind.Scheduled), [])];
            var packed = PackedAction.Of(new ActionId(steps.Count), weight, change.Obstacles, laws);
            operators.Add(packed with { Needs = [.. packed.Needs, .. needs], Updates = [.. change.Updates] });
            steps.Add(step);
        }
    }
}
