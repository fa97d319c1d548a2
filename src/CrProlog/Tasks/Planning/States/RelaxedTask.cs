using System.Numerics;
using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// The task in which a literal once true stays true, as a graph: a rule gives its nodes once it has all that it needs. Every plan
/// is a plan here too. A node is a literal that something reads, or a disjunction of such literals. Rule i is the unconditional
/// part of operator i; the later rules are conditional effects, and free ones for static laws, definitions and disjunctions.
/// </summary>
internal sealed class RelaxedTask
{
    /// <summary>The node that every state has, and the one that stands for the goal.</summary>
    public const int Always = 0, Goal = 1;

    public const int NoNode = -1;

    private readonly TransitionSystem system;
    private readonly Budget budget;
    private readonly int[] nodeOf;
    private readonly List<FluentLiteral?> literalOf = [null, null];
    private readonly Vec<Edge> needEdges = new();
    private readonly Vec<int> operatorOf = new(), needs = new();
    private readonly List<(int Rule, FluentLiteral Effect)> effects = [];
    private readonly Vec<Edge> giveEdges = new();
    private readonly Queue<Fluent> undefined = [];
    private readonly TupleTable<int> disjunctions = new(TupleTable.AnyWidth);
    private readonly Vec<int> disjunctionNodes = new();

    // The fluents whose positive literal is a node, and those whose negative one is.
    private readonly int[] readIfTrue, readIfFalse;

    public RelaxedTask(TransitionSystem system, FluentLiteral[] goal, Budget budget)
    {
        (this.system, this.budget) = (system, budget);
        nodeOf = new int[2 * system.FluentCount];
        Array.Fill(nodeOf, NoNode);
        (readIfTrue, readIfFalse) = (new int[PackedState.WordsFor(system.FluentCount)], new int[PackedState.WordsFor(system.FluentCount)]);
        AddOperators();
        foreach (Law law in system.StaticLaws.Concat(system.Definitions)) effects.Add((AddRule(Free, NodesOf(law.Condition)), law.Effect));
        giveEdges.Add(new Edge(AddRule(Free, NodesOf(goal)), Goal));
        while (undefined.TryDequeue(out Fluent fluent)) AddRefutation(fluent);
        foreach ((int rule, FluentLiteral effect) in effects)
        {
            if (NodeOf(effect) != NoNode) giveEdges.Add(new Edge(rule, NodeOf(effect)));
        }

        OperatorOf = operatorOf.ToArray();
        (Needs, Readers) = BothWays(needEdges);
        (Gives, Givers) = BothWays(giveEdges);
        RulesOf = Graph.Grouping(Free + 1, OperatorOf);
        NeedCounts = [.. Enumerable.Range(0, RuleCount).Select(rule => Needs[rule].Length)];
        Size = needEdges.Count + giveEdges.Count + NodeCount;
    }

    public int NodeCount => literalOf.Count;

    public int RuleCount => operatorOf.Count;

    /// <summary>The work of one pass over everything.</summary>
    public int Size { get; }

    /// <summary>Stands for the operator of a rule that has none. It is one past the last.</summary>
    public int Free => system.Operators.Length;

    public int[] OperatorOf { get; }

    public Graph RulesOf { get; }

    /// <summary>For each rule, its nodes. There is at least one, and none comes twice.</summary>
    public Graph Needs { get; }

    public int[] NeedCounts { get; }

    public Graph Gives { get; }

    /// <summary>For each node, the rules that need it.</summary>
    public Graph Readers { get; }

    public Graph Givers { get; }

    public int NodeOf(FluentLiteral literal) => nodeOf[literal.Index];

    public FluentLiteral? LiteralOf(int node) => literalOf[node];

