using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;
using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Turns a PDDL task into the domain of an action description. A precondition becomes obstacles, a derived predicate defined
/// fluents, and the initial state facts about s0. Only what is reachable is ground.
/// </summary>
internal sealed class PddlGrounder
{
    private readonly Domain domain = new(new SymbolTable(), []);
    private readonly PddlTask task;
    private readonly PddlReachability reachable;
    private readonly PddlNames names;
    private readonly PddlConditionGrounder conditions;
    private readonly Diagnostics diagnostics;
    private readonly Budget budget;

    private PddlGrounder(PddlTask task, Diagnostics diagnostics, Budget budget)
    {
        (this.task, this.diagnostics, this.budget) = (task, diagnostics, budget);
        reachable = new PddlReachability(task, budget);
        names = new PddlNames(task.Vocabulary, domain.Symbols, budget);
        conditions = new PddlConditionGrounder(task, new PddlFluents(task.Vocabulary, reachable, domain, names), domain, budget);
    }

    public static Domain Ground(PddlTask task, Diagnostics diagnostics, Budget budget) =>
        new PddlGrounder(task, diagnostics, budget).Ground();

    private Domain Ground()
    {
        task.Rules.ForEach(AddDefinitions);
        task.Actions.ForEach(AddActions);
        domain.Goal = conditions.Ground(task.Goal) ?? [conditions.AnyOf([])];
        diagnostics.ThrowIfErrors();
        return domain;
    }

    private void AddDefinitions(PddlRule rule)
    {
        TupleTable<int> instances = reachable.Instances(rule);
        for (int row = 0; row < instances.Count; row++)
        {
            conditions.Bind(rule.Variables, instances[row]);
            if (conditions.Ground(rule.Body) is { } body)
                domain.Definitions.Add(new Law(conditions.FluentOf(rule.Head)!.Value.Positive, body));
        }
    }

    private void AddActions(PddlAction schema)
    {
        TupleTable<int> instances = reachable.Instances(schema);
        QuantifiedEffect?[] quantified =
            [.. schema.Effects.Select(effect => effect.Variables is [] ? null : Quantify(effect, instances, schema.Parameters.Length))];
        List<FluentLiteral[]> clauses = [];
        for (int row = 0; row < instances.Count; row++)
        {
            conditions.Bind(schema.Parameters, instances[row]);
            clauses.Clear();
            if (conditions.Ground(schema.Precondition, clauses) is not { } needs) continue;
            GroundAction action = new() { Cost = task.HasCosts ? 0 : 1 };
            if (!AddEffects(action, schema, quantified, row)) continue;
            LetAddingWin(action.Laws);
            foreach (FluentLiteral need in needs) action.Obstacles.Add([need.Opposite]);
            foreach (FluentLiteral[] clause in clauses) action.Obstacles.Add(Array.ConvertAll(clause, literal => literal.Opposite));
            domain[Role.Action].Append(domain.Symbols, names.Of(schema.Name, instances[row]));
            domain.Actions.Add(action);
        }
    }

    private QuantifiedEffect Quantify(PddlEffect effect, TupleTable<int> actions, int parameters)
    {
        TupleTable<int> rows = reachable.Instances(effect);
        int[] actionOf = [.. Enumerable.Range(0, rows.Count).Select(row => actions.Find(rows[row][..parameters]))];
        return new QuantifiedEffect(rows, Graph.Grouping(actions.Count, actionOf));
    }

    /// <summary>False if the action's cost has no value, which makes it inapplicable.</summary>
    private bool AddEffects(GroundAction action, PddlAction schema, QuantifiedEffect?[] quantified, int actionRow)
    {
        for (int i = 0; i < quantified.Length; i++)
        {
            PddlEffect effect = schema.Effects[i];
            if (quantified[i] is not { } instances)
            {
                if (!AddEffect(action, effect)) return false;
                continue;
            }
            foreach (int row in instances.RowsOfAction[actionRow])
            {
                conditions.Bind(effect.Variables, instances.Rows[row][schema.Parameters.Length..]);
                if (!AddEffect(action, effect)) return false;
            }
        }
        return true;
    }

    private bool AddEffect(GroundAction action, PddlEffect effect)
    {
        if (conditions.Ground(effect.Condition) is not { } condition) return true;
        foreach (PddlAtom change in effect.Changes)
        {
            if (conditions.FluentOf(change) is { } fluent) action.Laws.Add(new Law(fluent.WithValue(change.IsPositive), condition));
        }
        if (!task.HasCosts) return true;
        foreach (PddlCharge charge in effect.Charges)
        {
            if (condition is not []) diagnostics.Error(charge.Place, "a cost that depends on the state is not supported",
                "unsupported");
            if (Amount(charge) is not { } amount) return false;
            if (amount <= GroundAction.MostCost - action.Cost) action.Cost += amount;
            else diagnostics.Error(charge.Place, $"this makes an action cost more than {GroundAction.MostCost}", "bad-cost");
        }
        return true;
    }

    private int? Amount(PddlCharge charge)
    {
        if (charge.Function is not { Predicate: var function } term) return charge.Number;
        ReadOnlySpan<int> objects = conditions.ObjectsOf(term);
        int row = function.Initial.Find(objects);
        if (row >= 0) return function.Values[row];
        if (diagnostics.Wants(charge.Place))
            diagnostics.Warning(charge.Place, $"{names.Show(function.Name, objects)} has no value, so what costs that is never done",
                "pddl-no-value");
        return null;
    }

    /// <summary>In PDDL an atom that is both added and deleted ends up true, so a deletion applies only where no addition does.</summary>
    private void LetAddingWin(List<Law> laws)
    {
        budget.Tick(laws.Count);
        ILookup<FluentLiteral, Law> additions = laws.Where(law => law.Effect.IsPositive).ToLookup(law => law.Effect);
        int kept = 0;
        for (int i = 0; i < laws.Count; i++)
        {
            Law law = laws[i];
            bool isContested = !law.Effect.IsPositive && additions.Contains(law.Effect.Opposite);
            if (!isContested) laws[kept++] = law;
            else if (Unless(law.Condition, additions[law.Effect.Opposite]) is { } rest) laws[kept++] = law with { Condition = rest };
        }
        laws.RemoveRange(kept, laws.Count - kept);
    }

    /// <summary>Where the condition holds and none of the laws applies; null if that is nowhere.</summary>
    private FluentLiteral[]? Unless(FluentLiteral[] condition, IEnumerable<Law> laws)
    {
        List<FluentLiteral> literals = [.. condition];
        foreach (Law law in laws)
        {
            budget.Tick(law.Condition.Length);
            if (law.Condition.Any(literal => condition.Contains(literal.Opposite))) continue;
            List<FluentLiteral[]> escapes = [.. law.Condition.Except(condition).Select(FluentLiteral[] (literal) => [literal.Opposite])];
            if (escapes.Count == 0) return null;
            literals.Add(conditions.AnyOf(escapes));
        }
        return PddlConditionGrounder.Conjunction(literals);
    }

    /// <summary>The instances of an effect that has variables, grouped by the instances of its action.</summary>
    private sealed record QuantifiedEffect(TupleTable<int> Rows, Graph RowsOfAction);
}
