using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>Adds a completion to a search.</summary>
internal static unsafe class SearchLoader
{
    public static void Load(Search search, Completion problem)
    {
        Budget budget = search.Budget;
        if (!search.Settle())
        {
            search.Grow(problem.Variables);
            return;
        }
        if (problem.FirstVariable == 1) LayClauses(search, problem, budget);
        else AppendClauses(search, problem, budget);
        budget.Check();

        if (problem.HasWeights || problem.Loops is not null) search.Weights.Register();
        problem.AddWeightRulesTo(search, budget);
        if (problem.Loops is { } loops)
        {
            search.UnfoundedSets.Add(loops);
            if (loops.CyclicRules.Count > 0) search.HeadCycles.Add(new HeadCycles(search.Trail, loops, budget));
        }
        budget.Check();
        if (search.Settle() && search.Reduction.SweepIsDue) search.Reduction.SweepFixed();
        OrderVariables(search, problem);
        search.Simplification.NoteModule(problem.FirstVariable..problem.Variables);
        if (budget.Tuning.SimplificationInAdvance is var work and > 0) search.Simplification.Run(work);
    }

    /// <summary>For an empty search. It counts first, so that each watch list and the arena are allocated once.</summary>
    private static void LayClauses(Search search, Completion problem, Budget budget)
    {
        // A little room spares the first added variable or clause a copy of everything.
        search.Reserve(problem.Variables + problem.Variables / 8 + 256);
        search.Grow(problem.Variables);
        Counter counter = new(search, budget, new int[2 * problem.Variables]);
        problem.VisitClauses(ref counter);
        search.Clauses.Watches.Lay(counter.Cells, budget);
        search.Clauses.Arena.Reserve(counter.ArenaCells + Math.Min(counter.ArenaCells / 2 + 8L * problem.Variables, 1 << 22));
        Adder adder = new(search, budget);
        problem.VisitClauses(ref adder);
        search.Clauses.DropRepeatedBinaries();
    }

    private static void AppendClauses(Search search, Completion problem, Budget budget)
    {
        search.Grow(problem.Variables);
        Appender appender = new(search, budget);
        problem.VisitClauses(ref appender);
    }

    /// <summary>
    /// Until conflicts say more, variables with many binary clauses on both sides go first. Racers break ties differently.
    /// </summary>
    private static void OrderVariables(Search search, Completion problem)
    {
        float[] scores = new float[problem.Variables - problem.FirstVariable];
        for (int variable = problem.FirstVariable; variable < problem.Variables; variable++)
        {
            float positive = search.Clauses.Watches[2 * variable].Front, negative = search.Clauses.Watches[2 * variable + 1].Front;
            scores[variable - problem.FirstVariable] = Math.Min((positive * negative + (positive + negative + 1) / 1024) / (1 << 24), 1);
        }
        search.Branching.OrderNewest(scores, breaksTies: new Random(search.Worker));
    }

    private readonly struct Appender(Search search, Budget budget) : IClauseSink
    {
        public void Add(Lit first, Lit second) => Add([first, second]);

        public void Add(ReadOnlySpan<Lit> clause)
        {
            budget.Tick();
            search.AddClause(clause);
        }
    }

    /// <summary>Also asserts the unit clauses, so that the second pass can leave out what they satisfy.</summary>
    private struct Counter(Search search, Budget budget, int[] cells) : IClauseSink
    {
        public readonly int[] Cells => cells;

        public long ArenaCells { get; private set; }

        public readonly void Add(Lit first, Lit second)
        {
            budget.Tick();
            if (first == Lit.Not(second)) return;
            cells[first.Code]++;
            cells[second.Code]++;
        }

        public void Add(ReadOnlySpan<Lit> clause)
        {
            if (clause.Length < 2) search.AddClause(clause);
            else if (clause.Length == 2) Add(clause[0], clause[1]);
            else
            {
                budget.Tick();
                ArenaCells += Clause.HeaderCells + clause.Length;
                cells[clause[0].Code] += 2;
                cells[clause[1].Code] += 2;
            }
        }
    }

    /// <summary>Nothing is propagated until all clauses are in, so any two literals that were open on arrival can be watched.</summary>
    private readonly struct Adder(Search search, Budget budget) : IClauseSink
    {
        private readonly Trail trail = search.Trail;
        private readonly Vec<Lit> open = new();
        private readonly bool[] isInClause = new bool[2 * search.Trail.Variables];

        public void Add(Lit first, Lit second)
        {
            budget.Tick();
            if (first == Lit.Not(second) || trail.IsTrue(first) || trail.IsTrue(second)) return;
            if (first != second && trail.IsOpen(first) && trail.IsOpen(second)) search.Clauses.Attach([first, second]);
            else search.AddClause([first, second]);
        }

        public void Add(ReadOnlySpan<Lit> clause)
        {
            budget.Tick();
            open.Clear();
            bool holds = false;
            foreach (Lit literal in clause)
            {
                holds |= trail.IsTrue(literal) || isInClause[Lit.Not(literal).Code];
                if (!trail.IsOpen(literal) || isInClause[literal.Code]) continue;
                isInClause[literal.Code] = true;
                open.Add(literal);
            }
            foreach (Lit literal in open) isInClause[literal.Code] = false;
            if (holds) return;
            if (open.Count < 2) search.AddClause(open.Span);
            else search.Clauses.Attach(open.Span);
        }
    }
}
