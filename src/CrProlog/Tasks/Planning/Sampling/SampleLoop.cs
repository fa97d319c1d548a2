namespace CrProlog.Planning;

/// <summary>
/// Finds results that work in every case, while it searches in only a few sample cases. Each result for the samples is
/// tested against all cases. A case in which it fails becomes one more sample, and the search starts again.
/// </summary>
/// <param name="searchSamples">Starts a search for the samples so far. It returns null if they plainly have no result.</param>
/// <param name="confirm">Whether a result works in every case. If it does not, this adds the sample.</param>
internal sealed class SampleLoop<T>(Func<ISearch<T>?> searchSamples, Func<T, bool> confirm) : ISearch<T>
{
    private ISearch<T>? search;

    public T Result => search!.Result;

    public SearchStatus Advance()
    {
        search ??= searchSamples();
        if (search is null) return SearchStatus.Exhausted;
        SearchStatus status = search.Advance();
        if (status != SearchStatus.Found || confirm(search.Result)) return status;
        search = null;
        return SearchStatus.Working;
    }
}
