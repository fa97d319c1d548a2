namespace CrProlog.Planning;

/// <summary>
/// Shortens a schedule by moving one step of its sequence to an earlier place, which lets it go before the steps that
/// it had to wait for. A move that only brings the actions' ends forward is kept too, as it may make room for the next.
/// </summary>
internal sealed class Reordering(BestSchedule best) : ISearch<int[]>
{
    private int[] source = [];
    private (double Badness, long Lateness) score;
    private int moved, place, failures;

    public int[] Result { get; private set; } = [];

    public SearchStatus Advance()
    {
        if (source != best.Steps) Adopt(best.Steps);
        int length = Result.Length;
        if (failures >= (long)length * (length - 1) / 2) return SearchStatus.Exhausted;

        failures++;
        if (--place < 0)
        {
            moved = moved % (length - 1) + 1;
            place = moved - 1;
        }
        int[] tried =
            [.. Result.AsSpan(0, place), Result[moved], .. Result.AsSpan(place..moved), .. Result.AsSpan(moved + 1)];
        if (ScoreOf(tried) is not { } other || other.CompareTo(score) >= 0) return SearchStatus.Working;

        bool isShorter = other.Badness < score.Badness;
        Result = tried;
        score = other;
        failures = 0;
        return isShorter ? SearchStatus.Found : SearchStatus.Working;
    }

    private void Adopt(int[] steps)
    {
        source = steps;
        Result = steps;
        score = ScoreOf(steps)!.Value;
        moved = Math.Min(moved, steps.Length - 1);
        place = 0;
        failures = 0;
    }

    private (double Badness, long Lateness)? ScoreOf(int[] steps) =>
        best.BadnessOf(steps) is { } badness ? (badness, best.Last.Actions.Sum(action => action.End)) : null;
}
