namespace CrProlog.Solving;

/// <summary>
/// The models of a source that are cheapest, objective by objective. Unsatisfiable cores raise a lower bound and ever better models
/// lower an upper one; the two take turns, since each loses badly somewhere, and cores get the longer turns while they make headway.
/// With several threads, descent goes on during the turns of the cores.
/// </summary>
/// <param name="solver">The solver under the source.</param>
/// <param name="source">The models to choose among.</param>
/// <param name="objectives">Most important first.</param>
/// <param name="guard">A literal under which only optima remain; true itself if nobody needs the other models again.</param>
internal sealed class Optimum(Solver solver, IModelSource source, Objective[] objectives, Lit guard) : IModelSource
{
    private bool? isSatisfiable;
    private Model? best;
    private Action? unfinished;

    /// <summary>Told of each model that is better than all before it.</summary>
    public Action<Model>? Improved { get; set; }

    /// <summary>For objectives whose first models are far from the optimum, and whose cores are many and easy.</summary>
    public bool UsesOnlyCores { get; init; }

    /// <summary>What earlier calls proved, which this one starts from and adds to. It speaks of the solver's own models.</summary>
    public ProvenBounds? Proven { get; init; }

    public Model Model => source.Model;

    /// <summary>One optimal model, or null if the source has none.</summary>
    /// <param name="wantsMore">Whether others will be searched for, which is quicker after a proof by cores.</param>
    public Model? FindOne(bool wantsMore = false)
    {
        isSatisfiable ??= Optimise(wantsMore);
        if (wantsMore && unfinished is { } finish)
        {
            unfinished = null;
            finish();
        }
        return best;
    }

    public Outcome Solve(ReadOnlySpan<Lit> assumptions, long conflictLimit = long.MaxValue)
    {
        if (FindOne(wantsMore: true) is not null)
            return source.Solve(guard == Lit.True ? assumptions : [guard, .. assumptions], conflictLimit);
        return source.Solve([Lit.False]);
    }

    private bool Optimise(bool wantsMore)
    {
        ProvenBounds? proven = source == solver && solver.IsUnrestricted ? Proven : null;
        foreach (Objective objective in objectives.Reverse()) solver.Prefer(objective.Free);
        if (source.Solve(guard == Lit.True ? [] : [guard]) != Outcome.Satisfiable) return false;
        Accept(source.Model);
        foreach (Objective objective in objectives) Optimise(objective, objective == objectives[0] ? proven : null, wantsMore);
        return true;
    }

    private void Accept(Model model)
    {
        best = model.Keep();
        Improved?.Invoke(best);
    }

    private void Optimise(Objective objective, ProvenBounds? proven, bool wantsMore)
    {
        Bounds bounds = new(objective, best!, Accept);
        CoreRelaxation cores = new(solver, source, guard, bounds, proven);
        long known = proven?.LowerBound(objective, solver.Premises) ?? 0;
        if (!wantsMore) bounds.Lower = Math.Max(bounds.Lower, known);
        Descent descent = new(solver, source, guard, Lit.Not(cores.Active), bounds);
        TurnShares shares = new(objective);
        for (double turn = solver.Budget.Tuning.FirstOptimisationTurn; !bounds.HaveMet; turn *= 1.5)
        {
            long lower = bounds.Lower;
            Turn ofCores = new(solver, turn * shares.OfCores);
            if (solver.HasHelpers && source == solver && !UsesOnlyCores) descent.RunBeside(cores, ofCores);
            else cores.Run(ofCores);
            if (UsesOnlyCores) continue;
            bounds.Lower = Math.Max(bounds.Lower, known);
            long gain = bounds.Lower - lower;
            descent.Run(new Turn(solver, turn * shares.OfDescent(gain)));
            shares.NoteRound(gain, gap: bounds.Upper - bounds.Lower);
        }

        // Confining the solver to the optima serves only the searches that follow.
        if (wantsMore || objective != objectives[^1]) descent.Finish(needsBound: !cores.Finish());
        else unfinished = () => descent.Finish(needsBound: !cores.Finish());
        proven?.NoteOptimum(objective, solver.Premises, bounds.Upper);
    }
}

/// <summary>
/// A strategy's share of the search, in conflicts or in the propagation that they usually take, whichever runs out first.
/// </summary>
internal readonly struct Turn(Solver solver, double conflicts)
{
    private const int WorkPerConflict = 4000;
    private readonly long lastConflict = solver.Conflicts + (long)conflicts, lastWork = solver.Work + (long)(conflicts * WorkPerConflict);

    public long ConflictsLeft => lastConflict - solver.Conflicts;

    public bool IsOver => ConflictsLeft <= 0 || solver.Work >= lastWork;
}

/// <summary>What is known of the least excess of one objective.</summary>
internal sealed class Bounds(Objective objective, Model first, Action<Model> improved)
{
    public Objective Objective => objective;

    public long Lower { get; set; }

    public long Upper { get; private set; } = objective.Excess(first);

    /// <summary>Whether the search has been confined to models below some cost.</summary>
    public bool HasCutModels { get; set; }

    public bool HaveMet => Lower >= Upper;

    public void Offer(Model model)
    {
        long excess = objective.Excess(model);
        if (excess >= Upper) return;
        Upper = excess;
        improved(model);
    }
}
