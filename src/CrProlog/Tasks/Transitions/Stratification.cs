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
    private readonly ILookup<Fluent, Law> lawsFor;

    public Stratification(IReadOnlyList<Law> definitions, int fluentCount)
    {
        Edge[] edges =
            [.. definitions.SelectMany(law =>
                law.Condition.Select(literal => new Edge(law.Effect.Fluent.Index, literal.Fluent.Index)))];
        component = new Graph(fluentCount, edges).Components(out _);
        lawsFor = definitions.ToLookup(law => law.Effect.Fluent);
        Strata = Stratum.Of(definitions, literal => component[literal.Fluent.Index]);
    }

    public Stratum[] Strata { get; }

    public IEnumerable<Law> LawsFor(Fluent fluent) => lawsFor[fluent];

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
}
