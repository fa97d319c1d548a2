using CrProlog.Collections;

namespace CrProlog.Diagrams;

/// <summary>
/// The nodes of diagrams, each stored once. It is scratch space: what must outlive a <see cref="Sweep"/> is kept as a
/// <see cref="FrozenDiagram"/>. A node is written whole or not at all, so the store stays sound after an exception.
/// </summary>
internal sealed partial class DiagramStore
{
    private const int FirstSlots = 1 << 10, SweepAt = 1 << 18, MostNodes = 1 << 22;

    // The operations recurse once for each variable on a path.
    private const int MostVariables = 1500;

    private readonly Vec<DiagramNode> nodes = new();
    private readonly Dictionary<int, FrozenDiagram> frozen = [];
    private int[] slots = [];
    private CachedResult[] cache = [];
    private Budget budget;

    public DiagramStore(Budget budget)
    {
        this.budget = budget;
        Clear();
    }

    public Budget Budget => budget;

    /// <summary>Changes whenever the numbers of nodes lose their meaning.</summary>
    public int Generation { get; private set; }

    public DiagramNode this[int node] => nodes[node];

    /// <summary>Runs work on the diagrams under a child of the budget.</summary>
    /// <exception cref="DiagramOverflowException">It needs more ticks.</exception>
    public T Within<T>(long ticks, Func<T> work, out long spent)
    {
        Budget parent = budget;
        budget = parent.Child(ticks);
        try
        {
            T result = work();
            spent = budget.Work;

            // This passes the last ticks on to the parent, and throws if they were too many.
            budget.Check();
            return result;
        }
        catch (OutOfWorkException stop) when (stop.Budget == budget)
        {
            throw new DiagramOverflowException();
        }
        finally
        {
            budget = parent;
        }
    }

    /// <summary>Forgets all diagrams if there are many. The caller must hold only frozen ones.</summary>
    public void Sweep()
    {
        if (nodes.Count > SweepAt) Clear();
    }

    /// <summary>The function that a variable chooses between two others, whose variables must be greater.</summary>
    public Diagram Branch(int variable, Diagram ifFalse, Diagram ifTrue)
    {
        if (ifFalse == ifTrue) return ifFalse;
        if (ifFalse.IsNothing) return new Diagram(Intern(new DiagramNode(variable, 0, ifTrue.Node, 0)), ifTrue.Least);
        if (ifTrue.IsNothing) return new Diagram(Intern(new DiagramNode(variable, ifFalse.Node, 0, 0)), ifFalse.Least);
        int node = Intern(new DiagramNode(variable, ifFalse.Node, ifTrue.Node, ifTrue.Least - ifFalse.Least));
        return new Diagram(node, Math.Min(ifFalse.Least, ifTrue.Least));
    }

    public Diagram Literal(int variable, bool value) => Branch(variable, Diagram.Constant(!value), Diagram.Constant(value));

    /// <summary>The set in which the variables have the values.</summary>
    public Diagram Cube(IEnumerable<(int Variable, bool Value)> literals)
    {
        Diagram cube = Diagram.Everything;
        foreach ((int variable, bool value) in literals.OrderByDescending(literal => literal.Variable))
            cube = value ? Branch(variable, Diagram.Nothing, cube) : Branch(variable, cube, Diagram.Nothing);
        return cube;
    }

    /// <summary>Distinct variables, in the form that the operations take them.</summary>
    public Diagram Variables(IEnumerable<int> variables) => Cube(variables.Select(variable => (variable, true)));

    /// <summary>The function less its least cost.</summary>
    public FrozenDiagram Freeze(Diagram diagram)
    {
        if (frozen.TryGetValue(diagram.Node, out FrozenDiagram? known)) return known;
        List<DiagramNode> copied = [];
        Dictionary<int, int> numbers = new() { [0] = 0, [1] = 1 };
        FrozenDiagram result = new(Copy(diagram.Node), [.. copied]) { Thawed = (Generation, diagram.Node) };
        if (result.Variables.Length > MostVariables) throw new DiagramOverflowException();
        return frozen[diagram.Node] = result;

        int Copy(int node)
        {
            if (numbers.TryGetValue(node, out int number)) return number;
            Spend();
            DiagramNode test = nodes[node];
            copied.Add(test with { Low = Copy(test.Low), High = Copy(test.High) });
            return numbers[node] = copied.Count + 1;
        }
    }

    public Diagram Thaw(FrozenDiagram diagram)
    {
        if (diagram.Thawed.Generation == Generation) return new Diagram(diagram.Thawed.Node, 0);
        int[] numbers = new int[diagram.Nodes.Length + 2];
        numbers[1] = 1;
        foreach ((int index, DiagramNode test) in diagram.Nodes.Index())
            numbers[index + 2] = Intern(test with { Low = numbers[test.Low], High = numbers[test.High] });
        budget.Tick(numbers.Length);
        diagram.Thawed = (Generation, numbers[diagram.Root]);
        frozen.TryAdd(numbers[diagram.Root], diagram);
        return new Diagram(numbers[diagram.Root], 0);
    }

    private static int Hash(long first, long second, long third, long fourth)
    {
        const long Odd = unchecked((long)0x9E3779B97F4A7C15);
        return (int)(((((((first * Odd) + second) * Odd) + third) * Odd + fourth) * Odd) >>> 33);
    }

    private void Spend()
    {
        budget.Tick();
        if (nodes.Count > MostNodes) throw new DiagramOverflowException();
    }

    private void Clear()
    {
        Generation++;
        frozen.Clear();
        nodes.Clear();
        nodes.GrowTo(2, new DiagramNode(int.MaxValue, 0, 0, 0));
        Resize(Math.Clamp(slots.Length, FirstSlots, 2 * SweepAt));
    }

    private int Intern(DiagramNode node)
    {
        int slot = SlotOf(node);
        if (slots[slot] != 0) return slots[slot];
        nodes.Add(node);
        slots[slot] = nodes.Count - 1;
        if (2 * nodes.Count > slots.Length) Resize(2 * slots.Length);
        return nodes.Count - 1;
    }

    private int SlotOf(DiagramNode node)
    {
        int mask = slots.Length - 1, slot = Hash(node.Variable, node.Low, node.High, node.Tilt) & mask;
        while (slots[slot] != 0 && nodes[slots[slot]] != node) slot = (slot + 1) & mask;
        return slot;
    }

    private void Resize(int size)
    {
        (slots, cache) = (new int[size], new CachedResult[size / 2]);
        for (int node = 2; node < nodes.Count; node++) slots[SlotOf(nodes[node])] = node;
    }
}
