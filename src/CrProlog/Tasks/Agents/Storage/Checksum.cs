using System.Runtime.InteropServices;

namespace CrProlog.Agents;

/// <summary>
/// A hash that tells whether something has changed by accident (FNV-1a). It is the same in every process and release.
/// </summary>
internal readonly record struct Checksum(ulong Value)
{
    public static Checksum Empty => new(14695981039346656037);

    public Checksum With(ReadOnlySpan<byte> bytes)
    {
        ulong value = Value;
        foreach (byte next in bytes) value = (value ^ next) * 1099511628211;
        return new Checksum(value);
    }

    public Checksum With(string text) => With(MemoryMarshal.AsBytes(text.AsSpan()));

    public static Checksum Of(Action<BinaryWriter> write) => Empty.With(BytesOf(write));

    public static byte[] BytesOf(Action<BinaryWriter> write)
    {
        using MemoryStream bytes = new();
        using (BinaryWriter writer = new(bytes)) write(writer);
        return bytes.ToArray();
    }

    public override string ToString() => $"{Value:x16}";
}
