using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>Tests an aggregate against its bounds, or gives a slot each value that the aggregate can take.</summary>
internal sealed class AggregateStep : Step
{
    private readonly Frame frame;
    private readonly AggregateGrounder grounder;
    private readonly (Comparator Comparator, CompiledTerm Bound)[] guards;
    private readonly int assignedSlot;
    private readonly bool staysTrue;
    private GroundAggregate? instance;
    private Symbol[] values = [];
    private GroundLit tested;
    private int next;
    private bool hasCheckedValues;

    public AggregateStep(Frame frame, AggregateGrounder grounder, Guard? assigned, int assignedSlot)
    {
        (this.frame, this.grounder, this.assignedSlot) = (frame, grounder, assignedSlot);
        Aggregate aggregate = grounder.Aggregate;
        guards = [.. aggregate.Guards.Where(guard => !ReferenceEquals(guard, assigned))
            .Select(guard => (guard.Comparator, new CompiledTerm(frame, guard.Term)))];
        staysTrue = aggregate.Function != AggregateFunction.Sum && Array.TrueForAll(aggregate.Guards, guard =>
            (aggregate.Function == AggregateFunction.Min ? guard.Comparator.Mirrored() : guard.Comparator) is Comparator.Greater or
                Comparator.GreaterOrEqual);
    }

    public override bool IsGenerator => assignedSlot >= 0;

    public override bool HasLiteral => true;

    public override bool First()
    {
        instance = grounder.Instance();
        Definitions definitions = frame.Context.Definitions;
        tested = GroundLit.True;
        foreach ((Comparator comparator, CompiledTerm bound) in guards)
        {
            if (bound.Value is not { IsDefined: true } value) return false;
            if (!frame.Context.CallerValues.IsEmpty) CheckKinds(value);
            if (tested != GroundLit.False) tested = definitions.And(tested, instance.Compare(comparator, value));
        }
        if (assignedSlot < 0) return Accept(tested);
        (values, next) = (instance.Values, 0);
        return Next();
    }

    public override bool Next()
    {
        while (next < values.Length && tested != GroundLit.False)
        {
            frame.Values[assignedSlot] = values[next];
            if (Accept(frame.Context.Definitions.And(tested, instance!.Compare(Comparator.Equal, values[next++])))) return true;
        }
        return false;
    }

    private void CheckKinds(Symbol bound)
    {
        CallerValues given = frame.Context.CallerValues;
        Aggregate aggregate = grounder.Aggregate;
        if (aggregate.Function is not (AggregateFunction.Min or AggregateFunction.Max))
        {
            given.CheckAgainstNumber(frame, aggregate.Place, bound, meansNumbers: true);
            return;
        }

        // Listing the values of a least or greatest term takes time, so one instance stands for all.
        if (hasCheckedValues || frame.Symbols.Kind(bound) != TermKind.Number || instance!.Values.Length == 0) return;
        hasCheckedValues = true;
        foreach (Symbol value in instance.Values) given.CheckAgainstNumber(frame, aggregate.Place, value, meansNumbers: true);
    }

    private bool Accept(GroundLit literal)
    {
        Definitions definitions = frame.Context.Definitions;
        Sign sign = grounder.Aggregate.Sign;
        if (definitions.IsMuted && grounder.IsRecursiveAggregate)
        {
            // More tuples may come. If they make a false aggregate possible the rule runs again, but truth cannot be taken back.
            if (sign != Sign.Positive || (literal == GroundLit.True && !staysTrue)) literal = Definitions.Unknown;
        }
        else if (sign != Sign.Positive) literal = sign == Sign.Not ? definitions.Not(literal) : definitions.Not(definitions.Not(literal));
        Literal = literal;
        return literal != GroundLit.False;
    }
}
