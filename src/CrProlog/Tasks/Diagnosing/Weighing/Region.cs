using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>
/// The views that have some faults and lack others, with what is known of the lightest diagnosis among them.
/// </summary>
internal sealed class Region(int[] present, int[] absent)
{
    /// <summary>The bound of a region that has no unknown diagnosis.</summary>
    public const long Empty = long.MaxValue;

    private readonly Dictionary<long, HashSet<int>> refuted = [];

    public int[] Present => present;

    public int[] Absent => absent;

    /// <summary>No unknown diagnosis in it is lighter.</summary>
    public long LowerBound { get; set; }

    /// <summary>The cores behind that bound, which hold for as long as the exclusions that they name.</summary>
    public ProvenBounds Proven { get; init; } = new();

    /// <summary>The solver's work on its bound in this question.</summary>
    public long Work { get; set; }

    /// <summary>
    /// The faults that draws at the present bound have failed with. A result seldom revives one, and never in the
    /// likeliest tier.
    /// </summary>
    public HashSet<int> Refuted()
    {
        refuted.TryAdd(LowerBound, []);
        return refuted[LowerBound];
    }

    /// <summary>Whether the diagnosis, or a superset of it, could lie here.</summary>
    public bool Admits(int[] support) => !support.AsSpan().ContainsAny(absent);
}
