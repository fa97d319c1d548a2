using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Constraints "the weights of the true literals reach a bound". Each keeps its slack: what the literals that are not false have to
/// spare. A literal heavier than the slack is forced, and its reason is read later from the constraint's stack of false literals.
/// </summary>
internal sealed unsafe class WeightConstraints(Search search) : IPropagator
{
    public const int NoConstraint = -1;
    private const int LargestPairwise = 6;

    private readonly Trail trail = search.Trail;
    private readonly ListPool occurrences = new();
    private readonly Vec<Weighted> scratch = new();
    private Pinned<Constraint> constraints;
    private Pinned<Term> terms;
    private int constraintCount, termCount, head, reservedVariables, number = -1;

    /// <summary>The handle that the next constraint gets.</summary>
    public int Count => constraintCount;

    public void Reserve(int variables)
    {
        reservedVariables = Math.Max(reservedVariables, variables);
        if (number >= 0) occurrences.Reserve(2 * reservedVariables);
    }

    public void ReserveTerms(long count) => terms.Reserve(termCount + count);

    public IEnumerable<Lit> Literals() => Enumerable.Range(0, termCount).Select(term => terms[term].Literal);

    /// <summary>Takes its place among the propagators, if it has none yet.</summary>
    public void Register()
    {
        if (number >= 0) return;
        number = search.Propagation.NextNumber;
        search.Propagation.Add(this);
        Reserve(trail.Variables);
    }

    /// <summary>
    /// Demands the bound whenever the condition and the guard hold. Weights are positive. Returns a handle for <see cref="Drop"/>.
    /// </summary>
    public int Add(Lit condition, ReadOnlySpan<Weighted> sum, long bound, Lit guard = default)
    {
        if (!search.Settle() || trail.IsFalse(condition) || trail.IsFalse(guard)) return NoConstraint;
        bound = Normalise(sum, bound, [Lit.Not(condition), Lit.Not(guard)]);
        if (bound <= 0) return NoConstraint;
        long total = 0;
        foreach (ref Weighted term in scratch.Span) total += (term = term with { Weight = Math.Min(term.Weight, bound) }).Weight;
        SortHeaviestFirst(scratch.Span);
        if (TryAddAsClauses(scratch.Span, bound, total)) return NoConstraint;

        Register();
        Propagate();
        constraints.Reserve(constraintCount + 1);
        terms.Reserve(termCount + scratch.Count + 1L);
        if (termCount + scratch.Count >= 1 << 28) throw new InsufficientMemoryException();
        constraints[constraintCount] =
            new() { Bound = bound, Slack = total - bound, Start = termCount, Unforced = termCount, End = termCount + scratch.Count };
        foreach (Weighted term in scratch)
        {
            occurrences.PushFront(term.Literal.Code, termCount);
            terms[termCount++] = new Term { Weight = term.Weight, Literal = term.Literal, Constraint = constraintCount };
        }

        // A weightless term ends each scan.
        terms[termCount++] = default;
        Force(constraints.Pointer + constraintCount);
        return constraintCount++;
    }

    /// <summary>Makes a literal true exactly when the bound is reached, while the guard holds.</summary>
    public void Define(Lit literal, ReadOnlySpan<Weighted> sum, long bound, Lit guard = default)
    {
        Add(literal, sum, bound, guard);
        if (trail.Fixed(literal) <= 0) Add(Lit.Not(literal), WeightedSums.Negated(sum, out long total), total - bound + 1, guard);
    }

    /// <summary>Stops propagating a constraint that others now imply.</summary>
    public void Drop(int handle)
    {
        if (handle == NoConstraint || !search.Settle()) return;
        Constraint constraint = constraints[handle];
        for (int term = constraint.Start; term < constraint.End; term++)
        {
            ref TwoLists list = ref occurrences[terms[term].Literal.Code];
            list.Start[list.FrontSpan.LastIndexOf(term)] = list.Start[--list.Front];
        }
        constraints[handle].End = constraint.Start;
        if (handle == constraintCount - 1) (constraintCount, termCount) = (handle, constraint.Start);
    }

    /// <summary>How many conflicts and reasons it has explained.</summary>
    public long UsesOf(int handle) => constraints[handle].Uses;

    /// <summary>The constraint as "one of the escapes holds, or so many of the literals"; null if their weights differ.</summary>
    public (Lit[] Escapes, Lit[] Literals, int Bound)? AsCardinality(int handle)
    {
        Constraint constraint = constraints[handle];
        Term[] all = terms.Slice(constraint.Start, constraint.End - constraint.Start).ToArray();
        Term[] counted = Array.FindAll(all, term => term.Weight < constraint.Bound);
        if (counted.Length == 0 || counted[0].Weight != counted[^1].Weight) return null;
        Lit[] literals = Array.ConvertAll(all, term => term.Literal);
        return (literals[..^counted.Length], literals[^counted.Length..], (int)((constraint.Bound - 1) / counted[0].Weight + 1));
    }

    /// <summary>Drops every constraint from this handle on.</summary>
    public void DropFrom(int first)
    {
        for (int handle = constraintCount - 1; handle >= first; handle--) Drop(handle);
    }

