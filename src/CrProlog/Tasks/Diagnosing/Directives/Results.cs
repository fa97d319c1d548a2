namespace CrProlog.Diagnosing;

/// <summary>The results so far, sorted by how they act.</summary>
/// <param name="Atoms">Results about atoms that cannot be wrong, which act as constraints.</param>
/// <param name="Faults">Faults that are known to be present or absent, which do too.</param>
/// <param name="Readings">The readings of the tests that can be wrong, which only weigh.</param>
internal sealed record Results(KeyValuePair<Term, bool>[] Atoms, (int Fault, bool IsPresent)[] Faults,
    Readings[] Readings);
