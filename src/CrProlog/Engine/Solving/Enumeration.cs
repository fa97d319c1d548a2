using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Lists models by backtracking over their decisions, which become assumptions. Nothing is stored per model, and the solver may
/// be put to other uses between two of them.
/// </summary>
internal static class Enumeration
{
    /// <summary>Every model.</summary>
    public static IEnumerable<Model> Models(IModelSource source, Lit[] assumptions) =>
        Branch(source, assumptions, (model, path) => path.AddRange(model.Decisions));

    /// <summary>One model for each way that the literals can be true and false.</summary>
    public static IEnumerable<Model> Projections(Solver solver, IModelSource source, Lit[] literals)
    {
        Lit[]? open = null;
        return Branch(source, [], (model, path) =>
        {
            open ??= [.. literals.Where(literal => solver.Fixed(literal) == 0).DistinctBy(literal => literal.Variable)];
            foreach (Lit literal in open.AsSpan(path.Count)) path.Add(model.Holds(literal) ? literal : Lit.Not(literal));
        });
    }

    /// <summary>One model for each set of true literals, where no model's set contains another's, so the true ones identify it.</summary>
    public static IEnumerable<Model> Antichain(Solver solver, IModelSource source, LiteralSet literals)
    {
        HashSet<Lit> chosen = [];
        Comparison<Lit> busiestFirst = (first, second) => solver.ActivityOf(second).CompareTo(solver.ActivityOf(first));
        return Branch(source, [], (model, path) =>
        {
            chosen.Clear();
            foreach (Lit literal in path) chosen.Add(literal);
            int firstNew = path.Count;
            foreach (int index in literals.TrueIn(model))
            {
                if (!chosen.Contains(literals.Literals[index])) path.Add(literals.Literals[index]);
            }

            // The end of the path changes most often, so it gets the literals that are cheapest to change.
            path.Span[firstNew..].Sort(busiestFirst);
            literals.Narrow();
        });
    }

    /// <summary>After each model, extends the path until no further result fits it, and then tries the other side of each choice.</summary>
    private static IEnumerable<Model> Branch(IModelSource source, Lit[] assumptions, Action<Model, Vec<Lit>> identify)
    {
        Vec<Lit> path = new();
        Vec<bool> isExhausted = new();
        path.AddRange(assumptions);
        do
        {
            if (source.Solve(path.Span) != Outcome.Satisfiable) continue;
            identify(source.Model, path);
            isExhausted.GrowTo(path.Count - assumptions.Length);
            yield return source.Model;
        }
        while (NextBranch(path, isExhausted));
    }

    /// <summary>Flips the last choice that has an untried side. The choices are the end of the path.</summary>
    private static bool NextBranch(Vec<Lit> path, Vec<bool> isExhausted)
    {
        int dropped = isExhausted.Count - (isExhausted.Span.LastIndexOf(false) + 1);
        isExhausted.Truncate(isExhausted.Count - dropped);
        path.Truncate(path.Count - dropped);
        if (isExhausted.Count == 0) return false;
        (path.Last, isExhausted.Last) = (Lit.Not(path.Last), true);
        return true;
    }
}
