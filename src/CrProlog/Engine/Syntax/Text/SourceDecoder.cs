using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace CrProlog.Syntax;

/// <summary>
/// Turns the bytes of a program into text: by the byte-order mark, else UTF-16 by its zeros, else UTF-8, else
/// Windows-1252. The command decodes tables itself, since it warns of a guessed encoding there.
/// </summary>
internal static class SourceDecoder
{
    public static SourceText ReadFile(string path, IReadOnlyDictionary<string, string>? unsavedFiles = null)
    {
        try
        {
            string? text = unsavedFiles?.GetValueOrDefault(Path.GetFullPath(path));
            if (text is null && Directory.Exists(path)) throw Unreadable(path, "it is a folder");
            text ??= ReadText(path);
            return new SourceText(path, text) { Folder = Path.GetDirectoryName(path) ?? "", UnsavedFiles = unsavedFiles };
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, failure is FileNotFoundException or DirectoryNotFoundException
                ? "there is no such file" : failure.Message);
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes[4..]),
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(true, false).GetString(bytes[4..]),
        [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(bytes[2..]),
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(bytes[2..]),
        [0xEF, 0xBB, 0xBF, ..] => Decode8Bit(bytes[3..]),
        _ when HasZerosAt(1, bytes) => Encoding.Unicode.GetString(bytes),
        _ when HasZerosAt(0, bytes) => Encoding.BigEndianUnicode.GetString(bytes),
        _ => Decode8Bit(bytes),
    };

    // The bytes of a large file go back to the system at once, where an array would stay until a full collection.
    private static unsafe string ReadText(string path)
    {
        const int LargeFile = 1 << 18;
        if (new FileInfo(path) is not { Exists: true, Length: >= LargeFile and <= int.MaxValue } large)
            return Decode(File.ReadAllBytes(path));
        using FileStream file = large.OpenRead();
        void* memory = NativeMemory.Alloc((nuint)large.Length);
        try
        {
            Span<byte> bytes = new(memory, (int)large.Length);
            return Decode(bytes[..file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)]);
        }
        finally
        {
            NativeMemory.Free(memory);
        }
    }

    // A file that two editors touched can mix UTF-8 and Windows-1252, so each line decides for itself.
    private static string Decode8Bit(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes)) return Encoding.UTF8.GetString(bytes);
        Encoding windows = CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;
        StringBuilder text = new(bytes.Length);
        while (!bytes.IsEmpty)
        {
            int lineBreak = bytes.IndexOfAny((byte)'\n', (byte)'\r');
            ReadOnlySpan<byte> line = lineBreak < 0 ? bytes : bytes[..(lineBreak + 1)];
            text.Append((Utf8.IsValid(line) ? Encoding.UTF8 : windows).GetString(line));
            bytes = bytes[line.Length..];
        }
        return text.ToString();
    }

    private static bool HasZerosAt(int parity, ReadOnlySpan<byte> bytes)
    {
        int pairs = Math.Min(bytes.Length / 2, 512), lead = 0;
        for (int i = 0; i < pairs; i++) lead += (bytes[2 * i + parity] == 0 ? 1 : 0) - (bytes[2 * i + 1 - parity] == 0 ? 1 : 0);
        return bytes.Length % 2 == 0 && lead * 4 > pairs;
    }

    private static ProgramException Unreadable(string path, string reason) =>
        new([new Diagnostic(true, path, 0, 0, $"cannot read the file: {reason}", "") { Code = "unreadable-file" }]);
}
