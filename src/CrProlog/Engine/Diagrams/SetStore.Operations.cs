namespace CrProlog.Diagrams;

// Each operation splits on the least variable of its operands. Its results go into a cache that may forget them.
internal sealed partial class SetStore
{
    private enum Operator { None, And, Or, Not, Exists, Upward, Minimal, Outside, OfSize }

    public int And(int first, int second)
    {
        if (first > second) (first, second) = (second, first);
        if (first == False) return False;
        if (first == True || first == second) return second;
        if (Recall(Operator.And, first, second, out int known)) return known;
        (SetNode a, SetNode b) = Split(first, second);
        return Remember(Operator.And, first, second, Branch(a.Variable, And(a.Low, b.Low), And(a.High, b.High)));
    }

    public int Or(int first, int second)
    {
        if (first > second) (first, second) = (second, first);
        if (first == True) return True;
        if (first == False || first == second) return second;
        if (Recall(Operator.Or, first, second, out int known)) return known;
        (SetNode a, SetNode b) = Split(first, second);
        return Remember(Operator.Or, first, second, Branch(a.Variable, Or(a.Low, b.Low), Or(a.High, b.High)));
    }

    public int Not(int function)
    {
        if (function <= True) return True - function;
        if (Recall(Operator.Not, function, 0, out int known)) return known;
        SetNode test = nodes[function];
        return Remember(Operator.Not, function, 0, Branch(test.Variable, Not(test.Low), Not(test.High)));
    }

    public int Implies(int premise, int conclusion) => Or(Not(premise), conclusion);

    public int Agree(int first, int second) => And(Implies(first, second), Implies(second, first));

    public int All(IEnumerable<int> functions) => BottomUp(functions).Aggregate(True, And);

    public int Any(IEnumerable<int> functions) => BottomUp(functions).Aggregate(False, Or);

    /// <summary>The function that holds where the weights of the true terms reach the bound.</summary>
    public int AtLeast(long bound, IEnumerable<(int Function, long Weight)> terms)
    {
        (int Function, long Weight)[] sum = [.. terms.OrderBy(term => nodes[term.Function].Variable)];
        var weightFrom = new Int128[sum.Length + 1];
        for (int i = sum.Length - 1; i >= 0; i--) weightFrom[i] = weightFrom[i + 1] + sum[i].Weight;
        Dictionary<(int, long), int> known = [];
        return Reaches(0, bound);

        int Reaches(int index, long missing)
        {
            if (missing <= 0) return True;
            if (weightFrom[index] < missing) return False;
            if (known.TryGetValue((index, missing), out int result)) return result;
            Spend();
            int withTerm = And(sum[index].Function, Reaches(index + 1, missing - sum[index].Weight));
            return known[(index, missing)] = Or(withTerm, Reaches(index + 1, missing));
        }
    }

    /// <summary>The given variables as one function, which is how <see cref="Exists"/> takes them.</summary>
    public int Cube(IEnumerable<int> variables) => All(variables.Select(Variable));

    /// <summary>The function that holds where some values of the cube's variables make the given one hold.</summary>
    public int Exists(int cube, int function)
    {
        if (function <= True) return function;
        SetNode test = nodes[function];
        while (nodes[cube].Variable < test.Variable) cube = nodes[cube].High;
        if (cube == True) return function;
        if (Recall(Operator.Exists, cube, function, out int known)) return known;
        int low = Exists(cube, test.Low);
        int high = Exists(cube, test.High);
        int result = nodes[cube].Variable == test.Variable ? Or(low, high) : Branch(test.Variable, low, high);
        return Remember(Operator.Exists, cube, function, result);
    }

    /// <summary>
    /// The monotone function that holds for each set of variables with a subset for which this one holds.
    /// </summary>
    public int Upward(int function)
    {
        if (function <= True) return function;
        if (Recall(Operator.Upward, function, 0, out int known)) return known;
        SetNode test = nodes[function];
        int low = Upward(test.Low);
        return Remember(Operator.Upward, function, 0, Branch(test.Variable, low, Or(low, Upward(test.High))));
    }

    /// <summary>The family of the minimal sets for which a monotone function holds (Rauzy, 1993).</summary>
    public int Minimal(int monotone)
    {
        if (monotone <= True) return monotone;
        if (Recall(Operator.Minimal, monotone, 0, out int known)) return known;
        SetNode test = nodes[monotone];
        int needingVariable = Outside(Minimal(test.High), test.Low);
        return Remember(Operator.Minimal, monotone, 0, FamilyBranch(test.Variable, Minimal(test.Low), needingVariable));
    }

    /// <summary>The sets of a family that have exactly so many members.</summary>
    public int OfSize(int family, int size)
    {
        if (size < 0) return False;
        if (family <= True) return size == 0 ? family : False;
        if (Recall(Operator.OfSize, family, size, out int known)) return known;
        SetNode test = nodes[family];
        int result = FamilyBranch(test.Variable, OfSize(test.Low, size), OfSize(test.High, size - 1));
        return Remember(Operator.OfSize, family, size, result);
    }

    /// <summary>The function that holds for just the sets of a family. The variables must be in rising order.</summary>
    public int FunctionOf(int family, int[] variables)
    {
        Dictionary<(int, int), int> known = [];
        return From(0, family);

        int From(int index, int sets)
        {
            if (sets == False || index == variables.Length) return sets;
            if (known.TryGetValue((index, sets), out int result)) return result;
            Spend();
            SetNode test = nodes[sets].Variable == variables[index] ? nodes[sets] : new(variables[index], sets, False);
            return known[(index, sets)] = Branch(test.Variable, From(index + 1, test.Low), From(index + 1, test.High));
        }
    }

    /// <summary>The sets of a family for which a function does not hold.</summary>
    private int Outside(int family, int function)
    {
        if (family == False) return False;
        SetNode set = nodes[family];
        while (nodes[function].Variable < set.Variable) function = nodes[function].Low;
        if (function <= True) return function == True ? False : family;
        if (Recall(Operator.Outside, family, function, out int known)) return known;
        SetNode test = Split(family, function).Second;
        int result = FamilyBranch(set.Variable, Outside(set.Low, test.Low), Outside(set.High, test.High));
        return Remember(Operator.Outside, family, function, result);
    }

    // Joining from the greatest variables to the least keeps each partial result below the next operand.
    private IOrderedEnumerable<int> BottomUp(IEnumerable<int> functions) =>
        functions.OrderByDescending(function => nodes[function].Variable);

    /// <summary>Two functions, each as a test of the least variable that either has.</summary>
    private (SetNode First, SetNode Second) Split(int first, int second)
    {
        SetNode a = nodes[first];
        SetNode b = nodes[second];
        if (a.Variable < b.Variable) return (a, new SetNode(a.Variable, second, second));
        return b.Variable < a.Variable ? (new SetNode(b.Variable, first, first), b) : (a, b);
    }
}
