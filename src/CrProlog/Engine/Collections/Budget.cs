using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace CrProlog.Collections;

/// <summary>Turns cancellation and the memory limit into exceptions. Every loop as long as the input ticks it.</summary>
internal sealed class Budget(Limits limits, CancellationToken cancellation)
{
    private int countdown;
    private long spent;
    private bool isUninterrupted;
    private MemoryAccount memory = new(limits);
    private Reading lastReading = Reading.Now();

    // Only a child has a parent, which then watches cancellation and memory for it.
    private Budget? parent;
    private long mostTicks = long.MaxValue;
    private long ticksPassedOn;

    public Limits Limits => limits;

    public Tuning Tuning => limits.Tuning;

    /// <summary>An object that serves many calls sets this to each call's token, which also opens that call's account of memory.</summary>
    public CancellationToken Cancellation
    {
        get;
        set => (field, memory, lastReading) = (value, new MemoryAccount(limits), Reading.Now());
    } = cancellation;

    /// <summary>The ticks so far, which are the same on every run.</summary>
    public long Work => spent - countdown;

    /// <summary>Called at each check, on the working thread.</summary>
    public Action? Heartbeat { get; set; }

    /// <summary>For a child whose bound is a limit that users meet: makes what it throws at that bound.</summary>
    public Func<LimitReachedException>? Overrun { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tick(int work = 1)
    {
        if ((countdown -= work) < 0) Check();
    }

    public void Check()
    {
        spent += (long)Tuning.TicksPerCheck - countdown;
        countdown = Tuning.TicksPerCheck;
        if (isUninterrupted) return;
        if (parent is not null)
        {
            CheckAsChild(parent);
            return;
        }
        Tuning.BeforeCheck?.Invoke();
        Cancellation.ThrowIfCancellationRequested();
        Heartbeat?.Invoke();
        ChargeAllocations();
        if (memory.IsOverdrawn()) throw LimitReachedException.Memory(limits);
    }

    /// <summary>
    /// A budget for a part of this one's work. Its ticks count here too. Once it has had more than the given ticks, its
    /// next check throws <see cref="OutOfWorkException"/>. This is the one way to bound a piece of work.
    /// </summary>
    public Budget Child(long mostTicks = long.MaxValue, Limits? ownLimits = null) =>
        new(ownLimits ?? limits, Cancellation) { parent = this, mostTicks = mostTicks, memory = memory };

    /// <summary>Runs work under a <see cref="Child"/>. Returns false if the work needed more ticks than that has.</summary>
    public bool TryWithin<T>(long mostTicks, Func<Budget, T> work, [MaybeNullWhen(false)] out T result)
    {
        Budget child = Child(mostTicks);
        try
        {
            result = work(child);
            return true;
        }
        catch (OutOfWorkException stop) when (stop.Budget == child)
        {
            result = default;
            return false;
        }
    }

    /// <summary>A budget for another thread of the same call.</summary>
    public Budget ForHelper() => new(limits, Cancellation) { memory = memory };

    /// <summary>Charges what this thread has allocated since it was last charged. Call it before the host gets the thread back.</summary>
    public void ChargeAllocations()
    {
        if (parent is not null)
        {
            parent.ChargeAllocations();
            return;
        }
        var now = Reading.Now();
        if (now.Thread == lastReading.Thread) memory.Charge(now.Allocated - lastReading.Allocated);
        lastReading = now;
    }

    /// <summary>Goes on with the work on this thread. What the host has allocated on it meanwhile is not charged.</summary>
    public void Resume()
    {
        lastReading = Reading.Now();
        parent?.Resume();
    }

    /// <summary>Runs a short piece of work that must not be left half done. It neither sees a cancellation nor reaches a limit.</summary>
    public void Uninterrupted(Action work)
    {
        isUninterrupted = true;
        try
        {
            work();
        }
        finally
        {
            isUninterrupted = false;
        }
    }

    /// <summary>
    /// Runs work that recurses over syntax trees. The parser bounds their depth, and this stack is sized for that bound,
    /// whatever the caller's thread has left.
    /// </summary>
    public T OnDeepStack<T>(Func<T> work)
    {
        // A browser has one thread, so its host must lower the bound instead.
        if (OperatingSystem.IsBrowser() || !Tuning.NeedsDeepStack) return work();
        const int BytesPerLevel = 2048;
        T? result = default;
        System.Runtime.ExceptionServices.ExceptionDispatchInfo? failure = null;
        Thread thread = new(Run, (int)Math.Min(int.MaxValue, (4L << 20) + (long)BytesPerLevel * limits.MaxDepth)) { IsBackground = true };
        ChargeAllocations();
        Start(thread);
        thread.Join();
        Resume();
        failure?.Throw();
        return result!;

        void Run()
        {
            try
            {
                Resume();
                result = work();
                ChargeAllocations();
            }
            catch (Exception exception)
            {
                failure = System.Runtime.ExceptionServices.ExceptionDispatchInfo.Capture(
                    exception is OutOfMemoryException ? LimitReachedException.OutOfMemory() : exception);
            }
        }
    }

    private void CheckAsChild(Budget parent)
    {
        parent.spent += Work - ticksPassedOn;
        ticksPassedOn = Work;
        parent.Check();
        Heartbeat?.Invoke();
        if (Work > mostTicks) throw Overrun is null ? new OutOfWorkException(this) : Overrun();
    }

    private static void Start(Thread thread)
    {
        try
        {
            thread.Start();
        }
        catch (OutOfMemoryException)
        {
            throw LimitReachedException.OutOfMemory();
        }
    }

    /// <summary>How many bytes a thread has allocated since it started.</summary>
    private readonly record struct Reading(int Thread, long Allocated)
    {
        public static Reading Now() => new(Environment.CurrentManagedThreadId, GC.GetAllocatedBytesForCurrentThread());
    }
}
