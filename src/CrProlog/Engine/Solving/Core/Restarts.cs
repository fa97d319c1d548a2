namespace CrProlog.Solving;

internal enum SearchMode
{
    /// <summary>Restarts as soon as recent clauses are worse than usual, which suits proofs.</summary>
    Focused,

    /// <summary>Restarts by the Luby sequence and follows target phases, which suits finding models.</summary>
    Stable,

    /// <summary>Decides in the <see cref="ForwardOrder"/>, which suits long plans through few states.</summary>
    Forward,
}

/// <summary>Says when to restart, and gives the modes turns of growing work.</summary>
internal sealed class Restarts(SearchStyle style, Tuning tuning)
{
    private const int MinGap = 5, ForwardGap = 25, Postponement = 50;
    private const double Margin = 1.1;

    private readonly int unit = tuning.RestartUnit;
    private double recentGlue, usualGlue;
    private long conflicts, sinceRestart, firstTurnWork, turnStart;
    private int lubyIndex = 1, lubyFactor = 1;

    public SearchMode Mode { get; private set; } = style.FirstMode;

    /// <summary>How many focused and stable turns have begun after the first.</summary>
    public int Turns { get; private set; }

    /// <summary>The length of stable turns over that of focused ones.</summary>
    public double StableShare { get; set; } = style.StableShare;

    public bool IsDue => Mode switch
    {
        SearchMode.Focused => sinceRestart >= MinGap && recentGlue > Margin * usualGlue,
        SearchMode.Stable => sinceRestart >= (long)unit * lubyFactor,
        _ => sinceRestart >= Math.Min(ForwardGap, unit),
    };

    public void NoteConflict(int glue)
    {
        sinceRestart++;
        if (Mode == SearchMode.Forward) return;
        conflicts++;
        recentGlue += (glue - recentGlue) / Math.Min(conflicts, 32);
        usualGlue += (glue - usualGlue) / Math.Min(conflicts, 8192);
    }

    /// <summary>Holds the next restart back for a while.</summary>
    public void Postpone() => sinceRestart = -Postponement;

    public void NoteRestart()
    {
        sinceRestart = 0;
        (lubyIndex, lubyFactor) = (lubyIndex & -lubyIndex) == lubyFactor ? (lubyIndex + 1, 1) : (lubyIndex, 2 * lubyFactor);
    }

    public bool IsTurnOver(long work)
    {
        if (firstTurnWork == 0) return conflicts >= tuning.FirstModeTurn;
        double round = 1 + Turns / 2, share = Mode == SearchMode.Stable ? StableShare : 1;
        return work - turnStart >= firstTurnWork * round * round * share;
    }

    public void BeginTurn(SearchMode mode, long work)
    {
        if (firstTurnWork == 0) firstTurnWork = work;
        if (mode != SearchMode.Forward) Turns++;
        (Mode, turnStart, lubyIndex, lubyFactor) = (mode, work, 1, 1);
    }
}
