using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>Finds the atoms on positive cycles and collects their supports, in the literals of the ground program and its bodies.</summary>
internal sealed class LoopFinder
{
    private const int NoNode = -1;

    private readonly ForcedAtoms forced;
    private readonly Bodies bodies;
    private readonly int[] components, nodeOf;
    private readonly Vec<GroundLit> atoms = new();
    private readonly List<(int Node, GroundLit Body, WeightRule? Sum)> supports = [];
    private readonly Vec<Edge> premises = new();
    private readonly HashSet<int> withHeadCycle = [];
    private readonly List<CyclicRule> cyclicRules = [];

    public LoopFinder(GroundRules rules, ForcedAtoms forced, Bodies bodies, Budget budget)
    {
        (this.forced, this.bodies) = (forced, bodies);
        Graph dependencies = Dependencies(rules, budget);
        components = dependencies.Components(out int count, budget);
        int[] sizes = new int[count];
        foreach (int component in components) sizes[component]++;
        nodeOf = new int[rules.AtomLimit];
        for (int atom = 0; atom < nodeOf.Length; atom++)
        {
            budget.Tick();
            nodeOf[atom] = sizes[components[atom]] > 1 || dependencies[atom].Contains(atom) ? atoms.Count : NoNode;
            if (nodeOf[atom] != NoNode) atoms.Add(new GroundLit(atom));
        }
        if (atoms.Count == 0) return;

        foreach (GroundRule rule in rules.WithHeads)
        {
            budget.Tick();
            if (rule.IsChoice || rule.Head.Length < 2 || !forced.IsLive(rule)) continue;
            withHeadCycle.UnionWith(Groups(rule.Head).Where(group => group.Length > 1).Select(group => ComponentOf(group[0])));
        }
        foreach (GroundRule rule in rules.WithHeads)
        {
            budget.Tick();
            if (forced.IsLive(rule)) Add(rule, budget);
        }
        foreach (WeightRule rule in rules.WeightRules.Where(rule => NodeOf(rule.Head) != NoNode)) Add(rule);
    }

    /// <summary>Null for a tight program.</summary>
    public Loops? Build(Func<GroundLit, Lit> solverLiteral, Budget budget)
    {
        if (atoms.Count == 0) return null;
        var translated = new LoopSupport[supports.Count];
        foreach ((int index, (int node, GroundLit body, WeightRule? sum)) in supports.Index())
        {
            budget.Tick();
            translated[index] = new LoopSupport(node, solverLiteral(body), sum is null ? null : Terms(sum), sum?.Bound ?? 0);
        }
        GroundLit[] nodes = atoms.ToArray();
        Lit[] literals = Array.ConvertAll(nodes, solverLiteral.Invoke);
        return new Loops(literals, Array.ConvertAll(nodes, ComponentOf), translated, premises.ToArray(), cyclicRules);

        LoopTerm[] Terms(WeightRule sum) =>
            [.. sum.Literals.Select((literal, i) => new LoopTerm(solverLiteral(literal), NodeWithin(sum.Head, literal), sum.Weights[i]))];
    }

    private Graph Dependencies(GroundRules rules, Budget budget)
    {
        Vec<Edge> edges = new();
        edges.Reserve(rules.HeadCells + rules.BodyCells);
        int nodes = rules.AtomLimit;

        // An atom that is only ever chosen freely lies on no cycle, and most terms of large sums are such atoms.
        bool[] hasPremises = new bool[nodes];
        foreach (WeightRule rule in rules.WeightRules) hasPremises[rule.Head.Code] = true;
        foreach (GroundRule rule in rules.WithHeads)
        {
            budget.Tick();
            if (rule.Body.IsEmpty) continue;
            foreach (GroundLit atom in rule.Head) hasPremises[atom.Code] = true;
        }
        foreach (GroundRule rule in rules.WithHeads)
        {
            budget.Tick();
            if (!forced.IsLive(rule)) continue;
            if (rule.Head is [var sole])
            {
                if (forced[sole] == 0) Depend(sole.Code, rule.Body);
                continue;
            }

            // A node for the rule keeps many heads over a long body linear.
            foreach (GroundLit atom in rule.Head)
                if (forced[atom] == 0) edges.Add(new Edge(atom.Code, nodes));
            Depend(nodes++, rule.Body);
        }
        foreach (WeightRule rule in rules.WeightRules) Depend(rule.Head.Code, rule.Literals);
        return new Graph(nodes, edges.Span);

        void Depend(int from, ReadOnlySpan<GroundLit> body)
        {
            foreach (GroundLit literal in body)
                if (literal.IsPositive && hasPremises[literal.Code] && forced[literal] == 0) edges.Add(new Edge(from, literal.Code));
        }
    }

    private int ComponentOf(GroundLit atom) => components[atom.Code];

    private int NodeOf(GroundLit atom) => nodeOf[atom.Code];

    private List<GroundLit[]> Groups(ReadOnlySpan<GroundLit> heads) =>
        [.. heads.ToArray().Distinct().GroupBy(ComponentOf).Select(group => group.ToArray())];

    private void Add(GroundRule rule, Budget budget)
    {
        if (rule.IsChoice || rule.Head.Length == 1)
        {
            foreach (GroundLit atom in rule.Head)
            {
                if (NodeOf(atom) == NoNode) continue;
                budget.Tick(rule.Body.Length);
                Add([atom], bodies.Of(rule.Body), rule.Body, rule.IsChoice);
            }
            return;
        }
        if (!Array.Exists(rule.Head.ToArray(), atom => NodeOf(atom) != NoNode)) return;

        // Heads in other components can be shifted into the body; heads in the same one cannot.
        List<GroundLit[]> groups = Groups(rule.Head);
        GroundLit[] shifted = bodies.Shifted(rule.Body, groups);
        for (int i = 0; i < groups.Count; i++)
            if (NodeOf(groups[i][0]) != NoNode) Add(groups[i], shifted[i], rule.Body, isChoice: false);
    }

    private void Add(ReadOnlySpan<GroundLit> heads, GroundLit literal, ReadOnlySpan<GroundLit> body, bool isChoice)
    {
        if (withHeadCycle.Contains(ComponentOf(heads[0])))
            cyclicRules.Add(new CyclicRule(Array.ConvertAll(heads.ToArray(), NodeOf), supports.Count, isChoice));
        foreach (GroundLit head in heads)
        {
            foreach (GroundLit premise in body)
                if (NodeWithin(head, premise) is var node and not NoNode) premises.Add(new Edge(supports.Count, node));
            supports.Add((NodeOf(head), literal, null));
        }
    }

    private void Add(WeightRule rule)
    {
        Add([rule.Head], GroundLit.True, rule.Literals, isChoice: false);
        supports[^1] = supports[^1] with { Sum = rule };
    }

    private int NodeWithin(GroundLit head, GroundLit literal) =>
        literal.IsPositive && ComponentOf(literal) == ComponentOf(head) ? NodeOf(literal) : NoNode;
}
