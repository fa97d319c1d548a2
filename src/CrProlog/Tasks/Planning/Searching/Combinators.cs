using System.Runtime.ExceptionServices;
using CrProlog.Collections;

namespace CrProlog.Planning;

// Searches that are made of other searches.
internal static partial class Searches
{
    /// <summary>A search that is exhausted from the start.</summary>
    public static ISearch<T> None<T>() => new Composed<T>(() => SearchStatus.Exhausted, () => default!);

    /// <summary>The same search, without the results that fail a test.</summary>
    public static ISearch<T> Where<T>(this ISearch<T> search, Func<T, bool> accepts)
    {
        SearchStatus Advance()
        {
            SearchStatus status = search.Advance();
            return status == SearchStatus.Found && !accepts(search.Result) ? SearchStatus.Working : status;
        }

        return new Composed<T>(Advance, () => search.Result);
    }

    /// <summary>The same search, which ends as soon as the condition fails. It must not hold again.</summary>
    public static ISearch<T> While<T>(this ISearch<T> search, Func<bool> condition) =>
        new Composed<T>(() => condition() ? search.Advance() : SearchStatus.Exhausted, () => search.Result);

    /// <summary>
    /// The same search, which ends once the budget has had so many more ticks. A child of the budget would break it off
    /// in the middle of a piece. This waits for the piece to end, since those fill caches that other searches share.
    /// </summary>
    public static ISearch<T> Within<T>(this ISearch<T> search, Budget budget, long ticks)
    {
        long end = budget.Work + ticks;
        return search.While(() => budget.Work < end);
    }

    /// <summary>One search, and another that is made once that is exhausted.</summary>
    public static ISearch<T> Then<T>(this ISearch<T> first, Func<ISearch<T>> second)
    {
        ISearch<T> current = first;
        SearchStatus Advance()
        {
            SearchStatus status = current.Advance();
            if (status != SearchStatus.Exhausted || current != first) return status;
            current = second();
            return SearchStatus.Working;
        }

        return new Composed<T>(Advance, () => current.Result);
    }

    /// <summary>Starts a search anew after each result, until one has none.</summary>
    public static ISearch<T> Repeat<T>(Func<ISearch<T>> start)
    {
        ISearch<T>? current = null;
        SearchStatus status = SearchStatus.Found;
        SearchStatus Advance()
        {
            if (status == SearchStatus.Found) current = start();
            status = current!.Advance();
            return status;
        }

        return new Composed<T>(Advance, () => current!.Result);
    }

    /// <summary>
    /// Does a piece of work. If a limit or a cancellation stops it, the search counts as exhausted, and the stop is
    /// kept.
    /// </summary>
    public static SearchStatus AdvanceUntilStopped<T>(this ISearch<T> search, ref ExceptionDispatchInfo? stop)
    {
        try
        {
            return search.Advance();
        }
        catch (Exception failure) when (failure is OperationCanceledException or LimitReachedException
            or OutOfMemoryException or OutOfWorkException)
        {
            stop = ExceptionDispatchInfo.Capture(failure);
            return SearchStatus.Exhausted;
        }
    }

    private sealed class Composed<T>(Func<SearchStatus> advance, Func<T> result) : ISearch<T>
    {
        public T Result => result();

        public SearchStatus Advance() => advance();
    }
}
