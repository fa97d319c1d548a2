using CrProlog.Diagrams;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// A series of checkpoints of one agent's belief, each with what is new since the last: entries of the history, the
/// summaries at the starts of its segments, and the explanations found for those. From them the belief is restored
/// without going through the history. They are only a shortcut. One that another release wrote, or that no longer fits
/// the lines before it, is passed over.
/// </summary>
internal sealed class CheckpointSeries(Knowledge knowledge)
{
    // To be raised whenever the bytes of a checkpoint, or what their numbers stand for, come to differ.
    private const int Layout = 1;

    private readonly SummaryCodec codec = new();

    // For each segment so far: the entries before it, the summary there, and the ways to its end.
    private readonly List<(int Offset, Summary Start, Dictionary<ClusterStates, MarkChain?[]> Explained)> segments = [];
    private History? history;
    private bool hasSummary;

    public Knowledge Knowledge => knowledge;

    /// <summary>Whether a checkpoint is the first of its series.</summary>
    public static bool StartsSeries(string checkpoint) => checkpoint.StartsWith('/');

    /// <summary>
    /// The belief of a series of checkpoints, with the series to go on with; null if they cannot be used.
    /// </summary>
    /// <param name="start">The state of a new agent.</param>
    /// <param name="lines">The series.</param>
    public static (AgentState State, CheckpointSeries CheckpointSeries)? Restore(AgentState start,
        List<StoredLine> lines)
    {
        CheckpointSeries? checkpoints = null;
        Term[] learnt = [];
        foreach (StoredLine line in lines)
        {
            if (Verified(line) is not { } bytes) return null;
            using BinaryReader reader = new(new MemoryStream(bytes));
            reader.ReadByte();
            if (checkpoints is null)
            {
                learnt = SummaryCodec.ReadAll(reader, () => Term.Parse(reader.ReadString()));
                checkpoints = new CheckpointSeries(learnt is [] ? start.Knowledge : start.Knowledge.With(learnt));
                if (reader.ReadUInt64() != checkpoints.Numbering().Value) return null;
            }
            checkpoints.Read(reader);
        }
        return checkpoints?.Believe() is { } belief
            ? (start with { Knowledge = checkpoints.Knowledge, Belief = belief, Learnt = learnt }, checkpoints)
            : null;
    }

    /// <summary>
    /// Whether the belief has moved so far from the last checkpoint that reaching it again would take long.
    /// </summary>
    public bool IsBehind(IBelief belief)
    {
        if (history is null) return true;
        if (belief.History == history) return false;
        return belief.IsWorthStoring || belief.History.Count - history.Count >= Knowledge.Budget.Tuning.SegmentLength;
    }

    /// <param name="state">What to store.</param>
    /// <param name="before">The checksum of the lines before the checkpoint.</param>
    public byte[] Write(AgentState state, Checksum before)
    {
        byte[] content = Checksum.BytesOf(writer =>
        {
            // In Base64 a byte of ones starts with a slash.
            writer.Write(history is null ? byte.MaxValue : byte.MinValue);
            if (history is null)
            {
                SummaryCodec.WriteAll(writer, state.Learnt, fact => writer.Write(fact.ToString()));
                writer.Write(Numbering().Value);
            }
            WriteEntries(writer, state.Belief.History);
            writer.Write(state.Belief is SummaryBelief);
            if (state.Belief is SummaryBelief summarised)
                WriteSegments(writer, [.. summarised.Segment.Backwards().Reverse()]);
        });
        return [.. content, .. Seal(content, before)];
    }

    private static byte[] Seal(ReadOnlySpan<byte> content, Checksum before) =>
        BitConverter.GetBytes(before.With([Layout]).With(content).Value);

    private static byte[]? Verified(StoredLine line)
    {
        byte[] bytes = new byte[line.Checkpoint!.Length];
        if (!Convert.TryFromBase64String(line.Checkpoint, bytes, out int length) || length <= sizeof(ulong))
            return null;
        byte[] content = bytes[..(length - sizeof(ulong))];
        return bytes.AsSpan(content.Length, sizeof(ulong)).SequenceEqual(Seal(content, line.Before)) ? content : null;
    }

    /// <summary>What the numbers in a checkpoint stand for.</summary>
    private Checksum Numbering() => Checksum.Of(writer =>
    {
        foreach (Term term in Knowledge.Vocabulary.Fluents.Concat(Knowledge.Vocabulary.Actions))
            writer.Write(term.ToString());
        Knowledge.Summariser?.Identify(writer);
    });

