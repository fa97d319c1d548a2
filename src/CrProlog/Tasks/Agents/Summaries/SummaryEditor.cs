using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Makes a summary from an earlier one, and records the changes. An operation meets only the factors that have its
/// fluents.
/// </summary>
internal sealed class SummaryEditor(SummaryAlgebra algebra, Summary start)
{
    private readonly DiagramStore store = algebra.Store;

    /// <summary>The summary so far. It is of no use once it is refuted.</summary>
    public Summary Result { get; } = new([.. start.Values], [.. start.Factors], [.. start.Clusters], [.. start.Costs]);

    public bool?[] Values => Result.Values;

    public List<TimedChange> Changes { get; } = [];

    /// <summary>The step of what the next operations assume.</summary>
    public int Step { get; set; }

    /// <summary>Whether no state is left.</summary>
    public bool IsRefuted { get; private set; }

    /// <summary>Takes a step; null is one that is impossible.</summary>
    public void Apply(StepEffect? effect)
    {
        IsRefuted |= effect is null;
        if (effect is null || IsRefuted) return;

        // What was uncertain is overwritten by a transition, so that a walk back through the changes meets it.
        FluentLiteral[] settled = [.. effect.Certain.Where(literal => Values[literal.Fluent.Index] is null)];
        IEnumerable<Transition> settling =
            settled.Select(literal => algebra.TransitionOf(algebra.Next(literal), [literal.Fluent.Index]));
        foreach (List<Transition> group in Group([.. effect.Transitions, .. settling]))
            Apply(group is [var one] ? one : algebra.Together(group));
        foreach (FluentLiteral literal in effect.Certain) Values[literal.Fluent.Index] = literal.IsPositive;
    }

    /// <summary>Keeps the states that have the literals.</summary>
    public void Keep(IEnumerable<FluentLiteral> literals)
    {
        List<FluentLiteral> unsettled = [.. literals.Where(literal => !Result.IsCertain(literal)).Distinct()];
        IsRefuted |= unsettled.Exists(literal => Result.IsCertain(literal.Opposite)
            || unsettled.Contains(literal.Opposite));
        foreach (var group in unsettled.GroupBy(literal => Result.Factors[literal.Fluent.Index]
            ?? (object)literal.Fluent))
            Apply(algebra.TransitionOf(algebra.Cube(group), []));
    }

    /// <summary>Keeps the states from which a step is impossible.</summary>
    public void KeepWhereImpossible(StepEffect? effect)
    {
        if (effect is null || IsRefuted) return;
        Diagram possible =
            store.Sum(effect.Transitions.Where(transition => !LeadsOnFromAll(transition)).Select(algebra.Sources));
        Apply(algebra.TransitionOf(store.Not(possible), []));
    }

    /// <summary>Whether a step is possible from every state.</summary>
    public bool IsAlwaysPossible(StepEffect? effect) =>
        effect is not null && effect.Transitions.TrueForAll(LeadsOnFromAll);

    /// <summary>Keeps the cheapest states, all at no further cost. No change records that.</summary>
    public void KeepCheapest()
    {
        foreach (FrozenDiagram factor in Result.AllFactors().ToArray())
            Replace(algebra.FluentsOf(factor), store.Freeze(store.Cheapest(store.Thaw(factor))));
    }

    public void Apply(Operation operation)
    {
        if (IsRefuted) return;
        store.Budget.Tick(1 + operation.Fluents.Length);
        FrozenDiagram[] factors = [.. Result.FactorsOf(operation.Fluents)];
        Change change = algebra.Apply(operation, store.Freeze(Gather(operation, factors)));
        IsRefuted = store.Thaw(change.After).IsNothing;
        bool isIdle = operation is Transition { Written: [], Marks: [] } && change.After.Equals(change.Before)
            && change.Rise == 0;
        if (IsRefuted || isIdle) return;

        int[] fluents = [.. operation.Fluents, .. factors.SelectMany(algebra.FluentsOf)];
        int first = fluents is [] ? algebra.FluentCount : fluents[0];
        Replace(fluents, change.After);
        foreach (int fluent in fluents) Tie(first, fluent);
        Result.Costs[first] += change.Rise;
        Changes.Add(new TimedChange(change, Step, first));
    }

    private bool LeadsOnFromAll(Transition transition)
    {
        Diagram stuck = store.Not(algebra.Sources(transition));
        return stuck.IsNothing || store.Sum(Gather(transition, Result.FactorsOf(transition.Fluents)), stuck).IsNothing;
    }

    private Diagram Gather(Operation operation, IEnumerable<FrozenDiagram> factors)
    {
        IEnumerable<int> certain = operation.Fluents.Where(fluent => Values[fluent] is not null);
        Diagram values = algebra.Cube(certain.Select(fluent => new Fluent(fluent).WithValue(Values[fluent] == true)));
        return store.Sum(factors.Select(store.Thaw).Append(values));
    }

    private void Replace(IEnumerable<int> fluents, FrozenDiagram costs)
    {
        Factoring factoring = algebra.Factor(costs);
        foreach (int fluent in fluents) (Values[fluent], Result.Factors[fluent]) = (null, null);
        foreach (FluentLiteral literal in factoring.Certain) Values[literal.Fluent.Index] = literal.IsPositive;
        foreach (FrozenDiagram factor in factoring.Factors)
        {
            foreach (int fluent in algebra.FluentsOf(factor)) Result.Factors[fluent] = factor;
        }
    }

    private void Tie(int first, int second)
    {
        (int one, int other) = (Result.Clusters[first], Result.Clusters[second]);
        if (one != other) Result.Clusters.AsSpan().Replace(Math.Max(one, other), Math.Min(one, other));
    }

    /// <summary>
    /// Transitions that share a fluent must be made at once. Those that share a factor are quicker so.
    /// </summary>
    private IEnumerable<List<Transition>> Group(Transition[] transitions)
    {
        Partition groups = new(transitions.Length);
        Dictionary<int, int> firstUsers = [];
        foreach ((int index, Transition transition) in transitions.Index())
        {
            foreach (int fluent in transition.Fluents)
            {
                int variable = Result.Factors[fluent]?.Variables[0] ?? algebra.Order.VariableOf(fluent);
                if (!firstUsers.TryAdd(variable, index)) groups.Join(firstUsers[variable], index);
            }
        }
        return transitions.Index().GroupBy(entry => groups.Find(entry.Index), entry => entry.Item)
            .Select(group => group.ToList());
    }
}
