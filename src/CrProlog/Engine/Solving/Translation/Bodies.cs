using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

/// <summary>Gives each distinct conjunction a literal. A short one is its own; a longer one is numbered after the atoms.</summary>
internal sealed class Bodies(int atomLimit, ForcedAtoms forced)
{
    private readonly TupleTable<GroundLit> conjunctions = new(TupleTable.AnyWidth);
    private readonly Vec<GroundLit> scratch = new();
    private readonly Vec<bool> isShared = new();

    public int Count => conjunctions.Count;

    public int Limit => atomLimit + Count;

    public ReadOnlySpan<GroundLit> this[int index] => conjunctions[index];

    public GroundLit LiteralAt(int index) => new(atomLimit + index);

    public GroundLit Of(ReadOnlySpan<GroundLit> literals)
    {
        scratch.Clear();
        foreach (GroundLit literal in literals)
        {
            int value = literal.Atom < atomLimit ? forced[literal] : 0;
            if (value < 0) return GroundLit.False;
            if (value == 0) scratch.Add(literal);
            NoteShared(literal);
        }
        if (scratch.Count < 2) return scratch.Count == 0 ? GroundLit.True : scratch[0];
        if (scratch.Count > 2) GroundLit.Sort(scratch.Span);
        else if (scratch[0].Code > scratch[1].Code) (scratch[0], scratch[1]) = (scratch[1], scratch[0]);
        int index = conjunctions.Add(scratch.Span);
        if (index < isShared.Count) isShared[index] = true;
        else isShared.Add(false);
        return LiteralAt(index);
    }

    /// <summary>Notes that a literal of <see cref="Of"/> is used more often than it was asked for.</summary>
    public void NoteShared(GroundLit body)
    {
        if (body.Code >= atomLimit) isShared[body.Code - atomLimit] = true;
    }

    /// <summary>The literals of a conjunction that is used in one place alone; none for any other literal.</summary>
    public ReadOnlySpan<GroundLit> Unshared(GroundLit body) =>
        body.Code >= atomLimit && !isShared[body.Code - atomLimit] ? conjunctions[body.Code - atomLimit] : [];

    /// <summary>
    /// For each group of heads, the body together with the falsity of all other groups. Long heads share prefixes and suffixes.
    /// </summary>
    public GroundLit[] Shifted(ReadOnlySpan<GroundLit> body, List<GroundLit[]> groups)
    {
        const int LongestSpeltOut = 6;
        var shifted = new GroundLit[groups.Count];
        if (groups.Count <= LongestSpeltOut)
        {
            for (int i = 0; i < shifted.Length; i++)
                shifted[i] = Of([.. body, .. groups.Where((_, other) => other != i).SelectMany(Negated)]);
            return shifted;
        }
        for (int i = 0; i < shifted.Length; i++) shifted[i] = i == 0 ? Of(body) : Of([shifted[i - 1], .. Negated(groups[i - 1])]);
        GroundLit after = GroundLit.True;
        for (int i = shifted.Length - 1; i > 0; i--)
        {
            after = Of([after, .. Negated(groups[i])]);
            shifted[i - 1] = Of([shifted[i - 1], after]);
        }
        return shifted;

        static GroundLit[] Negated(GroundLit[] atoms) => Array.ConvertAll(atoms, GroundLit.Opposite);
    }
}
