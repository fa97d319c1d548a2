namespace CrProlog.Diagnosing;

/// <summary>Remembers why sets of faults failed in one question, since one conflict refutes many sets.</summary>
internal sealed class ConflictMemory(IFaultTester tester, int faults)
{
    // Looking through more conflicts than this takes longer than a test does.
    private const int MostShared = 256;

    private readonly List<Conflict> shared = [];
    private readonly Dictionary<int[], Conflict?> bySet = new(SupportComparer.Instance);
    private readonly bool[] has = new bool[faults];

    /// <inheritdoc cref="IFaultTester.Work"/>
    public long Work { get; private set; }

    /// <inheritdoc cref="IFaultTester.Refute"/>
    public Conflict? Refute(int[] support)
    {
        if (bySet.TryGetValue(support, out Conflict? conflict)) return conflict;
        conflict = SmallestShared(support);
        if (conflict is null)
        {
            conflict = tester.Refute(support);
            if (conflict is not null && shared.Count < MostShared) shared.Add(conflict);
        }
        return bySet[support] = conflict;
    }

    private Conflict? SmallestShared(int[] support)
    {
        Array.Clear(has);
        foreach (int fault in support) has[fault] = true;
        Conflict? smallest = null;
        foreach (Conflict conflict in shared)
        {
            if (conflict.Faults.Length >= smallest?.Faults.Length || !AreAll(conflict.Given, true)) continue;
            Work += conflict.Faults.Length >> 4;
            if (AreAll(conflict.Faults, false)) smallest = conflict;
        }
        Work += shared.Count >> 2;
        return smallest;
    }

    private bool AreAll(int[] some, bool value)
    {
        foreach (int fault in some)
        {
            if (has[fault] != value) return false;
        }
        return true;
    }
}
