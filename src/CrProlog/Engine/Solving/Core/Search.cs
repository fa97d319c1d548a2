using CrProlog.Collections;
using CrProlog.Grounding;

namespace CrProlog.Solving;

internal enum Outcome { Satisfiable, Unsatisfiable, Unknown }

/// <summary>
/// The conflict-driven loop of one thread. The trail survives between calls, so a call whose assumptions start like the last one's
/// goes on from there. A cancelled call leaves it ready for the next.
/// </summary>
internal sealed unsafe class Search
{
    private const double StableShareOfDescent = 0.1;
    private const int LongestEase = 50;

    private readonly Budget budget;
    private readonly SearchStyle style;
    private readonly Restarts restarts;
    private readonly ClauseIntake intake;
    private UngroundConstraints? unground;
    private Lit failedAssumption;
    private int assumed;

    // The recent models less the recent conflicts.
    private int ease = -LongestEase;
    private long chargedWork;

    public Search(Budget budget, int worker = 0)
    {
        (this.budget, Worker, style) = (budget, worker, SearchStyle.Of(worker));
        Clauses = new Clauses(Trail);
        Propagation = new Propagation(Trail, Clauses);
        Analysis = new ConflictAnalysis(Trail, Clauses, Propagation) { BumpsReasons = style.BumpsReasons };
        Phases = new Phases(Trail);
        Branching = new Branching(Trail, Phases, Clauses.Watches);
        Reduction = new ClauseReduction(Trail, Clauses, budget.Tuning.ReductionInterval);
        Weights = new WeightConstraints(this);
        Simplification = new Simplification(this);
        intake = new ClauseIntake(this);
        restarts = new Restarts(style, budget.Tuning);
        Modes = new Modes(this, restarts, style);
        Grow(1);
        Trail.Assign(Lit.True, Reason.None);
        Modes.Apply();
    }

    public Budget Budget => budget;

    /// <summary>Its number in a race; 0 for the main search.</summary>
    public int Worker { get; }

    public Trail Trail { get; } = new();

    public Clauses Clauses { get; }

    public Propagation Propagation { get; }

    public ConflictAnalysis Analysis { get; }

    public Phases Phases { get; }

    public Branching Branching { get; }

    public Modes Modes { get; }

    public ClauseReduction Reduction { get; }

    public WeightConstraints Weights { get; }

    public Simplification Simplification { get; }

    /// <summary>Whether an exception has left its clauses half rewritten.</summary>
    public bool IsBroken { get; set; }

    // These join the propagation when the first module needs them.
    public Ladders Ladders => field ??= Propagation.Add(new Ladders(this));

    public UnfoundedSets UnfoundedSets => field ??= Propagation.Add(new UnfoundedSets(this));

    public List<HeadCycles> HeadCycles { get; } = [];

    /// <summary>
    /// Set while it looks for a model cheaper than its last. Most of that is a proof, so it stays in focused mode for longer, and it
    /// keeps its phases, which lie near the last model.
    /// </summary>
    public bool IsDescending
    {
        get;
        set
        {
            (field, restarts.StableShare) = (value, value ? StableShareOfDescent : style.StableShare);
            Phases.KeepsToInitial &= !value;
        }
    }

    /// <summary>Set while it races others.</summary>
    public ClauseExchange.Port? Port { get; set; }

    /// <summary>Whether there is no model under any assumptions.</summary>
    public bool IsRefuted { get; private set; }

    public long Conflicts { get; private set; }

    public long Choices { get; private set; }

    /// <summary>Whether level 0 leaves no choice, so that there is at most one model.</summary>
    public bool IsDecided => Trail.FixedCount + Trail.Spare == Trail.Variables && Simplification.Eliminated.Count == 0;

    /// <summary>After a model: the decisions beyond the assumptions. Together they determine it.</summary>
    public ReadOnlySpan<Lit> FreeDecisions => Trail.Decisions[assumed..];

    public void Reserve(int variables)
    {
        Trail.Reserve(variables);
        Clauses.Watches.Reserve(2 * variables);
        Analysis.Reserve(variables);
        Phases.Reserve(variables);
        Branching.Reserve(variables);
        Weights.Reserve(variables);
    }

    public void Grow(int variables)
    {
        Reserve(variables);
        for (; Trail.Variables < variables; Trail.Variables++)
        {
            budget.Tick();
            Branching.AddNew(Trail.Variables);
        }
    }

    public Lit NewLiteral()
    {
        Grow(Trail.Variables + 1);
        return Lit.Positive(Trail.Variables - 1);
    }

    /// <summary>Adds a clause at any level.</summary>
    public void AddClause(ReadOnlySpan<Lit> literals, ClauseFlags flags = ClauseFlags.None, int glue = 0)
    {
        if (!intake.Add(literals, flags, glue)) IsRefuted = true;
    }

    /// <summary>Adds a clause that the last model violates, and that may be forgotten.</summary>
    public void AddLemma(ReadOnlySpan<Lit> literals)
    {
        if (!intake.AddLemma(literals, assumed)) IsRefuted = true;
    }

