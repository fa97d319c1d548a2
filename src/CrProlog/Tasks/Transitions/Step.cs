using CrProlog.Collections;

namespace CrProlog.Transitions;

/// <summary>One way that a step can turn out.</summary>
/// <param name="Effects">What the action causes directly.</param>
/// <param name="State">The value of each fluent afterwards.</param>
internal sealed record StepOutcome(IReadOnlySet<FluentLiteral> Effects, bool[] State);

/// <summary>
/// What an action does in one state. This is the definition, written for reading and not for speed. The compilers in
/// ToCircuit, ToPacked and ToDiagram must agree with it.
/// </summary>
/// <remarks>
/// A joint action is an action like any other here: <see cref="JointActions"/> has given it the laws of its parts.
/// Tests of numbers keep their values, since only ToPacked computes with quantities.
/// </remarks>
internal sealed class Step(Domain domain, bool[] state, GroundAction action, Budget budget)
{
    private readonly Stratification definitions = new(domain.Definitions, domain.FluentCount);

    /// <summary>
    /// Each choice law picks one alternative. The action is executable if some combination is an outcome.
    /// </summary>
    public IEnumerable<StepOutcome> Outcomes()
    {
        if (action.Obstacles.Exists(obstacle => Hold(state, obstacle))) yield break;
        IEnumerable<Law[]> combinations = [[.. action.Laws]];
        foreach (ChoiceLaw choice in action.Choices)
            combinations =
                combinations.SelectMany(laws => choice.Alternatives.Select(Law[] (more) => [.. laws, .. more]));
        foreach (Law[] laws in combinations)
        {
            HashSet<FluentLiteral> effects =
                [.. laws.Where(law => Hold(state, law.Condition)).Select(law => law.Effect)];
            if (StateAfter(effects) is { } next) yield return new StepOutcome(effects, next);
        }
    }

    private static bool Hold(bool[] values, FluentLiteral[] literals) =>
        Array.TrueForAll(literals, literal => values[literal.Fluent.Index] == literal.IsPositive);

    /// <summary>
    /// The well-founded next state: the effects, what the static laws add, and what persists because nothing speaks
    /// against it. Null if that is contradictory, stays open, or is excluded.
    /// </summary>
    private bool[]? StateAfter(HashSet<FluentLiteral> effects)
    {
        HashSet<FluentLiteral> certain = Consequences(effects);
        HashSet<FluentLiteral> possible = WithDefaults(effects, refuted: certain);
        while (WithDefaults(effects, refuted: possible) is var more && more.Count > certain.Count)
        {
            certain = more;
            possible = WithDefaults(effects, refuted: certain);
        }
        if (possible.Any(literal => possible.Contains(literal.Opposite))) return null;

        bool[] next = [.. Fluent.Range(state.Length).Select(fluent => possible.Contains(fluent.Positive))];
        Derive(next);
        return domain.Exclusions.Exists(excluded => Hold(next, excluded)) ? null : next;
    }

    /// <summary>The consequences of the effects and of each default whose opposite is not among the refuted.</summary>
    private HashSet<FluentLiteral> WithDefaults(HashSet<FluentLiteral> effects, HashSet<FluentLiteral> refuted)
    {
        // By default a fluent keeps its value, and a defined fluent is false.
        IEnumerable<FluentLiteral> defaults = Fluent.Range(state.Length)
            .Select(fluent => fluent.WithValue(state[fluent.Index] && !domain.Defined.Contains(fluent)));
        return Consequences(effects.Concat(defaults.Where(literal => !refuted.Contains(literal.Opposite))));
    }

    private HashSet<FluentLiteral> Consequences(IEnumerable<FluentLiteral> given)
    {
        HashSet<FluentLiteral> literals = [.. given];
        List<Law> laws = [.. domain.StaticLaws, .. definitions.ReadBy(domain.StaticLaws)];
        while (laws.Find(law => literals.IsSupersetOf(law.Condition) && !literals.Contains(law.Effect)) is { } next)
        {
            budget.Tick(laws.Count);
            literals.Add(next.Effect);
        }
        return literals;
    }

    /// <summary>Makes each defined fluent true just where its definitions derive it.</summary>
    private void Derive(bool[] values)
    {
        foreach (Fluent fluent in domain.Defined) values[fluent.Index] = false;
        bool AddsSomething(Law law) => Hold(values, law.Condition) && !values[law.Effect.Fluent.Index];
        foreach (Stratum stratum in definitions.Strata)
        {
            budget.Tick(stratum.Laws.Length);
            while (Array.Find(stratum.Laws, AddsSomething) is { } law) values[law.Effect.Fluent.Index] = true;
        }
    }
}
