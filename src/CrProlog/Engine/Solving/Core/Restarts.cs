namespace CrProlog.Solving;

/// <summary>
/// Says when to restart. Focused mode restarts as soon as recent clauses are worse than usual, which suits proofs. Stable mode
/// follows the Luby sequence, which suits finding models. The two take turns of growing work.
/// </summary>
internal sealed class Restarts(SearchStyle style, Tuning tuning)
{
    private const int MinGap = 5, Postponement = 50;
    private const double Margin = 1.1;

    private readonly int unit = tuning.RestartUnit;
    private double recentGlue, usualGlue;
    private long conflicts, sinceRestart, firstTurnWork, turnStart, turnLength, turns;
    private int lubyIndex = 1, lubyFactor = 1;

    public bool IsStable { get; private set; } = style.StartsStable;

    /// <summary>The length of stable turns over that of focused ones.</summary>
    public double StableShare { get; set; } = style.StableShare;

    public bool IsDue => IsStable ? sinceRestart >= (long)unit * lubyFactor : sinceRestart >= MinGap && recentGlue > Margin * usualGlue;

    public void NoteConflict(int glue)
    {
        conflicts++;
        sinceRestart++;
        recentGlue += (glue - recentGlue) / Math.Min(conflicts, 32);
        usualGlue += (glue - usualGlue) / Math.Min(conflicts, 8192);
    }

    /// <summary>Holds the next restart back for a while.</summary>
    public void Postpone() => sinceRestart = -Postponement;

    public void NoteRestart()
    {
        sinceRestart = 0;
        if (IsStable) (lubyIndex, lubyFactor) = (lubyIndex & -lubyIndex) == lubyFactor ? (lubyIndex + 1, 1) : (lubyIndex, 2 * lubyFactor);
    }

    /// <summary>Changes mode if its turn is over, and says whether it did.</summary>
    public bool TrySwitch(long work)
    {
        long turnEnd = turnStart + (long)(turnLength * (IsStable ? StableShare : 1));
        if (turns == 0 ? conflicts < tuning.FirstModeTurn : work < turnEnd) return false;
        if (turns++ == 0) firstTurnWork = work;
        long round = 1 + turns / 2;
        (IsStable, lubyIndex, lubyFactor) = (!IsStable, 1, 1);
        (turnStart, turnLength) = (work, firstTurnWork * round * round);
        return true;
    }
}
