namespace CrProlog.Solving;

/// <summary>
/// Says when a search stops to simplify its clauses. Each technique gets a share of the work that searching has done since its last
/// run, so an easy problem pays for none of them.
/// </summary>
internal sealed class Simplification(Search search)
{
    private const double ProbingShare = 0.02, VivificationShare = 0.1, WalkingShare = 0.05;

    // Probing and lifting halve their shares each time that they find too little, this many times at most.
    private const int MostHalvings = 4, WorkPerLiftedClause = 2000;

    private readonly Vivification vivification = new(search);
    private readonly Probing probing = new(search);
    private readonly Lifting lifting = new(search);
    private long workAtLastRun, workAtLastElimination, workAtLastWalk;
    private int reductionsAtLastRun, probingMisses, eliminations, liftingMisses = MostHalvings / 2;

    // The variables of the program's modules. Those that the solver adds for itself always stay.
    private readonly List<Range> eliminable = [];

    // Null while every variable may be read.
    private Lit[][]? neededLiterals;

    public EliminatedVariables Eliminated { get; } = new(search);

    public bool IsDue => search.Reduction.Reductions > reductionsAtLastRun;

    public bool IsEliminationHeld { get; set; }

    public bool EliminationIsDue => !IsEliminationHeld && HasEarnedElimination;

    /// <summary>
    /// Whether the search has run long enough for elimination to pay. It waits ever longer unless there are new variables.
    /// </summary>
    public bool HasEarnedElimination => neededLiterals is not null && search.Clauses.Work - workAtLastElimination >=
        (PassesBeforeElimination * Size + 1) << Math.Min(2 * eliminations, 24);

    // Where variables may be brought back, much of an early elimination is undone.
    private int PassesBeforeElimination => search.Budget.Tuning.PassesBeforeElimination * (Eliminated.MayReturn ? 4 : 1);

    private long Size => search.Clauses.Arena.End + 4L * search.Trail.Variables;

    public void NoteModule(Range variables)
    {
        eliminable.Add(variables);
        eliminations = Math.Min(eliminations, 1);
    }

    /// <summary>Lets the program's variables be eliminated, except those of the needed literals; null brings all back.</summary>
    public void AllowElimination(Lit[][]? needed)
    {
        // Literals that were needed in the last call too cannot have gone since.
        if (needed is null) Eliminated.RestoreAll();
        else foreach (Lit[] literals in needed.Except(neededLiterals ?? [])) Eliminated.Restore(literals);
        neededLiterals = needed;
    }

    public void Run() => Run(search.Clauses.Work - workAtLastRun);

    /// <summary>Runs as if the search had done this much work.</summary>
    public void Run(long searched)
    {
        reductionsAtLastRun = search.Reduction.Reductions;
        if (!search.Settle()) return;
        if (!Lift(searched)) return;
        int failedLiterals = probing.Run((long)(searched * ProbingShare) >> probingMisses);
        probingMisses = failedLiterals > 0 ? 0 : Math.Min(probingMisses + 1, MostHalvings);
        if (search.Settle()) vivification.Run((long)(searched * VivificationShare));
        workAtLastRun = search.Clauses.Work;
    }

    /// <summary>
    /// Lifting pays once it has been through all atoms. So it waits until that is within reach, and then takes as long as the search
    /// while it keeps finding clauses. False if the problem is refuted.
    /// </summary>
    private bool Lift(long searched)
    {
        long before = search.Clauses.Work;
        if (!lifting.HasWork || lifting.WorkLeft > search.Budget.Tuning.LongestLiftingBacklog * (before - lifting.Work)) return true;
        int found = lifting.Run(searched >> liftingMisses);
        bool hasPaid = (long)found * WorkPerLiftedClause > search.Clauses.Work - before;
        liftingMisses = hasPaid ? Math.Max(0, liftingMisses - 1) : Math.Min(liftingMisses + 1, MostHalvings);
        return search.Settle();
    }

    public void Walk(int seed)
    {
        long effort = (long)((search.Clauses.Work - workAtLastWalk) * WalkingShare);
        if (effort < search.Budget.Tuning.PassesBeforeWalking * Size || !search.Settle()) return;
        workAtLastWalk = search.Clauses.Work;
        new Walking(search, seed).Run(effort);
    }

    public void Eliminate()
    {
        if (!search.Settle()) return;
        workAtLastElimination = search.Clauses.Work;
        eliminations++;
        search.Reduction.SweepFixed();
        bool[] isNeeded = new bool[search.Trail.Variables];
        Array.Fill(isNeeded, true);
        foreach (Range variables in eliminable) isNeeded.AsSpan(variables).Clear();
        IEnumerable<Lit> read = search.Propagation.WatchedLiterals().Concat(search.Branching.Steering?.Literals ?? []);
        foreach (Lit literal in neededLiterals!.SelectMany(literals => literals).Concat(read)) isNeeded[literal.Variable] = true;
        Elimination elimination = new(search, isNeeded, Eliminated);
        search.IsBroken = true;
        elimination.Run();
        search.IsBroken = false;
    }
}
