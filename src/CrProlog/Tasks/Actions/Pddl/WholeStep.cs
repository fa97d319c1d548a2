using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Makes one step of a durative action: its start and then its end, with nothing in between. What the invariant and the
/// end read is rewritten in terms of the state before the start (regression).
/// </summary>
internal sealed class WholeStep
{
    private readonly PddlConditionGrounder conditions;
    private readonly GroundAction start;
    private readonly ILookup<Fluent, Law> startLaws;
    private readonly ILookup<Quantity, NumericLaw> startUpdates;

    // For each defined fluent that has been met: a fluent that has, before the start, the value that it has after.
    private readonly Dictionary<Fluent, Fluent> foreseen = [];

    // A conditional update at the start has no single expression for its result.
    private bool isExpressible = true;

    private WholeStep(PddlConditionGrounder conditions, GroundAction start)
    {
        this.conditions = conditions;
        this.start = start;
        startLaws = start.Laws.ToLookup(law => law.Effect.Fluent);
        startUpdates = start.Updates.ToLookup(law => law.Target);
    }

    private Domain Domain => conditions.Domain;

    /// <summary>
    /// The step is impossible everywhere if the action cannot do without others, or if no laws can say what it does.
    /// </summary>
    public static GroundAction Of(GroundAction start, FluentLiteral[] invariant, GroundAction end,
        PddlConditionGrounder conditions) =>
        new WholeStep(conditions, start).Join(invariant, end);

    private GroundAction Join(FluentLiteral[] invariant, GroundAction end)
    {
        GroundAction whole = new();
        whole.Obstacles.AddRange(start.Obstacles);
        foreach (FluentLiteral[] obstacle in end.Obstacles.Concat(
            invariant.Select(FluentLiteral[] (literal) => [literal.Opposite])))
        {
            if (Before(obstacle) is { } earlier) whole.Obstacles.Add(earlier);
        }
        foreach (Law law in end.Laws)
        {
            if (Before(law.Condition) is { } earlier) whole.Laws.Add(law with { Condition = earlier });
        }
        ILookup<FluentLiteral, Law> endLaws = whole.Laws.ToLookup(law => law.Effect);
        foreach (Law law in start.Laws)
        {
            if (conditions.Unless(law.Condition, endLaws[law.Effect.Opposite]) is { } lasting)
                whole.Laws.Add(law with { Condition = lasting });
        }
        JoinUpdates(end, whole.Updates);
        if (!isExpressible) whole.Obstacles.Add([]);
        return whole;
    }

    private void JoinUpdates(GroundAction end, List<NumericLaw> updates)
    {
        HashSet<Quantity> overwritten = [];
        foreach (IGrouping<Quantity, NumericLaw> laws in end.Updates.GroupBy(law => law.Target))
        {
            bool addUp = !startUpdates.Contains(laws.Key)
                || !startUpdates[laws.Key].Concat(laws).Any(law => law.IsAssignment);
            NumericLaw[] earlier = [.. laws.Select(law => law with { Amount = Before(law.Amount) })];
            if (addUp)
            {
                foreach (NumericLaw law in earlier)
                {
                    if (Before(law.Condition) is { } condition) updates.Add(law with { Condition = condition });
                }
                continue;
            }
            overwritten.Add(laws.Key);
            updates.Add(new NumericLaw(laws.Key, IsAssignment: true,
                Apply(earlier, Before(new QuantityValue(laws.Key))), []));
        }
        updates.AddRange(start.Updates.Where(law => !overwritten.Contains(law.Target)));
    }

    private NumericExpression Apply(IEnumerable<NumericLaw> laws, NumericExpression value)
    {
        foreach (NumericLaw law in laws)
        {
            isExpressible &= law.Condition is [];
            value = law.IsAssignment ? law.Amount : NumericExpression.Of(NumericOperator.Add, value, law.Amount);
        }
        return value;
    }

    private NumericExpression Before(NumericExpression expression) =>
        expression.Replace(read => Apply(startUpdates[read.Quantity], read));

    /// <summary>What must hold before the start for the conjunction to hold after it; null if it never does.</summary>
    private FluentLiteral[]? Before(FluentLiteral[] conjunction)
    {
        List<FluentLiteral> literals = [];
        foreach (FluentLiteral literal in conjunction)
        {
            if (Before(literal) is not { } earlier) return null;
            literals.AddRange(earlier);
        }
        return PddlConditionGrounder.Conjunction(literals);
    }

    private FluentLiteral[]? Before(FluentLiteral literal)
    {
        Fluent fluent = literal.Fluent;
        if (Domain.Defined.Contains(fluent)) return [literal.For(Foresee(fluent))];
        if (Domain.Numbers.Tests.TryGetValue(fluent, out NumericTest? test))
        {
            FluentLiteral[]? passes = conditions.Numbers.Test(Before(test.Expression), test.Relation);
            if (passes is [var other]) return [literal.For(other.Fluent)];
            return passes is not null == literal.IsPositive ? [] : null;
        }
        if (!startLaws.Contains(fluent)) return [literal];

        List<FluentLiteral[]> ways =
            [.. startLaws[fluent].Where(law => law.Effect == literal).Select(law => law.Condition)];
        if (ways.Exists(way => way is [])) return [];
        if (conditions.Unless([literal], startLaws[fluent].Where(law => law.Effect != literal)) is { } stays)
            ways.Add(stays);
        return ways switch
        {
            [] => null,
            [var only] => only,
            _ => [conditions.AnyOf(ways)],
        };
    }

    /// <summary>Copies the definitions beneath a fluent, if the start can bear on them.</summary>
    private Fluent Foresee(Fluent top)
    {
        if (foreseen.TryGetValue(top, out Fluent known)) return known;
        List<Fluent> beneath = conditions.Definitions.Beneath(top);
        if (!beneath.Exists(IsChangedAtStart)) return foreseen[top] = top;

        List<Fluent> copied =
            beneath.FindAll(fluent => Domain.Defined.Contains(fluent) && !foreseen.ContainsKey(fluent));
        foreach (Fluent fluent in copied) foreseen[fluent] = Domain.AddAuxiliary();
        foreach (Law law in copied.SelectMany(conditions.Definitions.For).ToList())
        {
            if (Before(law.Condition) is { } earlier)
                Domain.Definitions.Add(new Law(foreseen[law.Effect.Fluent].Positive, earlier));
        }
        return foreseen[top];
    }

    private bool IsChangedAtStart(Fluent fluent) => Domain.Numbers.Tests.TryGetValue(fluent, out NumericTest? test)
        ? test.Expression.Quantities().Any(startUpdates.Contains)
        : startLaws.Contains(fluent);
}
