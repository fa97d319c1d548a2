namespace CrProlog;

/// <summary>
/// A plan that branches, as a graph. Each node does an action and takes the first branch whose literals then hold.
/// Every action is executable where it is reached, the goal holds at every end, and an end can always be reached.
/// </summary>
/// <param name="nodes">The value of <see cref="Nodes"/>.</param>
public sealed class Policy(IReadOnlyList<PolicyNode> nodes)
{
    /// <summary>The nodes. The one with the number 0 is the start.</summary>
    public IReadOnlyList<PolicyNode> Nodes => nodes;

    /// <summary>The number of the node to go on with, after the action of a node has been done.</summary>
    /// <param name="node">The number of that node.</param>
    /// <param name="holds">Says whether a fluent holds now. It is asked only about the fluents that the node tests.</param>
    /// <exception cref="ArgumentException">The node is an end.</exception>
    public int Follow(int node, Func<Term, bool> holds)
    {
        ArgumentNullException.ThrowIfNull(holds);
        bool IsTrue(Term literal) => literal.IsNegated ? !holds(literal.Negate()) : holds(literal);
        return nodes[node].Next.FirstOrDefault(branch => branch.If.All(IsTrue))?.Go
            ?? throw new ArgumentException($"Node {node} is an end of the policy.", nameof(node));
    }
}

/// <summary>One step of a <see cref="Policy"/>.</summary>
/// <param name="action">The value of <see cref="Action"/>.</param>
/// <param name="next">The value of <see cref="Next"/>.</param>
public sealed class PolicyNode(Term? action, IReadOnlyList<PolicyBranch> next)
{
    /// <summary>What to do; null at an end, where the goal holds.</summary>
    public Term? Action => action;

    /// <summary>The branches, in the order to try them. The first is hoped for, and the last has no condition.</summary>
    public IReadOnlyList<PolicyBranch> Next => next;
}

/// <summary>A way on from a <see cref="PolicyNode"/>.</summary>
/// <param name="if">The value of <see cref="If"/>.</param>
/// <param name="go">The value of <see cref="Go"/>.</param>
public sealed class PolicyBranch(IReadOnlyList<Term> @if, int go)
{
    /// <summary>The literals that must hold after the action, such as <c>holding</c> or <c>-infected</c>.</summary>
    public IReadOnlyList<Term> If => @if;

    /// <summary>The number of the next node.</summary>
    public int Go => go;
}
