namespace CrProlog.Cli.Protocol;

/// <summary>
/// A queue between two threads. Unlike the framework's queues it sleeps at once when it is empty. They spin first,
/// which takes the processor from the client whose next line they wait for.
/// </summary>
internal sealed class Mailbox<T> where T : class
{
    private readonly Queue<T> items = [];
    private bool isClosed;

    public void Add(T item)
    {
        lock (items)
        {
            items.Enqueue(item);
            Monitor.PulseAll(items);
        }
    }

    /// <summary>Says that nothing more will be added.</summary>
    public void Close()
    {
        lock (items)
        {
            isClosed = true;
            Monitor.PulseAll(items);
        }
    }

    /// <summary>
    /// Waits for the next item. Null says that the mailbox is closed and empty, or the wait cancelled.
    /// </summary>
    public T? Take(CancellationToken cancellation)
    {
        using CancellationTokenRegistration onCancel = cancellation.Register(Wake);
        lock (items)
        {
            while (items.Count == 0 && !isClosed && !cancellation.IsCancellationRequested) Monitor.Wait(items);
            return items.Count == 0 || cancellation.IsCancellationRequested ? null : items.Dequeue();
        }
    }

    private void Wake()
    {
        lock (items) Monitor.PulseAll(items);
    }
}
