using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Finds the landmarks that it is pointless to reach before some other, since reaching that one would undo them while they are still
/// needed (Hoffmann, Porteous and Sebastia). The top of a tower is such a goal until its base stands.
/// </summary>
internal sealed class ReasonableOrders
{
    // Every pair of landmarks is looked at, and the invariants take several passes of each operator over the literals.
    private const int MostLandmarks = 1000;
    private const long MostOperatorsTimesFluents = 100_000_000;

    private readonly Landmark[] landmarks;
    private readonly PlanningTask task;
    private readonly WorkMeter meter;
    private readonly Invariants? invariants;
    private readonly Graph enablers;
    private readonly FluentLiteral[][] comesWith;
    private readonly HashSet<int>[] ancestors;

    private ReasonableOrders(Landmark[] landmarks, PlanningTask task, WorkMeter meter)
    {
        (this.landmarks, this.task, this.meter) = (landmarks, task, meter);
        invariants = Invariants.Of(task.System, task.Start, meter.Budget);
        Edge[] edges = [.. landmarks.SelectMany((landmark, number) => landmark.Enables.Select(enabled => new Edge(enabled, number)))];
        enablers = new Graph(landmarks.Length, edges);
        comesWith = [.. Enumerable.Range(0, landmarks.Length).Select(ComesWith)];
        ancestors = [.. Enumerable.Range(0, landmarks.Length).Select(Ancestors)];
    }

    /// <summary>Fills in what each landmark awaits, unless the task is too large.</summary>
    public static void Add(Landmark[] landmarks, PlanningTask task, WorkMeter meter)
    {
        if (landmarks.Length > MostLandmarks || (long)task.Operators.Length * task.System.FluentCount > MostOperatorsTimesFluents) return;
        ReasonableOrders orders = new(landmarks, task, meter);
        for (int number = 0; number < landmarks.Length; number++) orders.AddBefore(number);
    }

    private void AddBefore(int later)
    {
        Landmark landmark = landmarks[later];
        if (landmark.Literals is not [var kept]) return;
        if (!landmark.IsGoal && task.Start[kept.Fluent.Index] == kept.IsPositive) return;
        bool Undoes(FluentLiteral literal) => literal == kept.Opposite || invariants?.AreExclusive(literal, kept) == true;

        // A goal is needed to the very end, and any other landmark until what it enables is reached.
        IEnumerable<int> whileNeeded = landmark.IsGoal
            ? Enumerable.Range(0, landmarks.Length)
            : landmark.Enables.SelectMany(enabled => ancestors[enabled]).Distinct();
        foreach (int earlier in whileNeeded)
        {
            meter.Spend(8 * comesWith[earlier].Length);
            bool isUnordered = earlier != later && !ancestors[later].Contains(earlier) && !ancestors[earlier].Contains(later);
            if (isUnordered && comesWith[earlier].Any(Undoes)) landmark.Awaits.Add(earlier);
        }
    }

    /// <summary>Literals that hold when a landmark first becomes true, or just before. A choice has none.</summary>
    private FluentLiteral[] ComesWith(int number)
    {
        if (landmarks[number] is not { Literals: [var literal], Nodes: [var node] }) return [];
        HashSet<FluentLiteral>? effects = null;
        foreach (int rule in task.Relaxed.Givers[node])
        {
            meter.Spend(32);
            int owner = task.Relaxed.OperatorOf[rule];
            Law[] laws = owner == task.Relaxed.Free ? [] : task.Operators[owner].Laws;
            IEnumerable<FluentLiteral> sure = laws.Where(law => law.Condition is []).Select(law => law.Effect);
            if (effects is null) effects = [.. sure];
            else effects.IntersectWith(sure);
        }
        List<FluentLiteral> literals = [literal, .. effects ?? []];
        foreach (int enabler in enablers[number])
        {
            if (landmarks[enabler].Literals is [var before]) literals.Add(before);
        }
        return [.. literals];
    }

    private HashSet<int> Ancestors(int number)
    {
        HashSet<int> found = [];
        Stack<int> open = new([number]);
        while (open.TryPop(out int next))
        {
            meter.Spend(16);
            foreach (int enabler in enablers[next])
            {
                if (found.Add(enabler)) open.Push(enabler);
            }
        }
        return found;
    }
}
