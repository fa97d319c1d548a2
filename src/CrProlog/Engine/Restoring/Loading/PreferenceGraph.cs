using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Symbols;

namespace CrProlog.Restoring;

/// <summary>A preference between two nodes, with the literal under which it holds.</summary>
internal readonly record struct PreferenceEdge(int Better, int Worse, GroundLit Literal);

/// <summary>
/// The <c>prefer</c> atoms as edges from better to worse names. No transitive closure is built: paths are searched when needed,
/// and the rules that views must obey are linear in the edges.
/// </summary>
internal sealed class PreferenceGraph
{
    public const int NoNode = -1;

    private readonly GroundTables program;

    /// <summary>Nodes and edges keep their numbers as the program grows.</summary>
    public PreferenceGraph(GroundTables program)
    {
        this.program = program;
        TupleTable<Symbol> names = new(1);
        Edges = Array.ConvertAll(program.Preferences.ToArray(),
            edge => new PreferenceEdge(names.Add([edge.Better]), names.Add([edge.Worse]), edge.Literal));
        Nodes = names.Count;
        NodeOfSwitch = Array.ConvertAll(program.Switches.ToArray(), entry => names.Find([entry.Label]));
        SwitchesAt = new Graph(Nodes, [.. NodeOfSwitch.Select((node, index) => new Edge(node, index)).Where(edge => edge.From != NoNode)]);
        Outgoing = Graph.Grouping(Nodes, Array.ConvertAll(Edges, edge => edge.Better));
        Incoming = Graph.Grouping(Nodes, Array.ConvertAll(Edges, edge => edge.Worse));
        Components = new Graph(Nodes, Array.ConvertAll(Edges, edge => new Edge(edge.Better, edge.Worse))).Components(out _);
        IsStatic = Array.TrueForAll(Edges, edge => edge.Literal == GroundLit.True);
        Matters = Array.Exists(NodeOfSwitch, node => node != NoNode);
        (AppliedAtoms, ReachedAtoms) = (new GroundLit[Nodes], new GroundLit[Nodes]);
    }

    public int Nodes { get; }

    public PreferenceEdge[] Edges { get; }

    /// <summary>The numbers of the edges that leave each node.</summary>
    public Graph Outgoing { get; }

    public Graph Incoming { get; }

    public int[] NodeOfSwitch { get; }

    public Graph SwitchesAt { get; }

    /// <summary>Strongly connected components, numbered so that worse names come first.</summary>
    public int[] Components { get; }

    /// <summary>Whether every preference is a fact.</summary>
    public bool IsStatic { get; }

    /// <summary>For each node, the literal that a rule of that name is applied. Set by <see cref="ForbidRelatedNames"/>.</summary>
    public GroundLit[] AppliedAtoms { get; }

    /// <summary>For each node with an outgoing edge, the atom that it or a name above it is applied; else none.</summary>
    public GroundLit[] ReachedAtoms { get; }

    /// <summary>Whether a preference could concern a cr-rule at all.</summary>
    public bool Matters { get; }

    /// <summary>Adds: no applied name lies below an applied name.</summary>
    /// <param name="rules">Takes the rules.</param>
    /// <param name="earlier">The graph before the last steps. Its rules stay true, and serve wherever nothing above has changed.</param>
    public void ForbidRelatedNames(GroundRules rules, PreferenceGraph? earlier)
    {
        earlier?.AppliedAtoms.CopyTo(AppliedAtoms, 0);
        earlier?.ReachedAtoms.CopyTo(ReachedAtoms, 0);
        int[] changed = [.. Enumerable.Range(0, Nodes).Where(node => earlier is not { Matters: true } || Differs(node, earlier))];
        bool[] isNew = new bool[Nodes];
        foreach (int node in changed.Length == Nodes ? changed : changed.Concat(Reach(changed, upwards: false, _ => true).Keys))
            isNew[node] = true;

        Definitions definitions = new(rules);
        for (int node = 0; node < Nodes; node++)
        {
            if (!isNew[node]) continue;
            AppliedAtoms[node] = definitions.Or(Array.ConvertAll(SwitchesAt[node].ToArray(), index => program.Switches[index].Atom));
            if (!Outgoing[node].IsEmpty) rules.Add(ReachedAtoms[node] = rules.NewAtom(), AppliedAtoms[node]);
        }
        foreach ((int better, int worse, GroundLit literal) in Edges.Where(edge => isNew[edge.Worse]))
        {
            if (ReachedAtoms[worse] != GroundLit.None) rules.Add(ReachedAtoms[worse], ReachedAtoms[better], literal);
            rules.AddConstraint(AppliedAtoms[worse], ReachedAtoms[better], literal);
        }
    }

    /// <summary>Defines the literal that the preferences which hold form no cycle.</summary>
    public GroundLit DefineAcyclic(GroundRules rules, Budget budget) => ConditionalEdges.DefineAcyclic(
        Nodes, Array.ConvertAll(Edges, edge => new ConditionalEdge(edge.Better, edge.Worse, edge.Literal)), rules, budget);

    /// <summary>The nodes one or more edges away from the starts, each with the edge it was first reached by.</summary>
    public Dictionary<int, int> Reach(ReadOnlySpan<int> starts, bool upwards, Func<int, bool> follows)
    {
        Dictionary<int, int> reached = [];
        Vec<int> frontier = new();
        frontier.AddRange(starts);
        for (int next = 0; next < frontier.Count; next++)
        {
            foreach (int edge in (upwards ? Incoming : Outgoing)[frontier[next]])
            {
                int node = upwards ? Edges[edge].Better : Edges[edge].Worse;
                if (follows(edge) && reached.TryAdd(node, edge)) frontier.Add(node);
            }
        }
        return reached;
    }

    private bool Differs(int node, PreferenceGraph earlier) => node >= earlier.Nodes ||
        SwitchesAt[node].Length != earlier.SwitchesAt[node].Length ||
        Incoming[node].Length != earlier.Incoming[node].Length ||
        Outgoing[node].IsEmpty != earlier.Outgoing[node].IsEmpty;
}
