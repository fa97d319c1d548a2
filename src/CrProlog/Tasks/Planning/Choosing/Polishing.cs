using System.Runtime.ExceptionServices;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Lists the results of a search in which each is better than the last, but holds the first back to improve it.
/// </summary>
/// <param name="meter">Counts the search's work.</param>
/// <param name="afterEachPiece">Called between two pieces of that work.</param>
internal sealed class Polishing<T>(WorkMeter meter, Action afterEachPiece) where T : class
{
    private Tuning Tuning => meter.Budget.Tuning;

    /// <summary>The best result after a fixed amount of work on the first.</summary>
    public IEnumerable<T> Best(ISearch<T> search) => List(search, _ => Tuning.WorkOnBestPlan, goesOn: false);

    /// <summary>
    /// The first result is improved for about as long again as it took to find. Each better one follows.
    /// </summary>
    public IEnumerable<T> Improving(ISearch<T> search) =>
        List(search, spent => Math.Min(spent + Tuning.LeastPolishWork, Tuning.MostPolishWork), goesOn: true);

    /// <summary>
    /// If the search is stopped, a result that has not been shown yet still comes before the exception.
    /// </summary>
    private IEnumerable<T> List(ISearch<T> search, Func<long, long> polishAfter, bool goesOn)
    {
        T? unshown = search.Next(afterEachPiece);
        if (unshown is null) yield break;

        long endOfPolish = meter.Spent + polishAfter(meter.Spent);
        ExceptionDispatchInfo? stop = null;
        while (true)
        {
            afterEachPiece();
            if (unshown is not null && meter.Spent >= endOfPolish)
            {
                if (!goesOn) break;
                yield return unshown;
                unshown = null;
            }
            SearchStatus status = search.AdvanceUntilStopped(ref stop);
            if (status == SearchStatus.Exhausted) break;
            if (status == SearchStatus.Found) unshown = search.Result;
        }
        if (unshown is not null) yield return unshown;
        stop?.Throw();
    }
}
