namespace CrProlog.Planning;

/// <summary>A known state and an operator to apply there. Its successor is not built until the search gets to it.</summary>
internal readonly record struct Branch(int State, int Operator);

/// <summary>A place in a search's order: the lower first part goes first, and then the lower second part.</summary>
internal readonly record struct Urgency(long First, long Second) : IComparable<Urgency>
{
    public int CompareTo(Urgency other) => First != other.First ? First.CompareTo(other.First) : Second.CompareTo(other.Second);
}

/// <summary>
/// The branches that a search has yet to try. Those of equal urgency share a bucket, and leave it in order of arrival.
/// A bucket is a chain of small blocks, and a block that has been read serves the next bucket that needs one.
/// </summary>
internal sealed class OpenList
{
    private const int BlockSize = 32;

    // The last cell of a block holds no branch. Its state is the first cell of the next block in the chain.
    private const int LinkOffset = BlockSize - 1;

    private readonly PagedVec<Branch> cells = new();
    private readonly Stack<int> freeBlocks = [];
    private readonly Stack<Bucket> freeBuckets = [];
    private readonly Dictionary<Urgency, Bucket> buckets = [];
    private readonly PriorityQueue<Bucket, Urgency> order = new();

    // Branches mostly arrive in runs of one urgency.
    private (Urgency Urgency, Bucket? Bucket) latest;

    public bool IsEmpty => order.Count == 0;

    public void Add(Urgency urgency, Branch branch)
    {
        if (latest.Bucket is null || latest.Urgency != urgency) latest = (urgency, BucketFor(urgency));
        Bucket bucket = latest.Bucket;
        if (IsLink(bucket.End))
        {
            int block = TakeBlock();
            cells[bucket.End] = new Branch(block, Operator: 0);
            bucket.End = block;
        }
        cells[bucket.End++] = branch;
    }

    public bool TryTake(out Urgency urgency, out Branch branch)
    {
        branch = default;
        if (!order.TryPeek(out Bucket? bucket, out urgency)) return false;
        if (IsLink(bucket.First))
        {
            freeBlocks.Push(BlockOf(bucket.First));
            bucket.First = cells[bucket.First].State;
        }
        branch = cells[bucket.First++];
        if (bucket.First != bucket.End) return true;

        freeBlocks.Push(BlockOf(bucket.First));
        freeBuckets.Push(order.Dequeue());
        buckets.Remove(urgency);
        latest = default;
        return true;
    }

    private static bool IsLink(int cell) => cell % BlockSize == LinkOffset;

    private static int BlockOf(int cell) => cell - cell % BlockSize;

    private int TakeBlock() => freeBlocks.TryPop(out int block) ? block : cells.Extend(BlockSize);

    private Bucket BucketFor(Urgency urgency)
    {
        if (buckets.TryGetValue(urgency, out Bucket? bucket)) return bucket;
        bucket = freeBuckets.Count > 0 ? freeBuckets.Pop() : new Bucket();
        bucket.First = TakeBlock();
        bucket.End = bucket.First;
        buckets.Add(urgency, bucket);
        order.Enqueue(bucket, urgency);
        return bucket;
    }

    private sealed class Bucket
    {
        /// <summary>The cell to read next.</summary>
        public int First { get; set; }

        /// <summary>The cell to write next.</summary>
        public int End { get; set; }
    }
}
