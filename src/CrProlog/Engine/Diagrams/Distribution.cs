namespace CrProlog.Diagrams;

/// <summary>
/// A probability distribution over the sets of variables that a diagram allows, in proportion to their weights. It is
/// a random walk from the root, in which each node has a chance for each branch. Weights are kept as logarithms, since
/// a set of many rare members is too light for a double.
/// </summary>
internal sealed class Distribution
{
    // Near the least that a double holds, with room for some further factors.
    private const double LeastRatio = 1e-290;

    private readonly SetStore store;
    private readonly SetNode[] nodes;
    private readonly int root;

    // By variable: the chance that it is true where a path skips it.
    private readonly double[] skipped;

    // By node: the chances of its two branches, and the chance that the walk reaches it.
    private readonly double[] lowChances, highChances, reached;

    private Distribution(SetStore store, FlatDiagram diagram, double[] logFalse, double[] logTrue, double[] skipped)
    {
        this.store = store;
        this.skipped = skipped;
        nodes = diagram.Nodes;
        root = diagram.Root;
        store.Budget.Tick(nodes.Length);
        lowChances = new double[nodes.Length];
        highChances = new double[nodes.Length];
        double[] below = new double[nodes.Length];
        below[SetStore.False] = double.NegativeInfinity;
        for (int node = 2; node < nodes.Length; node++)
        {
            double low = logFalse[nodes[node].Variable] + below[nodes[node].Low];
            double high = logTrue[nodes[node].Variable] + below[nodes[node].High];
            double greater = Math.Max(low, high);
            below[node] = greater;
            if (double.IsNegativeInfinity(greater)) continue;
            double ratio = RatioOf(Math.Min(low, high) - greater);
            below[node] += Math.Log(1 + ratio);
            lowChances[node] = (low >= high ? 1 : ratio) / (1 + ratio);
            highChances[node] = (low >= high ? ratio : 1) / (1 + ratio);
        }
        LogTotal = below[root];
        reached = new double[nodes.Length];
        reached[root] = 1;
        for (int node = root; node >= 2; node--)
        {
            reached[nodes[node].Low] += reached[node] * lowChances[node];
            reached[nodes[node].High] += reached[node] * highChances[node];
        }
    }

    /// <summary>The logarithm of the weight of all sets.</summary>
    public double LogTotal { get; }

    /// <summary>The ratio of two weights, from its logarithm. What is possible is never rounded to zero.</summary>
    public static double RatioOf(double logarithm) =>
        double.IsNegativeInfinity(logarithm) ? 0 : Math.Max(LeastRatio, Math.Exp(logarithm));

    /// <summary>Over a family, in which a set weighs the product of its members' weights.</summary>
    public static Distribution OfFamily(SetStore store, FlatDiagram family, double[] logWeights) =>
        new(store, family, new double[logWeights.Length], logWeights, new double[logWeights.Length]);

    /// <summary>Of independent variables, given that a function holds. The total is the chance that it does.</summary>
    public static Distribution Given(SetStore store, int function, double[] logFalse, double[] logTrue) =>
        new(store, new FlatDiagram(store, function), logFalse, logTrue, Array.ConvertAll(logTrue, Math.Exp));

    /// <summary>By variable, the chance that it is true. What is certain or impossible gets exactly 1 or 0.</summary>
    public double[] Marginals()
    {
        int count = skipped.Length;
        double[] ifFalse = new double[count], ifTrue = new double[count];

        // The number of edges that skip a variable, as its difference from that of the variable before.
        int[] skipping = new int[count + 1];
        NoteEdge(-1, root);
        for (int node = 2; node < nodes.Length; node++)
        {
            SetNode test = nodes[node];
            ifFalse[test.Variable] += reached[node] * lowChances[node];
            ifTrue[test.Variable] += reached[node] * highChances[node];
            NoteEdge(test.Variable, test.Low);
            NoteEdge(test.Variable, test.High);
        }
        double[] marginals = new double[count];
        for (int variable = 0, edges = 0; variable < count; variable++)
        {
            edges += skipping[variable];
            double tested = ifFalse[variable] + ifTrue[variable];
            double untested = edges == 0 ? 0 : Math.Max(1e-15, 1 - tested);
            marginals[variable] = (ifTrue[variable] + untested * skipped[variable]) / (tested + untested);
        }
        return marginals;

        void NoteEdge(int from, int to)
        {
            if (to == SetStore.False) return;
            skipping[from + 1]++;
            skipping[Math.Min(count, nodes[to].Variable)]--;
        }
    }

    /// <summary>
    /// The chances that a function holds and that it fails. Neither is rounded to zero beside the other.
    /// </summary>
    public (double Holds, double Fails) ChanceOf(int function)
    {
        Dictionary<long, (double Holds, double Fails)> known = [];
        int first = store[function].Variable;
        if (function <= SetStore.True || nodes[root].Variable >= first) return Walk(root, function, known);

        // Above the function's first variable the walk is the same for every function, and has been summed up.
        (double Holds, double Fails) sum = (0, 0);
        for (int node = root; nodes[node].Variable < first; node--)
        {
            if ((node & 15) == 0) store.Budget.Tick();
            Enter(nodes[node].Low, reached[node] * lowChances[node]);
            Enter(nodes[node].High, reached[node] * highChances[node]);
        }
        return (sum.Holds / (sum.Holds + sum.Fails), sum.Fails / (sum.Holds + sum.Fails));

        void Enter(int node, double chance)
        {
            if (chance == 0 || nodes[node].Variable < first) return;
            (double holds, double fails) = Walk(node, function, known);
            sum = (sum.Holds + chance * holds, sum.Fails + chance * fails);
        }
    }

    /// <summary>One set, drawn with its probability, as the value of each variable.</summary>
    public bool[] Draw(Random random)
    {
        store.Budget.Tick(1 + (skipped.Length >> 4));
        bool[] values = new bool[skipped.Length];
        for (int variable = 0, node = root; variable < values.Length; variable++)
        {
            bool isTested = nodes[node].Variable == variable;
            double chance = isTested ? highChances[node] : skipped[variable];
            values[variable] = chance > 0 && random.NextDouble() < chance;
            if (isTested) node = values[variable] ? nodes[node].High : nodes[node].Low;
        }
        return values;
    }

    private (double Holds, double Fails) Walk(int node, int function, Dictionary<long, (double, double)> known)
    {
        SetNode test = store[function];
        while (test.Variable < nodes[node].Variable && skipped[test.Variable] == 0)
        {
            function = test.Low;
            test = store[function];
        }
        if (function <= SetStore.True) return (function, 1 - function);

        // A long's hash is the exclusive or of its halves, which collides too often without the multiplication.
        long key = (((long)node << 32) | (uint)function) * 0x2545F4914F6CDD1D;
        if (known.TryGetValue(key, out (double, double) result)) return result;
        store.Spend();
        SetNode step = nodes[node];
        (double low, double high) = (lowChances[node], highChances[node]);
        if (test.Variable < step.Variable)
        {
            step = new SetNode(test.Variable, node, node);
            (low, high) = (1 - skipped[test.Variable], skipped[test.Variable]);
        }
        else if (step.Variable < test.Variable) test = new SetNode(step.Variable, function, function);
        (double Holds, double Fails) ifLow = low > 0 ? Walk(step.Low, test.Low, known) : default;
        (double Holds, double Fails) ifHigh = high > 0 ? Walk(step.High, test.High, known) : default;
        return known[key] = (low * ifLow.Holds + high * ifHigh.Holds, low * ifLow.Fails + high * ifHigh.Fails);
    }
}
