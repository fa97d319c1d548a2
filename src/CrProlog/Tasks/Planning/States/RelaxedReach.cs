using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>The nodes and rules of a relaxed task that can be reached from a state.</summary>
internal sealed class RelaxedReach(RelaxedTask relaxed, WorkMeter meter)
{
    private readonly bool[] isReached = new bool[relaxed.NodeCount];
    private readonly int[] missing = new int[relaxed.RuleCount];
    private readonly Vec<int> open = new();

    public bool HasNode(int node) => isReached[node];

    /// <summary>Whether all that the rule needs is reached.</summary>
    public bool HasRule(int rule) => missing[rule] == 0;

    /// <param name="state">Where to start.</param>
    /// <param name="withheld">Nodes that no rule may give. The state must not have them.</param>
    public void Explore(ReadOnlySpan<int> state, params ReadOnlySpan<int> withheld) => Explore(state, [], withheld);

    /// <summary>Starts with some nodes as well as those of the state.</summary>
    public void ExploreWith(ReadOnlySpan<int> state, ReadOnlySpan<int> granted) => Explore(state, granted, []);

    private void Explore(ReadOnlySpan<int> state, ReadOnlySpan<int> granted, ReadOnlySpan<int> withheld)
    {
        meter.Spend(relaxed.Size);
        Array.Clear(isReached);
        relaxed.NeedCounts.CopyTo(missing, 0);
        relaxed.NodesIn(state, open);
        foreach (int node in open) isReached[node] = true;
        foreach (int node in granted)
        {
            if (!isReached[node]) open.Add(node);
            isReached[node] = true;
        }
        foreach (int node in withheld) isReached[node] = true;
        while (open.Count > 0)
        {
            foreach (int rule in relaxed.Readers[open.Pop()])
            {
                if (--missing[rule] > 0) continue;
                foreach (int given in relaxed.Gives[rule])
                {
                    if (!isReached[given]) open.Add(given);
                    isReached[given] = true;
                }
            }
        }
        foreach (int node in withheld) isReached[node] = false;
    }
}
