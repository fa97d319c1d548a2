namespace CrProlog.Transitions;

/// <summary>
/// Splits an action with several outcomes into variants that each take one alternative of every choice law.
/// </summary>
internal static class Determinisation
{
    /// <summary>Whether the action has few enough combinations of alternatives for each to get a variant.</summary>
    public static bool IsComplete(GroundAction action, Tuning tuning) =>
        action.Choices.Aggregate(1.0, (product, choice) => product * choice.Alternatives.Length) <= tuning.MostVariants;

    /// <summary>
    /// The laws of each variant. If there are too many combinations, only those that differ from the first in one law
    /// are given. Every effect is then still in some variant.
    /// </summary>
    public static List<Law[]> VariantsOf(GroundAction action, Tuning tuning)
    {
        List<int[]> picks = [new int[action.Choices.Count]];
        bool isComplete = IsComplete(action, tuning);
        foreach ((int index, ChoiceLaw choice) in action.Choices.Index())
        {
            foreach (int[] earlier in picks[..(isComplete ? picks.Count : 1)])
            {
                for (int alternative = 1; alternative < choice.Alternatives.Length; alternative++)
                    picks.Add([.. earlier[..index], alternative, .. earlier[(index + 1)..]]);
            }
        }
        return picks.ConvertAll(pick => LawsOf(action, pick));
    }

    private static Law[] LawsOf(GroundAction action, int[] pick) =>
        [.. action.Laws, .. action.Choices.SelectMany((choice, index) => choice.Alternatives[pick[index]])];
}
