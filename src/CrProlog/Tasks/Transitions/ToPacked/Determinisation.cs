namespace CrProlog.Transitions;

/// <summary>
/// Splits an action with several outcomes into variants that each take one alternative of every choice law.
/// </summary>
internal static class Determinisation
{
    /// <summary>Whether the action has few enough combinations of alternatives for each to get a variant.</summary>
    public static bool IsComplete(GroundAction action, Tuning tuning) => Combinations(action.Choices) <= tuning.MostVariants;

    /// <summary>
    /// The laws of each variant. If there are too many combinations, laws with different conditions choose alike, since
    /// they seldom apply together. If there are still too many, only the combinations that differ from the first in one
    /// choice are given. Every effect is in some variant.
    /// </summary>
    public static List<Law[]> VariantsOf(GroundAction action, Tuning tuning)
    {
        List<ChoiceLaw> choices = IsComplete(action, tuning) ? action.Choices : Aligned(action.Choices);
        bool areFew = Combinations(choices) <= tuning.MostVariants;
        List<int[]> picks = [new int[choices.Count]];
        foreach ((int index, ChoiceLaw choice) in choices.Index())
        {
            foreach (int[] earlier in picks[..(areFew ? picks.Count : 1)])
            {
                for (int alternative = 1; alternative < choice.Alternatives.Length; alternative++)
                    picks.Add([.. earlier[..index], alternative, .. earlier[(index + 1)..]]);
            }
        }
        return picks.ConvertAll(Law[] (pick) =>
            [.. action.Laws, .. choices.SelectMany((choice, index) => choice.Alternatives[pick[index]])]);
    }

    private static double Combinations(List<ChoiceLaw> choices) =>
        choices.Aggregate(1.0, (product, choice) => product * choice.Alternatives.Length);

    /// <summary>Joins the first law of each condition into one law, the second of each into another, and so on.</summary>
    private static List<ChoiceLaw> Aligned(List<ChoiceLaw> choices)
    {
        static string ConditionOf(ChoiceLaw choice) =>
            string.Join(' ', choice.Laws.Take(1).SelectMany(law => law.Condition).Select(literal => literal.Index));
        static ChoiceLaw Together(IEnumerable<ChoiceLaw> alike) => new([.. Enumerable
            .Range(0, alike.Max(choice => choice.Alternatives.Length))
            .Select(pick => alike.SelectMany(choice => choice.Alternatives[pick % choice.Alternatives.Length]).ToArray())]);
        return [.. choices.GroupBy(ConditionOf).SelectMany(group => group.Index())
            .GroupBy(entry => entry.Index, entry => entry.Item).Select(Together)];
    }
}
