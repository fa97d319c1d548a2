namespace CrProlog.Planning;

/// <summary>A known state and an operator to apply there. Its successor is not built until the search gets to it.</summary>
internal readonly record struct Branch(int State, int Operator);

/// <summary>A place in a search's order: the lower first part goes first, and then the lower second part.</summary>
internal readonly record struct Urgency(long First, long Second) : IComparable<Urgency>
{
    public int CompareTo(Urgency other) => First != other.First ? First.CompareTo(other.First) : Second.CompareTo(other.Second);
}

/// <summary>The branches that a search has yet to try. Those of equal urgency share a bucket, and leave it in order of arrival.</summary>
internal sealed class OpenList
{
    private readonly Dictionary<Urgency, Queue<Branch>> buckets = [];
    private readonly PriorityQueue<Queue<Branch>, Urgency> order = new();
    private readonly Stack<Queue<Branch>> spare = [];

    // Branches mostly arrive in runs of one urgency.
    private (Urgency Urgency, Queue<Branch>? Bucket) latest;

    public bool IsEmpty => order.Count == 0;

    public void Add(Urgency urgency, Branch branch)
    {
        if (latest.Bucket is null || latest.Urgency != urgency) latest = (urgency, BucketFor(urgency));
        latest.Bucket.Enqueue(branch);
    }

    public bool TryTake(out Urgency urgency, out Branch branch)
    {
        branch = default;
        if (!order.TryPeek(out Queue<Branch>? bucket, out urgency)) return false;
        branch = bucket.Dequeue();
        if (bucket.Count > 0) return true;
        spare.Push(order.Dequeue());
        buckets.Remove(urgency);
        latest = default;
        return true;
    }

    private Queue<Branch> BucketFor(Urgency urgency)
    {
        if (buckets.TryGetValue(urgency, out Queue<Branch>? bucket)) return bucket;
        bucket = spare.Count > 0 ? spare.Pop() : [];
        buckets.Add(urgency, bucket);
        order.Enqueue(bucket, urgency);
        return bucket;
    }
}
