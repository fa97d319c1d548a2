using System.Text;

namespace CrProlog.Cli.Protocol;

/// <summary>A request, with the later lines that belong to it.</summary>
/// <param name="Request">What to do.</param>
/// <param name="Stop">Cancelled by the first <c>stop</c> that comes after the request.</param>
internal sealed record Job(Request Request, CancellationToken Stop)
{
    public Mailbox<Request> Inputs { get; } = new();

    public Mailbox<Request> Demands { get; } = new();

    public Mailbox<Request> Returns { get; } = new();

    /// <summary>Ends every wait for the client, which has gone on to another request or closed the input.</summary>
    public void Close()
    {
        Inputs.Close();
        Demands.Close();
        Returns.Close();
    }
}

/// <summary>
/// Reads the client's lines on a thread of its own, so that a <c>stop</c> is seen while a task works.
/// </summary>
internal sealed class Inbox : IDisposable
{
    private const string ByteOrderMark = "\u00EF\u00BB\u00BF";

    private readonly Mailbox<Job> jobs = new();
    private readonly StreamReader lines;
    private Job? latest;

    // A source without a timer or a link holds nothing that needs disposing, so an old one is simply dropped.
    private CancellationTokenSource stop = new();

    public Inbox(Stream input)
    {
        // Latin-1 keeps each byte as it is, so bad UTF-8 is refused with its line and not silently replaced.
        lines = new StreamReader(input, Encoding.Latin1, detectEncodingFromByteOrderMarks: false,
            bufferSize: 1 << 16, leaveOpen: true);
        new Thread(ReadAll) { IsBackground = true }.Start();
    }

    /// <summary>The next job, or null at the end of the input or after a cancellation.</summary>
    public Job? Next(CancellationToken cancellation) => jobs.Take(cancellation);

    public void Dispose() => lines.Dispose();

    private void ReadAll()
    {
        try
        {
            while (lines.ReadLine() is { } line)
            {
                if (line.StartsWith(ByteOrderMark, StringComparison.Ordinal)) line = line[ByteOrderMark.Length..];
                if (!string.IsNullOrWhiteSpace(line)) Route(Request.Read(Encoding.Latin1.GetBytes(line)));
            }
        }
        catch (Exception failure) when (failure is IOException or ObjectDisposedException)
        {
            // An input that fails has ended.
        }
        latest?.Close();
        jobs.Close();
    }

    // A line for a task that has ended meanwhile is never taken, and is dropped with that task's job.
    private void Route(Request request)
    {
        switch (request.Kind)
        {
            case "input":
                latest?.Inputs.Add(request);
                return;
            case "more":
                latest?.Demands.Add(request);
                return;
            case "return" or "error":
                latest?.Returns.Add(request);
                return;
            case "stop":
                stop.Cancel();
                stop = new CancellationTokenSource();
                break;
        }
        latest?.Close();
        latest = new Job(request, stop.Token);
        jobs.Add(latest);
    }
}
