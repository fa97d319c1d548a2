using CrProlog.Grounding;
using CrProlog.Restoring;
using CrProlog.Solving;
using CrProlog.Transitions;

namespace CrProlog.Agents;

/// <summary>
/// Proves that news which every answer predicts cannot change what preferences choose. Such news can still end a view
/// that is not believed, and so free the names that it beat. But it never ends a view whose present state is a believed
/// one. A name that such a view beats therefore stays beaten, and a name that no view beats stays unbeaten. The proof
/// succeeds if no other name is in a view that could become minimal.
/// </summary>
/// <param name="grounded">A staged program whose preferences are settled, with its history.</param>
/// <param name="believed">The believed states.</param>
internal sealed class LastingDefeats(GroundHistory grounded, List<FluentLiteral[]> believed)
{
    // The names, by their nodes in the graph of preferences.
    private readonly HashSet<int> beaten = [], unbeaten = [];

    private GroundTables Tables => grounded.Span.Tables;

    public bool Prove()
    {
        GroundRules rules = grounded.NewRules();
        Definitions gates = new(rules);
        GroundLit isBelieved = gates.Or([.. believed.Select(state => gates.And(grounded.Reader.Holding(state)))]);
        Views all = Load(rules);
        if (!all.Graph.Matters) return true;
        Lit endsAsBelieved = all.Solver.LiteralOf(isBelieved);

        // Leaving beaten names out lets other views become minimal, so this goes on until it finds no further one.
        for (int count = -1; count < beaten.Count;)
        {
            count = beaten.Count;
            foreach (int name in OpenNamesOfMinimalViews(all.Graph))
            {
                Lit beats = AnyOf(all, all.Graph.Incoming[name].ToArray()
                    .Select(edge => all.AppliedAtOrAbove(all.Graph.Edges[edge].Better)));
                if (all.Solver.Solve([beats, endsAsBelieved]) == Outcome.Satisfiable) beaten.Add(name);
                else if (all.Solver.Solve([beats]) == Outcome.Satisfiable) return false;
                else unbeaten.Add(name);
            }
        }
        return true;
    }

    private static Lit AnyOf(Views views, IEnumerable<Lit> literals) =>
        views.Solver.AtLeast([.. literals.Select(literal => new Weighted(literal, 1))], 1);

    private Views Load(GroundRules rules) =>
        LoadedProgram.Once(Tables, rules, Semantics.Views, threads: 1, grounded.Program.Budget).Views;

    /// <summary>
    /// Takes the views that are minimal among those without a beaten name, and lists their names that have a better one
    /// and are not yet judged.
    /// </summary>
    private IEnumerable<int> OpenNamesOfMinimalViews(PreferenceGraph graph)
    {
        GroundRules rules = grounded.NewRules();
        foreach (int index in beaten.SelectMany(name => graph.SwitchesAt[name].ToArray()))
            rules.AddConstraint(Tables.Switches[index].Atom);
        Views views = Load(rules);
        IModelSource minimal = grounded.Program.Minimality == Minimality.Cardinality
            ? new Optimum(views.Solver, views.Solver, [views.Size], views.Solver.NewLiteral())
            : new SubsetMinimal(views, new MinimalFirst(views, views.Solver));

        IEnumerable<int> worse = graph.Edges.Select(edge => edge.Worse).Where(name => !graph.SwitchesAt[name].IsEmpty);
        HashSet<int> open = [.. worse.Except(beaten).Except(unbeaten)];
        while (open.Count > 0 && minimal.Solve([AnyOf(views, open.Select(views.Applied))]) == Outcome.Satisfiable)
        {
            foreach (int name in views.AppliedNodes(minimal.Model).Where(open.Remove)) yield return name;
        }
    }
}
