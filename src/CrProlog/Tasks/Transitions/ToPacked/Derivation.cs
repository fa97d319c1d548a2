using CrProlog.Collections;

namespace CrProlog.Transitions;

/// <summary>Gives the defined fluents of a packed state their values, one stratum after another.</summary>
internal sealed class Derivation
{
    private readonly Law[] laws;
    private readonly int[] defined;
    private readonly WorkMeter meter;
    private readonly Vec<Fluent> derived = new();

    // For each fluent, the laws of its own stratum that read it.
    private readonly Graph readers;

    public Derivation(TransitionSystem system, WorkMeter meter)
    {
        this.meter = meter;
        laws = [.. system.Stratification.Strata.SelectMany(stratum => stratum.Laws)];
        defined = PackedState.Pack(system.IsDefined, PackedState.WordsFor(system.FluentCount));
        IEnumerable<Edge> Cycles(Law law, int index) => law.Condition
            .Where(literal => system.Stratification.IsCircular(law, literal))
            .Select(literal => new Edge(literal.Fluent.Index, index));
        readers = new Graph(system.FluentCount, [.. laws.SelectMany(Cycles)]);
    }

    /// <summary>Makes every defined fluent false.</summary>
    public void Clear(Span<int> state)
    {
        for (int word = 0; word < defined.Length; word++) state[word] &= ~defined[word];
    }

    /// <summary>Makes true those that follow. None that does not follow may be true already.</summary>
    public void Derive(Span<int> state)
    {
        meter.Spend(3 * laws.Length);
        foreach (Law law in laws)
        {
            Fire(law, state);
            while (derived.Count > 0)
            {
                foreach (int reader in readers[derived.Pop().Index]) Fire(laws[reader], state);
            }
        }
    }

    private void Fire(Law law, Span<int> state)
    {
        if (state.Holds(law.Effect) || !state.HoldAll(law.Condition)) return;
        state.Make(law.Effect);
        derived.Add(law.Effect.Fluent);
    }
}
