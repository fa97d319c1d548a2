namespace CrProlog.Solving;

/// <summary>A bound on a sum that every thread has, each under a handle of its own.</summary>
internal sealed class SharedBound(Lit condition, Weighted[] sum, long bound, Lit guard)
{
    private readonly Dictionary<Search, int> handles = [];

    public void AddTo(Search search)
    {
        int handle = search.Weights.Add(condition, sum, bound, guard);
        lock (handles) handles[search] = handle;
    }

    public void DropFrom(Search search)
    {
        lock (handles) search.Weights.Drop(handles[search]);
    }
}
