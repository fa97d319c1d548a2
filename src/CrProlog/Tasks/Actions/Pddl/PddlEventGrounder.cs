using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Grounds what happens at one instant, under the current binding: a plain action, or the start or the end of a
/// durative one. A condition becomes obstacles, and effects become laws.
/// </summary>
internal sealed class PddlEventGrounder(PddlConditionGrounder conditions, PddlReachability reachable, Budget budget)
{
    private readonly Dictionary<PddlEffect, QuantifiedEffect> quantified = new(ReferenceEqualityComparer.Instance);
    private readonly List<FluentLiteral[]> clauses = [];
    private readonly SharedLaws shared = new();
    private readonly Vec<int> key = new();

    // The effects inside 'oneof' of the event at hand. Null while it has none.
    private PddlOutcomes? outcomes;

    /// <summary>If set, is told of each change that an event may make, and of each amount that it reads.</summary>
    public PddlTouches? Touches { get; set; }

    /// <summary>
    /// For an effect at the end: turns what it demands of the start into literals that can be read at the end.
    /// </summary>
    public Func<FluentLiteral[], FluentLiteral[]>? Remember { get; set; }

    private PddlBinding Binding => conditions.Binding;

    private PddlNumbers Numbers => conditions.Numbers;

    /// <summary>
    /// Makes the action impossible where the condition holds and the demand does not. False if that is everywhere.
    /// </summary>
    public static bool TryDemand(GroundAction action, FluentLiteral[] condition, FluentLiteral[]? demand)
    {
        if (demand is null) action.Obstacles.Add(condition);
        else action.Obstacles.AddRange(demand.Select(FluentLiteral[] (need) => [.. condition, need.Opposite]));
        return demand is not null || condition is not [];
    }

    /// <summary>Null if the event can never happen.</summary>
    /// <param name="condition">What it needs.</param>
    /// <param name="effects">What it does.</param>
    /// <param name="instance">The values of its action's parameters, which are bound.</param>
    public GroundAction? Ground(PddlCondition condition, List<PddlEffect> effects, ReadOnlySpan<int> instance)
    {
        clauses.Clear();
        if (conditions.Ground(condition, clauses) is not { } needs) return null;
        GroundAction action = new();
        outcomes = null;
        foreach (PddlEffect effect in effects)
        {
            if (!TryAddInstances(action, effect, instance)) return null;
        }
        if (outcomes is null) LetAddingWin(action.Laws);
        else outcomes.MoveInto(action, law => conditions.AnyOf([law.Condition]));
        action.Laws.TrimExcess();
        action.Obstacles.Capacity = action.Obstacles.Count + needs.Length + clauses.Count;
        foreach (FluentLiteral need in needs) action.Obstacles.Add(shared.Condition(need.Opposite));
        foreach (FluentLiteral[] clause in clauses)
            action.Obstacles.Add(Array.ConvertAll(clause, literal => literal.Opposite));
        ForbidClashes(action);
        return action;
    }

    private bool TryAddInstances(GroundAction action, PddlEffect effect, ReadOnlySpan<int> instance)
    {
        if (effect.Variables is []) return TryAdd(action, effect);
        if (!quantified.TryGetValue(effect, out QuantifiedEffect? instances))
            quantified[effect] = instances = Quantify(effect);
        key.Clear();
        foreach (int place in reachable.ParametersRead(effect)) key.Add(instance[place]);
        int group = instances.Keys.Find(key.Span);
        if (group < 0) return true;
        bool isPossible = true;
        foreach (int row in instances.RowsOfKey[group])
        {
            Binding.Bind(effect.Variables, instances.Rows[row][^effect.Variables.Length..]);
            isPossible = isPossible && TryAdd(action, effect);
        }

        // The start and the end of a durative action may share a quantifier.
        Binding.Unbind(effect.Variables);
        return isPossible;
    }

    private QuantifiedEffect Quantify(PddlEffect effect)
    {
        int parameters = reachable.ParametersRead(effect).Length;
        TupleTable<int> rows = reachable.Instances(effect), keys = new(parameters);
        int[] keyOf = [.. Enumerable.Range(0, rows.Count).Select(row => keys.Add(rows[row][..parameters]))];
        return new QuantifiedEffect(rows, keys, Graph.Grouping(keys.Count, keyOf));
    }

