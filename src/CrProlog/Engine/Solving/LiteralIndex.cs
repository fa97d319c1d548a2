namespace CrProlog.Solving;

/// <summary>Finds a literal's place in a list of distinct ones.</summary>
internal sealed class LiteralIndex
{
    // By literal: its place plus one.
    private readonly int[] numbers;

    public LiteralIndex(Lit[] literals)
    {
        numbers = new int[literals.Length == 0 ? 0 : literals.Max(literal => literal.Code) + 1];
        for (int place = 0; place < literals.Length; place++) numbers[literals[place].Code] = place + 1;
    }

    /// <summary>-1 if it is not in the list.</summary>
    public int this[Lit literal] => literal.Code < numbers.Length ? numbers[literal.Code] - 1 : -1;
}
