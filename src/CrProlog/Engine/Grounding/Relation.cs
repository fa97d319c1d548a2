using System.Diagnostics;
using CrProlog.Collections;
using CrProlog.Symbols;
using CrProlog.Syntax;

namespace CrProlog.Grounding;

/// <summary>Which rows of a growing relation a step of a join sees.</summary>
internal enum Age : byte
{
    /// <summary>All that were there when this round began.</summary>
    Known,

    /// <summary>Those that were there when the last round began.</summary>
    Old,

    /// <summary>Those that the last round added.</summary>
    New,

    /// <summary>Even those added in this round.</summary>
    Any,

    /// <summary>Those of earlier steps.</summary>
    Settled,

    /// <summary>The known ones of this step.</summary>
    Unsettled,
}

/// <summary>The atoms of one predicate that could hold, in order of derivation, each with its literal in the ground program.</summary>
internal sealed class Relation(Signature predicate)
{
    private readonly Vec<GroundLit> literals = new();
    private List<RowIndex>? indexes;

    // Atoms that were negated before anyone knew whether a rule derives them.
    private TupleTable<Symbol>? anticipated;
    private Vec<GroundLit>? anticipatedAtoms;

    public Signature Predicate => predicate;

    public TupleTable<Symbol> Rows { get; } = new(predicate.Arity);

    public int Count => literals.Count;

    /// <summary>The rows of earlier steps.</summary>
    public int SettledCount { get; private set; }

    /// <summary>Where grounding relied on a row's being absent. Null unless a later step may add one.</summary>
    public AssumedAbsent? Absent { get; init; }

    /// <summary>Whether rows may be popped, for which an index has to keep more.</summary>
    public bool IsStack { get; init; }

    public int OldCount { get; private set; }

    public int KnownCount { get; private set; }

    /// <summary>Whether every rule that could add a row has been grounded.</summary>
    public bool IsComplete { get; private set; }

    /// <summary><see cref="GroundLit.True"/> for a fact, and an atom otherwise.</summary>
    public GroundLit LiteralAt(int row) => literals[row];

    public GroundLit LiteralOf(ReadOnlySpan<Symbol> arguments) =>
        Rows.Find(arguments) is var row and >= 0 ? literals[row] : GroundLit.False;

    public int FirstRow(Age age) => age switch { Age.New => OldCount, Age.Unsettled => SettledCount, _ => 0 };

    public int RowLimit(Age age) => age switch { Age.Old => OldCount, Age.Any => Count, Age.Settled => SettledCount, _ => KnownCount };

    public void StartStep()
    {
        (SettledCount, OldCount, KnownCount, IsComplete) = (Count, Count, Count, false);
        Absent?.StartStep();
    }

    public void StartRound() => (OldCount, KnownCount) = (KnownCount, Count);

    public void Complete()
    {
        (OldCount, KnownCount, IsComplete) = (Count, Count, true);
        for (int row = 0; Absent is not null && row < anticipated?.Count; row++)
            if (Rows.Find(anticipated[row]) < 0) Absent.NoteAtom(anticipated[row]);
        (anticipated, anticipatedAtoms) = (null, null);
    }

    /// <summary>Records that the atom could hold, and returns its literal.</summary>
    public GroundLit Derive(ReadOnlySpan<Symbol> arguments, GroundRules rules)
    {
        int row = Rows.Add(arguments);
        if (row == Count) literals.Add(Anticipated(arguments) is var atom && atom != GroundLit.True ? atom : rules.NewAtom());
        return literals[row];
    }

    public void DeriveFact(ReadOnlySpan<Symbol> arguments, GroundRules rules)
    {
        int row = Rows.Add(arguments);
        if (row == Count) literals.Add(Anticipated(arguments));

        // Earlier rules may already speak of the atom by its number.
        if (literals[row] != GroundLit.True) rules.Add(literals[row]);
        literals[row] = GroundLit.True;
    }

    /// <summary>Makes facts of the rows that were appended to <see cref="Rows"/>, before anything was derived.</summary>
    public void AcceptAppendedFacts()
    {
        Rows.FinishAppending();
        literals.GrowTo(Rows.Count, GroundLit.True);
    }

    /// <summary>Adds an atom whose literal is already known.</summary>
    public void Name(ReadOnlySpan<Symbol> arguments, GroundLit literal)
    {
        if (Rows.Add(arguments) == Count) literals.Add(literal);
    }

    /// <summary>The literal of an atom under <c>not</c>, which a later rule may still derive.</summary>
    public GroundLit Anticipate(ReadOnlySpan<Symbol> arguments, GroundRules rules)
    {
        GroundLit literal = LiteralOf(arguments);
        if (literal != GroundLit.False) return literal;
        if (IsComplete)
        {
            Absent?.NoteAtom(arguments);
            return literal;
        }
        anticipatedAtoms ??= new();
        int row = (anticipated ??= new(predicate.Arity)).Add(arguments);
        if (row == anticipatedAtoms.Count) anticipatedAtoms.Add(rules.NewAtom());
        return anticipatedAtoms[row];
    }

    public RowIndex Index(RowShape shape, IndexKey[] keys, SymbolTable symbols)
    {
        RowIndex? index = (indexes ??= []).Find(existing => existing.Serves(shape, keys));
        if (index is null) indexes.Add(index = new RowIndex(this, shape, keys, symbols));
        return index;
    }

    public void DropIndexes() => indexes = null;

    /// <summary>For a complete relation: a copy that shares its rows, so that another thread can index them.</summary>
    public Relation WithOwnIndexes()
    {
        var copy = (Relation)MemberwiseClone();
        copy.DropIndexes();
        return copy;
    }

    /// <summary>Adds a new row to a relation that is used as a stack. Joins see it at once, as a new one.</summary>
    public void Push(ReadOnlySpan<Symbol> arguments, GroundLit literal)
    {
        Rows.Add(arguments);
        literals.Add(literal);
        KnownCount = Count;
        Debug.Assert(Rows.Count == Count, "A row is on the stack only once.");
    }

    /// <summary>Removes the row that was pushed last.</summary>
    public void Pop()
    {
        if (indexes is not null)
        {
            foreach (RowIndex index in indexes) index.Forget(Count - 1);
        }
        Rows.RemoveLast();
        literals.Pop();
        KnownCount = Count;
    }

    private GroundLit Anticipated(ReadOnlySpan<Symbol> arguments) =>
        anticipated is not null && anticipated.Find(arguments) is var row and >= 0 ? anticipatedAtoms![row] : GroundLit.True;
}
