namespace CrProlog;

/// <summary>
/// The thresholds at which the engine changes strategy. No answer depends on them. Tests lower them, so that programs small
/// enough for brute force reach every strategy.
/// </summary>
internal sealed record Tuning
{
    public static Tuning Default { get; } = new();

    /// <summary>How much work is done between two looks at the cancellation token and the memory.</summary>
    public int TicksPerCheck { get; init; } = 4096;

    /// <summary>Called before each of those looks.</summary>
    public Action? BeforeCheck { get; init; }

    /// <summary>False for programs known to be shallow. Starting a thread takes longer than solving a tiny one.</summary>
    public bool NeedsDeepStack { get; init; } = true;

    /// <summary>The work on one recursive component before grounding first asks whether it will ever end.</summary>
    public int WorkBeforeRunawayTest { get; init; } = 1 << 18;

    /// <summary>The instances of one rule before grounding first tries to split it.</summary>
    public int InstancesBeforeSplitting { get; init; } = 1 << 15;

    /// <summary>A split must put more than this many instances behind each helper atom.</summary>
    public double LeastGainOfSplitting { get; init; } = 2;

    /// <summary>A constraint with more instances than this, by an estimate, is left unground.</summary>
    public long MostGroundInstances { get; init; } = 4_000_000;

    /// <summary>An unground constraint is written out once its joins have taken this many steps for each instance.</summary>
    public double JoinsBeforeGrounding { get; init; } = 20;

    /// <summary>The most instances that one search writes out in that way.</summary>
    public long MostBusyInstances { get; init; } = 30_000_000;

    /// <summary>The fewest copies of a part that only checks an answer, for them to be loaded on demand.</summary>
    public int FewestCopies { get; init; } = 8;

    /// <summary>The fewest facts that those copies must have as inputs, all together.</summary>
    public int FewestCopyInputs { get; init; } = 500;

    /// <summary>The fewest disjunctions that an atom must be in, for its supports to be loaded on demand.</summary>
    public int FewestDeferredSupports { get; init; } = 32;

    /// <summary>The fewest heads of disjunctions that all such atoms must make up together.</summary>
    public long FewestDeferredInAll { get; init; } = 200_000;

    /// <summary>With several threads, a call that is not over by then becomes a race.</summary>
    public int ConflictsBeforeRace { get; init; } = 200;

    /// <summary>The unit of the Luby sequence of restarts, in conflicts.</summary>
    public int RestartUnit { get; init; } = 100;

    /// <summary>The conflicts before focused and stable search first take turns.</summary>
    public int FirstModeTurn { get; init; } = 1000;

    /// <summary>The shortest chain of rules that forward search is tried on.</summary>
    public int FewestStages { get; init; } = 16;

    /// <summary>The learnt clauses before the first reduction.</summary>
    public int ReductionInterval { get; init; } = 300;

    /// <summary>How many times over the clauses are read before variables are eliminated.</summary>
    public int PassesBeforeElimination { get; init; } = 20;

    /// <summary>How many readings of the clauses local search must be able to afford.</summary>
    public int PassesBeforeWalking { get; init; } = 4;

    /// <summary>The search that new rules are taken to have had already, which simplification gets its share of.</summary>
    public long SimplificationInAdvance { get; init; }

    /// <summary>Lifting waits while its remaining work is more than this many times all the search so far.</summary>
    public long LongestLiftingBacklog { get; init; } = 5;

    /// <summary>The conflicts before counts that take part in many are searched for literals that exclude each other.</summary>
    public int ConflictsBeforeMerging { get; init; } = 1000;

    /// <summary>The conflicts before such counts are given clauses even without those.</summary>
    public int ConflictsBeforeSplitting { get; init; } = 8000;

    /// <summary>The fewest conflicts before symmetries are looked for.</summary>
    public int ConflictsBeforeSymmetry { get; init; } = 200;

    /// <summary>The conflicts before cores and descent first take turns.</summary>
    public int FirstOptimisationTurn { get; init; } = 500;

    /// <summary>The conflicts before deciding switches off first gives way to finding any view and shrinking it.</summary>
    public int FirstMinimalityTurn { get; init; } = 1000;

    /// <summary>The switches from which a program with preferences starts with any view. With fewer, a minimal one is cheap.</summary>
    public int FewestSwitchesForAnyFirst { get; init; } = 32;

    /// <summary>Unlike the others, these decide whether a figure is exact or an estimate.</summary>
    public DiagnosisTuning Diagnosis { get; init; } = new();

    /// <summary>The work on the next likeliest diagnosis before the search is split into cases.</summary>
    public int WorkBeforeCases { get; init; } = 1_600_000;

    /// <summary>The work on a list of ten diagnoses after which negligible ones may stay unranked. The report then says so.</summary>
    public int WorkForNegligible { get; init; } = 15_000_000;

    /// <summary>The supports listed before the switches are reordered.</summary>
    public int FirstReordering { get; init; } = 100;

