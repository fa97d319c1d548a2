using CrProlog.Diagrams;

namespace CrProlog.Transitions;

/// <summary>
/// Compiles a <see cref="Step"/> into diagrams over the fluents that are not certain. It works out only the fluents
/// that the action can reach through the static laws. All others keep their values.
/// </summary>
internal sealed class ActionCompiler(LawIndex laws, FluentDiagrams diagrams, CertainValue valueOf)
{
    private readonly DiagramStore store = diagrams.Store;
    private readonly StateFunctions before = new(laws, diagrams, valueOf);
    private readonly OrderedDictionary<FluentLiteral, Diagram> effects = [];
    private readonly HashSet<Fluent> reached = [];

    /// <summary>The relation between a state and all its outcomes. Null if the action is executable nowhere.</summary>
    public StepEffect? Compile(GroundAction action)
    {
        List<Diagram> failures = [];
        foreach (FluentLiteral[] obstacle in action.Obstacles)
        {
            failures.Add(before.Of(obstacle));
            if (failures[^1] == Diagram.Everything) return null;
        }
        PickVariables picks = new(store);
        AddEffects(action, picks);
        Spread();

        Dictionary<FluentLiteral, Diagram> next = UpperBound();
        failures.AddRange(reached.Select(fluent => store.Sum(next[fluent.Positive], next[fluent.Negative])));
        foreach (FluentLiteral[] excluded in reached.SelectMany(fluent => laws.ExclusionsOf[fluent]).Distinct())
            failures.Add(In(next, excluded));
        if (failures.Contains(Diagram.Everything)) return null;

        List<(Diagram Relation, int[] Written)> parts = [];
        foreach (Diagram failure in failures.Where(failure => !failure.IsNothing).Distinct())
            parts.Add((store.Not(failure), []));
        List<FluentLiteral> certain = [];
        foreach (Fluent fluent in reached.Except(laws.Domain.Defined))
        {
            Diagram holds = next[fluent.Positive];
            if (holds == before.Of(fluent.Positive)) continue;
            if (holds.IsConstant) certain.Add(fluent.WithValue(!holds.IsNothing));
            else parts.Add((store.Agree(diagrams.Next(fluent.Positive), holds), [fluent.Index]));
        }
        parts = picks.Eliminate(parts);
        if (parts.Exists(part => part.Relation.IsNothing)) return null;
        return new StepEffect(parts.ConvertAll(part => diagrams.TransitionOf(part.Relation, part.Written)), certain);
    }

    /// <summary>Notes for each direct effect the states and picks in which the action has it.</summary>
    private void AddEffects(GroundAction action, PickVariables picks)
    {
        foreach (Law law in action.Laws) AddEffect(law, Diagram.Everything);
        foreach (ChoiceLaw choice in action.Choices)
        {
            Diagram[] picked = picks.Add(choice.Alternatives.Length);
            foreach ((Law[] alternative, Diagram isPicked) in choice.Alternatives.Zip(picked))
            {
                foreach (Law law in alternative) AddEffect(law, isPicked);
            }
        }
    }

    private void AddEffect(Law law, Diagram isInForce)
    {
        Diagram applies = store.Sum(isInForce, before.Of(law.Condition));
        if (!applies.IsNothing) effects[law.Effect] = store.Min(effects.GetValueOrDefault(law.Effect), applies);
    }

    private bool IsDefined(FluentLiteral literal) => laws.Domain.Defined.Contains(literal.Fluent);

    private bool IsCertain(FluentLiteral literal) =>
        !IsDefined(literal) && valueOf(literal.Fluent.Index) == literal.IsPositive;

    /// <summary>
    /// Finds the fluents that may change. A static law gives something new only if a literal of its condition comes
    /// true, but a defined fluent also changes when one comes false.
    /// </summary>
    private void Spread()
    {
        HashSet<FluentLiteral> arising = [];
        Stack<FluentLiteral> open = new([.. effects.Keys, .. laws.Unsettled.SelectMany(Literals)]);
        bool MayHold(FluentLiteral literal) => arising.Contains(literal) || !IsCertain(literal.Opposite);
        while (open.TryPop(out FluentLiteral literal))
        {
            store.Budget.Tick();
            reached.Add(literal.Fluent);
            bool isRead = laws.Readers.Contains(literal) || laws.Readers.Contains(literal.Opposite);
            if (!isRead || IsCertain(literal) || !arising.Add(literal)) continue;
            foreach (Law law in laws.Readers[literal].Where(law => Array.TrueForAll(law.Condition, MayHold)))
                open.Push(law.Effect);
            foreach (Law law in laws.Readers[literal.Opposite].Where(law => IsDefined(law.Effect)))
                open.Push(law.Effect.Opposite);
        }
    }

    private static FluentLiteral[] Literals(Fluent fluent) => [fluent.Positive, fluent.Negative];

    /// <summary>Tightens the bounds on the next state in turn, until the upper one stays as it is.</summary>
    private Dictionary<FluentLiteral, Diagram> UpperBound()
    {
        Dictionary<FluentLiteral, Diagram> upper = Carry(Close(literal => effects.GetValueOrDefault(literal)));
        while (true)
        {
            Dictionary<FluentLiteral, Diagram> tighter = Carry(Carry(upper));
            if (tighter.All(entry => upper[entry.Key] == entry.Value)) return upper;
            upper = tighter;
        }
    }

    private Dictionary<FluentLiteral, Diagram> Carry(Dictionary<FluentLiteral, Diagram> bound) => Close(literal =>
    {
        Diagram byDefault = IsDefined(literal) ? Diagram.Constant(!literal.IsPositive) : before.Of(literal);
        return store.Min(effects.GetValueOrDefault(literal), store.Sum(byDefault, store.Not(bound[literal.Opposite])));
    });

    private Dictionary<FluentLiteral, Diagram> Close(Func<FluentLiteral, Diagram> given)
    {
        Dictionary<FluentLiteral, Diagram> set = reached.SelectMany(Literals).ToDictionary(literal => literal, given);
        Queue<Law> open = new(reached.SelectMany(fluent => laws.LawsFor[fluent]));
        HashSet<Law> waiting = new(open, ReferenceEqualityComparer.Instance);
        while (open.TryDequeue(out Law? law))
        {
            waiting.Remove(law);
            Diagram wider = store.Min(set[law.Effect], In(set, law.Condition));
            if (wider == set[law.Effect]) continue;
            set[law.Effect] = wider;
            IEnumerable<Law> readers = laws.Readers[law.Effect].Where(reader => reached.Contains(reader.Effect.Fluent));
            foreach (Law reader in readers.Where(waiting.Add))
                open.Enqueue(reader);
        }
        return set;
    }

    private Diagram In(Dictionary<FluentLiteral, Diagram> set, FluentLiteral[] condition) =>
        before.All(condition, literal => set.TryGetValue(literal, out Diagram known) ? known : before.Of(literal));
}
