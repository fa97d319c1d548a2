using CrProlog.Collections;

namespace CrProlog.Transitions;

/// <summary>
/// Says which tests an operator can help to make true or false, by the direction in which it moves their quantities.
/// The analyses that read only literals take these for effects, and so err towards "may".
/// </summary>
internal sealed class Influences
{
    private readonly NumberSystem numbers;
    private readonly Budget budget;
    private readonly Dictionary<Quantity, double>?[] slopes;

    // For each quantity: the ways in which it is moved, other than by assigning a constant.
    private readonly Trend[] drifts;
    private readonly double[] scratch;

    // Laws without a condition are shared, since there is one for each pair of an operator and a test.
    private readonly Law?[] plainLaws;

    private Influences(NumberSystem numbers, PackedAction[] operators, Budget budget)
    {
        this.numbers = numbers;
        this.budget = budget;
        slopes = Array.ConvertAll(numbers.Tests, test => test?.Expression.Slopes());
        scratch = [.. numbers.Start];
        plainLaws = new Law?[2 * numbers.Tests.Length];
        drifts = new Trend[numbers.Start.Length];
        foreach (NumericLaw law in operators.SelectMany(one => one.Updates))
        {
            if (law is not { IsAssignment: true, Amount: NumericConstant }) drifts[law.Target.Index] |= TrendOf(law);
        }
    }

    [Flags]
    private enum Trend { None = 0, Up = 1, Down = 2, Both = Up | Down }

    public static PackedAction[] AddTo(PackedAction[] operators, NumberSystem numbers, Budget budget)
    {
        Influences influences = new(numbers, operators, budget);
        return Array.ConvertAll(operators, one => one with { Influences = [.. one.Updates.SelectMany(influences.Of)] });
    }

    private static Trend TrendOf(NumericLaw law) =>
        law is { IsAssignment: false, Amount: NumericConstant step } ? Times(Trend.Up, step.Value) : Trend.Both;

    private static Trend Times(Trend trend, double factor) => (trend, factor) switch
    {
        (_, 0) => Trend.None,
        (Trend.Up, < 0) => Trend.Down,
        (Trend.Down, < 0) => Trend.Up,
        _ => trend,
    };

    private List<Law> Of(NumericLaw law)
    {
        List<Law> laws = [];
        foreach (int fluent in numbers.Readers[law.Target.Index])
        {
            budget.Tick();
            Trend trend = TrendOfTest(fluent, law);
            if ((trend & Trend.Up) != 0) laws.Add(LawFor(new Fluent(fluent).Positive, law.Condition));
            if ((trend & Trend.Down) != 0) laws.Add(LawFor(new Fluent(fluent).Negative, law.Condition));
        }
        return laws;
    }

    /// <summary>
    /// Up is towards true. Any change counts for a test that only asks for a value, as its reader uses that value.
    /// </summary>
    private Trend TrendOfTest(int fluent, NumericLaw law)
    {
        NumericTest test = numbers.Tests[fluent]!;
        if (test.Relation == NumericRelation.HasValue || slopes[fluent] is not { } slopeOf) return Trend.Both;
        double slope = slopeOf[law.Target];
        if (law is not { IsAssignment: true, Amount: NumericConstant assigned } || slopeOf.Count > 1)
            return law.IsAssignment ? Trend.Both : Times(TrendOf(law), slope);

        // A constant settles the test for now, but other changes may then carry it to the other side.
        scratch[law.Target.Index] = assigned.Value;
        return (test.HoldsIn(scratch) ? Trend.Up : Trend.Down) | Times(drifts[law.Target.Index], slope);
    }

    private Law LawFor(FluentLiteral effect, FluentLiteral[] condition) =>
        condition is [] ? plainLaws[effect.Index] ??= new Law(effect, []) : new Law(effect, condition);
}
