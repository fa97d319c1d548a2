using System.Runtime.CompilerServices;

namespace CrProlog.Diagrams;

// Each operation splits on the least variable of its operands, and remembers its results in a cache that may forget them.
internal sealed partial class DiagramStore
{
    private enum Operator { None, Sum, Min, Project, Image, Not, Cheapest, Possible, Negative, AtLeast, Reverse }

    public Diagram Sum(Diagram first, Diagram second)
    {
        if (first.IsNothing || second.IsNothing) return Diagram.Nothing;
        (int a, int b, long least) = (Math.Min(first.Node, second.Node), Math.Max(first.Node, second.Node), first.Least + second.Least);
        if (a == 1) return new Diagram(b, least);
        Question question = new(Operator.Sum, a, b, 0);
        if (Recall(question, out Diagram known)) return known.Plus(least);
        int top = Top(a, b);
        ((Diagram a0, Diagram a1), (Diagram b0, Diagram b1)) = (Sides(a, top), Sides(b, top));
        return Remember(question, Branch(top, Sum(a0, b0), Sum(a1, b1))).Plus(least);
    }

    /// <summary>Adds from the greatest variables to the least, which keeps each partial sum below the next term.</summary>
    public Diagram Sum(IEnumerable<Diagram> terms) => terms.OrderByDescending(TopOf).Aggregate(Diagram.Everything, Sum);

    public Diagram Min(Diagram first, Diagram second)
    {
        if (first.IsNothing) return second;
        if (second.IsNothing) return first;
        if ((second.Least, second.Node).CompareTo((first.Least, first.Node)) < 0) (first, second) = (second, first);
        if (first.Node == second.Node || first.Node == 1) return first;
        long gap = second.Least - first.Least;
        Question question = new(Operator.Min, first.Node, second.Node, gap);
        if (Recall(question, out Diagram known)) return known.Plus(first.Least);
        int top = Top(first.Node, second.Node);
        ((Diagram a0, Diagram a1), (Diagram b0, Diagram b1)) = (Sides(first.Node, top), Sides(second.Node, top));
        return Remember(question, Branch(top, Min(a0, b0.Plus(gap)), Min(a1, b1.Plus(gap)))).Plus(first.Least);
    }

    /// <summary>The least sum of two functions over the values of some variables.</summary>
    public Diagram Project(Diagram first, Diagram second, Diagram variables) => Eliminate(Operator.Project, first, second, variables.Node);

    /// <summary>
    /// As <see cref="Project"/>, but an odd variable of the relation stands for the next value of the even one before it, and takes
    /// its place in the result. So those even variables must be among the ones that go.
    /// </summary>
    public Diagram Image(Diagram states, Diagram relation, Diagram variables) =>
        Eliminate(Operator.Image, states, relation, variables.Node);

    /// <summary>The set of what is impossible.</summary>
    public Diagram Not(Diagram set) => Map(Operator.Not, set.Node);

    /// <summary>The set of what is possible.</summary>
    public Diagram Possible(Diagram costs) => Map(Operator.Possible, costs.Node);

    /// <summary>The set of what has the least cost.</summary>
    public Diagram Cheapest(Diagram costs) => Map(Operator.Cheapest, costs.Node);

    /// <summary>Each cost with the opposite sign.</summary>
    public Diagram Negative(Diagram costs) => Map(Operator.Negative, costs.Node).Plus(-costs.Least);

    /// <summary>The set of what costs at least so much.</summary>
    public Diagram AtLeast(Diagram costs, long bound)
    {
        if (costs.Least >= bound) return Possible(costs);
        if (costs.IsConstant) return Diagram.Nothing;
        long rest = bound - costs.Least;
        Question question = new(Operator.AtLeast, costs.Node, 0, rest);
        if (Recall(question, out Diagram known)) return known;
        DiagramNode test = nodes[costs.Node];
        return Remember(question, Branch(test.Variable, AtLeast(test.IfFalse, rest), AtLeast(test.IfTrue, rest)));
    }

    /// <summary>The set in which two sets agree.</summary>
    public Diagram Agree(Diagram first, Diagram second) => Min(Sum(first, second), Sum(Not(first), Not(second)));

