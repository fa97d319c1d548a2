namespace CrProlog.Solving;

/// <summary>Says when the solver interrupts a search to add constraints of its own, which go to every thread and stay for good.</summary>
internal sealed class Reformulation(Search main, Portfolio? portfolio)
{
    private const int ConflictsBetweenLooks = 50;

    private SymmetryBreaking? symmetry;

    public CardinalitySplitting Splitting { get; } = new(main, portfolio);

    /// <summary>Whether some models are gone, since they are mirror images of others.</summary>
    public bool HasDroppedModels { get; private set; }

    /// <summary>Its first run comes just before the first elimination, since a cut needs its variables.</summary>
    public void Schedule(SymmetryBreaking breaking) => (symmetry, main.Simplification.IsEliminationHeld) = (breaking, true);

    /// <summary>Runs what is due, and returns the conflicts until it should be called again.</summary>
    public long RunDue()
    {
        int earliest = main.Budget.Tuning.ConflictsBeforeSymmetry;
        Simplification simplification = main.Simplification;
        if (simplification.IsEliminationHeld && simplification.HasEarnedElimination) simplification.IsEliminationHeld = false;
        bool isHard = main.Conflicts >= earliest && !main.Branching.IsListing;
        if (!simplification.IsEliminationHeld && isHard && symmetry is { IsAffordable: true }) Break(symmetry);
        if (Splitting.ConflictsUntilDue <= 0) Splitting.Run();
        long untilLook = Math.Clamp(earliest, 1, ConflictsBetweenLooks) + main.Conflicts / 8;
        return Math.Min(Splitting.ConflictsUntilDue, symmetry is null ? long.MaxValue : untilLook);
    }

    private void Break(SymmetryBreaking breaking)
    {
        List<Lit[]> cuts = breaking.Run();
        if (breaking.IsFinished) symmetry = null;
        HasDroppedModels |= cuts.Count > 0;
        portfolio?.RecordLasting(AddCuts);
        AddCuts(main);

        // A search that has eliminated a cut's variable does without the cut, and only has more models.
        void AddCuts(Search search)
        {
            foreach (Lit[] cut in cuts)
                if (search.Understands(cut)) search.AddClause(cut);
        }
    }
}
