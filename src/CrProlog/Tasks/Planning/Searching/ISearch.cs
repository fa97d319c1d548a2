namespace CrProlog.Planning;

internal enum SearchStatus
{
    /// <summary>The search has done a piece of work, and has nothing new yet.</summary>
    Working,

    /// <summary>The search has a new result. It may have more.</summary>
    Found,

    /// <summary>The search has no more results.</summary>
    Exhausted,
}

/// <summary>A search that works in small pieces, so that several can take turns on one thread.</summary>
internal interface ISearch<out T>
{
    /// <summary>What was found, once <see cref="Advance"/> has returned <see cref="SearchStatus.Found"/>.</summary>
    T Result { get; }

    /// <summary>Does one piece of work. An exhausted search stays exhausted.</summary>
    SearchStatus Advance();
}

/// <summary>A search that ends with the first result of another.</summary>
internal sealed class UpToFirst<T>(ISearch<T> search) : ISearch<T>
{
    private SearchStatus status = SearchStatus.Working;

    public T Result => search.Result;

    public SearchStatus Advance()
    {
        status = status == SearchStatus.Working ? search.Advance() : SearchStatus.Exhausted;
        return status;
    }
}

internal static partial class Searches
{
    /// <summary>Runs a search until its next result. Returns null if there is none.</summary>
    public static T? Next<T>(this ISearch<T> search, Action? afterEachPiece = null) where T : class
    {
        SearchStatus status = search.Advance();
        while (status == SearchStatus.Working)
        {
            afterEachPiece?.Invoke();
            status = search.Advance();
        }
        return status == SearchStatus.Found ? search.Result : null;
    }

    /// <summary>The same search, with each result converted as it is found.</summary>
    public static ISearch<TOut> Select<TIn, TOut>(this ISearch<TIn> search, Func<TIn, TOut> convert) =>
        new ConvertedSearch<TIn, TOut>(search, convert);

    private sealed class ConvertedSearch<TIn, TOut>(ISearch<TIn> search, Func<TIn, TOut> convert) : ISearch<TOut>
    {
        public TOut Result { get; private set; } = default!;

        public SearchStatus Advance()
        {
            SearchStatus status = search.Advance();
            if (status == SearchStatus.Found) Result = convert(search.Result);
            return status;
        }
    }
}
