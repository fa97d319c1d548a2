using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>A search that takes turns with others.</summary>
/// <param name="Start">Makes the search at its first turn, so one that never gets a turn costs nothing.</param>
internal sealed record Contender<T>(Func<ISearch<T>> Start)
{
    /// <summary>How many units of the others' work one of its own is weighed against, at the moment.</summary>
    public Func<int> Handicap { get; init; } = () => 1;

    /// <summary>How much work the others do before it starts.</summary>
    public long Delay { get; init; }

    /// <summary>Asked when the search is exhausted: whether that shows that the others need not go on.</summary>
    public Func<bool> EndsAll { get; init; } = () => true;
}

/// <summary>
/// Interleaves searches by counted work, so that the outcome does not depend on the clock. The one that has done least
/// is next.
/// </summary>
internal sealed class Turns<T>(WorkMeter meter, params Contender<T>[] contenders) : ISearch<T>
{
    private const long Ended = long.MaxValue;

    private readonly ISearch<T>?[] running = new ISearch<T>?[contenders.Length];
    private readonly long[] spent = Array.ConvertAll(contenders, contender => contender.Delay);

    public T Result { get; private set; } = default!;

    public SearchStatus Advance()
    {
        int next = IndexOfLeastSpent();
        if (spent[next] == Ended) return SearchStatus.Exhausted;

        Contender<T> contender = contenders[next];
        long before = meter.Spent;
        ISearch<T> search = running[next] ??= contender.Start();
        SearchStatus status = search.Advance();
        if (status == SearchStatus.Exhausted)
        {
            running[next] = null;
            spent[next] = Ended;
            if (contender.EndsAll()) Array.Fill(spent, Ended);
            return SearchStatus.Working;
        }
        spent[next] += 1 + (meter.Spent - before) * contender.Handicap();
        if (status == SearchStatus.Found) Result = search.Result;
        return status;
    }

    private int IndexOfLeastSpent()
    {
        int least = 0;
        for (int i = 1; i < spent.Length; i++)
        {
            if (spent[i] < spent[least]) least = i;
        }
        return least;
    }
}
