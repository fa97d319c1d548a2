using CrProlog.Collections;
using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// The task as the sequential planner sees it: one state is taken for the true one, and each action has whichever
/// outcome suits the plan. An action that turns out to risk a dead end gets an obstacle, so the estimates avoid it too.
/// </summary>
internal sealed class HopefulTask
{
    private const int HeaviestAction = 1000;

    private readonly BeliefSpace space;
    private readonly WorkMeter meter;
    private readonly TransitionSystem unrestricted;
    private readonly Lazy<Invariants?> invariants;
    private readonly Dictionary<ActionId, List<FluentLiteral[]>> forbidden = [];
    private readonly PackedDynamics dynamics;
    private readonly Vec<int> allowed = new();
    private readonly int costUnit;
    private Tools? tools;

    public HopefulTask(BeliefSpace space, WorkMeter meter)
    {
        this.space = space;
        this.meter = meter;
        TransitionSystem system = TransitionSystem.Of(space.Domain, meter.Budget);
        unrestricted = system with { Exclusions = [.. system.Exclusions, .. space.Settings.Keep.Select(literal => new[] { literal.Opposite })] };
        dynamics = new PackedDynamics(unrestricted, meter);
        costUnit = 1 + system.Operators.Select(one => one.Cost).DefaultIfEmpty().Max() / HeaviestAction;
        invariants = new(() => Invariants.Of(unrestricted, Unpack(StateOf(space.Start, Diagram.Everything)), meter.Budget));
    }

    /// <summary>Without the obstacles that were learnt.</summary>
    public TransitionSystem Unrestricted => unrestricted;

    public RelaxedTask Relaxed => Current.Task.Relaxed;

    private Tools Current => tools ??= new Tools(this);

    /// <summary>A cost for searches: small, and never zero.</summary>
    public int WeightOf(ActionId action) => Math.Max(1, space.Domain[action].Cost / costUnit);

    /// <summary>One packed state of a belief. Its hidden fluents get values from the given set.</summary>
    public int[] StateOf(Belief belief, Diagram among, bool preferredValue = true)
    {
        int[] state = [.. space.KnownOf(belief)];
        foreach (FluentLiteral literal in space.OneOf(among, preferredValue)) state.AsSpan().Make(literal);
        meter.Spend(state.Length + space.HiddenFluents.Length);
        dynamics.Derive(state);
        return state;
    }

    /// <summary>The actions that are neither impossible nor forbidden in a state.</summary>
    public ActionId[] ActionsIn(int[] state)
    {
        Current.States.FindAllowed(state, allowed);
        return [.. Current.Task.ActionsOf(allowed.ToArray()).Distinct().Order()];
    }

    /// <summary>An estimate of the cost from a state, or <see cref="RelaxedPlan.DeadEnd"/>.</summary>
    public int Estimate(int[] state) => Current.Estimates.Evaluate(state);

    /// <summary>Forbids an action wherever the literals hold. Only a search that sees everything may call this.</summary>
    public void Forbid(ActionId action, IEnumerable<FluentLiteral> condition)
    {
        FluentLiteral[] needs = [.. space.Domain[action].Obstacles.Where(obstacle => obstacle.Length == 1).Select(obstacle => obstacle[0].Opposite)];
        bool IsImplied(FluentLiteral literal) =>
            needs.Any(need => need == literal || invariants.Value?.AreExclusive(need, literal.Opposite) == true);
        FluentLiteral[] all = [.. condition];
        meter.Spend((long)all.Length * needs.Length);
        if (all.Any(literal => IsImplied(literal.Opposite))) return;

        forbidden.TryAdd(action, []);
        forbidden[action].Add([.. all.Where(literal => !IsImplied(literal))]);
        tools = null;
    }

    /// <summary>The actions of a plan from a state, each with the outcome that it hopes for; null if there is no plan.</summary>
    /// <param name="state">Where to start.</param>
    /// <param name="wantsCheapest">Whether to spend some work on a cheapest plan first.</param>
    public List<(ActionId Action, int[] After)>? PlanFrom(int[] state, bool wantsCheapest)
    {
        if (Current.Reduction.Reduce(Unpack(state), space.Goal, meter.Budget) is not { } task) return null;
        int[]? plan = null;
        bool isSettled = wantsCheapest && meter.Budget.TryWithin(meter.Budget.Tuning.CheapestBranchTicks,
            budget => new CheapestSearch(task, new WorkMeter(budget)).Next(), out plan);
        if (!isSettled) plan = new Refutation(task, meter).Beside(new GreedyPlanner(task, meter).FindFirst).Next();
        if (plan is null) return null;

        List<(ActionId Action, int[] After)> steps = [];
        foreach (int step in Current.Task.PlanOf(task, plan))
        {
            int[] next = new int[state.Length];
            Current.States.TryApply(state, step, next);
            steps.Add((Current.Task.Operators[step].Action, next));
            state = next;
        }
        return steps;
    }

    private bool[] Unpack(int[] state) => [.. Enumerable.Range(0, unrestricted.FluentCount).Select(fluent => PackedState.Has(state, fluent))];

    private PackedAction Restricted(PackedAction one)
    {
        if (!forbidden.TryGetValue(one.Action, out List<FluentLiteral[]>? conditions)) return one;
        PackedAction more = PackedAction.Of(one.Action, one.Cost, conditions, []);
        return one with { Needs = [.. one.Needs, .. more.Needs], Obstacles = [.. one.Obstacles, .. more.Obstacles] };
    }

    /// <summary>What is built from the system with the obstacles so far.</summary>
    private sealed class Tools
    {
        private readonly Budget budget;

        public Tools(HopefulTask owner)
        {
            budget = owner.meter.Budget;
            IEnumerable<PackedAction> operators = owner.unrestricted.Operators.Select(owner.Restricted)
                .Where(one => Array.TrueForAll(one.Obstacles, obstacle => obstacle.Length > 0));
            TransitionSystem system = owner.unrestricted with { Operators = [.. operators] };
            Task = new PlanningTask(system, new bool[system.FluentCount], owner.space.Goal, budget);
            States = new StateSpace(Task, owner.meter);
            Estimates = new RelaxedPlan(Task.Relaxed, [.. system.Operators.Select(one => owner.WeightOf(one.Action))], owner.meter);
        }

        /// <summary>The whole system. Its start is not used.</summary>
        public PlanningTask Task { get; }

        public StateSpace States { get; }

        public RelaxedPlan Estimates { get; }

        public Reduction Reduction => field ??= new Reduction(Task.System, budget);
    }
}
