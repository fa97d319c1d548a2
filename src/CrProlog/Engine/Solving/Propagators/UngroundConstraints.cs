using System.Diagnostics;
using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Symbols;

namespace CrProlog.Solving;

/// <summary>
/// Propagates the constraints that were left unground, as strongly as their clauses would. An instance is looked for
/// when one of its literals becomes true. One that fires is kept only as a reason, and conflict analysis learns from it.
/// </summary>
internal sealed class UngroundConstraints : IPropagator
{
    // About the bytes that an instance takes as a clause with its watches.
    private const int BytesPerInstance = 64;

    private readonly Search search;
    private readonly Trail trail;
    private readonly int number;
    private readonly Lit[] atomLiterals;
    private readonly List<Watched> constraints = [];

    // For each solver literal, the rows that count once it is true.
    private readonly Graph triggersOf;
    private readonly List<Trigger> triggers = [];

    // Each reason is its length and then its false literals.
    private readonly Vec<int> reasons = new();
    private readonly Vec<(int Position, int Start)> reasonStarts = new();
    private readonly Vec<Lit> clause = new();

    // The trail's literals before these positions have had their rows pushed, and have been joined.
    private int pushed;
    private int joined;
    private bool hasStarted;
    private double instancesGrounded;

    /// <param name="search">It must be at level 0.</param>
    /// <param name="unground">The constraints of one program.</param>
    /// <param name="atomLiterals">The solver literal of each of its atoms.</param>
    public UngroundConstraints(Search search, List<UngroundConstraint> unground, Lit[] atomLiterals)
    {
        this.search = search;
        this.atomLiterals = atomLiterals;
        trail = search.Trail;
        number = search.Propagation.NextNumber;
        SymbolTable symbols = unground[0].Symbols.Clone();
        List<int> literalOfTrigger = [];
        foreach (UngroundConstraint constraint in unground)
        {
            GroundingContext context = constraint.OpenContext(symbols, search.Budget);
            Watched watched = new(constraint, context, new ConstraintMatcher(constraint, context, ValueOf));
            constraints.Add(watched);
            foreach (ConstraintInput input in watched.Matcher.Inputs)
            {
                search.Budget.Tick(input.Source.Count);
                foreach (int row in Enumerable.Range(0, input.Source.Count).Where(row => !input.LiteralAt(row).IsConstant))
                {
                    triggers.Add(new Trigger(watched, input, row));
                    literalOfTrigger.Add(LiteralOf(input.LiteralAt(row)).Code);
                }
            }
        }
        triggersOf = Graph.Grouping(2 * trail.Variables, [.. literalOfTrigger]);
    }

    /// <summary>Whether some constraint has cost so many joins that writing it out would have been cheaper.</summary>
    public bool HasBusy => constraints.Exists(IsBusy);

    public IEnumerable<Lit> Literals() => triggers.Select(trigger => LiteralOf(trigger.Input.LiteralAt(trigger.Row)));

    public bool Propagate()
    {
        if (!hasStarted && !constraints.TrueForAll(watched => Run(watched, watched.Matcher.FirstJoins()))) return false;
        hasStarted = true;

        // The clauses are far cheaper, so they go first whenever there is news.
        for (int count = trail.Count; joined < count && trail.Count == count; joined++)
        {
            ReadOnlySpan<int> fired = TriggersAt(joined);
            if (pushed == joined)
            {
                foreach (int index in fired) triggers[index].Owner.Matcher.Push(triggers[index].Input, triggers[index].Row);
                pushed++;
            }
            foreach (int index in fired)
            {
                (Watched owner, ConstraintInput input, int row) = triggers[index];
                if (!owner.IsGrounded && !Run(owner, owner.Matcher.JoinsFrom(input, row))) return false;
            }
        }
        return true;
    }

    public void Undo(int count)
    {
        for (; pushed > count; pushed--)
        {
            foreach (int index in TriggersAt(pushed - 1)) triggers[index].Owner.Matcher.Pop(triggers[index].Input);
        }
        joined = Math.Min(joined, count);
        while (reasonStarts.Count > 0 && reasonStarts.Last.Position >= count) reasons.Truncate(reasonStarts.Pop().Start);
    }

