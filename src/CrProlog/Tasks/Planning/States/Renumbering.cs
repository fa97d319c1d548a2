using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Rewrites a transition system over some of its fluents. A law, obstacle, exclusion or ban is left out unless all of its condition
/// may hold. The literals of other fluents are then left out of every condition, as if they were true.
/// </summary>
internal sealed class Renumbering
{
    private readonly TransitionSystem whole;
    private readonly Fluent[] kept;
    private readonly Fluent?[] renamed;
    private readonly Predicate<FluentLiteral> mayHold;
    private readonly Budget budget;
    private readonly NumberSystem? numbers;
    private readonly Vec<FluentLiteral> scratch = new();
    private readonly SharedLaws shared = new();

    public Renumbering(TransitionSystem whole, Fluent[] kept, Predicate<FluentLiteral> mayHold, Budget budget)
    {
        (this.whole, this.kept, this.mayHold, this.budget) = (whole, kept, mayHold, budget);
        renamed = new Fluent?[whole.FluentCount];
        foreach ((int index, Fluent fluent) in kept.Index()) renamed[fluent.Index] = new Fluent(index);
        if (whole.Numbers is { } all && Array.Exists(kept, whole.IsTest))
            numbers = new NumberSystem(all.Start, OfKept(all.Tests), storesAll: false);
    }

    /// <summary>The task that has these of the operators.</summary>
    public PlanningTask TaskFor(IEnumerable<PackedAction> operators, bool[] start, FluentLiteral[] goal)
    {
        Ban[] bans = [.. whole.Bans.Where(ban => MayHold(ban.Condition)).Select(ban => ban with { Condition = Of(ban.Condition) })];
        TransitionSystem system = new(OfKept(whole.Families), OfKept(whole.IsDefined), [.. operators.Select(Of)], Of(whole.StaticLaws),
            Of(whole.Definitions), Of(whole.Exclusions), bans)
        { Numbers = numbers };
        return new PlanningTask(system, OfKept(start), Of(goal), budget);
    }

    private T[] OfKept<T>(T[] values) => Array.ConvertAll(kept, fluent => values[fluent.Index]);

    private PackedAction Of(PackedAction one)
    {
        PackedAction rest = PackedAction.Of(one.Action, one.Cost, Of(one.Obstacles), Of(one.Laws));
        rest = rest with { Needs = [.. Of(one.Needs), .. rest.Needs], Variant = one.Variant };
        return numbers is null ? rest : rest with { Updates = Of(one.Updates, numbers), Influences = Of(one.Influences) };
    }

    private NumericLaw[] Of(NumericLaw[] updates, NumberSystem keptNumbers) =>
    [
        .. updates.Where(law => keptNumbers.IsStored(law.Target) && MayHold(law.Condition))
            .Select(law => law with { Condition = Of(law.Condition) }),
    ];

    private FluentLiteral[] Of(FluentLiteral[] condition)
    {
        budget.Tick(1 + condition.Length);
        scratch.Clear();
        foreach (FluentLiteral literal in condition)
        {
            if (renamed[literal.Fluent.Index] is { } fluent) scratch.Add(literal.For(fluent));
        }
        return shared.Condition(scratch.Span);
    }

    private FluentLiteral[][] Of(FluentLiteral[][] conditions) => conditions is [] ? [] : [.. conditions.Where(MayHold).Select(Of)];

    private Law[] Of(Law[] laws)
    {
        List<Law> rewritten = new(laws.Length);
        foreach (Law law in laws)
        {
            if (renamed[law.Effect.Fluent.Index] is { } fluent && MayHold(law.Condition))
                rewritten.Add(shared.Law(law.Effect.For(fluent), Of(law.Condition)));
        }
        return [.. rewritten];
    }

    private bool MayHold(FluentLiteral[] condition) => Array.TrueForAll(condition, mayHold);
}
