using CrProlog.Syntax;

namespace CrProlog.Diagnosing;

/// <summary>
/// One question that can be put to the user. Its outcomes are its values in order, and last that none of them holds. A
/// question with the answers yes and no has one value.
/// </summary>
/// <param name="Name">The atom, the name after <c>as</c>, or for a replacement the cr-rule's name.</param>
/// <param name="Cost">What it costs each time.</param>
/// <param name="Values">The signal of each value. At most one of them holds in an answer.</param>
/// <param name="Any">The signal that one of the values holds.</param>
/// <param name="Place">Its first directive.</param>
internal sealed record Measurement(Term Name, long Cost, int[] Values, int Any, Place Place)
{
    /// <summary>The chance of a wrong reading.</summary>
    public double Error { get; init; }

    /// <summary>For a replacement, the fault. Replacing a part tells whether it was faulty.</summary>
    public int? Fault { get; init; }

    public bool IsNoisy => Error > 0;

    /// <summary>Whether it was declared with <c>as</c>.</summary>
    public bool IsGauge => Any != Values[0];

    public IEnumerable<int> Signals => IsGauge ? Values.Append(Any) : Values;
}

/// <summary>All readings of one test that can be wrong, as the logarithm of their chance in each case.</summary>
/// <param name="Signal">What was tested.</param>
/// <param name="IfTrue">Where it holds in every answer set.</param>
/// <param name="IfFalse">Where it holds in none.</param>
/// <param name="IfOpen">Where the answer sets disagree.</param>
internal readonly record struct Readings(int Signal, double IfTrue, double IfFalse, double IfOpen)
{
    public static Readings Of(Measurement test, int yes, int no)
    {
        double right = Math.Log(1 - test.Error);
        double wrong = Math.Log(test.Error);
        return new Readings(test.Any, yes * right + no * wrong, yes * wrong + no * right, (yes + no) * Math.Log(0.5));
    }
}
