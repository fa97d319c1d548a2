using CrProlog.Diagrams;

namespace CrProlog.Agents;

/// <summary>
/// Writes and reads the parts of summaries. A diagram or a chain of marks is written out once, and after that by its
/// number, so one codec must see all the checkpoints of a series in order.
/// </summary>
internal sealed class SummaryCodec
{
    private readonly OrderedDictionary<FrozenDiagram, int> diagrams = [];
    private readonly OrderedDictionary<MarkChain, int> chains = [];

    public static void WriteAll<T>(BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (T item in items) write(item);
    }

    public static T[] ReadAll<T>(BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => read())];

    public void Write(BinaryWriter writer, Summary summary)
    {
        WriteAll(writer, summary.Values,
            value => writer.Write((byte)(value switch { false => 0, true => 1, null => 2 })));
        WriteAll(writer, summary.Factors, factor => Write(writer, factor));
        WriteAll(writer, summary.Clusters, writer.Write7BitEncodedInt);
        WriteAll(writer, summary.Costs, writer.Write7BitEncodedInt64);
    }

    public Summary ReadSummary(BinaryReader reader) => new(
        ReadAll(reader, () => reader.ReadByte() switch { 0 => false, 1 => true, _ => (bool?)null }),
        ReadAll(reader, () => ReadDiagram(reader)),
        ReadAll(reader, reader.Read7BitEncodedInt),
        ReadAll(reader, reader.Read7BitEncodedInt64));

    public void Write(BinaryWriter writer, FrozenDiagram? diagram)
    {
        bool isNew = diagram is not null && diagrams.TryAdd(diagram, diagrams.Count + 1);
        writer.Write7BitEncodedInt(diagram is null ? 0 : diagrams[diagram]);
        if (!isNew) return;
        writer.Write7BitEncodedInt(diagram!.Root);
        WriteAll(writer, diagram.Nodes, node =>
        {
            writer.Write7BitEncodedInt(node.Variable);
            writer.Write7BitEncodedInt(node.Low);
            writer.Write7BitEncodedInt(node.High);
            writer.Write7BitEncodedInt64(node.Tilt < 0 ? 2 * -node.Tilt - 1 : 2 * node.Tilt);
        });
    }

    public FrozenDiagram? ReadDiagram(BinaryReader reader)
    {
        static long Signed(long code) => long.IsOddInteger(code) ? -(code + 1) / 2 : code / 2;
        DiagramNode ReadNode() =>
            new(reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt(),
                Signed(reader.Read7BitEncodedInt64()));
        int number = reader.Read7BitEncodedInt();
        if (number > diagrams.Count)
            diagrams.Add(new FrozenDiagram(reader.Read7BitEncodedInt(), ReadAll(reader, ReadNode)), number);
        return number == 0 ? null : diagrams.GetAt(number - 1).Key;
    }

    /// <summary>Writes the number of the part that is known, and then the later links, the oldest first.</summary>
    public void Write(BinaryWriter writer, MarkChain? chain)
    {
        Stack<MarkChain> unknown = [];
        for (; chain is not null && !chains.ContainsKey(chain); chain = chain.Earlier) unknown.Push(chain);
        writer.Write7BitEncodedInt(chain is null ? 0 : chains[chain]);
        WriteAll(writer, unknown, link =>
        {
            chains.Add(link, chains.Count + 1);
            WriteAll(writer, link.Marks, mark =>
            {
                writer.Write7BitEncodedInt(mark.Step);
                writer.Write7BitEncodedInt(mark.Item);
            });
        });
    }

    public MarkChain? ReadChain(BinaryReader reader)
    {
        int number = reader.Read7BitEncodedInt();
        MarkChain? chain = number == 0 ? null : chains.GetAt(number - 1).Key;
        Mark ReadMark() => new(reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt());
        foreach (Mark[] marks in ReadAll(reader, () => ReadAll(reader, ReadMark)))
        {
            chain = new MarkChain(marks, chain);
            chains.Add(chain, chains.Count + 1);
        }
        return chain;
    }
}
