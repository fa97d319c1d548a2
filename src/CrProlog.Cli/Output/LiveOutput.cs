using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace CrProlog.Cli.Output;

internal sealed class TermTooLongException(long longest)
    : Exception($"memory ran out while printing: the text of one term is longer than {longest >> 20} MB");

/// <summary>
/// Standard output, as UTF-8. A result is written to <see cref="Buffer"/> and then committed. The first few go out at once; after
/// that they are gathered, but never held back for more than a moment. A result that is too long for the limits is cut short with
/// <c>...</c>, so that its writer can still close it properly, and committing it then stops the run.
/// </summary>
internal sealed class LiveOutput(Terminal terminal, ProgressLine progress, CancellationToken stop) : IDisposable
{
    private const int ImmediateCommits = 16, Batch = 1 << 16, ScreenBatch = 1 << 24, LongestTerm = 1 << 30;

    // What was found is printed even after the run is stopped, as long as that takes about a second.
    private const long MostBytesAfterStop = 1 << 28;
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(50);

    private readonly Lock gate = new();
    private readonly ArrayBufferWriter<byte> committed = new();
    private byte[] scratch = new byte[256];
    private Timer? timer;
    private int commits;
    private long bytesAfterStop;
    private Exception? cut;

    public ArrayBufferWriter<byte> Buffer { get; } = new();

    /// <summary>The memory limit, which the text of each term must fit in.</summary>
    public long MaxMemory { get; set; } = long.MaxValue;

    /// <summary>How often bytes have gone out.</summary>
    public long Writes { get; private set; }

    private static ReadOnlySpan<byte> Ellipsis => "..."u8;

    public void Write(ReadOnlySpan<byte> text) => Buffer.Write(text);

    public void Write(string text) => Encoding.UTF8.GetBytes(text, Buffer);

    public void WriteLine(string text = "") => Write(text + "\n");

    public void Write(IReadOnlyList<Term> terms, ReadOnlySpan<byte> separator)
    {
        for (int i = 0; i < terms.Count; i++)
        {
            if (i > 0) Write(separator);
            ReadOnlySpan<byte> text = Format(terms[i]);
            if (text.Length > Batch) WriteLong(text);
            else Write(text);
            if (MustSpill(0)) Flush();
            if (cut is not null) return;
        }
    }

    /// <summary>The text of a term; valid until the next call.</summary>
    public ReadOnlySpan<byte> Format(Term term)
    {
        while (!IsCut())
        {
            if (term.TryFormat(scratch, out int length)) return scratch.AsSpan(0, length);
            Enlarge();
        }
        return Ellipsis;
    }

    public Utf8JsonWriter Json(bool indented = true) =>
        new(Buffer, new JsonWriterOptions
        {
            Indented = indented && terminal.Client is null,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            SkipValidation = true
        });

    public void WriteArray(Utf8JsonWriter json, string name, IReadOnlyList<Term> terms)
    {
        json.WriteStartArray(name);
        for (int i = 0; i < terms.Count; i++)
        {
            ReadOnlySpan<byte> text = Format(terms[i]);
            if (text.Length > Batch) WriteLong(json, text);
            else json.WriteStringValue(text);
            if (cut is not null) break;
            if (!MustSpill(json.BytesPending)) continue;
            json.Flush();
            Flush();
        }
        json.WriteEndArray();
    }

    /// <summary>Throws what made it cut a result short, once.</summary>
    public void ThrowIfCut()
    {
        if (cut is not { } cause) return;
        cut = null;
        throw cause;
    }

    public void Commit()
    {
        ThrowIfCut();
        if (++commits <= ImmediateCommits || Buffer.WrittenCount + committed.WrittenCount > Batch)
        {
            Flush();
            return;
        }
        lock (gate) committed.Write(Buffer.WrittenSpan);
        Buffer.ResetWrittenCount();
        timer ??= new Timer(_ => DrainQuietly(), null, Moment, Moment);
    }

    public void Flush()
    {
        lock (gate)
        {
            if (stop.IsCancellationRequested) bytesAfterStop += Buffer.WrittenCount;
            Drain(committed);
            Drain(Buffer);
        }
    }

    /// <summary>For another thread: sends out what is committed, unless writing has gone on since that count, or goes on now.</summary>
    public bool TryEnd(long writes)
    {
        if (!gate.TryEnter()) return false;
        bool isIdle = Writes == writes;
        if (isIdle) DrainQuietly();
        gate.Exit();
        return isIdle;
    }

    public void Dispose() => timer?.Dispose();

    // A large result goes out in pieces. A screen gets few, since the progress line could land between two.
    private bool MustSpill(int pending) => Buffer.WrittenCount + pending > (terminal.OutputIsScreen ? ScreenBatch : Batch);

    private bool IsCut()
    {
        if (bytesAfterStop > MostBytesAfterStop) cut ??= new OperationCanceledException(stop);
        return cut is not null;
    }

    private void Enlarge()
    {
        long longest = Math.Min(MaxMemory / 2, LongestTerm);
        if (scratch.Length >= longest) cut = new TermTooLongException(longest);
        else scratch = GC.AllocateUninitializedArray<byte>((int)Math.Min(4L * scratch.Length, longest));
        if (stop.IsCancellationRequested) bytesAfterStop += scratch.Length;
    }

    private void WriteLong(ReadOnlySpan<byte> text)
    {
        while (!text.IsEmpty)
        {
            Write(TakePiece(ref text));
            if (MustSpill(0)) Flush();
        }
    }

    private void WriteLong(Utf8JsonWriter json, ReadOnlySpan<byte> text)
    {
        while (!text.IsEmpty)
        {
            ReadOnlySpan<byte> piece = TakePiece(ref text);
            json.WriteStringValueSegment(piece, isFinalSegment: text.IsEmpty);
            json.Flush();
            if (MustSpill(0)) Flush();
        }
    }

    private ReadOnlySpan<byte> TakePiece(scoped ref ReadOnlySpan<byte> text)
    {
        if (IsCut()) text = Ellipsis;
        ReadOnlySpan<byte> piece = text[..Math.Min(text.Length, Batch)];
        text = text[piece.Length..];
        return piece;
    }

    private void Drain(ArrayBufferWriter<byte> bytes)
    {
        if (bytes.WrittenCount == 0) return;
        progress.Interject(() => terminal.Output.Write(bytes.WrittenSpan));
        Writes++;
        bytes.ResetWrittenCount();
    }

    private void DrainQuietly()
    {
        try
        {
            lock (gate) Drain(committed);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The bytes stay, so the working thread meets the same failure and reports it.
        }
    }
}
