using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Stores the list of landmark cuts of each node of A*. A node has nearly the cuts of its parent, so a record says only
/// how its list differs from an earlier one, its basis. Numbers are written in as few bytes as they need.
/// </summary>
/// <remarks>
/// A record has the distance back to its basis (0 for none), the places of the basis's cuts that it drops, and the cuts
/// that it adds. Each of the two lists starts with its length.
/// </remarks>
internal sealed class CutLists(WorkMeter meter)
{
    /// <summary>Stands for the empty list.</summary>
    public const int None = -1;

    // Reading a list reads the whole chain of its bases, so a chain is ended by a record that needs none.
    private const int LongestChain = 24;
    private const int BitsPerByte = 7;
    private const int HasMore = 1 << BitsPerByte;

    private readonly PagedVec<byte> bytes = new();

    // The list that was read last, and where the records that it was built from go on after their distances.
    private readonly Vec<int> list = new();
    private readonly Vec<int> chain = new();
    private readonly Vec<int> dropped = new();
    private int lastRead = None;

    public int Bytes => bytes.Count;

    /// <summary>The cuts of a record. Reading another overwrites them.</summary>
    public ReadOnlySpan<int> this[int record]
    {
        get
        {
            if (record != lastRead) Rebuild(record);
            return list.Span;
        }
    }

    /// <summary>Makes room. Records written so far must not be read again.</summary>
    public void Clear()
    {
        bytes.Clear();
        Rebuild(None);
    }

    /// <summary>Writes a list, and returns its record.</summary>
    /// <param name="cuts">Some cuts of the basis in their order there, and then others.</param>
    /// <param name="basis">A record, or <see cref="None"/>.</param>
    public int Add(ReadOnlySpan<int> cuts, int basis)
    {
        ReadOnlySpan<int> inherited = this[basis];
        int kept = 0;
        dropped.Clear();
        for (int place = 0; place < inherited.Length; place++)
        {
            if (kept < cuts.Length && cuts[kept] == inherited[place]) kept++;
            else dropped.Add(place);
        }
        int record = bytes.Count;
        bool usesBasis = kept > dropped.Count && chain.Count < LongestChain;
        Write(usesBasis ? record - basis : 0);
        Write(usesBasis ? dropped.Span : []);
        Write(usesBasis ? cuts[kept..] : cuts);
        return record;
    }

    private void Rebuild(int record)
    {
        lastRead = record;
        list.Clear();
        chain.Clear();
        while (record != None)
        {
            int position = record;
            int distance = Read(ref position);
            chain.Add(position);
            record = distance == 0 ? None : record - distance;
        }
        for (int link = chain.Count - 1; link >= 0; link--) ApplyChanges(chain[link]);
        meter.Spend(8 * chain.Count + list.Count);
    }

    private void ApplyChanges(int position)
    {
        dropped.Clear();
        for (int left = Read(ref position); left > 0; left--) dropped.Add(Read(ref position));

        // The last cut fills each gap, so the gaps are closed from the back.
        while (dropped.Count > 0)
        {
            list[dropped.Pop()] = list.Last;
            list.Pop();
        }
        for (int left = Read(ref position); left > 0; left--) list.Add(Read(ref position));
    }

    private void Write(ReadOnlySpan<int> numbers)
    {
        Write(numbers.Length);
        foreach (int number in numbers) Write(number);
    }

    private void Write(int number)
    {
        for (; number >= HasMore; number >>= BitsPerByte) bytes.Add((byte)(number | HasMore));
        bytes.Add((byte)number);
    }

    private int Read(ref int position)
    {
        int number = 0;
        for (int shift = 0; ; shift += BitsPerByte)
        {
            int part = bytes[position++];
            number |= (part & (HasMore - 1)) << shift;
            if (part < HasMore) return number;
        }
    }
}