    /// <summary>A relation with each of some even variables swapped for the odd one after it, so that it leads backwards.</summary>
    public Diagram Reverse(Diagram relation, Diagram variables)
    {
        int rest = Skip(variables.Node, TopOf(relation) & ~1);
        if (rest == 1) return relation;
        Question question = new(Operator.Reverse, relation.Node, rest, 0);
        if (Recall(question, out Diagram known)) return known.Plus(relation.Least);
        int top = TopOf(relation) & ~1;
        Diagram Below(Diagram side) => Reverse(side, new Diagram(rest, 0));
        (Diagram low, Diagram high) = Sides(relation.Node, top);
        if (nodes[rest].Variable != top) return Remember(question, Branch(top, Below(low), Below(high))).Plus(relation.Least);

        ((Diagram low0, Diagram low1), (Diagram high0, Diagram high1)) = (Sides(low.Node, top + 1), Sides(high.Node, top + 1));
        Diagram fromFalse = Branch(top + 1, Below(low0.Plus(low.Least)), Below(high0.Plus(high.Least)));
        Diagram fromTrue = Branch(top + 1, Below(low1.Plus(low.Least)), Below(high1.Plus(high.Least)));
        return Remember(question, Branch(top, fromFalse, fromTrue)).Plus(relation.Least);
    }

    private Diagram Eliminate(Operator kind, Diagram first, Diagram second, int variables)
    {
        if (first.IsNothing || second.IsNothing) return Diagram.Nothing;
        (int top, long least) = (Top(first.Node, second.Node), first.Least + second.Least);
        int rest = Skip(variables, top);
        if (rest == 1 && second.Node == 1) return new Diagram(first.Node, least);
        Question question = new(kind, first.Node, second.Node, rest);
        if (Recall(question, out Diagram known)) return known.Plus(least);
        ((Diagram a0, Diagram a1), (Diagram b0, Diagram b1)) = (Sides(first.Node, top), Sides(second.Node, top));
        (Diagram low, Diagram high) = (Eliminate(kind, a0, b0, rest), Eliminate(kind, a1, b1, rest));
        if (nodes[rest].Variable == top) return Remember(question, Min(low, high)).Plus(least);
        return Remember(question, Branch(kind == Operator.Image ? top & ~1 : top, low, high)).Plus(least);
    }

    private Diagram Map(Operator kind, int node)
    {
        if (node <= 1) return new Diagram(kind == Operator.Not ? 1 - node : node, 0);
        Question question = new(kind, node, 0, 0);
        if (Recall(question, out Diagram known)) return known;
        Diagram Side(Diagram side) => kind switch
        {
            Operator.Cheapest when side.Least > 0 => Diagram.Nothing,
            Operator.Negative => Negative(side),
            _ => Map(kind, side.Node),
        };
        DiagramNode test = nodes[node];
        return Remember(question, Branch(test.Variable, Side(test.IfFalse), Side(test.IfTrue)));
    }

    private int TopOf(Diagram diagram) => nodes[diagram.Node].Variable;

    private int Top(int first, int second) => Math.Min(nodes[first].Variable, nodes[second].Variable);

    /// <summary>The variables of a list from the given one on.</summary>
    private int Skip(int variables, int first)
    {
        if (first >= int.MaxValue - 1) return 1;
        while (nodes[variables].Variable < first) variables = nodes[variables].High;
        return variables;
    }

    private (Diagram IfFalse, Diagram IfTrue) Sides(int node, int variable)
    {
        ref DiagramNode test = ref nodes[node];
        return test.Variable == variable ? (test.IfFalse, test.IfTrue) : (new Diagram(node, 0), new Diagram(node, 0));
    }

    private ref CachedResult PlaceOf(Question question) =>
        ref cache[Hash((int)question.Operator, question.First, question.Second, question.Third) & (cache.Length - 1)];

    private bool Recall(Question question, out Diagram result)
    {
        ref CachedResult entry = ref PlaceOf(question);
        result = entry.Result;
        if (entry.Question == question) return true;
        Spend();
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack()) throw new DiagramOverflowException();
        return false;
    }

    private Diagram Remember(Question question, Diagram result)
    {
        PlaceOf(question) = new CachedResult(question, result);
        return result;
    }

    private readonly record struct Question(Operator Operator, int First, int Second, long Third);

    private readonly record struct CachedResult(Question Question, Diagram Result);
}
