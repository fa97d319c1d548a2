using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>
/// Keeps the events that interfere in the order in which they were added, and leaves all others free. Every schedule
/// that obeys this order has the effect of the sequence. It is taken back like a stack.
/// </summary>
/// <param name="network">Gets the requirements.</param>
/// <param name="variableCount">One more than the highest variable of any touch.</param>
/// <param name="guardGap">
/// The ticks between an <c>over all</c> condition and an event that changes what it reads.
/// </param>
internal sealed class EventOrder(TimeNetwork network, int variableCount, int guardGap)
{
    private const int None = -1;

    // The touches of each variable form a list, from the latest back.
    private readonly int[] latest = [.. Enumerable.Repeat(None, variableCount)];
    private readonly Vec<(int Event, Touch Touch, bool IsFixed, int Earlier)> entries = new();

    public int Count => entries.Count;

    /// <summary>The ticks between two touches that interfere.</summary>
    public int GapBetween(TouchKind first, TouchKind second) =>
        first == TouchKind.Guards || second == TouchKind.Guards ? guardGap : 1;

    /// <summary>
    /// The ticks between two events; null if they are independent. Their touches are sorted by variable.
    /// </summary>
    public int? GapBetween(ReadOnlySpan<Touch> first, ReadOnlySpan<Touch> second)
    {
        int? gap = null;
        foreach (Touch touch in first)
        {
            while (second is [var passed, ..] && passed.Variable < touch.Variable) second = second[1..];
            for (int i = 0; i < second.Length && second[i].Variable == touch.Variable; i++)
            {
                if (Touch.Interfere(touch.Kind, second[i].Kind))
                    gap = Math.Max(gap ?? 0, GapBetween(touch.Kind, second[i].Kind));
            }
        }
        return gap;
    }

    /// <summary>
    /// Puts an event after all that it interferes with. Two events at fixed times are in order already.
    /// </summary>
    public bool TryAdd(int number, ReadOnlySpan<Touch> touches, bool isFixed)
    {
        foreach (Touch touch in touches)
        {
            if (!TryFollow(number, touch, isFixed)) return false;
        }
        foreach (Touch touch in touches)
        {
            entries.Add((number, touch, isFixed, latest[touch.Variable]));
            latest[touch.Variable] = entries.Count - 1;
        }
        return true;
    }

    public void TakeBack(int count)
    {
        while (entries.Count > count)
        {
            (_, Touch touch, _, int earlier) = entries.Pop();
            latest[touch.Variable] = earlier;
        }
    }

    /// <summary>Calls back with each touch so far and the time of its event.</summary>
    public void ForEachTouch(Action<Touch, long> visit)
    {
        foreach ((int number, Touch touch, _, _) in entries) visit(touch, network[number]);
    }

    private bool TryFollow(int number, Touch touch, bool isFixed)
    {
        TouchKind? followed = null;
        for (int entry = latest[touch.Variable]; entry != None; entry = entries[entry].Earlier)
        {
            (int other, Touch earlier, bool isOtherFixed, _) = entries[entry];
            bool isGuard = earlier.Kind == TouchKind.Guards;

            // This touch comes before one that is followed already, and so do all the earlier ones.
            if (followed is { } kind && !isGuard && Touch.Interfere(earlier.Kind, kind)) break;
            if (other == number || !Touch.Interfere(earlier.Kind, touch.Kind)) continue;
            if (!(isFixed && isOtherFixed) && !network.TryRequire(other, number, GapBetween(earlier.Kind, touch.Kind)))
                return false;
            if (!isGuard) followed ??= earlier.Kind;
        }
        return true;
    }
}
