using CrProlog.Lowering;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>
/// Orders the conjunctions of one rule greedily by the sizes that relations have now: tests as early as possible, then the
/// smallest generator. A sort generates only what nothing else binds.
/// </summary>
internal sealed class JoinPlanner(Frame frame, HashSet<string> globals)
{
    private const double Test = 0, Assignment = 0.5, CallResults = 2, AggregateAssignment = 3, UnknownRange = 1000;
    private const double SortGenerator = 1e15, AggregateTest = 1e30;
    private const double NotReady = double.PositiveInfinity;

    // Looking at a few literals at a time keeps the planning of a very long body linear.
    private const int Window = 48;

    private Dictionary<Literal, CompoundLiteral>? compounds;

    public Frame Frame => frame;

    private MatchEstimates Estimates => frame.Context.Estimates;

    /// <summary>The variables that occur once in the rule, so that their values do not matter.</summary>
    public HashSet<string> Unread { get; init; } = [];

    /// <summary>Gives a further test for the matches of an atom's step, or null for none.</summary>
    public Func<Literal, Step, Step?>? FilterFor { get; init; }

    /// <summary>Plans a rule's body.</summary>
    /// <param name="literals">The body.</param>
    /// <param name="ageOf">The rows that the literal at an index may match. The one that takes new rows goes first.</param>
    public Join PlanBody(Literal[] literals, Func<int, Age> ageOf) => Plan(literals, [], ageOf, isCondition: false);

    /// <summary>Plans an element's condition, given the variables bound around it; adds its own to them.</summary>
    public Join PlanCondition(Literal[] literals, HashSet<string> bound, Age age = Age.Known) =>
        Plan(literals, bound, _ => age, isCondition: true);

    public HashSet<string> Globals()
    {
        frame.Context.Budget.Tick(globals.Count);
        return [.. globals];
    }

    /// <summary>Drops what is remembered of aggregates, since the relations under them have grown.</summary>
    public void ForgetInstances()
    {
        if (compounds is null) return;
        foreach (CompoundLiteral compound in compounds.Values) compound.Forget();
    }

    private Join Plan(Literal[] literals, HashSet<string> bound, Func<int, Age> ageOf, bool isCondition)
    {
        // The next candidate is at the end, where removing it is cheap.
        List<(Literal Literal, Age Age)> open = new(literals.Length);
        for (int i = literals.Length - 1; i >= 0; i--) open.Add((literals[i], ageOf(i)));
        StepBuilder builder = new(frame, bound, equation => open.Add((equation, Age.Known))) { IsCondition = isCondition, Unread = Unread };
        int chosen = open.FindIndex(entry => entry.Age == Age.New);
        if (chosen < 0) chosen = open.FindIndex(entry => entry.Age == Age.Unsettled);
        for (; open.Count > 0; chosen = -1)
        {
            frame.Context.Budget.Tick(16);
            if (chosen < 0) chosen = Cheapest(open, bound);
            (Literal literal, Age age) = open[chosen];
            open.RemoveAt(chosen);
            Place(literal, age, bound, builder);
        }
        return new Join([.. builder.Steps], frame.Context.Budget);
    }

    private int Cheapest(List<(Literal Literal, Age Age)> open, HashSet<string> bound)
    {
        (int best, double lowest) = (-1, NotReady);
        for (int i = open.Count - 1; i >= 0 && lowest > Test && (best < 0 || open.Count - i <= Window); i--)
        {
            frame.Context.Budget.Tick();
            double cost = Cost(open[i].Literal, bound);

            // Few rows are of this step. Once such a literal is a test it stays one, so that a part's guard comes before
            // any 'not', which would otherwise take the atoms of later steps to be false.
            if (open[i].Age == Age.Unsettled) cost = Math.Min(cost, Assignment);
            if (cost < lowest) (best, lowest) = (i, cost);
        }
        return best >= 0
            ? best
            : throw frame.Error(open[^1].Literal.Place,
                "the variables here cannot be given values; bind them with a positive literal", Safety.UnsafeCode);
    }

