using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;

namespace CrProlog.Restoring;

/// <summary>One solver whose models are the views of a program, with the solver's literals for its switches and preferences.</summary>
internal sealed class Views
{
    private readonly GroundTables program;
    private readonly GroundRules rules;
    private Lit[] edgeLiterals = [];
    private GroundLit acyclic = GroundLit.None;
    private Objective? size;
    private long loadedRules;

    /// <summary>For a single task. The rules must extend the program's, and are extended further.</summary>
    public Views(GroundTables program, GroundRules rules, bool forbidsCycles, int threads, Budget budget)
        : this(program, rules, threads, budget)
    {
        if (forbidsCycles) rules.AddConstraint(-Acyclic());
        Load(open: []);
    }

    /// <summary>For a program that grows. Nothing is in the solver until <see cref="Load"/>.</summary>
    public Views(GroundTables program, GroundRules rules, int threads, Budget budget)
    {
        (this.program, this.rules, Solver) = (program, rules, new Solver(budget, threads));
        rules.Rewind();
        Switches = new LiteralSet(Solver, []);
        Graph = new PreferenceGraph(program);
        if (Graph.Matters) Graph.ForbidRelatedNames(rules, earlier: null);
    }

    public Solver Solver { get; }

    public PreferenceGraph Graph { get; private set; }

    public LiteralSet Switches { get; private set; }

    /// <summary>The number of switches that are on.</summary>
    public Objective Size => size ??= new Objective(Switches.Literals.Select(literal => new Weighted(literal, 1)));

    /// <summary>Every literal that the semantics reads.</summary>
    public IEnumerable<Lit> Literals =>
        Switches.Literals.Concat(edgeLiterals)
            .Concat(Graph.Matters ? Graph.AppliedAtoms.Concat(Graph.ReachedAtoms.Where(atom =>
                atom != GroundLit.None)).Select(Solver.LiteralOf) : []);

    /// <summary>The literal that the preferences form no cycle. It reaches the solver with the next load.</summary>
    public GroundLit Acyclic()
    {
        UpdateGraph();
        if (acyclic == GroundLit.None) acyclic = Graph.DefineAcyclic(rules, Solver.Budget);
        return acyclic;
    }

    /// <summary>Hands the solver the rules that are new. After an exception it is of no more use.</summary>
    public void Load(IEnumerable<GroundLit> open)
    {
        UpdateGraph();
        if (loadedRules != rules.Count || Solver.AtomLimit != rules.AtomLimit) Solver.Extend(rules.TakeBatch(), open);
        loadedRules = rules.Count;
        if (Switches.Literals.Length < program.Switches.Count)
        {
            Switches = new LiteralSet(Solver, Array.ConvertAll(program.Switches.ToArray(), entry => Solver.LiteralOf(entry.Atom)));
            size = null;
        }
        if (edgeLiterals.Length < Graph.Edges.Length) edgeLiterals = Array.ConvertAll(Graph.Edges, edge => Solver.LiteralOf(edge.Literal));
    }

    public Lit Applied(int node) => Solver.LiteralOf(Graph.AppliedAtoms[node]);

    /// <summary>For a node that is preferred to another: that it, or a name above it, is applied.</summary>
    public Lit AppliedAtOrAbove(int node) => Solver.LiteralOf(Graph.ReachedAtoms[node]);

    public Lit EdgeLiteral(int edge) => edgeLiterals[edge];

    /// <summary>The indexes of the switches that are on.</summary>
    public int[] Support(Model model) => Switches.TrueIn(model).ToArray();

    public int[] AppliedNodes(Model model) =>
        [.. Support(model).Select(index => Graph.NodeOfSwitch[index]).Where(node => node != PreferenceGraph.NoNode).Distinct()];

    /// <summary>A clause that holds unless every switch of the support is on.</summary>
    public Lit[] NotAll(ReadOnlySpan<int> support) => Array.ConvertAll(support.ToArray(), index => Lit.Not(Switches.Literals[index]));

    /// <summary>Assumptions that switch off all but the given switches.</summary>
    public Lit[] OnlyWithin(IEnumerable<int> allowed)
    {
        HashSet<int> free = [.. allowed];
        return [.. Switches.Literals.Where((literal, index) => !free.Contains(index) && Solver.Fixed(literal) >= 0).Select(Lit.Not)];
    }

    /// <summary>The nodes that the model prefers to any of the given ones, each with the first edge of a path down.</summary>
    public Dictionary<int, int> Above(ReadOnlySpan<int> nodes, Model model) =>
        Graph.Reach(nodes, upwards: true, edge => Holds(edge, model));

    public Dictionary<int, int> Below(ReadOnlySpan<int> nodes, Model model) =>
        Graph.Reach(nodes, upwards: false, edge => Holds(edge, model));

    /// <summary>The first of the nodes that both models prefer the better one to; no node if there is none.</summary>
    public int AgreedWorse(int better, int[] nodes, Model first, Model second)
    {
        Dictionary<int, int> inFirst = Below([better], first), inSecond = Below([better], second);
        return nodes.FirstOrDefault(node => inFirst.ContainsKey(node) && inSecond.ContainsKey(node), PreferenceGraph.NoNode);
    }

    /// <summary>A clause that holds unless the worse name is applied and the path to it that <see cref="Above"/> found holds.</summary>
    public List<Lit> NotOutranked(int better, int worse, Dictionary<int, int> above)
    {
        List<Lit> clause = [Lit.Not(Applied(worse))];
        for (int node = better; node != worse; node = Graph.Edges[above[node]].Worse) clause.Add(Lit.Not(edgeLiterals[above[node]]));
        return clause;
    }

    /// <summary>The edges that leave the part of the graph that a model reaches from a node. A path out of it needs one of them.</summary>
    public IEnumerable<Lit> Cut(int node, Dictionary<int, int> below) => below.Keys.Append(node)
        .SelectMany(inside => Graph.Outgoing[inside].ToArray())
        .Where(edge => !below.ContainsKey(Graph.Edges[edge].Worse))
        .Select(EdgeLiteral);

    private bool Holds(int edge, Model model)
    {
        Solver.Budget.Tick();
        return model.Holds(edgeLiterals[edge]);
    }

    private void UpdateGraph()
    {
        if (Graph.Edges.Length == program.Preferences.Count && Graph.NodeOfSwitch.Length == program.Switches.Count) return;
        if (Graph.Edges.Length != program.Preferences.Count) acyclic = GroundLit.None;
        (PreferenceGraph earlier, Graph) = (Graph, new PreferenceGraph(program));
        if (Graph.Matters) Graph.ForbidRelatedNames(rules, earlier);
    }
}
