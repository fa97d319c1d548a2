namespace CrProlog.Solving;

/// <summary>Says when the solver interrupts a search to add constraints of its own, which go to every thread and stay for good.</summary>
internal sealed class Reformulation(Search main, Portfolio? portfolio)
{
    private const int ConflictsBetweenLooks = 50;

    private SymmetryBreaking? symmetry;

    public CardinalitySplitting Splitting { get; } = new(main, portfolio);

    /// <summary>Whether some models are gone, since they are mirror images of others.</summary>
    public bool HasDroppedModels { get; private set; }

    /// <summary>Elimination waits for it, since a cut needs its variables.</summary>
    public void Schedule(SymmetryBreaking breaking) => (symmetry, main.Simplification.IsEliminationHeld) = (breaking, true);

    /// <summary>Runs what is due, and returns the conflicts until it should be called again.</summary>
    public long RunDue()
    {
        bool isHard = main.Conflicts >= main.Budget.Tuning.ConflictsBeforeSymmetry && main.Simplification.HasEarnedElimination;
        if (symmetry is not null && isHard) AddCuts(symmetry.Cuts());
        if (Splitting.ConflictsUntilDue <= 0) Splitting.Run();
        return Math.Min(Splitting.ConflictsUntilDue, symmetry is null ? long.MaxValue : ConflictsBetweenLooks);
    }

    private void AddCuts(List<Lit[]> cuts)
    {
        (symmetry, main.Simplification.IsEliminationHeld, HasDroppedModels) = (null, false, cuts.Count > 0);
        cuts.ForEach(cut => main.AddClause(cut));

        // A helper may have eliminated a cut's variable. Without the cut it only has more models.
        portfolio?.RecordLasting(helper => cuts.FindAll(cut => helper.Understands(cut)).ForEach(cut => helper.AddClause(cut)));
    }
}
