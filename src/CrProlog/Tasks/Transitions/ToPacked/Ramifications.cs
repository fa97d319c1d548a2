using CrProlog.Collections;

namespace CrProlog.Transitions;

/// <summary>
/// Finds the well-founded state after some direct effects, by the alternating bounds of <see cref="Dynamics"/>. The old
/// state obeys the static laws, so a bound is kept as its difference from that state, and only the laws near a change
/// are looked at.
/// </summary>
internal sealed class Ramifications
{
    private readonly Law[] laws;
    private readonly Graph readers, givers;
    private readonly WorkMeter meter;

    // Defined fluents start out false, so the old state may break the laws that mention one.
    private readonly Law[] unsettled;

    // For each literal: whether the bound and the old state disagree on it.
    private readonly bool[] differs;
    private readonly Vec<FluentLiteral> touched = new(), open = new();

    // The literals that the old state lacks: of the bound at hand, and of the one before it.
    private Vec<FluentLiteral> gained = new(), previous = new();

    public Ramifications(TransitionSystem system, WorkMeter meter)
    {
        this.meter = meter;
        laws = [.. system.StaticLaws, .. system.Stratification.ReadBy(system.StaticLaws)];
        differs = new bool[2 * system.FluentCount];
        Edge[] reads =
            [.. laws.SelectMany((law, index) => law.Condition.Select(literal => new Edge(literal.Index, index)))];
        readers = new Graph(differs.Length, reads);
        givers = Graph.Grouping(differs.Length, Array.ConvertAll(laws, law => law.Effect.Index));
        unsettled = Array.FindAll(laws,
            law => law.Condition.Append(law.Effect).Any(literal => system.IsDefined[literal.Fluent.Index]));
    }

    /// <summary>
    /// Changes a state whose defined fluents are cleared. False if the outcome is contradictory or stays open.
    /// </summary>
    public bool TryApply(ReadOnlySpan<FluentLiteral> effects, Span<int> state)
    {
        gained.Clear();
        foreach (FluentLiteral effect in effects)
        {
            if (!state.Holds(effect)) gained.Add(effect);
        }
        for (int certain = -1; ; certain = gained.Count)
        {
            bool upperIsConsistent = Tighten(effects, state);
            if (upperIsConsistent) break;
            bool lowerIsConsistent = Tighten(effects, state);
            if (!lowerIsConsistent || gained.Count == certain) return false;
        }
        foreach (FluentLiteral literal in gained) state.Make(literal);
        return true;
    }

    /// <summary>
    /// Replaces one bound by the other: what follows from the effects, and from the old literals whose opposites it
    /// lacks. Returns whether the new bound is consistent.
    /// </summary>
    private bool Tighten(ReadOnlySpan<FluentLiteral> effects, ReadOnlySpan<int> old)
    {
        foreach (FluentLiteral literal in touched) differs[literal.Index] = false;
        touched.Clear();
        (previous, gained) = (gained, previous);
        gained.Clear();
        foreach (FluentLiteral literal in previous) Mark(literal.Opposite, differs: true);

        foreach (FluentLiteral effect in effects) Add(effect, old);
        foreach (FluentLiteral literal in previous) FireAll(givers[literal.Opposite.Index], old);
        meter.Spend(4 * unsettled.Length);
        foreach (Law law in unsettled) Fire(law, old);
        while (open.Count > 0) FireAll(readers[open.Pop().Index], old);

        foreach (FluentLiteral literal in gained)
        {
            if (Has(literal.Opposite, old)) return false;
        }
        return true;
    }

    private void FireAll(ReadOnlySpan<int> indexes, ReadOnlySpan<int> old)
    {
        meter.Spend(4 * indexes.Length);
        foreach (int index in indexes) Fire(laws[index], old);
    }

    private void Fire(Law law, ReadOnlySpan<int> old)
    {
        foreach (FluentLiteral literal in law.Condition)
        {
            if (!Has(literal, old)) return;
        }
        Add(law.Effect, old);
    }

    private bool Has(FluentLiteral literal, ReadOnlySpan<int> old) => old.Holds(literal) != differs[literal.Index];

    private void Add(FluentLiteral literal, ReadOnlySpan<int> old)
    {
        if (Has(literal, old)) return;
        bool isNew = !old.Holds(literal);
        Mark(literal, differs: isNew);
        if (isNew) gained.Add(literal);
        open.Add(literal);
    }

    private void Mark(FluentLiteral literal, bool differs)
    {
        this.differs[literal.Index] = differs;
        touched.Add(literal);
    }
}
