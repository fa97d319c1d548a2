using CrProlog.Solving;

namespace CrProlog.Restoring;

/// <summary>
/// Finds a model whose support is subset-minimal under the assumptions. Deciding switches off first gets one in a single search,
/// but can make that search far harder than finding any model and shrinking it, so the two take turns.
/// </summary>
internal sealed class MinimalFirst : IModelSource
{
    private readonly Views views;
    private readonly IModelSource source;

    // The first search is for any model, so that the program's advice gets to choose it. That also suits preferences:
    // until they are settled most candidates are beaten, and making those minimal is wasted.
    private bool startsWithAnyModel;

    public MinimalFirst(Views views, IModelSource source)
    {
        this.views = views;
        this.source = source;
        bool hasManySwitches = views.Switches.Literals.Length >= views.Solver.Budget.Tuning.FewestSwitchesForAnyFirst;
        startsWithAnyModel = views.Solver.IsSteered || (views.Graph.Matters && hasManySwitches);

        // Names that are worse than others go first, so that the first candidate is seldom beaten.
        PreferenceGraph graph = views.Graph;
        Lit[] off = Array.ConvertAll(views.Switches.Literals, Lit.Not);
        IEnumerable<int> outranked =
            Enumerable.Range(0, off.Length).Where(index => graph.NodeOfSwitch[index] is var node and >= 0 && !graph.Incoming[node].IsEmpty);
        views.Solver.Prioritise(
            [.. outranked.OrderBy(index => graph.Components[graph.NodeOfSwitch[index]]).Select(index => off[index])], off);
    }

    public Model Model => source.Model;

    public Outcome Solve(ReadOnlySpan<Lit> assumptions, long conflictLimit = long.MaxValue)
    {
        for (long turn = views.Solver.Budget.Tuning.FirstMinimalityTurn; conflictLimit > 0; conflictLimit -= 2 * turn, turn *= 2)
        {
            Outcome direct = startsWithAnyModel ? Outcome.Unknown : Solve(offFirst: true, assumptions, turn);
            if (direct != Outcome.Unknown) return direct;
            startsWithAnyModel = false;
            Outcome any = Solve(offFirst: false, assumptions, turn);
            if (any == Outcome.Unsatisfiable) return any;
            if (any == Outcome.Satisfiable && Shrinks(assumptions)) return Outcome.Satisfiable;
        }
        return Outcome.Unknown;
    }

    /// <summary>
    /// Looks for a minimal support within that of the last model. There can be none, if the thread that found the model had
    /// forgotten a lemma that another still knows. That says nothing about other supports.
    /// </summary>
    private bool Shrinks(ReadOnlySpan<Lit> assumptions)
    {
        Lit[] within = views.OnlyWithin(views.Support(source.Model));
        return Solve(offFirst: true, [.. assumptions, .. within], long.MaxValue) == Outcome.Satisfiable;
    }

    private Outcome Solve(bool offFirst, ReadOnlySpan<Lit> assumptions, long conflictLimit)
    {
        views.Solver.FollowsPriorities = offFirst;
        return source.Solve(assumptions, conflictLimit);
    }
}
