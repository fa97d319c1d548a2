using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Literals that hold after an action, and the number of the node to go on with.</summary>
internal sealed record FoundBranch(FluentLiteral[] If, int Go);

/// <summary>An action, and then the first branch that fits. An end has no action.</summary>
/// <param name="Action">What to do.</param>
/// <param name="Branches">The first is hoped for, and leads nearer to an end. The last has no literals.</param>
internal sealed record FoundNode(ActionId? Action, FoundBranch[] Branches);

/// <summary>A valid policy. Node 0 is its start.</summary>
internal sealed record FoundPolicy(FoundNode[] Nodes)
{
    /// <summary>The actions from a node to an end, if every hope comes true.</summary>
    public ActionId[] HopedPath(int node)
    {
        List<ActionId> path = [];
        for (; Nodes[node].Action is { } action; node = Nodes[node].Branches[0].Go) path.Add(action);
        return [.. path];
    }
}

/// <summary>How a search for a policy ended.</summary>
/// <param name="Policy">Null if none was found.</param>
/// <param name="IsImpossible">Whether it is proven that there is none.</param>
/// <param name="Risk">If there is none, an outcome that stood in the way of a plan that would work with luck.</param>
internal sealed record PolicyOutcome(FoundPolicy? Policy, bool IsImpossible = false, Risk? Risk = null);
