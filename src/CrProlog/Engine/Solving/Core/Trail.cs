using System.Diagnostics;
using System.Runtime.CompilerServices;
using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>Why a literal is true, in one integer: the low two bits give the kind.</summary>
internal static class Reason
{
    public const int None = 0, ClauseKind = 1, BinaryKind = 2, PropagatorKind = 3;

    // A propagator's reason has two bits for its number, and the rest for its data.
    public const int MostPropagators = 4;
    public const int MostData = (1 << 28) - 1;

    public static int Clause(int clause) => (clause << 2) | ClauseKind;

    public static int Binary(Lit falseLiteral) => (falseLiteral.Code << 2) | BinaryKind;

    public static int Lazy(int propagator, int data) => (data << 4) | (propagator << 2) | PropagatorKind;

    public static int Kind(int reason) => reason & 3;

    public static int Payload(int reason) => reason >>> 2;

    /// <summary>The false literal of a binary reason.</summary>
    public static Lit OtherHalf(int reason) => new(Payload(reason));
}

internal struct Assignment
{
    public int Level, Reason, Position;
}

/// <summary>The true literals in the order they were assigned. Levels never decrease along it, and level 0 is never undone.</summary>
internal sealed unsafe class Trail
{
    private readonly Vec<int> levelStarts = new();
    private readonly Vec<Lit> decisions = new();
    private Pinned<sbyte> values;
    private Pinned<Assignment> assignments;
    private Pinned<Lit> literals;

    public int Variables { get; set; }

    public int Count { get; set; }

    /// <summary>How many variables wait to be used again. They keep a fixed value, though they are not on the trail.</summary>
    public int Spare { get; private set; }

    public bool IsTotal => Count + Spare == Variables;

    public int Level { get; private set; }

    /// <summary>By literal: 1 if true, -1 if false, 0 if open.</summary>
    public sbyte* Values => values.Pointer;

    public ReadOnlySpan<sbyte> ValueSpan => values.Slice(0, 2 * Variables);

    /// <summary>By variable; stale once it is unassigned.</summary>
    public Assignment* Assignments => assignments.Pointer;

    public Lit* Literals => literals.Pointer;

    /// <summary>The literal that opened each level from 1 on.</summary>
    public ReadOnlySpan<Lit> Decisions => decisions.Span;

    /// <summary>How many literals are fixed at level 0.</summary>
    public int FixedCount => Level == 0 ? Count : levelStarts[0];

    /// <summary>The literals that are fixed at level 0.</summary>
    public ReadOnlySpan<Lit> Facts => literals.Slice(0, FixedCount);

    /// <summary>After a failed propagation, a clause whose literals are all false.</summary>
    public Vec<Lit> Conflict { get; } = new();

    public Lit this[int position] => literals[position];

    public void Reserve(int variables)
    {
        values.Reserve(2L * variables);
        assignments.Reserve(variables);
        literals.Reserve(variables);
    }

    public bool IsTrue(Lit literal) => values[literal.Code] > 0;

    public bool IsFalse(Lit literal) => values[literal.Code] < 0;

    public bool IsOpen(Lit literal) => values[literal.Code] == 0;

    /// <summary>Whether its variable is set aside, so that its value means nothing.</summary>
    public bool IsSpare(Lit literal) =>
        !IsOpen(literal) && (PositionOf(literal) >= Count || literals[PositionOf(literal)].Variable != literal.Variable);

    /// <summary>1 or -1 if the literal is true or false for good, else 0.</summary>
    public int Fixed(Lit literal) => LevelOf(literal) == 0 ? values[literal.Code] : 0;

    public int LevelOf(Lit literal) => assignments[literal.Variable].Level;

    public int ReasonOf(Lit literal) => assignments[literal.Variable].Reason;

    public int PositionOf(Lit literal) => assignments[literal.Variable].Position;

    /// <summary>The number of literals at this level and below.</summary>
    public int EndOf(int level) => level < Level ? levelStarts[level] : Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(Lit literal, int reason)
    {
        Debug.Assert(IsOpen(literal));
        values[literal.Code] = 1;
        values[literal.Code ^ 1] = -1;
        assignments[literal.Variable] = new Assignment { Level = Level, Reason = reason, Position = Count };
        literals[Count++] = literal;
    }

    /// <summary>Opens a level. An assumption that already holds gets an empty one, so that levels and assumptions stay in step.</summary>
    public void Decide(Lit literal)
    {
        levelStarts.Add(Count);
        decisions.Add(literal);
        Level++;
        if (IsOpen(literal)) Assign(literal, Reason.None);
    }

    /// <summary>Takes fixed variables off the trail. It must be at level 0, and nobody may have a position in it.</summary>
    public void SetAside(HashSet<int> variables)
    {
        int kept = 0;
        for (int position = 0; position < Count; position++)
        {
            Lit literal = literals[position];
            if (variables.Contains(literal.Variable)) continue;
            assignments[literal.Variable].Position = kept;
            literals[kept++] = literal;
        }
        (Spare, Count) = (Spare + Count - kept, kept);
    }

    /// <summary>Makes a variable that was never assigned a spare one.</summary>
    public void SetAsideUnused(int variable)
    {
        (values[2 * variable], values[2 * variable + 1], assignments[variable]) = (-1, 1, default);
        Spare++;
    }

    /// <summary>Makes a spare variable open again.</summary>
    public void Reuse(int variable)
    {
        (values[2 * variable], values[2 * variable + 1]) = (0, 0);
        Spare--;
    }

    public void Backtrack(int level)
    {
        int end = levelStarts[level];
        for (int i = end; i < Count; i++) ((short*)values.Pointer)[literals[i].Variable] = 0;
        (Count, Level) = (end, level);
        levelStarts.Truncate(level);
        decisions.Truncate(level);
    }
}
