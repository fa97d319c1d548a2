using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>Looks up the definitions of a domain that is still being built.</summary>
internal sealed class DefinitionIndex(Domain domain, Budget budget)
{
    private readonly Dictionary<Fluent, List<Law>> laws = [];
    private int indexed;

    public List<Law> For(Fluent fluent)
    {
        for (; indexed < domain.Definitions.Count; indexed++)
        {
            Law law = domain.Definitions[indexed];
            laws.TryAdd(law.Effect.Fluent, []);
            laws[law.Effect.Fluent].Add(law);
        }
        return laws.GetValueOrDefault(fluent) ?? [];
    }

    /// <summary>The fluent, and all that its definitions read, directly or through others.</summary>
    public List<Fluent> Beneath(Fluent top)
    {
        List<Fluent> found = [top];
        HashSet<Fluent> seen = [top];
        for (int next = 0; next < found.Count; next++)
        {
            foreach (Law law in For(found[next]))
            {
                budget.Tick(1 + law.Condition.Length);
                found.AddRange(law.Condition.Select(literal => literal.Fluent).Where(seen.Add));
            }
        }
        return found;
    }
}
