using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Lists the nodes and rules from which a <see cref="RelaxedTask"/> is built.</summary>
internal sealed class RelaxedRules
{
    private readonly TransitionSystem system;
    private readonly Budget budget;
    private readonly Vec<int> needs = new();
    private readonly Queue<Fluent> undefined = [];
    private readonly TupleTable<int> disjunctions = new(TupleTable.AnyWidth);
    private readonly Vec<int> disjunctionNodes = new();

    // An effect counts only if something reads its literal, which is known once all the rules are there.
    private readonly Vec<(int Rule, FluentLiteral Effect)> effects = new();

    public RelaxedRules(TransitionSystem system, FluentLiteral[] goal, Budget budget)
    {
        this.system = system;
        this.budget = budget;
        NodeOf = new int[2 * system.FluentCount];
        Array.Fill(NodeOf, RelaxedTask.NoNode);

        // Disjunctions add rules, so the operators' own are numbered first.
        for (int number = 0; number < system.Operators.Length; number++) OperatorOf.Add(number);
        foreach ((int number, PackedAction one) in system.Operators.Index()) AddOperator(number, one);
        foreach (Law law in system.StaticLaws.Concat(system.Definitions))
            effects.Add((AddRule(Free, NodesOf(law.Condition)), law.Effect));
        Gives.Add(new Edge(AddRule(Free, NodesOf(goal)), RelaxedTask.Goal));
        while (undefined.TryDequeue(out Fluent fluent)) AddRefutation(fluent);
        Gives.Reserve((long)Gives.Count + effects.Count);
        foreach ((int rule, FluentLiteral effect) in effects)
        {
            if (NodeOf[effect.Index] != RelaxedTask.NoNode) Gives.Add(new Edge(rule, NodeOf[effect.Index]));
        }
    }

    /// <summary>For each literal, by its index.</summary>
    public int[] NodeOf { get; }

    /// <summary>For each node. The first two are the one that every state has, and the goal.</summary>
    public List<FluentLiteral?> LiteralOf { get; } = [null, null];

    /// <summary>For each rule.</summary>
    public Vec<int> OperatorOf { get; } = new();

    /// <summary>From each rule to the nodes that it needs.</summary>
    public Vec<Edge> Needs { get; } = new();

    /// <summary>From each rule to the nodes that it gives.</summary>
    public Vec<Edge> Gives { get; } = new();

    private int Free => system.Operators.Length;

    private static int CountConditions(Law[] laws)
    {
        int count = 0;
        for (int i = 0; i < laws.Length; i++)
        {
            bool isRepeated = i > 0 && laws[i].Condition.AsSpan().SequenceEqual(laws[i - 1].Condition);
            if (laws[i].Condition is not [] && !isRepeated) count++;
        }
        return count;
    }

    private void AddOperator(int number, PackedAction one)
    {
        int[] preconditions = NodesOf(one.Needs);
        if (one.Obstacles is not []) preconditions = [.. preconditions, .. one.Obstacles.Select(Refuting)];
        AddNeeds(number, preconditions);
        Law[] laws = one.LawsAndInfluences();
        if ((long)CountConditions(laws) * (preconditions.Length - 1) > budget.Tuning.MostRepeatedNeeds)
        {
            int allNeeds = AddNode(null);
            Gives.Add(new Edge(AddRule(Free, preconditions), allNeeds));
            preconditions = [allNeeds];
        }
        FluentLiteral[] condition = [];
        int rule = number;
        foreach (Law law in laws)
        {
            if (!law.Condition.AsSpan().SequenceEqual(condition))
            {
                condition = law.Condition;
                rule = condition is [] ? number : AddRule(number, [.. preconditions, .. NodesOf(condition)]);
            }
            effects.Add((rule, law.Effect));
        }
    }

    /// <summary>
    /// A defined fluent is false once each of its laws is refuted. A law on a cycle may fail for want of support alone.
    /// </summary>
    private void AddRefutation(Fluent fluent)
    {
        List<int> refutations = [];
        foreach (Law law in system.Stratification.LawsFor(fluent))
        {
            bool isCircular = false;
            foreach (FluentLiteral literal in law.Condition)
                isCircular |= system.Stratification.IsCircular(law, literal);
            if (!isCircular) refutations.Add(Refuting(law.Condition));
        }
        effects.Add((AddRule(Free, [.. refutations]), fluent.Negative));
    }

    /// <summary>The node that says that not all of the literals hold.</summary>
    private int Refuting(FluentLiteral[] conjunction)
    {
        int[] opposites = new int[conjunction.Length];
        for (int i = 0; i < opposites.Length; i++) opposites[i] = Read(conjunction[i].Opposite);
        if (opposites is [var only]) return only;
        int row = disjunctions.Add(opposites);
        if (row < disjunctionNodes.Count) return disjunctionNodes[row];
        disjunctionNodes.Add(AddNode(null));
        foreach (int opposite in opposites) Gives.Add(new Edge(AddRule(Free, [opposite]), disjunctionNodes[row]));
        return disjunctionNodes[row];
    }

    private int[] NodesOf(FluentLiteral[] literals)
    {
        int[] nodes = new int[literals.Length];
        for (int i = 0; i < nodes.Length; i++) nodes[i] = Read(literals[i]);
        return nodes;
    }

    private int Read(FluentLiteral literal)
    {
        if (NodeOf[literal.Index] != RelaxedTask.NoNode) return NodeOf[literal.Index];
        if (!literal.IsPositive && system.IsDefined[literal.Fluent.Index]) undefined.Enqueue(literal.Fluent);
        return NodeOf[literal.Index] = AddNode(literal);
    }

    private int AddNode(FluentLiteral? literal)
    {
        LiteralOf.Add(literal);
        return LiteralOf.Count - 1;
    }

    private int AddRule(int owner, ReadOnlySpan<int> nodes)
    {
        OperatorOf.Add(owner);
        AddNeeds(OperatorOf.Count - 1, nodes);
        return OperatorOf.Count - 1;
    }

    private void AddNeeds(int rule, ReadOnlySpan<int> nodes)
    {
        budget.Tick(1 + nodes.Length);
        needs.Clear();
        if (nodes.IsEmpty) needs.Add(RelaxedTask.Always);
        needs.AddRange(nodes);
        Sorting.Sort(needs.Span);
        for (int i = 0; i < needs.Count; i++)
        {
            if (i == 0 || needs[i] != needs[i - 1]) Needs.Add(new Edge(rule, needs[i]));
        }
    }
}
