using CrProlog.Grounding;

namespace CrProlog.Diagnosing;

/// <summary>
/// A set of faults that has all of <paramref name="Given"/> fits only if it has one of <paramref name="Faults"/>.
/// </summary>
internal sealed record Conflict(int[] Given, int[] Faults);

/// <summary>Tests sets of faults, each in rising order, against the results of one question.</summary>
internal interface IFaultTester
{
    /// <summary>A deterministic measure of the time spent, in the solver's unit.</summary>
    long Work { get; }

    /// <summary>Starts a question in which these literals must hold.</summary>
    void Begin(GroundLit[] required);

    /// <summary>
    /// Null if exactly these faults fit. Otherwise a conflict whose condition they meet, and which they miss.
    /// </summary>
    Conflict? Refute(int[] support);

    bool HasFittingSubset(int[] support);

    /// <summary>The set with its predictions; null if it does not fit.</summary>
    Candidate? Examine(int[] support);
}
