using CrProlog.Collections;

namespace CrProlog.Transitions;

/// <summary>Laws whose effects depend on each other, and otherwise only on earlier strata.</summary>
internal sealed record Stratum(Law[] Laws, bool IsRecursive)
{
    /// <summary>Groups laws in order of dependency, given the strongly connected component of each literal.</summary>
    public static Stratum[] Of(IEnumerable<Law> laws, Func<FluentLiteral, int> componentOf)
    {
        bool IsRecursive(Law law) => law.Condition.Any(literal => componentOf(literal) == componentOf(law.Effect));
        IEnumerable<IGrouping<int, Law>> groups =
            laws.GroupBy(law => componentOf(law.Effect)).OrderBy(group => group.Key);
        return [.. groups.Select(group => new Stratum([.. group], group.Any(IsRecursive)))];
    }
}

/// <summary>
/// The laws of the defined fluents, in an order in which each fluent is settled before its negation is read.
/// </summary>
internal sealed class Stratification
{
    private readonly int[] component;
    private readonly Graph lawsFor;

    public Stratification(IReadOnlyList<Law> definitions, int fluentCount)
    {
        Graph reads = Graph.Listed(fluentCount, addEdge =>
        {
            foreach (Law law in definitions)
            {
                foreach (FluentLiteral literal in law.Condition) addEdge(law.Effect.Fluent.Index, literal.Fluent.Index);
            }
        });
        component = reads.Components(out int count);
        Graph byComponent = Graph.Grouping(count, [.. definitions.Select(law => component[law.Effect.Fluent.Index])]);
        Laws = new Law[definitions.Count];
        for (int stratum = 0, place = 0; stratum < count; stratum++)
        {
            foreach (int number in byComponent[stratum]) Laws[place++] = definitions[number];
        }
        lawsFor = Graph.Grouping(fluentCount, Array.ConvertAll(Laws, law => law.Effect.Fluent.Index));
    }

    /// <summary>The laws of one stratum after another.</summary>
    public Law[] Laws { get; }

    public Stratum[] Strata => field ??= SplitIntoStrata();

    public IEnumerable<Law> LawsFor(Fluent fluent)
    {
        for (int i = 0; i < lawsFor[fluent.Index].Length; i++) yield return Laws[lawsFor[fluent.Index][i]];
    }

    /// <summary>
    /// Whether a literal of a definition's condition depends in turn on the fluent that it helps to define.
    /// </summary>
    public bool IsCircular(Law definition, FluentLiteral literal) =>
        component[literal.Fluent.Index] == component[definition.Effect.Fluent.Index];

    /// <summary>
    /// The fluents on a cycle of both static laws and definitions. Any action can leave their values open.
    /// </summary>
    public Fluent[] Unsettled(IReadOnlyCollection<Law> staticLaws, Func<Fluent, bool> isDefined)
    {
        if (ReadBy(staticLaws) is not { Count: > 0 } definitions) return [];
        IEnumerable<Edge> EdgesOf(Law law) =>
            law.Condition.Select(literal => new Edge(law.Effect.Fluent.Index, literal.Fluent.Index));
        Edge[] edges = [.. staticLaws.Concat(definitions).SelectMany(EdgesOf)];
        int[] cycleOf = new Graph(component.Length, edges).Components(out _);
        return [.. Fluent.Range(component.Length).GroupBy(fluent => cycleOf[fluent.Index])
            .Where(cycle => cycle.Any(isDefined) && !cycle.All(isDefined)).SelectMany(cycle => cycle)];
    }

    /// <summary>The definitions that some laws read, directly or through others.</summary>
    public List<Law> ReadBy(IEnumerable<Law> laws)
    {
        List<Law> found = [];
        HashSet<Fluent> read = [];
        Stack<Law> open = new(laws);
        while (open.TryPop(out Law? reader))
        {
            IEnumerable<Fluent> newlyRead = reader.Condition.Select(literal => literal.Fluent).Where(read.Add);
            foreach (Law definition in newlyRead.SelectMany(LawsFor))
            {
                found.Add(definition);
                open.Push(definition);
            }
        }
        return found;
    }

    private Stratum[] SplitIntoStrata()
    {
        List<Stratum> strata = [];
        bool isRecursive = false;
        for (int first = 0, end = 1; end <= Laws.Length; end++)
        {
            Law law = Laws[end - 1];
            foreach (FluentLiteral literal in law.Condition) isRecursive |= IsCircular(law, literal);
            if (end < Laws.Length && IsCircular(law, Laws[end].Effect)) continue;
            strata.Add(new Stratum(Laws[first..end], isRecursive));
            first = end;
            isRecursive = false;
        }
        return [.. strata];
    }
}