    private double Cost(Literal literal, HashSet<string> bound)
    {
        switch (literal)
        {
            case AtomLiteral atom:
                return atom.Atom.IsBoundBy(bound) ? Test : atom.Sign != Sign.Positive ? NotReady : 1 + Estimates.Of(atom.Atom, bound);
            case SortLiteral sort:
                return sort.Term.IsBoundBy(bound) ? Test : sort.IsNegated
                    ? NotReady : SortGenerator + Math.Min(sort.Sort.Size, SortGenerator);
            case Comparison comparison:
                bool left = comparison.Left.IsBoundBy(bound), right = comparison.Right.IsBoundBy(bound);
                if (left && right) return Test;
                if (comparison.Right.Kind == ExprKind.Interval) return right ? 1 + Length(comparison.Right) : NotReady;
                if (comparison.Right.Kind == ExprKind.Call) return right ? CallResults : NotReady;
                Expr pattern = left ? comparison.Right : comparison.Left;
                bool isSolvable = pattern.Kind != ExprKind.Operation || Binding.UnknownOperand(pattern, bound) is not null;
                return comparison.Comparator == Comparator.Equal && (left || right) && isSolvable ? Assignment : NotReady;
            default:
                Guard? assigned = Assigned(literal, bound);
                if (!Binding.Needs(literal, globals, assigned).TrueForAll(variable => bound.Contains(variable.Name))) return NotReady;
                return assigned is null ? AggregateTest : AggregateAssignment;
        }
    }

    private static Guard? Assigned(Literal literal, HashSet<string> bound) => literal is Aggregate { Sign: Sign.Positive } aggregate
        ? Array.Find(aggregate.Guards, guard => guard.Comparator == Comparator.Equal && !guard.Term.IsBoundBy(bound))
        : null;

    private double Length(Expr interval) =>
        frame.Symbols.TryNumber(interval.Arguments[0].Evaluate(frame.Symbols), out long low) &&
        frame.Symbols.TryNumber(interval.Arguments[1].Evaluate(frame.Symbols), out long high)
            ? Math.Clamp((double)high - low + 1, 0, SortGenerator)
            : UnknownRange;

    private void Place(Literal literal, Age age, HashSet<string> bound, StepBuilder builder)
    {
        switch (literal)
        {
            case AtomLiteral atom:
                int first = builder.Steps.Count;
                builder.AddAtom(frame.Context.Program.RelationOf(atom.Atom.Signature), atom.Sign, atom.Atom.Arguments, age);
                builder.Steps[first].OnlyBinds = atom.OnlyBinds;
                if (FilterFor?.Invoke(atom, builder.Steps[first]) is { } filter) builder.Steps.Add(filter);
                break;
            case SortLiteral sort when sort.Term.IsBoundBy(bound):
                builder.Steps.Add(new MembershipStep(frame, sort));
                break;
            case SortLiteral sort:
                builder.AddAtom(frame.Context.Listed(sort.Sort), Sign.Positive, [sort.Term], Age.Known);
                break;
            case Comparison comparison:
                builder.AddComparison(comparison);
                break;
            case Aggregate aggregate:
                Guard? assigned = Assigned(aggregate, bound);
                builder.Steps.Add(new AggregateStep(frame, (AggregateGrounder)Compound(aggregate), assigned,
                    assigned is null ? -1 : builder.Receive(assigned.Term)));
                break;
            default:
                builder.Steps.Add(new ConditionalStep((ConditionalGrounder)Compound(literal)));
                break;
        }
    }

    private CompoundLiteral Compound(Literal literal)
    {
        compounds ??= new(ReferenceEqualityComparer.Instance);
        if (compounds.TryGetValue(literal, out CompoundLiteral? compound)) return compound;
        return compounds[literal] =
            literal is Aggregate aggregate ? new AggregateGrounder(this, aggregate) : new ConditionalGrounder(this, (Conditional)literal);
    }
}
