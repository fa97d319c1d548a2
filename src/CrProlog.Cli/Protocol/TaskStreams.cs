using System.Buffers;
using System.Text;
using System.Text.Json;
using CrProlog.Cli.Hosting;

namespace CrProlog.Cli.Protocol;

/// <summary>A task's standard input and output. It reads the client's <c>input</c> lines, and writes events.</summary>
internal sealed class TaskStream(Job job, Events events) : SequentialStream
{
    private readonly ArrayBufferWriter<byte> openLine = new();
    private ReadOnlyMemory<byte> unread;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (unread.IsEmpty)
        {
            if (job.Inputs.Take(CancellationToken.None) is not { } input) return 0;
            bool isText = input.Value.ValueKind == JsonValueKind.String;
            string line = isText ? input.Text("input") : input.Value.GetRawText();
            unread = Encoding.UTF8.GetBytes(line + "\n");
        }
        int length = Math.Min(count, unread.Length);
        unread.Span[..length].CopyTo(buffer.AsSpan(offset));
        unread = unread[length..];
        return length;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        int end = buffer.LastIndexOf((byte)'\n');
        if (end >= 0)
        {
            openLine.Write(buffer[..end]);
            EndLine();
        }
        openLine.Write(buffer[(end + 1)..]);
    }

    /// <summary>Sends a last line that has no line break.</summary>
    public void Finish()
    {
        if (openLine.WrittenCount > 0) EndLine();
    }

    private void EndLine()
    {
        events.Output(openLine.WrittenSpan);
        openLine.ResetWrittenCount();
    }
}

/// <summary>A task's standard error. Each line becomes an event.</summary>
internal sealed class TaskErrors(Events events) : TextWriter
{
    private readonly StringBuilder line = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value)
    {
        if (value != '\n')
        {
            line.Append(value);
            return;
        }
        string text = line.ToString().TrimEnd('\r');
        line.Clear();
        try
        {
            events.Message(text);
        }
        catch (IOException)
        {
            // The client is gone. The task's next output, or its exit, meets the same failure and ends the server.
        }
    }
}
