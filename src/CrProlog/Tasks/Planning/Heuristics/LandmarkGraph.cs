using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Literals of which one holds at some point of every plan.</summary>
internal sealed class Landmark(FluentLiteral[] literals, int[] nodes)
{
    public FluentLiteral[] Literals => literals;

    /// <summary>The same, as nodes of the relaxed task.</summary>
    public int[] Nodes => nodes;

    public bool IsGoal { get; set; }

    /// <summary>The landmarks that cannot first become true unless this one holds just before.</summary>
    public List<int> Enables { get; } = [];

    /// <summary>The landmarks after which it has to be reached, whether it was before or not.</summary>
    public List<int> Awaits { get; } = [];
}

/// <summary>
/// Finds the landmarks of a task, much as LAMA does (Richter and Westphal). It works back from the goal: what all the rules that can
/// first give a landmark need is another, and so is a small choice of like literals. A literal of a relaxed plan is also one if the
/// relaxed task has no plan without it.
/// </summary>
internal sealed class LandmarkGraph
{
    private const int WidestChoice = 4, None = -1;

    // Each landmark takes a pass over the task. Beyond this much work, all the rules that give one count as its first.
    private const long MostWork = 300_000_000;

    private readonly PlanningTask task;
    private readonly RelaxedTask relaxed;
    private readonly int[] start;
    private readonly RelaxedReach reach;
    private readonly WorkMeter meter;
    private readonly TupleTable<int> known = new(TupleTable.AnyWidth);
    private readonly List<Landmark> landmarks = [];
    private readonly int[] needCounts;
    private readonly long lastPass;
    private int examined;

    private LandmarkGraph(PlanningTask task, int[] start, WorkMeter meter)
    {
        (this.task, relaxed, this.start, this.meter) = (task, task.Relaxed, start, meter);
        (reach, needCounts, lastPass) = (new RelaxedReach(relaxed, meter), new int[relaxed.NodeCount], meter.Spent + MostWork);
    }

    public static Landmark[] Of(PlanningTask task, int[] start, WorkMeter meter) => new LandmarkGraph(task, start, meter).Find();

    private Landmark[] Find()
    {
        foreach (FluentLiteral literal in task.Goal) Add([relaxed.NodeOf(literal)]).IsGoal = true;
        ExamineNew();
        RelaxedPlan plan = new(relaxed, [.. task.Costs.Select(_ => 1)], meter);
        plan.Evaluate(start);
        foreach (int node in plan.Nodes)
        {
            if (relaxed.LiteralOf(node) is null || known.Find([node]) != None || meter.Spent > lastPass) continue;
            reach.Explore(start, node);
            if (reach.HasNode(RelaxedTask.Goal)) continue;
            Add([node]);
            ExamineNew();
        }
        Landmark[] found = WithoutWeakChoices();
        ReasonableOrders.Add(found, task, meter);
        return found;
    }

    private Landmark Add(int[] nodes)
    {
        int number = known.Add(nodes);
        if (number == landmarks.Count) landmarks.Add(new Landmark(Array.ConvertAll(nodes, node => relaxed.LiteralOf(node)!.Value), nodes));
        return landmarks[number];
    }

    private void ExamineNew()
    {
        for (; examined < landmarks.Count; examined++)
        {
            int[] nodes = landmarks[examined].Nodes;
            if (nodes.Any(HoldsAtStart)) continue;
            int[] rules = FirstGivers(nodes);
            if (rules is []) continue;
            HashSet<int> shared = SharedNeeds(rules);
            foreach (int need in shared.Order()) Add([need]).Enables.Add(examined);
            foreach (int[] choice in Choices(rules, shared)) Add(choice).Enables.Add(examined);
        }
    }

    private bool HoldsAtStart(int node) => start.Holds(relaxed.LiteralOf(node)!.Value);

    private int[] FirstGivers(int[] nodes)
    {
        int[] rules = [.. nodes.SelectMany(node => relaxed.Givers[node].ToArray()).Distinct()];
        meter.Spend(16 * rules.Length);
        if (rules.Length == 1 || meter.Spent > lastPass) return rules;
        reach.Explore(start, nodes);
        return Array.FindAll(rules, reach.HasRule);
    }

    private HashSet<int> SharedNeeds(int[] rules)
    {
        HashSet<int> shared = [];
        foreach (int rule in rules)
        {
            foreach (int need in relaxed.Needs[rule])
            {
                if (++needCounts[need] == rules.Length && relaxed.LiteralOf(need) is not null) shared.Add(need);
            }
        }
        foreach (int rule in rules)
        {
            foreach (int need in relaxed.Needs[rule]) needCounts[need] = 0;
        }
        return shared;
    }

    /// <summary>Small sets of literals with one name, of which each rule needs one and the start has none.</summary>
    private IEnumerable<int[]> Choices(int[] rules, HashSet<int> shared)
    {
        int FamilyOf(int node)
        {
            if (shared.Contains(node) || relaxed.LiteralOf(node) is not { IsPositive: true } literal) return None;
            return task.System.Families[literal.Fluent.Index];
        }

        IEnumerable<(int Rule, int Need)> uses = rules.SelectMany(rule => relaxed.Needs[rule].ToArray().Select(need => (rule, need)));
        foreach (IGrouping<int, (int Rule, int Need)> family in uses.GroupBy(use => FamilyOf(use.Need)).Where(group => group.Key != None))
        {
            int[] choice = [.. family.Select(use => use.Need).Distinct().Take(WidestChoice + 1).Order()];
            if (choice.Length > WidestChoice || choice.Any(HoldsAtStart)) continue;
            if (family.DistinctBy(use => use.Rule).Count() == rules.Length) yield return choice;
        }
    }

    /// <summary>A choice that overlaps a plain landmark or an earlier choice would count the same progress twice.</summary>
    private Landmark[] WithoutWeakChoices()
    {
        HashSet<int> taken = [.. landmarks.Where(landmark => landmark.Nodes.Length == 1).Select(landmark => landmark.Nodes[0])];
        List<Landmark> kept = [];
        int[] renumbered = new int[landmarks.Count];
        foreach ((int number, Landmark landmark) in landmarks.Index())
        {
            bool isWeak = landmark.Nodes.Length > 1 && taken.Overlaps(landmark.Nodes);
            renumbered[number] = isWeak ? None : kept.Count;
            if (isWeak) continue;
            taken.UnionWith(landmark.Nodes);
            kept.Add(landmark);
        }
        foreach (Landmark landmark in kept)
        {
            int[] enabled = [.. landmark.Enables.Select(number => renumbered[number]).Where(number => number != None)];
            landmark.Enables.Clear();
            landmark.Enables.AddRange(enabled);
        }
        return [.. kept];
    }
}
