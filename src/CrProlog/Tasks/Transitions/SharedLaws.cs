namespace CrProlog.Transitions;

/// <summary>
/// Makes each short condition, and each law that has one, only once. A task with a million actions has tens of millions
/// of those, but few different ones.
/// </summary>
internal sealed class SharedLaws
{
    private const int NoCondition = -1;

    private readonly List<FluentLiteral[]?> singles = [];
    private readonly Dictionary<(int Effect, int Condition), Law> laws = [];

    /// <summary>An array of the literals, which nobody may change.</summary>
    public FluentLiteral[] Condition(params ReadOnlySpan<FluentLiteral> literals)
    {
        if (literals is not [var only]) return literals.ToArray();
        while (singles.Count <= only.Index) singles.Add(null);
        return singles[only.Index] ??= [only];
    }

    public Law Law(FluentLiteral effect, FluentLiteral[] condition)
    {
        if (condition.Length > 1) return new Law(effect, condition);
        (int, int) key = (effect.Index, condition is [var only] ? only.Index : NoCondition);
        if (!laws.TryGetValue(key, out Law? law)) laws[key] = law = new Law(effect, Condition(condition));
        return law;
    }
}
