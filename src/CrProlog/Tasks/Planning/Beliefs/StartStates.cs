using CrProlog.Actions;
using CrProlog.Diagrams;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Turns the states that the world may be in into a diagram. Where the world is a plain circuit, the gates of its
/// constraints are compiled, which takes millions of states at once. Any other world is listed state by state.
/// </summary>
/// <remarks>The items of the diagram's order are the fluents, and then the circuit's other choices.</remarks>
internal sealed class StartStates
{
    private readonly IPossibilities world;
    private readonly int fluentCount;
    private readonly int[] uncertain;

    // The clauses that the states satisfy, and the literals of the uncertain fluents. Null if the states are listed.
    private readonly List<GroundLit[]>? clauses;
    private readonly Dictionary<int, int> itemOfChoice = [];

    /// <param name="world">It must have a state.</param>
    /// <param name="domain">Its fluents beyond those of the world start out false.</param>
    /// <param name="matters">The fluents to keep.</param>
    public StartStates(IPossibilities world, Domain domain, bool[] matters)
    {
        this.world = world;
        fluentCount = domain.FluentCount;
        ItemCount = fluentCount;
        GroundLit[] settled = world.Settle(world.State);
        IsWhollyKnown = Array.TrueForAll(settled, literal => literal.IsConstant);
        int[] kept = [.. Enumerable.Range(0, settled.Length).Where(fluent => !domain.Defined.Contains(new Fluent(fluent)))
            .Where(fluent => matters[fluent])];
        uncertain = Array.FindAll(kept, fluent => !settled[fluent].IsConstant);
        Values = new bool[fluentCount];
        foreach (int fluent in kept) Values[fluent] = settled[fluent] == GroundLit.True;
        if (uncertain is [] || world.Condition is not { } condition) return;

        clauses = world.Circuit.PlainClauses();
        clauses?.Add([condition]);
        if (clauses is not null) NumberChoices();
    }

    /// <summary>Whether there is just one state, even in the fluents that do not matter.</summary>
    public bool IsWhollyKnown { get; }

    /// <summary>The fluents that matter and differ between the states.</summary>
    public IReadOnlyList<int> Uncertain => uncertain;

    /// <summary>The values of the other fluents that matter.</summary>
    public bool[] Values { get; }

    public int ItemCount { get; private set; }

    /// <summary>The items that a constraint ties together, for the order of variables.</summary>
    public List<Influence> Ties { get; } = [];

    /// <summary>The set of the values of the uncertain fluents.</summary>
    public Diagram ToDiagram(FluentDiagrams diagrams)
    {
        if (uncertain is []) return Diagram.Everything;
        return clauses is null ? List(diagrams) : Compile(diagrams, clauses);
    }

    private void NumberChoices()
    {
        // A fluent that is a choice of its own shares that choice's variable.
        foreach (int fluent in uncertain)
        {
            GroundLit literal = world.State[fluent];
            if (literal.IsPositive && world.Circuit.OperandsOf(literal).IsEmpty) itemOfChoice.TryAdd(literal.Atom, fluent);
        }
        foreach (GroundLit[] clause in clauses!) Ties.Add(new Influence(null, ItemsBelow(clause)));
        foreach (int fluent in uncertain) Ties.Add(new Influence(fluent, ItemsBelow([world.State[fluent]])));
    }

    private int[] ItemsBelow(GroundLit[] literals)
    {
        List<int> items = [];
        foreach (GroundLit atom in AtomsBelow(literals).Where(atom => world.Circuit.OperandsOf(atom).IsEmpty))
        {
            if (itemOfChoice.TryAdd(atom.Atom, ItemCount)) ItemCount++;
            items.Add(itemOfChoice[atom.Atom]);
        }
        return [.. items];
    }

    /// <summary>The atoms that the literals depend on, each gate after its operands.</summary>
    private IEnumerable<GroundLit> AtomsBelow(IEnumerable<GroundLit> literals)
    {
        SortedSet<int> atoms = [];
        Stack<GroundLit> open = new(literals);
        while (open.TryPop(out GroundLit literal))
        {
            world.Circuit.Budget.Tick();
            if (literal.IsConstant || !atoms.Add(literal.Atom)) continue;
            foreach (GroundLit operand in world.Circuit.OperandsOf(literal.Positive)) open.Push(operand);
        }
        return atoms.Select(atom => new GroundLit(atom));
    }

    private Diagram Compile(FluentDiagrams diagrams, List<GroundLit[]> constraints)
    {
        DiagramStore store = diagrams.Store;
        Dictionary<int, Diagram> sets = new() { [GroundLit.True.Atom] = Diagram.Everything };
        Diagram SetOf(GroundLit literal) => literal.IsPositive ? sets[literal.Atom] : store.Not(sets[literal.Atom]);
        IEnumerable<GroundLit> roots = constraints.SelectMany(clause => clause).Concat(uncertain.Select(fluent => world.State[fluent]));
        foreach (GroundLit atom in AtomsBelow(roots))
        {
            GroundLit[] operands = [.. world.Circuit.OperandsOf(atom)];
            sets[atom.Atom] = operands is []
                ? store.Literal(diagrams.Order.VariableOf(itemOfChoice[atom.Atom]), true)
                : store.Sum(operands.Select(SetOf));
        }

        IEnumerable<Diagram> demands = constraints.Select(clause => clause.Select(SetOf).Aggregate(Diagram.Nothing, store.Min));
        IEnumerable<Diagram> values =
            uncertain.Select(fluent => store.Agree(diagrams.Now(new Fluent(fluent).Positive), SetOf(world.State[fluent])));
        Diagram choices = store.Variables(Enumerable.Range(fluentCount, ItemCount - fluentCount).Select(diagrams.Order.VariableOf));
        return store.Project(store.Sum(demands.Concat(values)), Diagram.Everything, choices);
    }

    private Diagram List(FluentDiagrams diagrams)
    {
        Circuit circuit = world.Circuit;
        GroundLit[] literals = Array.ConvertAll(uncertain, fluent => world.State[fluent]);
        GroundLit listing = circuit.Choice();
        Diagram states = Diagram.Nothing;
        while (world.Find(listing))
        {
            Diagram state = diagrams.Cube(uncertain.Select(fluent => new Fluent(fluent).WithValue(circuit.Holds(world.State[fluent]))));
            states = diagrams.Store.Min(states, state);
            circuit.Require([-listing, .. circuit.AsFound(literals).Select(GroundLit.Opposite)]);
        }
        return states;
    }
}
