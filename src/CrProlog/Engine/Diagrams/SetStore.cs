using System.Runtime.CompilerServices;
using CrProlog.Collections;

namespace CrProlog.Diagrams;

/// <summary>A test of one variable, which is less than every variable below it.</summary>
internal readonly record struct SetNode(int Variable, int Low, int High);

/// <summary>
/// Decision diagrams without costs, each known by the number of its root. A <em>function</em> is a binary decision
/// diagram, in which a variable that a path skips may have either value. A <em>family</em> of sets is zero-suppressed:
/// a skipped variable is absent. A node's number is greater than those of its children.
/// </summary>
/// <remarks>
/// Counting needs millions of nodes and no costs, so its nodes are half the size of a <see cref="DiagramStore"/>'s.
/// A node is written whole or not at all, so work that an exception ended can be taken up again.
/// </remarks>
internal sealed partial class SetStore
{
    /// <summary>The function that never holds, and the family without sets.</summary>
    public const int False = 0;

    /// <summary>The function that always holds, and the family of only the empty set.</summary>
    public const int True = 1;

    private const int FirstSlots = 1 << 12, LargestCache = 1 << 21;

    // Well over what a node takes, since several stores may compete and the solver must still have room.
    private const int BytesAllowedPerNode = 250;

    private readonly Vec<SetNode> nodes = new();
    private readonly long mostNodes;
    private int[] slots = new int[FirstSlots];
    private CachedResult[] cache = new CachedResult[FirstSlots];

    public SetStore(int mostNodes, Budget budget)
    {
        Budget = budget;
        this.mostNodes = Math.Min(mostNodes, budget.Limits.MaxMemory / BytesAllowedPerNode);
        nodes.GrowTo(2, new SetNode(int.MaxValue, False, False));
    }

    /// <summary>Is ticked once for each step that the cache does not answer.</summary>
    public Budget Budget { get; set; }

    public int Count => nodes.Count;

    public SetNode this[int node] => nodes[node];

    public int Variable(int variable) => Branch(variable, False, True);

    /// <summary>Whether a function holds when exactly the marked variables are true.</summary>
    public bool Holds(int function, bool[] values)
    {
        while (function > True)
        {
            ref SetNode test = ref nodes[function];
            function = values[test.Variable] ? test.High : test.Low;
        }
        return function == True;
    }

    /// <summary>Counts a step of a recursion over diagrams.</summary>
    /// <exception cref="DiagramOverflowException">The stack is nearly used up.</exception>
    public void Spend()
    {
        Budget.Tick();
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack()) throw new DiagramOverflowException();
    }

    private static int Hash(int first, int second, int third) =>
        (int)(((ulong)first * 0x9E3779B97F4A7C15 + (ulong)second * 0xC2B2AE3D27D4EB4F + (ulong)third * 0x165667B19E3779F9)
            >> 33);

    private int Branch(int variable, int low, int high) => low == high ? low : Intern(new SetNode(variable, low, high));

    private int FamilyBranch(int variable, int without, int with) =>
        with == False ? without : Intern(new SetNode(variable, without, with));

    private int Intern(SetNode node)
    {
        int mask = slots.Length - 1;
        int slot = Hash(node.Variable, node.Low, node.High) & mask;
        for (; slots[slot] != 0; slot = (slot + 1) & mask)
        {
            if (nodes[slots[slot]] == node) return slots[slot];
        }
        if (nodes.Count >= mostNodes) throw new DiagramOverflowException();
        nodes.Add(node);
        slots[slot] = nodes.Count - 1;
        if (2 * nodes.Count > slots.Length) Grow();
        return nodes.Count - 1;
    }

    private void Grow()
    {
        int[] larger = new int[slots.Length * (slots.Length < LargestCache ? 4 : 2)];
        int mask = larger.Length - 1;
        for (int node = 2; node < nodes.Count; node++)
        {
            int slot = Hash(nodes[node].Variable, nodes[node].Low, nodes[node].High) & mask;
            while (larger[slot] != 0) slot = (slot + 1) & mask;
            larger[slot] = node;
        }
        slots = larger;
        if (cache.Length >= LargestCache) return;
        CachedResult[] earlier = cache;
        cache = new CachedResult[Math.Min(LargestCache, slots.Length / 2)];
        foreach (CachedResult entry in earlier) Remember(entry.Operator, entry.First, entry.Second, entry.Result);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Recall(Operator kind, int first, int second, out int result)
    {
        ref CachedResult entry = ref cache[Hash((int)kind, first, second) & (cache.Length - 1)];
        result = entry.Result;
        if (entry.First == first && entry.Second == second && entry.Operator == kind) return true;
        Spend();
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Remember(Operator kind, int first, int second, int result)
    {
        cache[Hash((int)kind, first, second) & (cache.Length - 1)] = new CachedResult(kind, first, second, result);
        return result;
    }

    private readonly record struct CachedResult(Operator Operator, int First, int Second, int Result);
}
