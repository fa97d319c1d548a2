namespace CrProlog.Diagnosing;

/// <summary>What the answers of one diagnosis say of an observable.</summary>
internal enum Prediction : byte { False, True, Open }

/// <summary>A diagnosis that has been found.</summary>
/// <param name="Support">The indexes of its switches, in rising order.</param>
/// <param name="Predictions">By signal.</param>
internal sealed record Candidate(int[] Support, Prediction[] Predictions)
{
    public bool LeavesOpen => Predictions.AsSpan().Contains(Prediction.Open);
}

/// <summary>Compares sets of faults that are in rising order.</summary>
internal sealed class SupportComparer : IEqualityComparer<int[]>
{
    public static SupportComparer Instance { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] obj) => obj.Aggregate(obj.Length, (hash, fault) => hash * 1_000_003 + fault);
}
