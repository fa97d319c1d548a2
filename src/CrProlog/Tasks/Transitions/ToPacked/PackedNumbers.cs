using System.Runtime.InteropServices;
using CrProlog.Collections;

namespace CrProlog.Transitions;

/// <summary>The quantities of a transition system. Nothing changes it once it is built.</summary>
internal sealed class NumberSystem
{
    private readonly bool[] isStored;

    /// <param name="start">The value of each quantity of the domain at the start.</param>
    /// <param name="tests">The test of each fluent that is one.</param>
    /// <param name="storesAll">Whether states keep every quantity, and not just those that a test reads.</param>
    public NumberSystem(double[] start, NumericTest?[] tests, bool storesAll)
    {
        Start = start;
        Tests = tests;
        List<Edge> reads = [];
        foreach ((int fluent, NumericTest? test) in tests.Index())
        {
            if (test is null) continue;
            reads.AddRange(test.Expression.Quantities().Distinct().Select(read => new Edge(read.Index, fluent)));
        }
        Readers = new Graph(start.Length, CollectionsMarshal.AsSpan(reads));
        isStored = [.. start.Select((_, quantity) => storesAll || Readers[quantity].Length > 0)];
        Stored = [.. Enumerable.Range(0, start.Length).Select(index => new Quantity(index)).Where(IsStored)];
    }

    public double[] Start { get; }

    public NumericTest?[] Tests { get; }

    /// <summary>For each quantity, the fluents whose tests read it.</summary>
    public Graph Readers { get; }

    /// <summary>The quantities that states keep. The others have their first values throughout.</summary>
    public Quantity[] Stored { get; }

    public static NumberSystem Of(Numbers numbers, int fluentCount, bool storesAll = false) =>
        new([.. numbers.Start], [.. Fluent.Range(fluentCount).Select(numbers.Tests.GetValueOrDefault)], storesAll);

    public bool IsStored(Quantity quantity) => isStored[quantity.Index];
}

/// <summary>
/// Keeps quantities in packed states, two words each, and the fluents of their tests in step with them. It has scratch
/// space, so it serves one search at a time.
/// </summary>
/// <param name="numbers">What to keep.</param>
/// <param name="firstWord">Where they start in a state.</param>
/// <param name="meter">Gets the work.</param>
internal sealed class PackedNumbers(NumberSystem numbers, int firstWord, WorkMeter meter)
{
    private const int WorkPerTest = 6;

    private readonly double[] values = [.. numbers.Start];
    private readonly List<(NumericLaw Law, double Amount)> changes = [];

    public int Words => 2 * numbers.Stored.Length;

    /// <summary>The value of each quantity in a state. The next call overwrites them.</summary>
    public double[] ValuesIn(ReadOnlySpan<int> state)
    {
        ReadOnlySpan<double> stored = MemoryMarshal.Cast<int, double>(state.Slice(firstWord, Words));
        for (int slot = 0; slot < stored.Length; slot++) values[numbers.Stored[slot].Index] = stored[slot];
        return values;
    }

    public void WriteStart(Span<int> state) => Write(numbers.Start, state);

    /// <summary>Applies the laws to the copy of a state. False if a quantity would lose its value.</summary>
    public bool TryApply(ReadOnlySpan<int> state, NumericLaw[] laws, Span<int> next)
    {
        if (laws is []) return true;
        ValuesIn(state);
        changes.Clear();
        foreach (NumericLaw law in laws)
        {
            if (numbers.IsStored(law.Target) && state.HoldAll(law.Condition))
                changes.Add((law, law.Amount.ValueIn(values)));
        }
        foreach ((NumericLaw law, double amount) in changes)
        {
            ref double value = ref values[law.Target.Index];
            value = Numbers.Canonical(law.IsAssignment
                ? amount : NumericOperation.Apply(NumericOperator.Add, value, amount));
            if (double.IsNaN(value)) return false;
        }
        foreach ((NumericLaw law, _) in changes)
        {
            ReadOnlySpan<int> readers = numbers.Readers[law.Target.Index];
            meter.Spend(WorkPerTest * readers.Length);
            foreach (int fluent in readers)
                next.Make(new Fluent(fluent).WithValue(numbers.Tests[fluent]!.HoldsIn(values)));
        }
        Write(values, next);
        return true;
    }

    private void Write(double[] source, Span<int> state)
    {
        Span<double> stored = MemoryMarshal.Cast<int, double>(state.Slice(firstWord, Words));
        for (int slot = 0; slot < stored.Length; slot++) stored[slot] = source[numbers.Stored[slot].Index];
    }
}
