namespace CrProlog.Solving;

/// <summary>Asks for a model cheaper than the best so far, until there is none. A bound that was met stays true of every optimum.</summary>
internal sealed class Descent(Solver solver, IModelSource source, Lit guard, Lit withoutCores, Bounds bounds)
{
    private (Lit Literal, long Limit, SharedBound Bound)? demand;

    public void Run(Turn turn)
    {
        while (!bounds.HaveMet && !turn.IsOver)
        {
            Outcome outcome = SeekCheaper(turn.ConflictsLeft);
            if (outcome == Outcome.Unknown) return;
            if (outcome == Outcome.Satisfiable) bounds.Offer(source.Model);
            else bounds.Lower = bounds.Upper;
        }
    }

    /// <summary>Descends on other threads while the cores have their turn. The source must be the solver itself.</summary>
    public void RunBeside(CoreRelaxation cores, Turn turn)
    {
        while (!bounds.HaveMet && !turn.IsOver)
        {
            SideQuestion side = solver.Side = new SideQuestion(Cheaper());
            try
            {
                cores.Run(turn);
            }
            finally
            {
                solver.Side = null;
            }
            if (side.IsOpen) return;
            if (side.Model is { } model) bounds.Offer(model);
            else bounds.Lower = bounds.Upper;
        }
    }

    /// <summary>Leaves the optimum as the bound under the guard, unless the caller has other means of keeping to it.</summary>
    public void Finish(bool needsBound)
    {
        Retire();
        if (needsBound) solver.AddAtMost(guard, bounds.Objective.Terms, bounds.Upper);
    }

    private Outcome SeekCheaper(long conflictLimit)
    {
        // With equal weights the cores do the proof, and descent needs all its means to find the model.
        solver.IsDescending = bounds.Objective.CommonWeight is null;
        try
        {
            return source.Solve(Cheaper(), conflictLimit);
        }
        finally
        {
            solver.IsDescending = false;
        }
    }

    /// <summary>The assumptions for a model cheaper than the best so far.</summary>
    private Lit[] Cheaper()
    {
        if (demand?.Limit != bounds.Upper - 1)
        {
            Retire();
            Lit literal = solver.NewLiteral();
            demand = (literal, bounds.Upper - 1, solver.AddAtMost(literal, bounds.Objective.Terms, bounds.Upper - 1));
        }
        return [guard, withoutCores, demand.Value.Literal];
    }

    private void Retire()
    {
        if (demand is not var (literal, limit, bound)) return;
        solver.Drop(bound);

        // Keeping a met demand true keeps what was learnt under it.
        bool isMet = bounds.Upper <= limit;
        if (isMet) solver.AddClause(Lit.Not(guard), literal);
        else solver.Retire(literal);
        bounds.HasCutModels |= isMet;
        demand = null;
    }
}