    /// <summary>Fills a list with the nodes that a state has.</summary>
    public void NodesIn(ReadOnlySpan<int> state, Vec<int> nodes)
    {
        nodes.Clear();
        nodes.Add(Always);
        for (int word = 0; word < readIfTrue.Length; word++)
        {
            for (int bits = state[word] & readIfTrue[word] | ~state[word] & readIfFalse[word]; bits != 0; bits &= bits - 1)
            {
                Fluent fluent = new(word * PackedState.WordBits + BitOperations.TrailingZeroCount(bits));
                nodes.Add(NodeOf(fluent.WithValue(state.Has(fluent.Index))));
            }
        }
    }

    private void AddOperators()
    {
        // Disjunctions add rules, so the operators' own are numbered first.
        for (int number = 0; number < system.Operators.Length; number++) operatorOf.Add(number);
        foreach ((int number, PackedAction one) in system.Operators.Index())
        {
            int[] preconditions = [.. NodesOf(one.Needs), .. one.Obstacles.Select(Refuting)];
            AddNeeds(number, preconditions);
            (FluentLiteral[] condition, int rule) = ([], number);
            foreach (Law law in one.LawsAndInfluences())
            {
                if (!law.Condition.AsSpan().SequenceEqual(condition))
                {
                    condition = law.Condition;
                    rule = condition is [] ? number : AddRule(number, [.. preconditions, .. NodesOf(condition)]);
                }
                effects.Add((rule, law.Effect));
            }
        }
    }

    /// <summary>A defined fluent is false once each of its laws is refuted. A law on a cycle may fail for want of support alone.</summary>
    private void AddRefutation(Fluent fluent)
    {
        Stratification definitions = system.Stratification;
        IEnumerable<Law> founded = definitions.LawsFor(fluent).Where(law => !law.Condition.Any(part => definitions.IsCircular(law, part)));
        effects.Add((AddRule(Free, [.. founded.Select(law => Refuting(law.Condition))]), fluent.Negative));
    }

    /// <summary>The node that says that not all of the literals hold.</summary>
    private int Refuting(FluentLiteral[] conjunction)
    {
        int[] opposites = Array.ConvertAll(conjunction, literal => Read(literal.Opposite));
        if (opposites is [var only]) return only;
        int row = disjunctions.Add(opposites);
        if (row < disjunctionNodes.Count) return disjunctionNodes[row];
        disjunctionNodes.Add(NodeCount);
        literalOf.Add(null);
        foreach (int opposite in opposites) giveEdges.Add(new Edge(AddRule(Free, [opposite]), disjunctionNodes[row]));
        return disjunctionNodes[row];
    }

    private int[] NodesOf(FluentLiteral[] literals) => Array.ConvertAll(literals, Read);

    private int Read(FluentLiteral literal)
    {
        if (NodeOf(literal) != NoNode) return NodeOf(literal);
        nodeOf[literal.Index] = NodeCount;
        literalOf.Add(literal);
        (literal.IsPositive ? readIfTrue : readIfFalse).Set(literal.Fluent.Index);
        if (!literal.IsPositive && system.IsDefined[literal.Fluent.Index]) undefined.Enqueue(literal.Fluent);
        return NodeOf(literal);
    }

    private int AddRule(int owner, int[] nodes)
    {
        operatorOf.Add(owner);
        AddNeeds(RuleCount - 1, nodes);
        return RuleCount - 1;
    }

    private void AddNeeds(int rule, int[] nodes)
    {
        budget.Tick(1 + nodes.Length);
        needs.Clear();
        needs.AddRange(nodes is [] ? [Always] : nodes);
        needs.Span.Sort();
        for (int i = 0; i < needs.Count; i++)
        {
            if (i == 0 || needs[i] != needs[i - 1]) needEdges.Add(new Edge(rule, needs[i]));
        }
    }

    private (Graph ByRule, Graph ByNode) BothWays(Vec<Edge> edges) =>
        (new Graph(RuleCount, edges.Span), new Graph(NodeCount, Array.ConvertAll(edges.ToArray(), edge => new Edge(edge.To, edge.From))));
}
