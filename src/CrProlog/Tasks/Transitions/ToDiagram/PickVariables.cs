using CrProlog.Diagrams;

namespace CrProlog.Transitions;

/// <summary>
/// The variables that say which alternative each choice law of one action picks. They are negative, so they come before
/// all fluents and a diagram splits on them first. None of them is left in the compiled action.
/// </summary>
internal sealed class PickVariables(DiagramStore store)
{
    private int count;

    /// <summary>For each alternative of a further choice law, the set in which it is picked.</summary>
    public Diagram[] Add(int alternatives)
    {
        // Each alternative may be taken if no earlier one was, and the last one must.
        var picks = new Diagram[alternatives];
        Diagram isOpen = Diagram.Everything;
        for (int alternative = 0; alternative < alternatives - 1; alternative++)
        {
            int takes = VariableOf(count++);
            picks[alternative] = store.Sum(isOpen, store.Literal(takes, true));
            isOpen = store.Sum(isOpen, store.Literal(takes, false));
        }
        picks[^1] = isOpen;
        return picks;
    }

    /// <summary>
    /// Joins the relations that depend on the same picks, and lets each group hold wherever it does for some picks.
    /// Independent choices stay apart, so that their outcomes are never multiplied out.
    /// </summary>
    /// <param name="parts">Relations that must all hold, each with the fluents that it gives a next value.</param>
    public List<(Diagram Relation, int[] Written)> Eliminate(List<(Diagram Relation, int[] Written)> parts)
    {
        if (count == 0) return parts;

        // The members of the partition are the parts, and then the picks.
        Partition groups = new(parts.Count + count);
        foreach ((int index, (Diagram relation, _)) in parts.Index())
        {
            foreach (int variable in store.Freeze(relation).Variables.Where(variable => variable < 0))
                groups.Join(index, parts.Count + NumberOf(variable));
        }
        Diagram picks = store.Variables(Enumerable.Range(0, count).Select(VariableOf));
        List<(Diagram, int[])> joined = [];
        foreach (var group in parts.Index().GroupBy(part => groups.Find(part.Index), part => part.Item))
        {
            Diagram together = store.Sum(group.Select(part => part.Relation));
            joined.Add((store.Project(together, Diagram.Everything, picks),
                [.. group.SelectMany(part => part.Written)]));
        }
        return joined;
    }

    private static int VariableOf(int number) => -2 * (number + 1);

    private static int NumberOf(int variable) => -variable / 2 - 1;
}