    public void Explain(Lit literal, int data, Vec<Lit> reason) => reason.AddRange(Lit.In(reasons.Slice(data + 1, reasons[data])));

    /// <summary>Adds all the instances of the busy constraints as clauses. The search must be at level 0.</summary>
    public void GroundBusy()
    {
        while (constraints.Find(IsBusy) is { } busy)
        {
            Join instances = busy.Constraint.AllInstances(busy.Context);
            long allowed = (long)(2 * busy.Constraint.Instances) + 1;
            long added = 0;
            for (; added < allowed && instances.Next(); added++)
            {
                clause.Clear();
                foreach (GroundLit literal in instances.Literals()) clause.Add(Lit.Not(LiteralOf(literal)));
                search.AddClause(clause.Span);
            }
            instancesGrounded += added;

            // If the estimate was far too low, the joins go on beside the clauses that were added.
            busy.IsGrounded = added < allowed;
            busy.HasBeenTried = true;
        }
    }

    private bool IsBusy(Watched watched)
    {
        double instances = watched.Constraint.Instances;
        Budget budget = search.Budget;
        double room = Math.Min(budget.Tuning.MostBusyInstances, budget.Limits.MaxMemory / 4.0 / BytesPerInstance);
        return !watched.HasBeenTried && instancesGrounded + instances <= room
            && watched.Work > budget.Tuning.JoinsBeforeGrounding * instances;
    }

    private ReadOnlySpan<int> TriggersAt(int position) => trail[position].Code < triggersOf.Nodes ? triggersOf[trail[position].Code] : [];

    private Lit LiteralOf(GroundLit literal) => atomLiterals[literal.Atom].NegatedIf(literal.IsNegative);

    private int ValueOf(GroundLit literal) => trail.ValueSpan[LiteralOf(literal).Code];

    private bool Run(Watched watched, Join[] joins)
    {
        foreach (Join join in joins)
        {
            join.Abandon();
            join.Patience = long.MaxValue;
            bool isConsistent = true;
            while (isConsistent && join.Next()) isConsistent = Fire(join.Literals());
            long work = 1 + (long.MaxValue - join.Patience);
            watched.Work += work;
            search.Clauses.AddWork(work);
            if (!isConsistent) return false;
        }
        return true;
    }

    /// <summary>Makes the one open literal of an instance false. If it has none, it is a conflict.</summary>
    private bool Fire(ReadOnlySpan<GroundLit> instance)
    {
        Lit open = Lit.None;
        clause.Clear();
        foreach (GroundLit member in instance)
        {
            Lit literal = LiteralOf(member);
            if (trail.IsFalse(literal)) return true;
            Debug.Assert(trail.IsTrue(literal) || open == Lit.None || open == literal, "A join lets one literal be open.");
            if (trail.IsOpen(literal)) open = literal;
            else clause.Add(Lit.Not(literal));
        }
        if (open == Lit.None)
        {
            trail.Conflict.Clear();
            trail.Conflict.AddRange(clause.Span);
            return false;
        }
        if (reasons.Count > Reason.MostData) throw new InsufficientMemoryException();
        reasonStarts.Add((trail.Count, reasons.Count));
        trail.Assign(Lit.Not(open), Reason.Lazy(number, reasons.Count));
        reasons.Add(clause.Count);
        reasons.AddRange(Lit.Codes(clause.Span));
        return true;
    }

    private readonly record struct Trigger(Watched Owner, ConstraintInput Input, int Row);

    private sealed record Watched(UngroundConstraint Constraint, GroundingContext Context, ConstraintMatcher Matcher)
    {
        /// <summary>The steps of its joins so far.</summary>
        public long Work { get; set; }

        public bool HasBeenTried { get; set; }

        /// <summary>Whether all its instances are clauses now.</summary>
        public bool IsGrounded { get; set; }
    }
}
