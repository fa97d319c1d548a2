using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>A place in a list of variables that moves on as they are assigned, and goes back with the trail.</summary>
internal sealed class TrailCursor(Trail trail)
{
    private readonly Vec<(int TrailCount, int Position)> earlier = new();

    public int Position { get; private set; }

    public void AdvanceTo(int position)
    {
        if (position > Position && (earlier.Count == 0 || earlier.Last.TrailCount != trail.Count)) earlier.Add((trail.Count, Position));
        Position = position;
    }

    /// <summary>For a list that has changed from this place on.</summary>
    public void RetreatTo(int position) => Position = Math.Min(Position, position);

    /// <summary>Called before the trail is cut to this many literals.</summary>
    public void Undo(int count)
    {
        while (earlier.Count > 0 && earlier.Last.TrailCount > count) RetreatTo(earlier.Pop().Position);
    }

    public void Reset()
    {
        earlier.Clear();
        Position = 0;
    }
}
