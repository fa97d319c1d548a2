using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.TimedPrograms;

/// <summary>A ground rule with one head. Its body holds if the weights of its true literals reach the bound.</summary>
/// <param name="Head">The number of the atom, or 0 for a constraint.</param>
/// <param name="IsChoice">Whether the head only may hold.</param>
/// <param name="Body">The literals.</param>
/// <param name="Weights">Null if each is 1.</param>
/// <param name="Bound">The number of literals, for a conjunction.</param>
internal sealed record FlatRule(int Head, bool IsChoice, GroundLit[] Body, long[]? Weights, long Bound)
{
    public static FlatRule Conjunction(int head, GroundLit[] body, bool isChoice = false) =>
        new(head, isChoice, body, null, body.Length);

    public long WeightOf(int index) => Weights?[index] ?? 1;
}

/// <summary>Ground rules in one shape, with one head each, and indexed by their heads.</summary>
internal sealed class FlatRules
{
    private readonly List<FlatRule> rules = [];
    private readonly Graph byHead;
    private readonly Budget budget;

    /// <param name="source">The rules as the grounder made them.</param>
    /// <param name="inputs">Atoms whose rules are left out, because their values are given.</param>
    /// <param name="budget">Bounds the work.</param>
    public FlatRules(GroundRules source, HashSet<int> inputs, Budget budget)
    {
        this.budget = budget;
        AtomCount = source.AtomLimit;
        foreach (GroundRule rule in source) Add(rule);
        rules.AddRange(
            source.WeightRules.Select(one => new FlatRule(one.Head.Atom, false, one.Literals, one.Weights, one.Bound)));
        All = [.. rules.Where(rule => !inputs.Contains(rule.Head) && rule.Head != GroundLit.True.Atom)];
        byHead = Graph.Grouping(AtomCount, [.. All.Select(rule => rule.Head)]);
    }

    public int AtomCount { get; }

    public FlatRule[] All { get; }

    /// <summary>
    /// The heads of the disjunctions. Each became a rule for each of its atoms, which is right unless two of them lie
    /// on one cycle.
    /// </summary>
    public List<int[]> Disjunctions { get; } = [];

    /// <summary>The places in <see cref="All"/> of the rules for an atom. The constraints are under 0.</summary>
    public ReadOnlySpan<int> NumbersFor(int atom) => byHead[atom];

    public FlatRule[] For(int atom) => Array.ConvertAll(byHead[atom].ToArray(), number => All[number]);

    /// <summary>The strongly connected components under some of the literals read. None reads a higher one.</summary>
    public int[] Components(Func<GroundLit, bool> counts)
    {
        IEnumerable<Edge> edges =
            All.SelectMany(rule => rule.Body.Where(counts).Select(literal => new Edge(rule.Head, literal.Atom)));
        return new Graph(AtomCount, [.. edges]).Components(out _, budget);
    }

    private void Add(GroundRule rule)
    {
        budget.Tick();
        GroundLit[] heads = rule.Head.ToArray();
        GroundLit[] body = rule.Body.ToArray();
        if (heads is [] && !rule.IsChoice) rules.Add(FlatRule.Conjunction(0, body));
        if (heads.Length > 1 && !rule.IsChoice) Disjunctions.Add([.. heads.Select(head => head.Atom).Distinct()]);
        foreach (GroundLit head in heads)
        {
            IEnumerable<GroundLit> others = rule.IsChoice ? [] : heads.Where(other => other != head);
            rules.Add(FlatRule.Conjunction(head.Atom, [.. body, .. others.Select(GroundLit.Opposite)], rule.IsChoice));
        }
    }
}
