using CrProlog.Collections;

namespace CrProlog.Solving;

/// <summary>
/// Local search over the permanent clauses, from the saved phases: it flips a variable of a broken clause, most likely one that
/// breaks few others (ProbSAT). The assignment with the fewest broken clauses becomes the phases. It knows no propagator, so it
/// only advises.
/// </summary>
internal sealed unsafe class Walking
{
    private const int MostBreaks = 32;
    private const double Greed = 2.5;

    private readonly Search search;
    private readonly Random random;
    private readonly Vec<Lit> literals = new();
    private readonly Vec<int> ends = new(), broken = new(), flipsSinceBest = new();
    private readonly Graph clausesOf;
    private readonly bool[] isTrue;
    private readonly int[] trueCounts, placesInBroken;
    private readonly double[] chances = [.. Enumerable.Range(0, MostBreaks + 1).Select(breaks => Math.Pow(Greed, -breaks))];
    private readonly Vec<double> scores = new();
    private long work;

    /// <summary>At level 0.</summary>
    public Walking(Search search, int seed)
    {
        (this.search, random) = (search, new Random(seed));
        Trail trail = search.Trail;
        isTrue = new bool[2 * trail.Variables];
        for (int variable = 0; variable < trail.Variables; variable++) isTrue[search.Phases.Choose(variable).Code] = true;
        CollectClauses();
        clausesOf = Graph.Listed(isTrue.Length, add =>
        {
            for (int clause = 0; clause < ends.Count; clause++)
                foreach (Lit literal in LiteralsOf(clause)) add(literal.Code, clause);
        });
        (trueCounts, placesInBroken) = (new int[ends.Count], new int[ends.Count]);
        for (int clause = 0; clause < ends.Count; clause++)
        {
            foreach (Lit literal in LiteralsOf(clause)) trueCounts[clause] += isTrue[literal.Code] ? 1 : 0;
            if (trueCounts[clause] == 0) Break(clause);
        }
    }

    public void Run(long effort)
    {
        for (int fewest = broken.Count; broken.Count > 0 && work < effort;)
        {
            search.Budget.Tick();
            Lit flipped = Pick(LiteralsOf(broken[random.Next(broken.Count)]));
            Flip(flipped);
            flipsSinceBest.Add(flipped.Code);
            if (broken.Count >= fewest) continue;
            fewest = broken.Count;
            flipsSinceBest.Clear();
        }
        foreach (int code in flipsSinceBest) (isTrue[code], isTrue[code ^ 1]) = (isTrue[code ^ 1], isTrue[code]);
        for (int code = 0; code < isTrue.Length; code++)
            if (isTrue[code]) search.Phases.TryNext(new Lit(code));
    }

    private Span<Lit> LiteralsOf(int clause) => literals.Span[(clause == 0 ? 0 : ends[clause - 1])..ends[clause]];

    private void CollectClauses()
    {
        ClauseArena arena = search.Clauses.Arena;
        long halves = 0, cells = 0, longClauses = 0;
        for (int code = 0; code < isTrue.Length; code++) halves += search.Clauses.Watches[code].Front;
        for (int handle = 0; handle < arena.End; handle = arena.Next(handle))
            if (!arena[handle]->IsLearnt) (cells, longClauses) = (cells + arena[handle]->Size, longClauses + 1);
        literals.Reserve(halves + cells);
        ends.Reserve(halves / 2 + longClauses);
        for (int code = 0; code < isTrue.Length; code++)
        {
            foreach (int other in search.Clauses.Watches[code].FrontSpan)
                if (code < other) Add([new Lit(code), new Lit(other)]);
        }
        for (int handle = 0; handle < arena.End; handle = arena.Next(handle))
            if (!arena[handle]->IsLearnt) Add(arena[handle]->Span);
    }

    private void Add(ReadOnlySpan<Lit> clause)
    {
        search.Budget.Tick();
        foreach (Lit literal in clause)
            if (search.Trail.IsTrue(literal)) return;
        foreach (Lit literal in clause)
            if (!search.Trail.IsFalse(literal)) literals.Add(literal);
        ends.Add(literals.Count);
    }

    private Lit Pick(ReadOnlySpan<Lit> clause)
    {
        scores.Clear();
        double total = 0;
        foreach (Lit literal in clause)
        {
            ReadOnlySpan<int> losing = clausesOf[Lit.Not(literal).Code];
            int breaks = 0;
            foreach (int other in losing) breaks += trueCounts[other] == 1 ? 1 : 0;
            work += 1 + losing.Length;
            scores.Add(total += chances[Math.Min(breaks, MostBreaks)]);
        }
        double drawn = random.NextDouble() * total;
        int index = 0;
        while (index < clause.Length - 1 && scores[index] <= drawn) index++;
        return clause[index];
    }

    private void Flip(Lit toTrue)
    {
        (isTrue[toTrue.Code], isTrue[Lit.Not(toTrue).Code]) = (true, false);
        foreach (int clause in clausesOf[toTrue.Code])
        {
            if (trueCounts[clause]++ > 0) continue;
            int last = broken.Pop();
            if (last != clause) (broken[placesInBroken[clause]], placesInBroken[last]) = (last, placesInBroken[clause]);
        }
        foreach (int clause in clausesOf[Lit.Not(toTrue).Code])
            if (--trueCounts[clause] == 0) Break(clause);
        work += clausesOf[toTrue.Code].Length;
    }

    private void Break(int clause)
    {
        placesInBroken[clause] = broken.Count;
        broken.Add(clause);
    }
}