    private bool TryAdd(GroundAction action, PddlEffect effect)
    {
        if (conditions.Ground(effect.Condition) is not { } condition) return true;
        if (!effect.AtStart.IsEmpty)
        {
            if (conditions.Ground(effect.AtStart) is not { } earlier) return true;
            condition = [.. condition, .. Remember!(earlier)];
        }
        List<Law> laws = effect.Picks is [] ? action.Laws : (outcomes ??= new(Binding, budget)).LawsOf(effect.Picks);
        foreach (PddlAtom change in effect.Changes)
        {
            Touches?.Add(change, change.IsPositive ? TouchKind.MakesTrue : TouchKind.MakesFalse);
            if (conditions.FluentOf(change) is { } fluent)
                laws.Add(shared.Law(fluent.WithValue(change.IsPositive), condition));
        }
        foreach (PddlUpdate update in effect.Updates)
        {
            if (!TryAdd(action, update, condition)) return false;
        }
        return true;
    }

    private bool TryAdd(GroundAction action, PddlUpdate update, FluentLiteral[] condition)
    {
        NumericExpression amount = Numbers.Ground(update.Amount);
        if (Numbers.Ground(update.Target) is not QuantityValue target
            || amount is NumericConstant { Value: double.NaN })
            return TryDemand(action, condition, demand: null);

        if (amount is not NumericConstant) TryDemand(action, condition, Numbers.Test(amount, NumericRelation.HasValue));
        if (!update.IsAssignment && double.IsNaN(conditions.Domain.Numbers.Start[target.Quantity.Index]))
            TryDemand(action, condition, Numbers.Test(target, NumericRelation.HasValue));
        action.Updates.Add(new NumericLaw(target.Quantity, update.IsAssignment, amount, condition));
        Touches?.Add(target, update.IsAssignment ? TouchKind.Assigns : TouchKind.Increases);
        Touches?.Add(amount, TouchKind.Reads);
        return true;
    }

    /// <summary>
    /// Increases of one quantity add up, but PDDL gives no meaning to an assignment beside another change.
    /// </summary>
    private void ForbidClashes(GroundAction action)
    {
        if (action.Updates.Count < 2) return;
        foreach (IGrouping<Quantity, NumericLaw> laws in action.Updates.GroupBy(law => law.Target))
        {
            foreach (NumericLaw assignment in laws.Where(law => law.IsAssignment))
            {
                foreach (NumericLaw other in laws.Where(law => !law.IsAssignment || law.Amount != assignment.Amount))
                {
                    budget.Tick();
                    if (PddlConditionGrounder.Conjunction([.. assignment.Condition, .. other.Condition]) is { } both)
                        action.Obstacles.Add(both);
                }
            }
        }
    }

    /// <summary>
    /// In PDDL an atom that is both added and deleted ends up true, so a deletion applies only where no addition does.
    /// </summary>
    private void LetAddingWin(List<Law> laws)
    {
        budget.Tick(laws.Count);
        if (laws.TrueForAll(law => law.Effect.IsPositive)) return;
        ILookup<FluentLiteral, Law> additions = laws.Where(law => law.Effect.IsPositive).ToLookup(law => law.Effect);
        int kept = 0;
        for (int i = 0; i < laws.Count; i++)
        {
            Law law = laws[i];
            bool isContested = !law.Effect.IsPositive && additions.Contains(law.Effect.Opposite);
            if (!isContested) laws[kept++] = law;
            else if (conditions.Unless(law.Condition, additions[law.Effect.Opposite]) is { } rest)
                laws[kept++] = law with { Condition = rest };
        }
        laws.RemoveRange(kept, laws.Count - kept);
    }

    /// <summary>The instances of an effect that has variables, grouped by the parameters that it reads.</summary>
    private sealed record QuantifiedEffect(TupleTable<int> Rows, TupleTable<int> Keys, Graph RowsOfKey);
}