    /// <summary>Adds the unground constraints of the one program that has any.</summary>
    public void AddUnground(List<UngroundConstraint> constraints, Lit[] atomLiterals)
    {
        if (!Settle()) return;
        unground = Propagation.Add(new UngroundConstraints(this, constraints, atomLiterals));
        Settle();
    }

    /// <summary>Whether the clause speaks only of variables that this search still has.</summary>
    public bool Understands(ReadOnlySpan<Lit> clause)
    {
        foreach (Lit literal in clause)
            if (Simplification.Eliminated.Contains(literal.Variable)) return false;
        return true;
    }

    /// <summary>Returns to level 0 and propagates. False if the problem is refuted.</summary>
    public bool Settle()
    {
        Backtrack(0);
        IsRefuted = IsRefuted || !Propagate();
        return !IsRefuted;
    }

    public Outcome Solve(ReadOnlySpan<Lit> assumptions, long conflictLimit = long.MaxValue)
    {
        int shared = Lit.Codes(Trail.Decisions).CommonPrefixLength(Lit.Codes(assumptions));
        if (shared < assumptions.Length || assumed != assumptions.Length) Backtrack(shared);
        Analysis.AssumedLevels = assumed = assumptions.Length;
        while (!IsRefuted)
        {
            if (!Propagate())
            {
                Learn();
                conflictLimit--;
            }
            else if (conflictLimit <= 0 || Port is { IsStopped: true }) return Outcome.Unknown;
            else if (restarts.IsDue) Restart();
            else if (Reduction.IsDue) Reduction.Reduce();
            else if (Simplification.EliminationIsDue) Simplification.Eliminate();
            else if (Trail.Level == 0 && intake.LateUnits.Count > 0) AddClause([intake.LateUnits.Pop()]);
            else if (Trail.Level == 0 && Reduction.SweepIsDue) Reduction.SweepFixed();
            else if (Trail.Level < assumed)
            {
                if (Trail.IsFalse(failedAssumption = assumptions[Trail.Level])) break;
                Trail.Decide(failedAssumption);
            }
            else if (Branching.Pick() is var decision && decision != Lit.None)
            {
                Choices++;
                Trail.Decide(decision);
            }
            else if (HeadCycles.TrueForAll(cycles => cycles.IsMinimal()))
            {
                Modes.NoteModel();
                NoteEase(+1);
                return Outcome.Satisfiable;
            }
            else
            {
                Clauses.Conflicting = Clauses.NoClause;
                Learn();
                conflictLimit--;
            }
        }
        return Outcome.Unsatisfiable;
    }

    /// <summary>Straight after a failed call: assumptions that cannot hold together.</summary>
    public void AddCoreTo(Vec<Lit> core)
    {
        if (IsRefuted) return;
        core.Add(failedAssumption);
        Analysis.TraceToDecisions([failedAssumption], core);
    }

    /// <summary>For a listing that is going well, which a restart would send back to parts that it has emptied.</summary>
    public void PostponeRestart() => restarts.Postpone();

    public void Backtrack(int level)
    {
        if (level >= Trail.Level) return;

        // The other modes go on from their own phases.
        if (Branching.Forward is null) Phases.Save(Trail.EndOf(level));
        Branching.Undo(Trail.EndOf(level));
        Propagation.Backtrack(level);
    }

    /// <summary>False on a conflict, which is left in the trail.</summary>
    public bool Propagate()
    {
        // A cancellation after the run could lose its conflict, so each run is charged before the next.
        long work = Clauses.Work - chargedWork;
        chargedWork = Clauses.Work;
        budget.Tick(4 + (int)Math.Min(work >> 4, 1 << 20));
        return Propagation.Run();
    }

    private void NoteEase(int change)
    {
        ease = Math.Clamp(ease + change, -LongestEase, LongestEase);
        Branching.IsListing = ease > 0;
    }

    private void Learn()
    {
        Conflicts++;
        NoteEase(-1);
        int level = 0;
        foreach (Lit literal in Trail.Conflict) level = Math.Max(level, Trail.LevelOf(literal));
        IsRefuted = level == 0;
        if (IsRefuted) return;
        Backtrack(level);
        Analysis.Analyse();
        chargedWork -= 4L * (Trail.Conflict.Count + Analysis.Involved.Count);
        Branching.Bump(Analysis.Involved.Span);
        Phases.NoteConsistent(Trail.EndOf(level - 1));
        restarts.NoteConflict(Analysis.Glue);
        Backtrack(Analysis.JumpLevel);

        Span<Lit> learnt = Analysis.Learnt.Span;
        Port?.Export(learnt, Analysis.Glue);
        Reduction.NoteLearnt();
        int reason = learnt.Length == 1 ? Reason.None : Clauses.Attach(learnt, ClauseFlags.Learnt, Analysis.Glue);
        Trail.Assign(learnt[0], reason);
    }

    private void Restart()
    {
        restarts.NoteRestart();
        if (restarts.IsTurnOver(Clauses.Work))
        {
            Backtrack(0);
            Modes.Switch();
        }
        else if (unground is { HasBusy: true })
        {
            Backtrack(0);
            unground.GroundBusy();
        }
        else if (Simplification.IsDue) Simplification.Run();
        else Backtrack(Trail.Level <= assumed ? assumed : Branching.RepeatedLevel(assumed));
        Port?.ImportInto(this);
    }
}
