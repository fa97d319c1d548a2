using System.Diagnostics;

namespace CrProlog.Agents;

/// <summary>
/// The believed models of a history. A belief never changes, so a refused or cancelled message leaves nothing to undo.
/// </summary>
internal interface IBelief
{
    History History { get; }

    /// <summary>Whether to store it, because reaching it again from the last stored one would take long.</summary>
    bool IsWorthStoring { get; }

    /// <summary>What the believed models say about the present and the future. It serves one message.</summary>
    Predictor CreatePredictor();

    /// <summary>The belief after more news; null if nothing explains that.</summary>
    /// <param name="history">This one with more entries. It may also have more in the last one.</param>
    /// <param name="explains">Whether a surprise is to be explained.</param>
    Revision? Revise(History history, bool explains);
}

/// <summary>A new belief, and what explains it if no model believed before was left.</summary>
internal sealed record Revision(IBelief Belief, Surprise? Surprise);

/// <summary>
/// Stands in for the first belief while a deadline has interrupted the search for it. Messages wait meanwhile.
/// </summary>
internal sealed class NoBeliefYet : IBelief
{
    public History History { get; } = History.Opening(0);

    public bool IsWorthStoring => false;

    public Predictor CreatePredictor() => throw new UnreachableException();

    public Revision? Revise(History history, bool explains) => throw new UnreachableException();
}
