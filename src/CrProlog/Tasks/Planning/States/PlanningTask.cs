using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>A start and a goal in a transition system. A plan for it is a list of indexes into <see cref="Operators"/>.</summary>
internal sealed class PlanningTask
{
    public PlanningTask(TransitionSystem system, bool[] start, FluentLiteral[] goal, Budget budget)
    {
        (System, Start, Goal) = (system, start, goal);
        Costs = Array.ConvertAll(system.Operators, one => one.Cost);
        MostCost = Costs.DefaultIfEmpty(1).Max();
        Relaxed = new RelaxedTask(system, goal, budget);
    }

    public TransitionSystem System { get; }

    public PackedAction[] Operators => System.Operators;

    public bool[] Start { get; }

    public FluentLiteral[] Goal { get; }

    public RelaxedTask Relaxed { get; }

    /// <summary>Of each operator.</summary>
    public int[] Costs { get; }

    public int MostCost { get; }

    public long CostOf(IEnumerable<int> plan) => plan.Sum(step => (long)Costs[step]);

    /// <summary>The plan as the domain's actions.</summary>
    public ActionId[] ActionsOf(int[] plan) => Array.ConvertAll(plan, step => Operators[step].Action);

    /// <summary>A plan for another task of the same domain, as one for this. Steps that cannot help here are left out.</summary>
    public int[] PlanOf(PlanningTask other, int[] plan)
    {
        static (ActionId, int) KeyOf(PackedAction one) => (one.Action, one.Variant);
        (ActionId, int)[] known = Array.ConvertAll(Operators, KeyOf);
        return [.. plan.Select(step => Array.BinarySearch(known, KeyOf(other.Operators[step]))).Where(step => step >= 0)];
    }
}
