using System.Diagnostics;
using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Works out what the nodes of a policy need, backwards from its ends. It takes one strongly connected component at a
/// time, after all the nodes that the component leads to are finished.
/// </summary>
internal sealed class Regression(BeliefSpace space)
{
    private readonly DiagramStore store = space.Store;

    /// <summary>
    /// For each node of a loop, the states of its belief from which no run of outcomes leaves the loop. A belief as a
    /// whole always has a way out, but a hidden fault can keep some of its states from taking it.
    /// </summary>
    public Dictionary<DraftNode, Diagram> FindStuck(List<DraftNode> component)
    {
        if (space.SeesEverything || !IsLoop(component)) return [];
        Dictionary<DraftNode, Diagram> leaving = component.ToDictionary(node => node, _ => Diagram.Nothing);
        Propagate(component, node =>
        {
            Diagram after = node.Taken(store, next => leaving.GetValueOrDefault(next, Diagram.Everything));
            Diagram states = store.Sum(node.Belief.Hidden, node.Move!.Step.Before(store, after));
            bool hasGrown = states != leaving[node];
            leaving[node] = states;
            return hasGrown;
        });
        return component.Where(node => leaving[node] != node.Belief.Hidden)
            .ToDictionary(node => node, node => store.Sum(node.Belief.Hidden, store.Not(leaving[node])));
    }

    /// <summary>Gives each node its region. No state may be stuck in the component.</summary>
    public void Finish(List<DraftNode> component)
    {
        // A node in a loop is not generalised over hidden fluents, since other values of them might never leave the loop.
        bool isLoop = IsLoop(component);
        foreach (DraftNode node in component) node.Region = Region.Everywhere with { Hidden = node.Belief.Hidden };
        Propagate(component, node =>
        {
            Region before = node.Region!;
            FluentLiteral[] known = [.. node.Move!.Step.Regress(node.Next.SelectMany(next => next!.Region!.Known))];
            node.Region = new Region(known, isLoop ? before.Hidden : HiddenNeeds(node));
            return known.Length > before.Known.Length;
        });
        Debug.Assert(component.TrueForAll(ServesOwnBelief), "Regression only weakens what a belief has.");
    }

    private static bool IsLoop(List<DraftNode> component) => component is not [var only] || only.Next.Contains(only);

    private bool ServesOwnBelief(DraftNode node) =>
        space.KnownOf(node.Belief).HoldAll(node.Region!.Known) && space.IsSubset(node.Belief.Hidden, node.Region.Hidden);

    private Diagram HiddenNeeds(DraftNode node)
    {
        BeliefMove move = node.Move!;
        Diagram mayStray = move.Step.Before(store, store.Not(node.Taken(store, next => next.Region!.Hidden)));
        return store.Sum([space.Lasting, move.Step.Executable, store.Not(mayStray), .. move.Sensors.Select(sensor => sensor.Works)]);
    }

    /// <summary>Updates each node, and again whenever a node that it leads to has changed.</summary>
    private void Propagate(List<DraftNode> component, Func<DraftNode, bool> update)
    {
        ILookup<DraftNode, DraftNode> sources =
            component.SelectMany(node => node.Next.Select(next => (Next: next!, Node: node))).ToLookup(edge => edge.Next, edge => edge.Node);
        Queue<DraftNode> queue = new(component);
        HashSet<DraftNode> waiting = [.. component];
        while (queue.TryDequeue(out DraftNode? node))
        {
            space.Budget.Tick(16);
            waiting.Remove(node);
            if (!update(node)) continue;
            foreach (DraftNode source in sources[node].Where(waiting.Add)) queue.Enqueue(source);
        }
    }
}
