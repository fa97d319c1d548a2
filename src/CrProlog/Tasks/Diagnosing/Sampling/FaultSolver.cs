using CrProlog.Collections;
using CrProlog.Grounding;
using CrProlog.Solving;

namespace CrProlog.Diagnosing;

/// <summary>Tests sets of faults with a solver of its own, which is loaded when it is first needed.</summary>
internal sealed class FaultSolver(DiagnosisProblem problem, Budget budget) : IFaultTester
{
    private readonly int faults = problem.Faults.Present.Length;
    private Loaded? loaded;
    private GroundLit[] required = [];
    private bool hasBegun;
    private long ownWork;

    public long Work => ownWork + (loaded?.Solver.Work ?? 0);

    public void Begin(GroundLit[] required)
    {
        if (loaded is { Solver.IsBroken: true }) loaded = null;
        this.required = required;
        hasBegun = false;
    }

    public Conflict? Refute(int[] support)
    {
        (Solver solver, Lit[] present, ILookup<int, int> faultsByVariable, _) = Load();
        bool[] has = Marked(support);
        if (solver.Solve(Exactly(has)) == Outcome.Satisfiable) return null;

        // A fault whose value the program fixes may be missing from the core.
        bool IsForcedOtherwise(int fault) => solver.Fixed(present[fault].NegatedIf(!has[fault])) < 0;
        int[] involved = [.. Enumerable.Range(0, faults).Where(IsForcedOtherwise).Take(1)];
        if (involved.Length == 0)
            involved = [.. solver.Core().SelectMany(literal => faultsByVariable[literal.Variable]).Distinct()];
        return new Conflict(Array.FindAll(involved, fault => has[fault]),
            Array.FindAll(involved, fault => !has[fault] && solver.Fixed(present[fault]) >= 0));
    }

    public bool HasFittingSubset(int[] support)
    {
        (Solver solver, Lit[] present, _, _) = Load();
        Lit[] others = Exactly(Marked(support))[support.Length..];
        Lit[] lacking = Array.ConvertAll(support, fault => Lit.Not(present[fault]));
        return Predictor.FindWithAny(solver, new Assuming(solver, others), lacking) is not null;
    }

    public Candidate? Examine(int[] support)
    {
        (Solver solver, _, _, Predictor predictor) = Load();
        Prediction[]? predictions = predictor.Predict(new Assuming(solver, Exactly(Marked(support))));
        return predictions is null ? null : new Candidate(support, predictions);
    }

    /// <summary>Some set that fits; null if there is none.</summary>
    public int[]? FindAny()
    {
        (Solver solver, Lit[] present, _, _) = Load();
        if (solver.Solve([]) != Outcome.Satisfiable) return null;
        return [.. Enumerable.Range(0, faults).Where(fault => solver.Model.Holds(present[fault]))];
    }

    private Loaded Load()
    {
        if (loaded is null)
        {
            Solver solver = new(problem.Faults.Rules, budget);
            Lit[] present = Array.ConvertAll(problem.Faults.Present, solver.LiteralOf);
            loaded = new Loaded(solver, present, Enumerable.Range(0, faults).ToLookup(fault => present[fault].Variable),
                Predictor.For(solver,
                    problem.Observables.Signals.Select(signal => signal.Select(problem.Faults.Measured))));
        }
        if (hasBegun) return loaded;
        budget.Uninterrupted(loaded.Solver.EndCall);
        loaded.Solver.BeginCall(Array.ConvertAll(required, loaded.Solver.LiteralOf));
        hasBegun = true;
        return loaded;
    }

    private bool[] Marked(int[] support)
    {
        ownWork += faults;
        budget.Tick(1 + (faults >> 6));
        bool[] has = new bool[faults];
        foreach (int fault in support) has[fault] = true;
        return has;
    }

    /// <summary>The present faults, and then that each other is absent.</summary>
    private Lit[] Exactly(bool[] has)
    {
        var literals = new Lit[faults];
        for (int fault = 0, front = 0, back = faults; fault < faults; fault++)
            literals[has[fault] ? front++ : --back] = loaded!.Present[fault].NegatedIf(!has[fault]);
        return literals;
    }

    private sealed record Loaded(Solver Solver, Lit[] Present, ILookup<int, int> FaultsByVariable, Predictor Predictor);
}
