using System.Diagnostics;
using System.Runtime.CompilerServices;
using CrProlog.Collections;

namespace CrProlog.Grounding;

/// <summary>
/// The cells of ground rules, in chunks that never move, so that a large program needs no second copy to grow.
/// A record starts with two cells. For a rule these are twice its number of heads, plus one for a choice, and the length
/// of its body. Constraints of one length that follow each other form a run, whose cells are minus their number, and
/// that length. So a constraint takes no more room than its literals, and a walk can pass over a run at once.
/// </summary>
internal sealed class RuleChunks
{
    private const int OffsetBits = 16;
    private const int ChunkSize = 1 << OffsetBits;
    private const int HeaderCells = 2;
    private const int NoRun = -1;

    private readonly List<Vec<int>> chunks;

    // Where the last record of the last chunk starts, if it is a run.
    private int openRun = NoRun;

    /// <param name="basis">Its rules come first. They are shared, so nothing may be added to it any more.</param>
    public RuleChunks(RuleChunks? basis) => chunks = [.. basis?.chunks ?? [], new()];

    /// <summary>False if there are too many chunks for an integer to name a rule.</summary>
    public bool HasPositions => chunks.Count <= int.MaxValue >> OffsetBits;

    /// <inheritdoc cref="Enumerator.Position"/>
    public GroundRule this[int position] => RuleAt(chunks[position >> OffsetBits].Span[(position & (ChunkSize - 1))..]);

    public void Add(bool isChoice, ReadOnlySpan<GroundLit> head, ReadOnlySpan<GroundLit> body)
    {
        Vec<int> chunk = chunks[^1];
        if (chunk.Count + HeaderCells + head.Length + body.Length > ChunkSize)
        {
            chunk = StartChunk();
            chunk.Reserve(ChunkSize);
        }
        bool isConstraint = head.IsEmpty && !isChoice && !body.IsEmpty;
        if (isConstraint && openRun != NoRun && chunk[openRun + 1] == body.Length)
        {
            chunk[openRun]--;
        }
        else
        {
            openRun = isConstraint ? chunk.Count : NoRun;
            Span<int> header = chunk.Extend(HeaderCells);
            header[0] = isConstraint ? -1 : 2 * head.Length + (isChoice ? 1 : 0);
            header[1] = body.Length;
        }
        Span<int> cells = chunk.Extend(head.Length + body.Length);
        for (int i = 0; i < head.Length; i++) cells[i] = head[i].Code;
        for (int i = 0; i < body.Length; i++) cells[head.Length + i] = body[i].Code;
    }

    /// <summary>Takes back the last rules. They must have been added since the last <see cref="Seal"/>.</summary>
    public void RemoveLast(long count)
    {
        openRun = NoRun;
        while (count > 0)
        {
            Vec<int> chunk = chunks[^1];
            Stack<int> starts = [];
            for (int at = 0; at < chunk.Count; at += RecordCells(chunk.Span[at..])) starts.Push(at);
            while (count > 0 && starts.TryPop(out int start))
            {
                int rules = Math.Max(1, -chunk[start]);
                int kept = (int)Math.Max(0, rules - count);
                count -= rules - kept;
                if (kept > 0) chunk[start] = -kept;
                chunk.Truncate(kept > 0 ? start + RecordCells(chunk.Span[start..]) : start);
            }
            if (count > 0) chunks.RemoveAt(chunks.Count - 1);
        }
    }

    /// <summary>Makes later rules start a chunk of their own, and returns the number of that chunk.</summary>
    public int Seal()
    {
        if (chunks[^1].Count > 0) StartChunk();
        return chunks.Count - 1;
    }

    /// <summary>The rules from a chunk on. Later additions leave them as they are.</summary>
    public RuleChunks From(int firstChunk)
    {
        int end = Seal();
        RuleChunks part = new(basis: null);
        part.chunks.InsertRange(0, chunks[firstChunk..end]);
        return part;
    }

    public Enumerator Walk(bool skipsConstraints) => new(chunks, skipsConstraints);

    private static int RecordCells(ReadOnlySpan<int> record) =>
        HeaderCells + (record[0] < 0 ? -record[0] * record[1] : (record[0] >> 1) + record[1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static GroundRule RuleAt(ReadOnlySpan<int> record)
    {
        Debug.Assert(record[0] >= 0, "A run has no position.");
        int heads = record[0] >> 1;
        ReadOnlySpan<GroundLit> literals = GroundLit.In(record.Slice(HeaderCells, heads + record[1]));
        return new GroundRule((record[0] & 1) != 0, literals[..heads], literals[heads..]);
    }

    private Vec<int> StartChunk()
    {
        openRun = NoRun;
        chunks.Add(new());
        return chunks[^1];
    }

    public ref struct Enumerator(List<Vec<int>> chunks, bool skipsConstraints)
    {
        private ReadOnlySpan<int> rest;
        private int nextChunk;
        private int leftInRun;
        private int lengthInRun;

        public GroundRule Current { get; private set; }

        /// <summary>Names the current rule, which must have a head: its chunk, and where it starts in that.</summary>
        public readonly int Position
        {
            get
            {
                int end = chunks[nextChunk - 1].Count - rest.Length;
                return ((nextChunk - 1) << OffsetBits) | (end - HeaderCells - Current.Head.Length - Current.Body.Length);
            }
        }

        public readonly Enumerator GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (leftInRun == 0)
            {
                if (rest.IsEmpty)
                {
                    if (nextChunk == chunks.Count) return false;
                    rest = chunks[nextChunk++].Span;
                }
                else if (rest[0] >= 0)
                {
                    Current = RuleAt(rest);
                    rest = rest[(HeaderCells + Current.Head.Length + Current.Body.Length)..];
                    return true;
                }
                else if (skipsConstraints)
                {
                    rest = rest[RecordCells(rest)..];
                }
                else
                {
                    leftInRun = -rest[0];
                    lengthInRun = rest[1];
                    rest = rest[HeaderCells..];
                }
            }
            leftInRun--;
            Current = new GroundRule(isChoice: false, [], GroundLit.In(rest[..lengthInRun]));
            rest = rest[lengthInRun..];
            return true;
        }
    }
}
