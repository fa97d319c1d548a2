using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>The atoms of a relation as one or more literals of a constraint read them: plain, or under <c>not</c>.</summary>
internal sealed class ConstraintInput(Relation source, bool isNegated, Relation holding, Relation latest)
{
    /// <summary>All the atoms that could hold.</summary>
    public Relation Source => source;

    public bool IsNegated => isNegated;

    /// <summary>The rows whose literals are true, as a stack. It stays empty under <c>not</c>, where nothing scans it.</summary>
    public Relation Holding => holding;

    /// <summary>The one row whose literal has just become true.</summary>
    public Relation Latest => latest;

    /// <summary>The literal that makes a row of the source count.</summary>
    public GroundLit LiteralAt(int row) => source.LiteralAt(row).NegatedIf(isNegated);
}

/// <summary>
/// Finds the instances of an unground constraint in which all literals but one are true. It runs the grounder's joins on
/// the rows that hold. Each join starts from the row that has just become true, and lets one other literal be open.
/// </summary>
internal sealed class ConstraintMatcher
{
    private const int NoSeed = -1;

    private readonly Literal[] body;
    private readonly GroundingContext context;
    private readonly Func<GroundLit, int> valueOf;

    // For each literal of the body, its input; null if the grounding has decided it.
    private readonly ConstraintInput?[] inputOf;
    private readonly Dictionary<ConstraintInput, Join[]> joins = [];
    private long rowsHolding;
    private long rowsWhenPlanned;

    /// <param name="constraint">What to match.</param>
    /// <param name="context">One that the constraint has opened.</param>
    /// <param name="valueOf">Gives 1 for a true literal, -1 for a false one and 0 for an open one.</param>
    public ConstraintMatcher(UngroundConstraint constraint, GroundingContext context, Func<GroundLit, int> valueOf)
    {
        body = constraint.Rule.Body;
        this.context = context;
        this.valueOf = valueOf;
        inputOf = Array.ConvertAll(body, InputFor);
    }

    public List<ConstraintInput> Inputs { get; } = [];

    /// <summary>The joins to run before any decision. They find the instances in which all literals but one are facts.</summary>
    public Join[] FirstJoins() => [.. Undecided().Select(open => Plan(NoSeed, open))];

    /// <summary>Notes that the literal of a row has become true.</summary>
    public void Push(ConstraintInput input, int row)
    {
        if (input.IsNegated) return;
        input.Holding.Push(input.Source.Rows[row], input.LiteralAt(row));
        rowsHolding++;
    }

    /// <summary>Takes back the last row that was pushed for an input.</summary>
    public void Pop(ConstraintInput input)
    {
        if (input.IsNegated) return;
        input.Holding.Pop();
        rowsHolding--;
    }

    /// <summary>The joins for the instances that have the literal of a row. They last until the next call.</summary>
    public Join[] JoinsFrom(ConstraintInput input, int row)
    {
        if (input.Latest.Count > 0) input.Latest.Pop();
        input.Latest.Push(input.Source.Rows[row], input.LiteralAt(row));

        // The best order depends on how many rows hold.
        if (rowsHolding > 4 * rowsWhenPlanned + 8)
        {
            joins.Clear();
            rowsWhenPlanned = rowsHolding;
        }
        if (joins.TryGetValue(input, out Join[]? planned)) return planned;
        IEnumerable<int> seeds = Undecided().Where(seed => inputOf[seed] == input);
        return joins[input] = [.. seeds.SelectMany(seed => Undecided().Where(open => open != seed).Select(open => Plan(seed, open)))];
    }

    private IEnumerable<int> Undecided() => Enumerable.Range(0, body.Length).Where(index => inputOf[index] is not null);

    private ConstraintInput? InputFor(Literal literal)
    {
        if (literal is not AtomLiteral { OnlyBinds: false } atom) return null;
        Relation source = context.Program.RelationOf(atom.Atom.Signature);
        bool isNegated = atom.Sign == Sign.Not;
        if (Inputs.Find(input => input.Source == source && input.IsNegated == isNegated) is { } shared) return shared;
        int[] facts = [.. Enumerable.Range(0, source.Count).Where(row => source.LiteralAt(row) == GroundLit.True)];
        if (facts.Length == source.Count) return null;

        Relation NewRelation(string role)
        {
            Signature predicate = new($"#{role}{Inputs.Count}", source.Predicate.Arity);
            return context.Program.Relations[predicate] = new Relation(predicate) { IsStack = true };
        }

        ConstraintInput added = new(source, isNegated, NewRelation("holding"), NewRelation("latest"));
        Inputs.Add(added);
        foreach (int row in facts) Push(added, row);
        return added;
    }

    /// <summary>Joins the latest row for one literal, any row that is not false for another, and true rows for the rest.</summary>
    private Join Plan(int seed, int open)
    {
        Literal[] rewritten = [.. body];
        Dictionary<Literal, int> leastValues = new(ReferenceEqualityComparer.Instance);
        foreach (int index in Undecided())
        {
            ConstraintInput input = inputOf[index]!;
            Expr atom = ((AtomLiteral)body[index]).Atom;
            if (index == seed) rewritten[index] = new AtomLiteral(atom.Renamed(input.Latest.Predicate.Name));
            else if (index == open) leastValues[rewritten[index] = body[index] with { }] = 0;
            else if (input.IsNegated) leastValues[rewritten[index] = body[index] with { }] = 1;
            else rewritten[index] = new AtomLiteral(atom.Renamed(input.Holding.Predicate.Name));
        }
        JoinPlanner planner = new(new Frame(context), [])
        {
            FilterFor = (literal, step) => leastValues.TryGetValue(literal, out int least) ? new ValueStep(step, valueOf, least) : null,
        };
        return planner.PlanBody(rewritten, index => index == seed ? Age.New : Age.Known);
    }

    /// <summary>Lets a match pass only if its literal has at least some value.</summary>
    private sealed class ValueStep(Step match, Func<GroundLit, int> valueOf, int least) : Step
    {
        public override bool First() => valueOf(match.Literal) >= least;
    }
}
