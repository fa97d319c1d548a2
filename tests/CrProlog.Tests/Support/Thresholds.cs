namespace CrProlog.Tests.Support;

/// <summary>Limits whose thresholds let a program of a few atoms reach every strategy of the engine.</summary>
internal static class Thresholds
{
    public static Limits Lowest { get; } = new()
    {
        Tuning = new Tuning
        {
            NeedsDeepStack = false,
            InstancesBeforeSplitting = 1,
            LeastGainOfSplitting = 0,
            MostGroundInstances = 3,
            JoinsBeforeGrounding = 50,
            FewestCopies = 1,
            FewestCopyInputs = 1,
            FewestDeferredSupports = 1,
            FewestDeferredInAll = 1,
            ConflictsBeforeRace = 0,
            RestartUnit = 1,
            FirstModeTurn = 1,
            ReductionInterval = 2,
            PassesBeforeElimination = 0,
            PassesBeforeWalking = 0,
            SimplificationInAdvance = 1_000_000,
            LongestLiftingBacklog = 1_000_000,
            FewestStages = 1,
            ConflictsBeforeMerging = 1,
            ConflictsBeforeSplitting = 2,
            ConflictsBeforeSymmetry = 0,
            FirstOptimisationTurn = 1,
            FirstMinimalityTurn = 1,
            FewestSwitchesForAnyFirst = 3,
            WorkBeforeCases = 2,
            WorkForNegligible = 1,
            FirstReordering = 1,
            FewestRecycled = 1,
            WorkBeforePlanSolver = 0,
            ConflictsPerPlanPiece = 1,
            PiecesBeforeCounting = 0,
            WorkBeforeRefutation = 0,
            WorkBeforeRivals = 0,
            LeastPolishWork = 0,
            MostStoredCuts = 6,
            WorkBeforeTaskSymmetries = 0,
            TaskSymmetryHandicap = 0,
            MostRepeatedNeeds = 0,
            MostVariants = 2,
            NearbyBranchTicks = 0,
        },
    };

    /// <summary>With the lowest thresholds if CRPROLOG_FORCE is 1, else with the usual ones.</summary>
    public static LogicProgram Parse(string text) => Parse(text, Property.ForcesStrategies ? Lowest : Limits.Default);

    public static LogicProgram Parse(string text, Limits limits) => new ProgramBuilder { Limits = limits }.AddText(text).Build();
}