    private void WriteEntries(BinaryWriter writer, History latest)
    {
        int shared = history is null ? 0 : latest.SharedWith(history);
        writer.Write7BitEncodedInt(shared);
        SummaryCodec.WriteAll(writer, [.. latest.EntriesSince(shared)], entry =>
        {
            writer.Write7BitEncodedInt(entry.Step);
            if (entry.Action is { } happened) WriteAction(writer, happened, offset: 1);
            else writer.Write7BitEncodedInt(0);
            SummaryCodec.WriteAll(writer, entry.Failed, action => WriteAction(writer, action, offset: 0));
            SummaryCodec.WriteAll(writer, entry.Observed, literal => writer.Write7BitEncodedInt(literal.Index));
        });
        history = latest;
    }

    /// <summary>
    /// The number of a joint action depends on when it was first named, so it is written by its parts.
    /// </summary>
    private void WriteAction(BinaryWriter writer, ActionId action, int offset)
    {
        Vocabulary vocabulary = Knowledge.Vocabulary;
        writer.Write7BitEncodedInt(Math.Min(action.Index, vocabulary.Actions.Count) + offset);
        if (action.Index < vocabulary.Actions.Count) return;
        SummaryCodec.WriteAll(writer, vocabulary.PartsOf(action), part => writer.Write7BitEncodedInt(part.Index));
    }

    private void WriteSegments(BinaryWriter writer, Segment[] all)
    {
        SummaryCodec.WriteAll(writer, all[segments.Count..], segment =>
        {
            segments.Add((segment.End.Count - segment.Length, segment.Start, []));
            writer.Write7BitEncodedInt(segments[^1].Offset);
            codec.Write(writer, segment.Start);
        });

        // The last segment is still growing, so what explains its end is of no lasting use.
        IEnumerable<int> changed =
            Enumerable.Range(0, all.Length - 1)
                .Where(index => all[index].Explained.Count > segments[index].Explained.Count);
        (int Index, ClusterStates End)[] explained =
            [.. changed.SelectMany(index =>
                all[index].Explained.Keys.Except(segments[index].Explained.Keys).Select(end => (index, end)))];
        SummaryCodec.WriteAll(writer, explained, one =>
        {
            MarkChain?[] ways = segments[one.Index].Explained[one.End] = all[one.Index].Explained[one.End];
            SummaryCodec.WriteAll(writer, [one.Index, one.End.Cluster, one.End.Size], writer.Write7BitEncodedInt);
            codec.Write(writer, one.End.States);
            SummaryCodec.WriteAll(writer, ways, way => codec.Write(writer, way));
        });
    }

    private void Read(BinaryReader reader)
    {
        int Number() => reader.Read7BitEncodedInt();
        ActionId ActionOf(int index) => index < Knowledge.Vocabulary.Actions.Count
            ? new ActionId(index)
            : Knowledge.Vocabulary.Joint(SummaryCodec.ReadAll(reader, () => new ActionId(Number())));
        HistoryEntry ReadEntry()
        {
            int step = Number();
            ActionId? action = Number() is > 0 and var number ? ActionOf(number - 1) : null;
            ActionId[] failed = SummaryCodec.ReadAll(reader, () => ActionOf(Number()));
            return new HistoryEntry(step, action, failed,
                SummaryCodec.ReadAll(reader, () => new FluentLiteral(Number())));
        }
        for (int shared = Number(); history?.Count > shared;) history = history.Earlier;
        foreach (HistoryEntry entry in SummaryCodec.ReadAll(reader, ReadEntry)) history = new History(history, entry);

        hasSummary = reader.ReadBoolean();
        if (!hasSummary) return;
        for (int count = Number(); count > 0; count--) segments.Add((Number(), codec.ReadSummary(reader), []));
        for (int count = Number(); count > 0; count--)
        {
            int[] place = SummaryCodec.ReadAll(reader, Number);
            ClusterStates end = new(place[1], place[2], codec.ReadDiagram(reader)!);
            segments[place[0]].Explained[end] = SummaryCodec.ReadAll(reader, () => codec.ReadChain(reader));
        }
    }

    private IBelief? Believe()
    {
        if (!hasSummary) return Knowledge.Method.Solve(history!);
        History[] starts = history!.Since(0);
        Segment? closed = null;
        for (int index = 0; index < segments.Count - 1; index++)
        {
            (_, Summary start, Dictionary<ClusterStates, MarkChain?[]> explained) = segments[index];
            closed = new Segment(closed, start, starts[segments[index + 1].Offset - 1], layers: null);
            foreach ((ClusterStates end, MarkChain?[] ways) in explained) closed.Explained[end] = ways;
            if (segments.Count - 1 - index > Knowledge.Budget.Tuning.RecentSegments) closed.Retire();
        }
        try
        {
            return SummaryBelief.Resume(Knowledge.Summariser!, closed, segments[^1].Start, history);
        }
        catch (DiagramOverflowException)
        {
            return null;
        }
    }
}
