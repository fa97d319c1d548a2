using CrProlog.Transitions;

namespace CrProlog.Actions;

/// <summary>
/// Grounds the actions of a timed task, each with its events and as one whole step, and its timed initial literals.
/// </summary>
internal sealed class PddlTimeGrounder
{
    private static readonly NumericConstant OneTick = new(Ticks.ToUnits(1));

    private readonly PddlConditionGrounder conditions;
    private readonly PddlEventGrounder events;
    private readonly PddlTouches touches;
    private bool hasAllDurations = true;

    public PddlTimeGrounder(PddlConditionGrounder conditions, PddlEventGrounder events, PddlTouches touches)
    {
        this.conditions = conditions;
        this.events = events;
        this.touches = touches;
        events.Touches = touches;
    }

    private PddlNumbers Numbers => conditions.Numbers;

    /// <summary>
    /// The action for the bound parameters, unless it can never be done. If its duration is free and bears on the
    /// state, there is one for each bound on that duration.
    /// </summary>
    public List<GroundAction> Ground(PddlAction schema, int[] instance)
    {
        if (schema.Course is not { } course)
        {
            if (Event(schema.Precondition, schema.Effects, instance) is not { } only) return [];
            return [only.Change with { Timing = new Timing(only, Course: null) }];
        }
        NumericExpression shortest = Fold(NumericOperator.Greatest, course.LowerBounds) ?? new NumericConstant(0);
        NumericExpression longest =
            Fold(NumericOperator.Least, course.UpperBounds) ?? new NumericConstant(Ticks.MostUnits);
        Bounds allowed = new(shortest, longest);
        List<Bounds> choices = [allowed];
        if (course.ReadsDuration && shortest != longest)
        {
            hasAllDurations = false;
            choices.Clear();
            if (course.UpperBounds.Count > 0) choices.Add(new Bounds(longest, longest));
            if (course.LowerBounds.Count > 0) choices.Add(new Bounds(shortest, shortest));
        }
        return [.. choices.Select(chosen => Durative(schema, instance, allowed, chosen)).OfType<GroundAction>()];
    }

    /// <summary>To be called last.</summary>
    public TimeFrame Frame(PddlTask task)
    {
        ScheduledEvent[] scheduled =
            [.. task.Scheduled.Select(entry =>
                new ScheduledEvent(entry.Key, Event(PddlJunction.True, [entry.Value], [])!))];
        touches.Add(task.Goal, [], TouchKind.Reads);
        int[] goalVariables = Array.ConvertAll(touches.Take(), touch => touch.Variable);
        return new TimeFrame(scheduled, goalVariables, touches.VariableCount, hasAllDurations);
    }

    /// <summary>A plan states durations in ticks, so that is how its conditions and effects read them.</summary>
    private static NumericExpression AsStated(NumericExpression duration) =>
        NumericExpression.Of(NumericOperator.Greatest, NumericExpression.Of(NumericOperator.RoundTo, duration, OneTick),
            OneTick);

    private NumericExpression? Fold(NumericOperator kind, List<PddlExpression> bounds) =>
        bounds is [] ? null
            : bounds.Select(Numbers.Ground).Aggregate((first, second) => NumericExpression.Of(kind, first, second));

    private TimedEvent? Event(PddlCondition condition, List<PddlEffect> effects, int[] instance)
    {
        GroundAction? change = events.Ground(condition, effects, instance);
        if (change is not null)
        {
            touches.Add(condition, [], TouchKind.Reads);
            foreach (PddlEffect effect in effects) touches.Add(effect.Condition, effect.Variables, TouchKind.Reads);
        }
        Touch[] touched = touches.Take();
        return change is null ? null : new TimedEvent(change, touched);
    }

    private GroundAction? Durative(PddlAction schema, int[] instance, Bounds allowed, Bounds chosen)
    {
        PddlCourse course = schema.Course!;
        Numbers.Special = AsStated(chosen.Shortest);
        if (Event(schema.Precondition, schema.Effects, instance) is not { } start || !TryDemand(start.Change, allowed))
            return null;

        // The state that gave the duration is gone by the end, so a quantity keeps it.
        if (course.ReadsDuration && Numbers.Special is not NumericConstant)
        {
            Quantity kept = Numbers.AddHidden("duration");
            start.Change.Updates.Add(new NumericLaw(kept, IsAssignment: true, Numbers.Special, []));
            Numbers.Special = new QuantityValue(kept);
        }
        if (conditions.Ground(course.Invariant) is not { } invariant) return null;
        List<Fluent> memories = [];
        events.Remember = earlier => Remember(earlier, start.Change, memories);
        if (Event(course.EndCondition, course.EndEffects, instance) is not { } end) return null;
        end.Change.Laws.AddRange(memories.Select(memory => new Law(memory.Negative, [])));

        touches.Add(course.Invariant, [], TouchKind.Guards);
        Touch[] guards = touches.Take();
        foreach (PddlEffect effect in course.EndEffects) touches.Add(effect.AtStart, effect.Variables, TouchKind.Reads);
        touches.Add(allowed.Shortest, TouchKind.Reads);
        touches.Add(allowed.Longest, TouchKind.Reads);
        start = With(start, guards);
        end = With(end, guards);

        GroundAction whole = WholeStep.Of(start.Change, invariant, end.Change, conditions);
        bool isPlain = Array.TrueForAll(invariant, literal => !conditions.Domain.IsComputed(literal.Fluent));
        whole.Timing = new Timing(start, new TimedCourse(chosen.Shortest, chosen.Longest, invariant, isPlain, end));
        return whole;
    }

    private TimedEvent With(TimedEvent happening, Touch[] guards)
    {
        touches.Add(happening.Touches);
        touches.Add(guards);
        return happening with { Touches = touches.Take() };
    }

    /// <summary>
    /// The start needs both bounds to have values, with a duration between them that is not negative.
    /// </summary>
    private bool TryDemand(GroundAction start, Bounds bounds)
    {
        bool Demand(NumericExpression expression, NumericRelation relation) =>
            PddlEventGrounder.TryDemand(start, [], Numbers.Test(expression, relation));
        bool IsAtMost(NumericExpression less, NumericExpression greater) =>
            less == greater
                || Demand(NumericExpression.Of(NumericOperator.Subtract, greater, less), NumericRelation.AtLeastZero);

        return Demand(bounds.Shortest, NumericRelation.HasValue) && Demand(bounds.Longest, NumericRelation.HasValue)
            && Demand(bounds.Longest, NumericRelation.AtLeastZero) && IsAtMost(bounds.Shortest, bounds.Longest)
            && IsAtMost(bounds.Shortest, new NumericConstant(Ticks.MostUnits));
    }

    /// <summary>A fluent that the start sets where the literals hold, and that the end clears.</summary>
    private FluentLiteral[] Remember(FluentLiteral[] literals, GroundAction start, List<Fluent> memories)
    {
        if (literals is []) return [];
        memories.Add(conditions.Domain.AddInertialAuxiliary(atFirst: false));
        start.Laws.Add(new Law(memories[^1].Positive, literals));
        return [memories[^1].Positive];
    }

    private sealed record Bounds(NumericExpression Shortest, NumericExpression Longest);
}