    /// <summary>The fewest variables of finished calls that are worth a sweep to use them again.</summary>
    public int FewestRecycled { get; init; } = 256;

    /// <summary>The work of A* before the solver joins the race for a cheapest plan. The solver takes long to set up.</summary>
    public long WorkBeforePlanSolver { get; init; } = 20_000_000;

    /// <summary>The conflicts in one turn of that solver.</summary>
    public int ConflictsPerPlanPiece { get; init; } = 200;

    /// <summary>The turns that it spends on one length before it also counts actions.</summary>
    public int PiecesBeforeCounting { get; init; } = 2;

    /// <summary>The work of a search for a plan before a search for a proof that there is none joins it.</summary>
    public long WorkBeforeRefutation { get; init; } = 5_000_000;

    /// <summary>The work of the first greedy search for a plan before two others join it.</summary>
    public long WorkBeforeRivals { get; init; } = 50_000_000;

    /// <summary>The work of a search over whole durative actions before one over all their starts and ends joins it.</summary>
    public long WorkBeforeSplitting { get; init; } = 20_000_000;

    /// <summary>The most work on trying every schedule, once the quicker searches for a timed plan have failed.</summary>
    public long MostWorkOnAllSchedules { get; init; } = 1_000_000_000;

    /// <summary>The work on improving a plan that is asked to be cheapest, where no search can be expected to prove that.</summary>
    public long WorkOnBestPlan { get; init; } = 300_000_000;

    /// <summary>A quantifier of PDDL that ranges over more tuples of objects than this is ground by a join.</summary>
    public int MostTuplesWithoutJoin { get; init; } = 32;

    /// <summary>The least work on improving a quick plan before it is shown.</summary>
    public long LeastPolishWork { get; init; } = 10_000_000;

    /// <summary>The most work on improving a quick plan before it is shown.</summary>
    public long MostPolishWork { get; init; } = 150_000_000;

    /// <summary>The numbers that the landmark cuts of A* may take up before they are forgotten.</summary>
    public long MostStoredCuts { get; init; } = 1 << 25;

    /// <summary>The work of A* before it starts to look for symmetries of its task.</summary>
    public long WorkBeforeTaskSymmetries { get; init; } = 1_000_000;

    /// <summary>A* does this many units of work for each unit that goes into looking for them.</summary>
    public int TaskSymmetryHandicap { get; init; } = 2;

    /// <summary>The ticks after which A* settles for the symmetries that it has found.</summary>
    public long TaskSymmetryTicks { get; init; } = 100_000_000;

    /// <summary>
    /// In the relaxed task, each conditional effect repeats the needs of its action. If that makes more edges than
    /// this, one node stands for all those needs.
    /// </summary>
    public int MostRepeatedNeeds { get; init; } = 64;

    /// <summary>The most combinations of one action's outcomes that each get an operator in the sequential planner.</summary>
    public int MostVariants { get; init; } = 64;

    /// <summary>How many runs of outcomes are tried on a recorded path before paths with unrecorded actions are searched.</summary>
    public int MostRunsOfRecordedPath { get; init; } = 256;

    /// <summary>The ticks that a branch of a policy spends on a way back to the policy before it plans for the goal.</summary>
    public long NearbyBranchTicks { get; init; } = 100_000;

    /// <summary>The ticks that a branch of a policy spends on a cheapest plan before it settles for a quick one.</summary>
    public long CheapestBranchTicks { get; init; } = 2_000_000;

    /// <summary>The steps on diagrams that one entry of an agent's history may take before the solver takes over.</summary>
    public long DiagramWorkPerEntry { get; init; } = 10_000_000;

    /// <summary>For a description, what an entry takes beyond this many steps is taken off the allowance of those after it.</summary>
    public long UsualDiagramWork { get; init; } = 1_000_000;

    /// <summary>After so many entries, an agent keeps its summary even if that is slow.</summary>
    public int MostEntriesForSolver { get; init; } = 64;

    /// <summary>If an agent's solver needs more unrecorded actions than this, a slow summary is tried again.</summary>
    public int MostSlackForSolver { get; init; } = 3;

    /// <summary>The ticks that an agent's solver spends on explanations with more unrecorded actions than usual.</summary>
    public long TicksForLongExplanations { get; init; } = 30_000_000;

    /// <summary>The most believed states of a solved program that an agent lists, in order to carry them forward.</summary>
    public int MostListedStates { get; init; } = 1024;

    /// <summary>The ticks that an agent spends on reading a program as causal laws before it plans with the solver.</summary>
    public long LawReadingTicks { get; init; } = 100_000_000;

    /// <summary>The entries of an agent's history from one kept summary to the next.</summary>
    public int SegmentLength { get; init; } = 32;

    /// <summary>How many of those segments keep their changes.</summary>
    public int RecentSegments { get; init; } = 24;

    /// <summary>The ticks that an agent spends on finding a cheapest plan before it settles for a good one.</summary>
    public long CheapestPlanTicks { get; init; } = 10_000_000;
}
