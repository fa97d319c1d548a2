using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// The variables that elimination has removed, with the clauses that went with each. One that a later batch or call mentions comes
/// back with those clauses, and so does every removed variable in them.
/// </summary>
internal sealed class EliminatedVariables(Search search)
{
    // A clause is its size followed by its literals.
    private readonly Dictionary<int, List<int>?> clausesOf = [];

    /// <summary>False once it is promised that nothing will ask for them again.</summary>
    public bool MayReturn { get; set; } = true;

    public int Count => clausesOf.Count;

    public bool Contains(int variable) => clausesOf.ContainsKey(variable);

    public void Add(int variable) => clausesOf[variable] = MayReturn ? [] : null;

    public void Keep(int variable, ReadOnlySpan<Lit> clause)
    {
        clausesOf[variable]?.Add(clause.Length);
        clausesOf[variable]?.AddRange(Lit.Codes(clause));
    }

    public void RestoreAll() => Restore([.. clausesOf.Keys.Select(Lit.Positive)]);

    /// <summary>It cannot be cancelled, so it is never left half done.</summary>
    public void Restore(ReadOnlySpan<Lit> mentioned)
    {
        if (Count == 0 || (mentioned is [var sole] && !Contains(sole.Variable))) return;
        Vec<Lit> waiting = new();
        List<int[]> returning = [];
        foreach (Lit literal in mentioned)
            if (Contains(literal.Variable)) waiting.Add(literal);
        while (waiting.Count > 0)
        {
            int variable = waiting.Pop().Variable;
            if (!clausesOf.Remove(variable, out List<int>? stored)) continue;
            search.Trail.Reuse(variable);
            search.Branching.AddAgain(variable);
            for (int at = 0; at < stored!.Count; at += 1 + stored[at])
            {
                returning.Add([.. stored.Slice(at + 1, stored[at])]);
                waiting.AddRange(Lit.In(returning[^1]));
            }
        }
        if (returning.Count > 0) search.Backtrack(0);
        foreach (int[] clause in returning) search.AddClause(Lit.In(clause));
    }
}
