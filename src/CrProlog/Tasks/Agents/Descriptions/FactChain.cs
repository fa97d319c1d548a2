using CrProlog.Actions;
using CrProlog.Grounding;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// What a description says of one situation: facts about its fluents, and the actions that start there.
/// </summary>
internal sealed record ChainLink(ActionFormula[] Facts, ActionId[] Actions);

/// <summary>
/// Reads the facts of a description as a story from s0 on, in which any unrecorded actions may come before each later
/// situation. A summary can then take them in like messages.
/// </summary>
internal static class FactChain
{
    /// <summary>The situations in their order; null unless the story means exactly what the facts do.</summary>
    /// <param name="history">The facts.</param>
    /// <param name="initial">A constant for each fluent that is the same in every initial state.</param>
    public static ChainLink[]? Of(HistoryFacts history, GroundLit[] initial)
    {
        ActionFormula[] others = [.. history.Facts.Where(fact => fact is not (Occurs or Precedes))];
        if (history.IsCircular || !others.All(IsAboutOneState)) return null;
        ILookup<int, ActionFormula> factsAt = others.ToLookup(SituationOf);
        ILookup<int, Occurs> recordsAt = history.Facts.OfType<Occurs>().ToLookup(record => record.Situation);
        if (recordsAt.Any(records => records.Count() > 1)) return null;

        int[] order =
            [.. Enumerable.Range(0, history.Earliest.Length).OrderBy(situation => history.Earliest[situation])];
        ChainLink[] links = Array.ConvertAll(order,
            situation => new ChainLink([.. factsAt[situation]], recordsAt[situation].SingleOrDefault()?.Actions ?? []));
        HashSet<(int, int)> ordered = [.. history.Facts.OfType<Precedes>().Select(fact => (fact.Earlier, fact.Later))];
        for (int next = 1; next < order.Length; next++)
        {
            ChainLink earlier = links[next - 1];
            bool fits = ordered.Contains((order[next - 1], order[next]))
                ? earlier.Actions.Length == 1
                    || (earlier.Actions is [] && MustDiffer(earlier, links[next], next == 1 ? initial : null))
                : next == 1 && earlier.Actions is [] && history.Earliest[order[next]] == 0;
            if (!fits) return null;
        }
        return links;
    }

    private static bool IsAboutOneState(ActionFormula fact) =>
        fact.Atoms().All(atom => atom is Holds holds && holds.Situation == SituationOf(fact));

    private static int SituationOf(ActionFormula fact) => fact.Atoms().OfType<Holds>().FirstOrDefault()?.Situation ?? 0;

    /// <summary>
    /// Some action lies between two situations of which one precedes the other. A change implies that anyway.
    /// </summary>
    private static bool MustDiffer(ChainLink earlier, ChainLink later, GroundLit[]? earlierState)
    {
        HashSet<FluentLiteral> before = [.. earlier.Facts.OfType<Holds>().Select(fact => fact.Literal)];
        bool WasFalse(FluentLiteral literal) => before.Contains(literal.Opposite)
            || (earlierState is not null && Dynamics.Value(earlierState, literal) == GroundLit.False);
        return later.Facts.OfType<Holds>().Any(fact => WasFalse(fact.Literal));
    }
}
