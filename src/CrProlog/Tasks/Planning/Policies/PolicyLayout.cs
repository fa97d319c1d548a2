using CrProlog.Collections;
using CrProlog.Transitions;

namespace CrProlog.Planning;

/// <summary>Turns the finished draft of a policy into numbered nodes, with equal nodes merged and short conditions.</summary>
internal static class PolicyLayout
{
    public static FoundPolicy Of(DraftNode root, Budget budget)
    {
        List<DraftNode> drafts = InReadingOrder(root, Successors);
        Dictionary<DraftNode, int> classes = Merge(drafts, budget);

        // The nearest node of a class stands for it, so its hoped-for branch always leads nearer to an end.
        Dictionary<int, DraftNode> nearest = drafts.GroupBy(node => classes[node])
            .ToDictionary(group => group.Key, group => group.MinBy(node => node.Distance)!);
        List<int> order = InReadingOrder(classes[root], group => Successors(nearest[group]).Select(next => classes[next]));
        Dictionary<int, int> numbers = order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        FoundNode NodeOf(DraftNode node) =>
            new(node.Move?.Action, BranchesOf(node, node.SequelsByHope, next => numbers[classes[next]], budget));
        return new FoundPolicy([.. order.Select(group => NodeOf(nearest[group]))]);
    }

    private static IEnumerable<DraftNode> Successors(DraftNode node) => node.SequelsByHope.Select(sequel => node.Next[sequel]!);

    /// <summary>Depth first, so the hoped-for path comes first.</summary>
    private static List<T> InReadingOrder<T>(T start, Func<T, IEnumerable<T>> successors)
    {
        List<T> order = [];
        HashSet<T> seen = [];
        Stack<T> open = new([start]);
        while (open.TryPop(out T? node))
        {
            if (!seen.Add(node)) continue;
            order.Add(node);
            foreach (T next in successors(node).Reverse()) open.Push(next);
        }
        return order;
    }

    /// <summary>Numbers the nodes so that those with one number do the same for ever, by partition refinement.</summary>
    private static Dictionary<DraftNode, int> Merge(List<DraftNode> drafts, Budget budget)
    {
        Dictionary<DraftNode, int> classes = drafts.ToDictionary(node => node, _ => 0);
        for (int count = 0; ;)
        {
            TupleTable<int> signatures = new(TupleTable.AnyWidth);
            Dictionary<DraftNode, int> coarser = classes;
            classes = drafts.ToDictionary(node => node, node => signatures.Add(SignatureOf(node, coarser, budget)));
            if (signatures.Count == count) return classes;
            count = signatures.Count;
        }
    }

    private static int[] SignatureOf(DraftNode node, Dictionary<DraftNode, int> classes, Budget budget)
    {
        List<int> signature = [classes[node], node.Move?.Action.Index ?? -1];
        FoundBranch[] branches = BranchesOf(node, Enumerable.Range(0, node.Next.Length), next => classes[next], budget);
        foreach (FoundBranch branch in branches)
            signature.AddRange([branch.Go, branch.If.Length, .. branch.If.Select(literal => literal.Index)]);

        // A branch needs one sensing law that applies in every case that reaches its node.
        if (branches.Length > 1) signature.AddRange(node.Move!.Sensors.Select(sensor => sensor.Law));
        return [.. signature];
    }

    /// <summary>
    /// The branches for the sequels in some order. A branch keeps only the literals that tell it from the later sequels
    /// which go elsewhere, and takes over the later sequels that it then covers.
    /// </summary>
    private static FoundBranch[] BranchesOf(DraftNode node, IEnumerable<int> order, Func<DraftNode, int> numberOf, Budget budget)
    {
        List<FoundBranch> rest = [.. order.Select(sequel => new FoundBranch(node.Move!.Sequels[sequel].Seen, numberOf(node.Next[sequel]!)))];
        List<FoundBranch> branches = [];
        while (rest is [var first, ..])
        {
            List<FluentLiteral> condition = [.. first.If];
            bool ExcludesOthers() =>
                rest.TrueForAll(other => other.Go == first.Go || condition.Exists(literal => other.If.Contains(literal.Opposite)));

            // Negative literals go first, since a reader takes a positive one in more easily.
            foreach (FluentLiteral literal in first.If.OrderBy(literal => literal.IsPositive))
            {
                budget.Tick(rest.Count);
                condition.Remove(literal);
                if (!ExcludesOthers()) condition.Add(literal);
            }
            branches.Add(first with { If = [.. condition.OrderBy(literal => literal.Index)] });
            rest.RemoveAll(other => condition.TrueForAll(other.If.Contains));
        }
        return [.. branches];
    }
}
