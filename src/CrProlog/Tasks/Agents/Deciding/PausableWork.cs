using System.Diagnostics;
using System.Runtime.ExceptionServices;
using CrProlog.Collections;

namespace CrProlog.Agents;

/// <summary>
/// Work that stops at a deadline, and later goes on from where it was. It has a thread of its own, which runs only
/// while its owner waits, so the two never touch anything at once. Work that nobody comes back to ends by itself. Where
/// there are no threads, it starts again each time.
/// </summary>
internal sealed class PausableWork(Budget budget, Func<object> work)
{
    private const int StackBytes = 16 << 20;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly object gate = new();
    private Phase phase = Phase.New;
    private long deadline;
    private object? result;
    private ExceptionDispatchInfo? failure;

    private enum Phase { New, Running, Paused, Ending, Done }

    /// <summary>The result, or null if the deadline came first. What the work throws is thrown here.</summary>
    /// <param name="timestamp">The deadline, by <see cref="Stopwatch"/>.</param>
    public object? RunUntil(long timestamp)
    {
        deadline = timestamp;
        if (OperatingSystem.IsBrowser()) Run(() => throw new AbandonedException());
        else Resume();
        failure?.Throw();
        return result;
    }

    /// <summary>Returns once the work has ended.</summary>
    public void Abandon()
    {
        lock (gate)
        {
            if (phase == Phase.Paused) Enter(Phase.Ending);
            while (phase == Phase.Ending) Monitor.Wait(gate);
        }
    }

    private void Resume()
    {
        lock (gate)
        {
            while (phase == Phase.Ending) Monitor.Wait(gate);
            if (phase == Phase.New) new Thread(() => Run(Pause), StackBytes) { IsBackground = true }.Start();
            Enter(Phase.Running);
            while (phase == Phase.Running) Monitor.Wait(gate);
        }
    }

    private void Run(Action atDeadline)
    {
        budget.Heartbeat = () =>
        {
            if (Stopwatch.GetTimestamp() >= deadline) atDeadline();
        };
        try
        {
            result = work();
        }
        catch (Exception thrown)
        {
            if (thrown is not AbandonedException) failure = ExceptionDispatchInfo.Capture(thrown);
        }
        budget.Heartbeat = null;
        lock (gate) Enter(result is null && failure is null ? Phase.New : Phase.Done);
    }

    private void Pause()
    {
        lock (gate)
        {
            Enter(Phase.Paused);
            while (phase == Phase.Paused)
            {
                if (!Monitor.Wait(gate, Patience) && phase == Phase.Paused) phase = Phase.Ending;
            }
            if (phase == Phase.Ending) throw new AbandonedException();
        }
    }

    private void Enter(Phase next)
    {
        phase = next;
        Monitor.PulseAll(gate);
    }

    private sealed class AbandonedException : Exception;
}
