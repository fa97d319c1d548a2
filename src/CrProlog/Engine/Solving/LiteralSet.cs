using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>Finds which of many literals a model holds. Those that the solver has fixed to false are no longer looked at.</summary>
internal sealed class LiteralSet(Solver solver, Lit[] literals)
{
    private readonly Vec<int> holding = new();

    // The indexes of the candidate literals; null while that is all of them.
    private int[]? candidates;
    private Lit[] candidateLiterals = literals;
    private int fixedAtLastFilter, calls;

    public Lit[] Literals { get; } = literals;

    /// <summary>The indexes of the true literals, in rising order; valid until the next call.</summary>
    public ReadOnlySpan<int> TrueIn(Model model)
    {
        ReadOnlySpan<sbyte> values = model.Values;
        holding.Clear();
        holding.Reserve(candidateLiterals.Length);
        ReadOnlySpan<int> codes = Lit.Codes(candidateLiterals);
        for (int start = 0; start < codes.Length; start += 4)
        {
            // Most are false, which is -1, so one test passes over four.
            ReadOnlySpan<int> rest = codes[start..];
            if (rest.Length >= 4 && (values[rest[0]] & values[rest[1]] & values[rest[2]] & values[rest[3]]) < 0) continue;
            for (int i = start; i < Math.Min(start + 4, codes.Length); i++)
                if (values[codes[i]] > 0) holding.Add(candidates?[i] ?? i);
        }
        return holding.Span;
    }

    /// <summary>Drops what the solver has fixed to false. Models found before that must not be asked about afterwards.</summary>
    public void Narrow()
    {
        if (++calls % 16 != 0 || solver.FixedCount == fixedAtLastFilter) return;
        fixedAtLastFilter = solver.FixedCount;
        candidates = [.. (candidates ?? Enumerable.Range(0, Literals.Length)).Where(index => solver.Fixed(Literals[index]) >= 0)];
        candidateLiterals = Array.ConvertAll(candidates, index => Literals[index]);
    }
}
