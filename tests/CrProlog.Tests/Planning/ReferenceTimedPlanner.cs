namespace CrProlog.Tests.Planning;

/// <summary>
/// The semantics of PDDL 2.1 in exact decimals, and searches that try everything. Times are in thousandths.
/// </summary>
internal sealed class ReferenceTimedPlanner(RandomTimedTask task)
{
    /// <summary>The state after simultaneous events; null if one is inapplicable or two interfere.</summary>
    public static NumericState? After(NumericState state, IReadOnlyList<RandomEvent> events)
    {
        if (!events.All(one => one.Condition.In(state))) return null;
        RandomChange[][] fired =
            [.. events.Select(one => Array.FindAll(one.Changes, change => change.When?.In(state) != false))];
        for (int i = 0; i < events.Count; i++)
        {
            int reads = events[i].Changes.Aggregate(events[i].Condition.Reads,
                (all, change) => all | (change.When?.Reads ?? 0));
            reads = fired[i].Aggregate(reads, (all, change) => all | (change.Amount?.Reads ?? 0));
            foreach (RandomChange other in fired.Where((_, j) => j != i).SelectMany(changes => changes))
            {
                bool clashes = fired[i].Any(own =>
                    own.Target == other.Target && (own.Kind != other.Kind || own.Kind == ChangeKind.Assign));
                if (clashes || (reads & other.Target) != 0) return null;
            }
        }
        NumericState next = state;
        foreach (RandomChange change in fired.SelectMany(changes => changes)
            .OrderBy(change => change.Kind != ChangeKind.Delete))
        {
            if (change.Amount is null)
            {
                next = next with
                {
                    Atoms = change.Kind == ChangeKind.Add
                    ? next.Atoms | change.Target
                    : next.Atoms & ~change.Target
                };
                continue;
            }
            if (change.Amount.In(state) + (change.Kind == ChangeKind.Assign ? 0 : next[change.Target]) is not { } value)
                return null;
            next = change.Target == NumericState.XBit ? next with { X = value } : next with { Y = value };
        }
        return next;
    }

    /// <summary>The least cost of a plan for a task without time, by Dijkstra's algorithm.</summary>
    public decimal? LeastCost()
    {
        PriorityQueue<NumericState, decimal> open = new([(task.Start, 0m)]);
        HashSet<NumericState> closed = [];
        while (open.TryDequeue(out NumericState state, out decimal cost))
        {
            if (task.Goal.In(state)) return cost;
            if (!closed.Add(state)) continue;
            foreach (RandomAction action in task.Actions)
            {
                if (After(state, [action.Start]) is { } next) open.Enqueue(next, cost + action.Cost);
            }
        }
        return null;
    }

    /// <summary>
    /// The least makespan. At each thousandth it tries every set of starts and ends. No action overlaps or touches
    /// itself.
    /// </summary>
    public int? LeastMakespan()
    {
        int lastScheduled = task.Scheduled.Select(one => one.Time + 1).DefaultIfEmpty().Max();
        HashSet<(Moment, int)> seen = [];
        List<Moment> layer = [new Moment(task.Start, Ages: 0)];
        for (int time = 0; layer.Count > 0; time++)
        {
            List<Moment> next = [];
            foreach (Moment moment in layer)
            {
                for (int acting = 0; acting < 1 << task.Actions.Length; acting++)
                {
                    if (Tick(moment, acting, time) is not { } later) continue;
                    if (acting != 0 && later.Ages == 0 && task.Goal.In(later.State)) return time;
                    if (seen.Add((later, Math.Min(time + 1, lastScheduled)))) next.Add(later);
                }
            }
            layer = next;
        }
        return null;
    }

    public bool IsValid(IReadOnlyList<ScheduledAction> plan)
    {
        static int Thousandths(double time) => (int)Math.Round(1000 * time);
        (int Time, int Bit)[] events = [.. plan.SelectMany(one =>
            (one.Duration is { } duration ? new[] { one.Start, one.Start + duration } : [one.Start])
            .Select(time => (Thousandths(time), 1 << NumberOf(one.Action))))];
        Moment? moment = new(task.Start, Ages: 0);
        for (int time = 0; moment is not null && Array.Exists(events, one => one.Time >= time); time++)
            moment = Tick(moment.Value, events.Where(one => one.Time == time).Sum(one => one.Bit), time);
        return events.Distinct().Count() == events.Length && moment is { Ages: 0 } last && task.Goal.In(last.State);
    }

    public static int NumberOf(Term action) => action.Name[1] - '0';

    /// <param name="moment">Just before the time.</param>
    /// <param name="acting">A bit for each action that ends now if it is running, and otherwise starts.</param>
    /// <param name="time">Which scheduled events happen too.</param>
    private Moment? Tick(Moment moment, int acting, int time)
    {
        List<RandomEvent> events = [.. task.Scheduled.Where(one => one.Time == time).Select(one => one.Event)];
        List<Meaning<bool>> invariants = [];
        int ages = 0;
        foreach ((int number, RandomAction action) in task.Actions.Index())
        {
            int age = moment.Ages >> 4 * number & 15;
            bool acts = (acting >> number & 1) != 0;
            if (age > 0 && (acts ? age < action.Least : age == action.Most)) return null;
            if (acts) events.Add(age > 0 ? action.End! : action.Start);
            if (action.End is null || acts == age > 0) continue;
            ages |= age + 1 << 4 * number;
            invariants.Add(action.Invariant!);
        }
        return After(moment.State, events) is { } state && invariants.TrueForAll(one => one.In(state))
            ? new Moment(state, ages)
            : null;
    }

    /// <summary>A state, and in four bits for each action how long it has been running.</summary>
    private readonly record struct Moment(NumericState State, int Ages);
}
