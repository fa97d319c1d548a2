using CrProlog.Grounding;

namespace CrProlog.Restoring;

/// <summary>What the options of a search take for granted, as ground literals.</summary>
internal static class Premises
{
    /// <summary>The program's externals, with the values that the options give in place of their own.</summary>
    /// <exception cref="ArgumentException">The options name an atom that is not external.</exception>
    public static IEnumerable<External> Externals(IEnumerable<External> own, SolveOptions options, Func<Term, GroundLit> literalOf)
    {
        if (options.Externals.Count == 0) return own;
        Dictionary<GroundLit, bool?> values = own.ToDictionary(external => external.Atom, external => external.Value);
        foreach ((Term atom, bool value) in options.Externals)
        {
            GroundLit literal = literalOf(TermInterning.RequireAtom(atom, nameof(options)));
            if (!values.ContainsKey(literal))
                throw new ArgumentException($"{atom} is not an #external atom of this program.", nameof(options));
            values[literal] = value;
        }
        return values.Select(entry => new External(entry.Key, entry.Value));
    }

    public static IEnumerable<GroundLit> OfAssumptions(SolveOptions options, Func<Term, GroundLit> literalOf) =>
        options.Assumptions.Select(entry => literalOf(TermInterning.RequireAtom(entry.Key, nameof(options))).NegatedIf(!entry.Value));
}