    public bool Propagate()
    {
        // Handing back after the first inference lets the cheaper clauses go first.
        for (int count = trail.Count; head < count && trail.Count == count;)
        {
            TwoLists* list = occurrences.Lists + (trail.Literals[head++].Code ^ 1);
            Constraint* violated = null;
            for (int* index = list->Start, end = index + list->Front; index < end; index++)
            {
                Term* term = terms.Pointer + *index;
                Constraint* constraint = constraints.Pointer + term->Constraint;
                Term* record = terms.Pointer + constraint->Start + constraint->Falsified++;
                (record->FalsifiedTerm, record->EarlierUnforced) = (*index, constraint->Unforced);
                constraint->Slack -= term->Weight;
                if (constraint->Slack < 0) violated = constraint;
                else if (terms[constraint->Unforced].Weight > constraint->Slack && violated is null) Force(constraint);
            }
            if (violated is null) continue;
            trail.Conflict.Clear();
            AddFalsified(violated, violated->Falsified, -violated->Slack - 1, trail.Conflict);
            return false;
        }
        return true;
    }

    public void Undo(int count)
    {
        while (head > count)
        {
            TwoLists* list = occurrences.Lists + (trail.Literals[--head].Code ^ 1);
            for (int* index = list->Start, end = index + list->Front; index < end; index++)
            {
                Term* term = terms.Pointer + *index;
                Constraint* constraint = constraints.Pointer + term->Constraint;
                constraint->Slack += term->Weight;
                constraint->Unforced = terms[constraint->Start + --constraint->Falsified].EarlierUnforced;
            }
        }
    }

    public void Explain(Lit literal, int data, Vec<Lit> reason)
    {
        Term* forced = terms.Pointer + data;
        AddFalsified(constraints.Pointer + forced->Constraint, forced->FalsifiedWhenForced, forced->Surplus, reason);
    }

    private static void SortHeaviestFirst(Span<Weighted> sum)
    {
        for (int i = 1; i < sum.Length; i++)
        {
            if (sum[i].Weight <= sum[i - 1].Weight) continue;
            sum.Sort((a, b) => a.Weight != b.Weight ? b.Weight.CompareTo(a.Weight) : a.Literal.CompareTo(b.Literal));
            return;
        }
    }

    private void Force(Constraint* constraint)
    {
        Term* term = terms.Pointer + constraint->Unforced;
        for (; term->Weight > constraint->Slack; term++, constraint->Unforced++)
        {
            if (!trail.IsOpen(term->Literal)) continue;
            term->FalsifiedWhenForced = constraint->Falsified;
            term->Surplus = (int)Math.Min(int.MaxValue, term->Weight - constraint->Slack - 1);
            trail.Assign(term->Literal, Reason.Lazy(number, constraint->Unforced));
        }
    }

    /// <summary>Appends the first false literals of a constraint, leaving out as many as the surplus can pay for.</summary>
    private void AddFalsified(Constraint* constraint, int count, long surplus, Vec<Lit> reason)
    {
        constraint->Uses++;
        for (Term* first = terms.Pointer + constraint->Start, record = first + count - 1; record >= first; record--)
        {
            Term* term = terms.Pointer + record->FalsifiedTerm;
            if (term->Weight <= surplus) surplus -= term->Weight;
            else reason.Add(term->Literal);
        }
    }

    /// <summary>
    /// Leaves one term per open variable in the scratch list, with each escape as heavy as the bound, and returns the bound.
    /// </summary>
    private long Normalise(ReadOnlySpan<Weighted> sum, long bound, ReadOnlySpan<Lit> escapes)
    {
        foreach (Weighted term in sum)
            if (trail.IsTrue(term.Literal)) bound -= term.Weight;
        scratch.Clear();
        if (bound <= 0) return bound;
        foreach (Lit escape in escapes)
            if (trail.IsOpen(escape)) scratch.Add(new Weighted(escape, bound));
        foreach (Weighted term in sum)
            if (trail.IsOpen(term.Literal)) scratch.Add(term);
        return bound - WeightedSums.MergeVariables(scratch);
    }

    private bool TryAddAsClauses(Span<Weighted> sum, long bound, long total)
    {
        if (total < bound) search.AddClause([]);
        else if (sum[^1].Weight == bound) search.AddClause([.. sum.ToArray().Select(term => term.Literal)]);
        else if (sum.Length <= LargestPairwise && sum[0].Weight == sum[^1].Weight && total - sum[0].Weight >= bound &&
            total - 2 * sum[0].Weight < bound)
        {
            for (int i = 0; i < sum.Length; i++)
                for (int j = 0; j < i; j++) search.AddClause([sum[j].Literal, sum[i].Literal]);
        }
        else return false;
        return true;
    }

    private struct Constraint
    {
        public long Bound, Slack, Uses;
        public int Start, End, Falsified;

        /// <summary>The terms before this one are heavier than the slack, and so assigned.</summary>
        public int Unforced;
    }

    private struct Term
    {
        public long Weight;
        public Lit Literal;
        public int Constraint, FalsifiedWhenForced, Surplus;

        // A constraint's terms double as its stack: these two belong to the entry at this height, not to this term.
        public int FalsifiedTerm, EarlierUnforced;
    }
}
