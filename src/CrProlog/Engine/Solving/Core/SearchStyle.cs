namespace CrProlog.Solving;

/// <summary>What sets the threads of a race apart.</summary>
/// <param name="FirstMode">The mode of its first turn.</param>
/// <param name="StableShare">The length of its stable turns over that of its focused ones.</param>
/// <param name="BumpsReasons">Whether the variables just behind a conflict gain activity too.</param>
/// <param name="StableDecay">How slowly activities fade in stable mode.</param>
internal sealed record SearchStyle(SearchMode FirstMode, double StableShare, bool BumpsReasons, float StableDecay)
{
    public static SearchStyle Of(int worker) => (worker % 4) switch
    {
        0 => new(SearchMode.Stable, StableShare: 1, BumpsReasons: true, StableDecay: 0.95f),
        1 => new(SearchMode.Focused, StableShare: 0.25, BumpsReasons: false, StableDecay: 0.92f),
        2 => new(SearchMode.Stable, StableShare: 8, BumpsReasons: false, StableDecay: 0.98f),
        _ => new(SearchMode.Focused, StableShare: 0.5, BumpsReasons: true, StableDecay: 0.85f),
    };
}
