using System.Numerics;
using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// The task in which a literal once true stays true, as a graph: a rule gives its nodes once it has all that it needs. Every plan
/// is a plan here too. A node is a literal that something reads, a disjunction of such literals, or all the needs of an
/// operator.
/// Rule i is the unconditional
/// part of operator i; the later rules are conditional effects, and free ones for static laws, definitions and disjunctions.
/// </summary>
internal sealed class RelaxedTask
{
    /// <summary>The node that every state has, and the one that stands for the goal.</summary>
    public const int Always = 0, Goal = 1;

    public const int NoNode = -1;

    private readonly int[] nodeOf;
    private readonly List<FluentLiteral?> literalOf;

    // The fluents whose positive literal is a node, and those whose negative one is.
    private readonly int[] readIfTrue, readIfFalse;

    public RelaxedTask(TransitionSystem system, FluentLiteral[] goal, Budget budget)
    {
        RelaxedRules rules = new(system, goal, budget);
        nodeOf = rules.NodeOf;
        literalOf = rules.LiteralOf;
        readIfTrue = new int[PackedState.WordsFor(system.FluentCount)];
        readIfFalse = new int[readIfTrue.Length];
        foreach (FluentLiteral? node in literalOf)
        {
            if (node is { } literal) (literal.IsPositive ? readIfTrue : readIfFalse).Set(literal.Fluent.Index);
        }

        Free = system.Operators.Length;
        OperatorOf = rules.OperatorOf.ToArray();
        Needs = new Graph(RuleCount, rules.Needs.Span);
        Readers = Reversed(rules.Needs, NodeCount);
        Gives = new Graph(RuleCount, rules.Gives.Span);
        Givers = Reversed(rules.Gives, NodeCount);
        RulesOf = Graph.Grouping(Free + 1, OperatorOf);
        NeedCounts = [.. Enumerable.Range(0, RuleCount).Select(rule => Needs[rule].Length)];
        Size = rules.Needs.Count + rules.Gives.Count + NodeCount;
    }

    public int NodeCount => literalOf.Count;

    public int RuleCount => OperatorOf.Length;

    /// <summary>The work of one pass over everything.</summary>
    public int Size { get; }

    /// <summary>Stands for the operator of a rule that has none. It is one past the last.</summary>
    public int Free { get; }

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

    private static Graph Reversed(Vec<Edge> edges, int nodes) => Graph.Listed(nodes, addEdge =>
    {
        foreach (Edge edge in edges) addEdge(edge.To, edge.From);
    });
}
