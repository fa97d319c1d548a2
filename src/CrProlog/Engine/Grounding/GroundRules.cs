using CrProlog.Collections;

namespace CrProlog.Grounding;

/// <summary><c>Head :- Bound &lt;= sum of the weights of the true literals</c>. Weights are positive. Rules may share arrays.</summary>
internal sealed record WeightRule(GroundLit Head, long Bound, GroundLit[] Literals, long[] Weights);

/// <summary>A view of one stored rule. Without a head it is a constraint.</summary>
internal readonly ref struct GroundRule(bool isChoice, ReadOnlySpan<GroundLit> head, ReadOnlySpan<GroundLit> body)
{
    public bool IsChoice { get; } = isChoice;

    public ReadOnlySpan<GroundLit> Head { get; } = head;

    public ReadOnlySpan<GroundLit> Body { get; } = body;
}

/// <summary>Propositional rules. A store can extend a finished one, which stays untouched and so can be shared.</summary>
internal sealed class GroundRules(GroundRules? basis = null)
{
    private RuleChunks chunks = new(basis?.chunks);
    private Mark lastBatchEnd;

    /// <summary>One more than the highest atom.</summary>
    public int AtomLimit { get; private set; } = basis?.AtomLimit ?? GroundLit.FirstAtom;

    public long Count { get; private set; } = basis?.Count ?? 0;

    /// <summary>The atoms in all heads.</summary>
    public long HeadCells { get; private set; } = basis?.HeadCells ?? 0;

    /// <summary>The literals in the bodies of rules that have a head.</summary>
    public long BodyCells { get; private set; } = basis?.BodyCells ?? 0;

    /// <summary>Whether it has a constraint with an empty body.</summary>
    public bool IsContradictory { get; private set; } = basis?.IsContradictory ?? false;

    /// <summary>Walks the rules as a <c>foreach</c> does, but passes over the constraints that have a body.</summary>
    public RuleChunks.Enumerator WithHeads => chunks.Walk(skipsConstraints: true);

    /// <inheritdoc cref="RuleChunks.HasPositions"/>
    public bool HasPositions => chunks.HasPositions;

    public List<WeightRule> WeightRules { get; } = [.. basis?.WeightRules ?? []];

    /// <summary>The constraints whose instances are not among the rules. Whoever walks the rules must mind these too.</summary>
    public List<UngroundConstraint> Unground { get; } = [.. basis?.Unground ?? []];

    /// <summary>The rule with a head that a walk has found at a position.</summary>
    public GroundRule this[int position] => chunks[position];

    /// <summary>A store without rules, in which the atoms below a number exist already.</summary>
    public static GroundRules OverAtoms(int atomLimit) => new() { AtomLimit = atomLimit };

    public GroundLit NewAtom() => new(AtomLimit++);

    public void Add(GroundLit head, params ReadOnlySpan<GroundLit> body) => Add(false, [head], body);

    public void AddConstraint(params ReadOnlySpan<GroundLit> body) => Add(false, [], body);

    public void Add(bool isChoice, ReadOnlySpan<GroundLit> head, ReadOnlySpan<GroundLit> body)
    {
        chunks.Add(isChoice, head, body);
        Count++;
        IsContradictory |= head.IsEmpty && body.IsEmpty && !isChoice;
        HeadCells += head.Length;
        BodyCells += head.IsEmpty ? 0 : body.Length;
    }

    public void Add(WeightRule rule)
    {
        WeightRules.Add(rule);
        Count++;
    }

    /// <summary>Replaces the last rules, which are the first instances of a constraint, by that constraint.</summary>
    public void LeaveUnground(UngroundConstraint constraint, long instancesWritten)
    {
        Unground.Add(constraint);
        Count += 1 - instancesWritten;
        chunks.RemoveLast(instancesWritten);
    }

    /// <summary>The same rules, with every instance of the unground constraints written out.</summary>
    public GroundRules WithAllInstances(Budget budget)
    {
        GroundRules all = new(this);
        all.Unground.Clear();
        foreach (UngroundConstraint constraint in Unground)
        {
            Join instances = constraint.AllInstances(constraint.OpenContext(constraint.Symbols.Clone(), budget));
            while (instances.Next()) all.AddConstraint(instances.Literals());
        }
        return all;
    }

    /// <summary>The weight rules that share their arrays, and so are bounds on one sum.</summary>
    public WeightRule[][] BoundsBySum() =>
        [.. WeightRules.GroupBy(rule => (rule.Literals, rule.Weights)).Select(bounds => bounds.ToArray())];

    /// <summary>The end of the rules so far. Later ones start a chunk of their own.</summary>
    public Mark End() => new(chunks.Seal(), WeightRules.Count, Count, HeadCells, BodyCells);

    /// <summary>The rules added since the mark. Later additions leave them as they are.</summary>
    public GroundRules Since(Mark start)
    {
        GroundRules batch = new()
        {
            chunks = chunks.From(start.Chunks),
            AtomLimit = AtomLimit,
            IsContradictory = IsContradictory,
            Count = Count - start.Count,
            HeadCells = HeadCells - start.HeadCells,
            BodyCells = BodyCells - start.BodyCells,
        };
        batch.WeightRules.AddRange(WeightRules[start.WeightRules..]);
        if (start == default) batch.Unground.AddRange(Unground);
        return batch;
    }

    /// <summary>The rules added since the last batch was taken.</summary>
    public GroundRules TakeBatch()
    {
        GroundRules batch = Since(lastBatchEnd);
        lastBatchEnd = End();
        return batch;
    }

    /// <summary>Makes the next batch start from the first rule.</summary>
    public void Rewind() => lastBatchEnd = default;

    /// <summary>Walks all rules but the weight rules.</summary>
    public RuleChunks.Enumerator GetEnumerator() => chunks.Walk(skipsConstraints: false);

    /// <summary>A place between two rules. The default is the start.</summary>
    public readonly record struct Mark(int Chunks, int WeightRules, long Count, long HeadCells, long BodyCells);
}
