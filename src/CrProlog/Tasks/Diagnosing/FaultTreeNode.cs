using CrProlog.Syntax;

namespace CrProlog;

/// <summary>
/// A gate or an event of a fault tree that was read from Open-PSA XML. Gates share the nodes that they both read.
/// </summary>
public sealed class FaultTreeNode
{
    private readonly TreeEvent source;

    private FaultTreeNode(TreeEvent source) => this.source = source;

    /// <summary>Its name in the file. It is empty for a formula inside another.</summary>
    public string Name => source.Part == 0 ? source.Name : "";

    /// <summary>Its description in the file, or an empty string.</summary>
    public string Label => source.Label;

    /// <summary>Its logic in words, such as "and", "at least 2", "basic event" or "house event, true".</summary>
    public string Kind => source.Description;

    /// <summary>The atom which says that it has occurred.</summary>
    public Term Atom => Term.Parse(source.Atom);

    /// <summary>For a basic event, the name of its cr-rule; else null.</summary>
    public Term? Fault => source.Kind == TreeEvent.Basic ? field ??= Term.Parse(source.Fault) : null;

    /// <summary>What a gate reads.</summary>
    public IReadOnlyList<FaultTreeNode> Inputs { get; private set; } = [];

    internal static FaultTreeNode Of(FaultTree tree)
    {
        Dictionary<TreeEvent, FaultTreeNode> nodes =
            tree.Events.ToDictionary(each => each, each => new FaultTreeNode(each));
        foreach ((TreeEvent gate, FaultTreeNode node) in nodes)
            node.Inputs = [.. gate.Inputs.Select(input => nodes[input])];
        return nodes[tree.Top];
    }
}
