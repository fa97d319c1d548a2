using System.Numerics;
using CrProlog.Collections;

namespace CrProlog.Transitions;

/// <summary>
/// Gives the defined fluents of a packed state their values, one stratum after another. A law that needs a
/// defined fluent is tried only once that has been derived, so the work follows what holds.
/// </summary>
internal sealed class Derivation
{
    private readonly Law[] laws;
    private readonly int[] defined;
    private readonly WorkMeter meter;
    private readonly Vec<Fluent> derived = new();

    // For each defined fluent, the laws that need it: those of its own stratum, and those of later ones.
    private readonly Graph circularReaders;
    private readonly Graph laterReaders;

    // A bit for each law: those that need no defined fluent, and those that are still to be tried.
    private readonly int[] basic;
    private readonly int[] due;

    public Derivation(TransitionSystem system, WorkMeter meter)
    {
        this.meter = meter;
        laws = system.Stratification.Laws;
        defined = PackedState.Pack(system.IsDefined, PackedState.WordsFor(system.FluentCount));
        bool IsDerived(FluentLiteral literal) => literal.IsPositive && system.IsDefined[literal.Fluent.Index];
        Graph Readers(bool areCircular) => Graph.Listed(system.FluentCount, addEdge =>
        {
            foreach ((int number, Law law) in laws.Index())
            {
                foreach (FluentLiteral literal in law.Condition)
                {
                    if (IsDerived(literal) && system.Stratification.IsCircular(law, literal) == areCircular)
                        addEdge(literal.Fluent.Index, number);
                }
            }
        });

        circularReaders = Readers(areCircular: true);
        laterReaders = Readers(areCircular: false);
        due = new int[PackedState.WordsFor(laws.Length)];
        Predicate<FluentLiteral> isDerived = IsDerived;
        basic = PackedState.Pack(Array.ConvertAll(laws, law => !Array.Exists(law.Condition, isDerived)), due.Length);
    }

    /// <summary>Makes every defined fluent false.</summary>
    public void Clear(Span<int> state)
    {
        for (int word = 0; word < defined.Length; word++) state[word] &= ~defined[word];
    }

    /// <summary>Makes true those that follow from the other fluents, and the rest false.</summary>
    public void Derive(Span<int> state)
    {
        Clear(state);
        long tried = 0;
        basic.CopyTo(due, 0);
        for (int word = 0; word < due.Length; word++)
        {
            while (due[word] != 0)
            {
                int number = word * PackedState.WordBits + BitOperations.TrailingZeroCount(due[word]);
                due[word] &= due[word] - 1;
                Fire(laws[number], state);
                tried++;
                while (derived.Count > 0)
                {
                    int fluent = derived.Pop().Index;
                    foreach (int reader in laterReaders[fluent]) due.Set(reader);
                    foreach (int reader in circularReaders[fluent]) Fire(laws[reader], state);
                    tried += circularReaders[fluent].Length;
                }
            }
        }
        meter.Spend(due.Length + 4 * tried);
    }

    private void Fire(Law law, Span<int> state)
    {
        if (state.Holds(law.Effect) || !state.HoldAll(law.Condition)) return;
        state.Make(law.Effect);
        derived.Add(law.Effect.Fluent);
    }
}
