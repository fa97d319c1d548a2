using CrProlog.Collections;

namespace CrProlog.Planning;

/// <summary>
/// A simple temporal network that grows and is taken back like a stack. Each event has the earliest time that all the
/// requirements so far allow. After a call has returned false, the network must be taken back to an earlier mark.
/// </summary>
internal sealed class TimeNetwork
{
    public const long NoLimit = long.MaxValue;

    private const int NoLink = -1;

    private readonly Vec<(long Earliest, long Latest, int FirstLink)> events = new();
    private readonly Vec<(int From, int To, long Gap, int Next)> links = new();
    private readonly Vec<(int Event, long Earliest, long Latest)> trail = new();
    private readonly Queue<int> delayed = [];

    public int Count => events.Count;

    /// <summary>The links followed so far, as a measure of work.</summary>
    public long Work { get; private set; }

    public Mark Now => new(events.Count, links.Count, trail.Count);

    public long this[int number] => events[number].Earliest;

    public int Add(long earliest = 0, long latest = NoLimit)
    {
        events.Add((earliest, latest, NoLink));
        return events.Count - 1;
    }

    /// <summary>
    /// Requires one event to come at least a gap after another. A negative gap lets it come that much before.
    /// </summary>
    public bool TryRequire(int from, int to, long gap)
    {
        Work++;
        links.Add((from, to, gap, events[from].FirstLink));
        events[from].FirstLink = links.Count - 1;
        return TryDelay(to, this[from] + gap, cause: from);
    }

    public bool TryDelay(int number, long earliest) => TryDelay(number, earliest, cause: -1);

    public bool TryLimit(int number, long latest)
    {
        if (latest >= events[number].Latest) return true;
        trail.Add((number, this[number], events[number].Latest));
        events[number].Latest = latest;
        return this[number] <= latest;
    }

    public void TakeBack(Mark mark)
    {
        while (trail.Count > mark.Trail)
        {
            (int number, long earliest, long latest) = trail.Pop();
            events[number].Earliest = earliest;
            events[number].Latest = latest;
        }
        while (links.Count > mark.Links)
        {
            (int from, _, _, int next) = links.Pop();
            events[from].FirstLink = next;
        }
        events.Truncate(mark.Events);
    }

    /// <summary>
    /// A delay that comes back to its cause would go round for ever, so the requirements contradict each other.
    /// </summary>
    private bool TryDelay(int number, long earliest, int cause)
    {
        delayed.Clear();
        if (!TryRaise(number, earliest, cause)) return false;
        while (delayed.TryDequeue(out int from))
        {
            for (int link = events[from].FirstLink; link != NoLink; link = links[link].Next)
            {
                Work++;
                if (!TryRaise(links[link].To, this[from] + links[link].Gap, cause)) return false;
            }
        }
        return true;
    }

    private bool TryRaise(int number, long earliest, int cause)
    {
        if (earliest <= this[number]) return true;
        if (number == cause || earliest > events[number].Latest) return false;
        trail.Add((number, this[number], events[number].Latest));
        events[number].Earliest = earliest;
        delayed.Enqueue(number);
        return true;
    }

    public readonly record struct Mark(int Events, int Links, int Trail);
}
